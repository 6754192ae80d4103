//! The result file of a running batch, which is also all the state that it needs to resume.

use std::fs::{File, TryLockError};
use std::io::{BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::output;
use crate::results::{self, Record};

pub struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    /// Locks the file, visits the records in it, and removes a last line that was cut short.
    pub fn open(path: &Path, visit: impl FnMut(Record)) -> anyhow::Result<Journal> {
        let context = || format!("cannot open {}", path.display());
        let mut file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path)
            .with_context(context)?;
        // A pipe or a terminal has no past.
        if file.metadata().with_context(context)?.is_file() {
            match file.try_lock() {
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => {
                    output::note(format_args!("waiting for another batch on {}", path.display()));
                    file.lock().with_context(context)?;
                }
                Err(TryLockError::Error(error)) => log::warn!("cannot lock the results: {error}"),
            }
            let whole = results::read(path, BufReader::new(&file), visit)?;
            mend(&mut file, whole).with_context(context)?;
        }
        Ok(Journal { path: path.to_owned(), file })
    }

    pub fn append(&mut self, record: &Record) -> anyhow::Result<()> {
        (self.file.write_all(record.line().as_bytes()))
            .with_context(|| format!("cannot write to {}", self.path.display()))
    }
}

/// Keeps the first `length` bytes, and sees that they end a line.
fn mend(file: &mut File, length: u64) -> std::io::Result<()> {
    file.set_len(length)?;
    let mut last = *b"\n";
    if length > 0 {
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
    }
    if last == *b"\n" { Ok(()) } else { file.write_all(b"\n") }
}
