//! The result file of a running batch, which is also all the state that it needs to resume.

use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::output::{self, Draft, FileId};
use crate::results::{self, Record};

pub struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    /// Locks the file, visits the records in it, and removes a last line that was cut short.
    pub fn open(path: &Path, visit: impl FnMut(Record)) -> anyhow::Result<Journal> {
        let context = || format!("cannot open {}", path.display());
        let mut file = lock(path).with_context(context)?;
        // A pipe or a terminal has no past.
        if file.metadata().with_context(context)?.is_file() {
            let whole = results::read(path, BufReader::new(&file), visit)?;
            mend(&mut file, whole).with_context(context)?;
        }
        Ok(Journal { path: path.to_owned(), file })
    }

    pub fn append(&mut self, record: &Record) -> anyhow::Result<()> {
        (self.file.write_all(record.line().as_bytes()))
            .with_context(|| format!("cannot write to {}", self.path.display()))
    }

    /// Removes the records with these numbers, counted from 0. The others keep every byte.
    pub fn remove(&mut self, numbers: &mut [usize]) -> anyhow::Result<()> {
        if !numbers.is_empty() {
            numbers.sort_unstable();
            let rewritten = self.rewrite(numbers);
            self.file =
                rewritten.with_context(|| format!("cannot write {}", self.path.display()))?;
        }
        Ok(())
    }

    fn rewrite(&mut self, without: &[usize]) -> io::Result<File> {
        let draft = Draft::new(&self.path)?;
        // Where files cannot be locked, opening has said so.
        let _ = draft.file().try_lock();
        self.file.rewind()?;
        let mut kept = BufWriter::new(draft.file());
        let lines = BufReader::new(&self.file).split(b'\n');
        let records =
            lines.filter(|line| !line.as_ref().is_ok_and(|l| results::bare(l).is_empty()));
        for (number, line) in records.enumerate() {
            let line = line?;
            if without.binary_search(&number).is_err() {
                kept.write_all(&line)?;
                kept.write_all(b"\n")?;
            }
        }
        kept.into_inner()?;
        draft.commit()
    }
}

fn lock(path: &Path) -> io::Result<File> {
    loop {
        let before = FileId::of(path);
        let file = File::options().read(true).append(true).create(true).open(path)?;
        if !file.metadata()?.is_file() {
            return Ok(file);
        }
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                output::note(format_args!("waiting for another batch on {}", path.display()));
                file.lock()?;
            }
            Err(TryLockError::Error(error)) => log::warn!("cannot lock the results: {error}"),
        }
        // The other batch may have put a new file in the place of this one.
        if FileId::of(path) == before {
            return Ok(file);
        }
    }
}

/// Keeps the first `length` bytes, and sees that they end a line.
fn mend(file: &mut File, length: u64) -> io::Result<()> {
    file.set_len(length)?;
    let mut last = *b"\n";
    if length > 0 {
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
    }
    if last == *b"\n" { Ok(()) } else { file.write_all(b"\n") }
}
