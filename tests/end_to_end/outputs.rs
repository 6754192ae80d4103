//! No command loses a file.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Folder, PROGRAM, Run, assert_has};

const EQUATION: &str = "f(f(x)) = x\n";

fn shell(folder: &Folder, script: &str) -> Run {
    folder.command("sh").args(["-c", script, PROGRAM]).output().unwrap().into()
}

#[test]
fn an_input_is_known_under_every_spelling() {
    let folder = Folder::new();
    folder.write("in.eq", EQUATION).write("sub/other", "");
    symlink("../in.eq", folder.path("sub/soft")).unwrap();
    symlink(".", folder.path("here")).unwrap();
    fs::hard_link(folder.path("in.eq"), folder.path("hard")).unwrap();
    let absolute = folder.path("in.eq").to_string_lossy().into_owned();
    for output in ["in.eq", "sub/../in.eq", "sub/soft", "here/here/in.eq", "hard", &absolute] {
        let run = folder.run(&["complete", "in.eq", "--proofs", output]).exits(2);
        assert_has(&run.stderr, "would write over");
    }
    shell(&folder, "\"$0\" complete - --proofs in.eq < in.eq").exits(2);
    assert_eq!(folder.read("in.eq"), EQUATION);
}

#[test]
fn every_kind_of_input_is_spared() {
    let folder = Folder::new();
    let files = [
        ("main.p", "include('outer.ax')."),
        ("outer.ax", "include('inner.ax'). include('empty.ax')."),
        ("inner.ax", "cnf(a, axiom, f(f(X)) = X)."),
        ("empty.ax", "\n"),
        ("proofs/1-1.eq", EQUATION),
        ("pairs", "1 1"),
        (
            "r.svg",
            "{\"schema\":1,\"problem\":\"p\",\"status\":\"Theorem\",\"seconds\":1,\"new\":1}\n",
        ),
    ];
    files.iter().for_each(|(name, text)| _ = folder.write(name, text));
    for command in [
        "complete main.p --proofs outer.ax",
        "complete main.p --proofs inner.ax",
        "batch main.p --out empty.ax",
        "batch proofs --out proofs/new.eq",
        "batch --pairs proofs/1-1.eq pairs --out out --proofs proofs",
        "report r.svg --plot ./r.svg",
        "report named=r.svg --out r.svg",
        "report r.svg --out both.svg --plot ./both.svg",
        "report r.svg --plot cactus.png",
    ] {
        folder.run(&command.split(' ').collect::<Vec<_>>()).exits(2);
    }
    files.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
    assert!(["proofs/new.eq", "both.svg", "cactus.png"].iter().all(|n| !folder.path(n).exists()));
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = Folder::new();
    folder.write("link.part", EQUATION).write("kept", "old").write("results", "");
    fs::set_permissions(folder.path("kept"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("kept", folder.path("link")).unwrap();
    shell(&folder, "trap '' XFSZ; ulimit -f 1; \"$0\" report results --plot link").exits(2);
    assert_eq!(folder.read("kept"), "old");

    folder.run(&["complete", "link.part", "--proofs", "link"]).exits(0);
    assert_has(&folder.read("kept"), "f(f(x))");
    assert_eq!(fs::metadata(folder.path("kept")).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(folder.path("link").is_symlink() && folder.read("link.part") == EQUATION);
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 4);
}

#[test]
fn a_redirected_stream_keeps_all_that_is_written_to_it() {
    let folder = Folder::new();
    folder.write("results", "");
    shell(&folder, "\"$0\" report results --plot /dev/stdout > both").exits(0);
    assert!(folder.read("both").starts_with("<svg") && folder.read("both").contains("| all "));
}
