//! Includes, on real files.

use std::fs;
use std::path::{Path, PathBuf};

use unfail_syntax::{Diagnostic, DiagnosticKind, ReadOptions, Source, read_problem};

fn folder(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("includes").join(name);
    let _ = fs::remove_dir_all(&root);
    for (path, text) in files {
        fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
        fs::write(root.join(path), text).unwrap();
    }
    root
}

/// Reads `main.p` with `library` as the library, and gives `file:name` for each formula.
fn read(root: &Path) -> Result<Vec<String>, Diagnostic> {
    let options = ReadOptions { library: Some(root.join("library")), ..ReadOptions::default() };
    let source = Source::from_file(&root.join("main.p"), &options.deadline)?;
    let formulas = read_problem(&source, &options)?.problem.formulas;
    let relative = |file: &str| file[root.as_os_str().len() + 1..].replace('\\', "/");
    Ok(formulas.iter().map(|f| format!("{}:{}", relative(&f.file), f.name)).collect())
}

#[test]
fn beside_the_including_file_comes_before_the_library() {
    let root = folder(
        "order",
        &[
            ("main.p", "include('a.ax'). cnf(m,axiom,p). include('sub/b.ax'). include('a.ax')."),
            ("a.ax", "\u{feff}cnf(near,axiom,p).\r\n"),
            ("library/a.ax", "cnf(far,axiom,p)."),
            ("library/sub/b.ax", "include('c.ax'). include('d.ax')."),
            ("library/sub/c.ax", "cnf(c,axiom,p)."),
            ("library/d.ax", "cnf(d,axiom,p)."),
        ],
    );
    assert_eq!(
        read(&root).unwrap(),
        ["a.ax:near", "main.p:m", "library/sub/c.ax:c", "library/d.ax:d"]
    );
}

#[test]
fn a_list_of_names_selects_through_nested_includes() {
    let root = folder(
        "selection",
        &[
            (
                "main.p",
                "include('a.ax', [a1, 'b1', 7]). include('b.ax', [b2]). include('a.ax', []).",
            ),
            ("a.ax", "cnf(a1,axiom,p). cnf(a2,axiom,p). include('b.ax'). cnf(7,axiom,p)."),
            ("b.ax", "tff(s,type,s: $tType). tff(b1,axiom,?[X:s]: X = X). cnf(b2,axiom,p)."),
        ],
    );
    assert_eq!(read(&root).unwrap(), ["a.ax:a1", "b.ax:b1", "a.ax:7", "b.ax:b2"]);
}

#[test]
fn faults_show_where_they_are() {
    for (main, other, file, words) in [
        ("include('a.ax', [b]).", "cnf(a,axiom,p).", "main.p", &["no formula `b`"][..]),
        ("include('a.ax').", "include('./main.p').", "a.ax", &["cycle", "main.p -> ", "a.ax -> "]),
        ("include('a.ax').", "include('none.ax').", "a.ax", &["none.ax, nor at", "library"]),
        ("include('.').", "", "main.p", &["is not at"]),
        ("include('a.ax').", "a\0b", "main.p", &["a.ax"]),
        ("include('a.ax').", "fof(a,axiom,p(X)).", "a.ax", &["variable"]),
    ] {
        let fault = read(&folder("faults", &[("main.p", main), ("a.ax", other)])).unwrap_err();
        assert_eq!(fault.kind, DiagnosticKind::InputError);
        assert!(fault.place.as_ref().unwrap().file.ends_with(file), "{fault}");
        assert!(words.iter().all(|word| fault.message.contains(word)), "{fault}");
    }
}

#[test]
fn includes_can_be_forbidden() {
    let options = ReadOptions { includes: false, ..ReadOptions::default() };
    let fault = read_problem(&Source::new("test", "include('Cargo.toml')."), &options).unwrap_err();
    assert!(fault.message.contains("cannot be included"), "{fault}");
}
