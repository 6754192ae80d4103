//! The problem files that files, folders and lists stand for.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use unfail::TextFile;

use crate::output::Draft;

const PROBLEM_EXTENSIONS: [&str; 4] = ["p", "eq", "tptp", "in"];
const LIST_EXTENSIONS: [&str; 3] = ["txt", "list", "lst"];

pub fn visit(path: &Path, each: &mut dyn FnMut(&str)) -> anyhow::Result<()> {
    let metadata = fs::metadata(path).with_context(|| format!("cannot read {}", path.display()))?;
    if metadata.is_dir() {
        folder(path, each)
    } else if has_extension(path, &LIST_EXTENSIONS) {
        list(path, each)
    } else {
        file(path, each);
        Ok(())
    }
}

/// A name that is not Unicode cannot stand in JSON, so its line will say that it was not found.
fn file(path: &Path, each: &mut dyn FnMut(&str)) {
    // `./a//b.p` and `a/b.p` are one problem.
    let path: PathBuf = path.strip_prefix(".").unwrap_or(path).components().collect();
    each(&path.to_string_lossy());
}

fn folder(path: &Path, each: &mut dyn FnMut(&str)) -> anyhow::Result<()> {
    let mut found = false;
    for entry in walkdir::WalkDir::new(path).sort_by_file_name() {
        let entry = entry?;
        if !entry.file_type().is_dir() && has_extension(entry.path(), &PROBLEM_EXTENSIONS) {
            file(entry.path(), each);
            found = true;
        }
    }
    ensure!(found, "{} holds no .p, .eq or .tptp file", path.display());
    Ok(())
}

fn list(path: &Path, each: &mut dyn FnMut(&str)) -> anyhow::Result<()> {
    let library = std::env::var_os("TPTP").map(PathBuf::from);
    let beside = path.parent().unwrap_or(Path::new(""));
    let list = TextFile::read(path)?;
    let lines = list.text().lines().map(str::trim);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#')).peekable();
    ensure!(lines.peek().is_some(), "{} names no problem", path.display());
    for line in lines {
        let place = match (tptp_domain(line), &library) {
            (Some(domain), Some(library)) if !beside.join(line).exists() => {
                let name = line.strip_suffix(".p").unwrap_or(line);
                library.join("Problems").join(domain).join(format!("{name}.p"))
            }
            _ if beside.join(line).exists() => beside.join(line),
            _ => PathBuf::from(line),
        };
        ensure!(
            library.is_some() || tptp_domain(line).is_none() || place.exists(),
            "{} names the TPTP problem {line}; set TPTP to the library's folder",
            path.display()
        );
        match place.is_dir() {
            true => folder(&place, each)?,
            false => file(&place, each),
        }
    }
    Ok(())
}

/// Whether a file at `path` would be one of the problems that `folder` stands for.
pub fn would_hold(folder: &Path, path: &Path) -> bool {
    let places = folder.canonicalize().ok().zip(Draft::target(path).ok());
    places.is_some_and(|(folder, path)| {
        folder.is_dir() && path.starts_with(folder) && has_extension(&path, &PROBLEM_EXTENSIONS)
    })
}

/// `GRP` for a name such as `GRP001-2` or `GRP001-2.p`.
pub fn tptp_domain(name: &str) -> Option<&str> {
    let bytes = name.as_bytes().first_chunk::<7>()?;
    let is_tptp = bytes[..3].iter().all(u8::is_ascii_uppercase)
        && bytes[3..6].iter().all(u8::is_ascii_digit)
        && b"-+_^=".contains(&bytes[6])
        && !name.contains('/');
    is_tptp.then(|| &name[..3])
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|e| own.eq_ignore_ascii_case(e)))
}
