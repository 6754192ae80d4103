//! Standard output, standard error, files and the exit status. Nothing here panics on a closed stream.

mod files;

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

pub use self::files::{Draft, FileId, Inputs, write_file};

/// How the process ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// The question is settled either way, or the job is done.
    Decided = 0,
    /// The question is still open, or a proof is rejected.
    Undecided = 1,
    BadInput = 2,
    /// A signal ended a batch before it was done.
    Interrupted = 130,
    /// Nobody reads the output any more. Shells report the same for a death by SIGPIPE.
    ClosedPipe = 141,
}

impl Exit {
    /// Ends the process without spending time on freeing its memory.
    pub fn now(self) -> ! {
        std::process::exit(self as i32)
    }
}

/// Writes to standard output at once, and ends the process if that fails.
pub fn print(text: &str) {
    print_with(|out| out.write_all(text.as_bytes()));
}

/// Like [`print`], for text that is written piece by piece.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
    let mut stdout = io::BufWriter::new(io::stdout().lock());
    match write(&mut stdout).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Exit::ClosedPipe.now(),
        Err(cause) => {
            error(format_args!("cannot write to standard output: {cause}"));
            Exit::BadInput.now()
        }
    }
}

/// Writes a line to standard error, and tells whether that worked.
pub fn note(line: impl Display) -> bool {
    io::stderr().write_all(format!("{line}\n").as_bytes()).is_ok()
}

pub fn error(message: impl Display) {
    let message = message.to_string();
    // Diagnostics with a source line bring their own heading.
    let heading = if message.starts_with("error") { "" } else { "error: " };
    note(format_args!("{heading}{}", message.trim_end()));
}

pub fn start_logging(verbosity: u8) {
    if verbosity == 0 && std::env::var_os("RUST_LOG").is_none() {
        return;
    }
    let level = ["warn", "info", "debug", "trace"][usize::from(verbosity.min(3))];
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or(level))
        .format(|out, record| {
            let seconds = crate::limits::elapsed().as_secs_f64();
            writeln!(out, "[{seconds:8.3}s {:5}] {}", record.level(), record.args())
        })
        .init();
}
