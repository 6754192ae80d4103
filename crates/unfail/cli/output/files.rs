//! Writing files so that nothing is lost: never over an input, and whole or not at all.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use tempfile::NamedTempFile;

/// A regular file, whichever path or link leads to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FileId(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

impl FileId {
    /// Nothing for a pipe, a terminal, a folder, or a file that does not exist.
    pub fn of(path: &Path) -> Option<FileId> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            Some(FileId((metadata.dev(), metadata.ino())))
        }
        #[cfg(not(unix))]
        path.canonicalize().ok().filter(|_| metadata.is_file()).map(FileId)
    }
}

/// The files that a command reads, which it therefore must not write.
#[derive(Default)]
pub struct Inputs(HashSet<FileId>);

impl Inputs {
    /// `-` stands for the file that standard input comes from, if any.
    pub fn add(&mut self, path: &Path) {
        self.0.extend(FileId::of(path));
        if path == "-" {
            self.0.extend(FileId::of(Path::new("/dev/stdin")));
        }
    }

    /// Fails if `option` would write over one of the inputs.
    pub fn protect_from(&self, option: &str, output: &Path) -> anyhow::Result<()> {
        ensure!(
            !FileId::of(output).is_some_and(|file| self.0.contains(&file)),
            "{option} would write over {}, which this command reads; choose another name",
            output.display()
        );
        Ok(())
    }
}

impl<P: AsRef<Path>> FromIterator<P> for Inputs {
    fn from_iter<I: IntoIterator<Item = P>>(paths: I) -> Inputs {
        let mut inputs = Inputs::default();
        paths.into_iter().for_each(|path| inputs.add(path.as_ref()));
        inputs
    }
}

/// The next content of a regular file. Until it is committed, the file stays as it is.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
    replaces: bool,
}

impl Draft {
    /// A link stays a link, and a file keeps its permissions.
    pub fn new(path: &Path) -> io::Result<Draft> {
        let target = Draft::target(path)?;
        let folder = target.parent().unwrap_or(Path::new(""));
        let create =
            |path: &Path| File::options().read(true).append(true).create_new(true).open(path);
        let mut names = tempfile::Builder::new();
        let file = names.prefix(".unfail-").suffix(".part").make_in(folder, create)?;
        let old = fs::metadata(&target).ok();
        if let Some(old) = &old {
            // Some file systems have no permissions to keep.
            let _ = file.as_file().set_permissions(old.permissions());
        }
        Ok(Draft { file, target, replaces: old.is_some() })
    }

    /// Where a path leads, though the file may not exist yet.
    pub fn target(path: &Path) -> io::Result<PathBuf> {
        const MOST_LINKS: usize = 40;
        let mut target = path.to_owned();
        for _ in 0..MOST_LINKS {
            let folder = target.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
            match fs::read_link(&target) {
                Ok(link) => target = folder.join(link),
                Err(_) => {
                    let name = target.file_name().ok_or(io::ErrorKind::IsADirectory)?;
                    return Ok(folder.canonicalize()?.join(name));
                }
            }
        }
        Err(io::Error::other("its links form a cycle"))
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Puts the draft in the file's place, and returns it still open.
    pub fn commit(self) -> io::Result<File> {
        // Otherwise a power failure could take both the old content and the new.
        if self.replaces {
            self.file().sync_data()?;
        }
        Ok(self.file.persist(&self.target)?)
    }
}

/// Replaces a file only once the new text is whole, so that a kill leaves no half of it.
pub fn write_file(path: &Path, text: &str) -> anyhow::Result<()> {
    let write = || {
        // A new file in the place of a redirected stream would lose what the stream has written.
        let is_stream = |name| FileId::of(Path::new(name)) == FileId::of(path);
        match fs::metadata(path) {
            Ok(metadata) if !metadata.is_file() => fs::write(path, text),
            Ok(_) if is_stream("/dev/stdout") => io::stdout().write_all(text.as_bytes()),
            Ok(_) if is_stream("/dev/stderr") => io::stderr().write_all(text.as_bytes()),
            _ => {
                let draft = Draft::new(path)?;
                draft.file().write_all(text.as_bytes())?;
                draft.commit().map(drop)
            }
        }
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
