//! Running `unfail` in a scratch folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_unfail");

/// A theorem that no search finishes within a test: Robbins algebras are Boolean.
pub const HARD: &str = "x + y = y + x\n(x + y) + z = x + (y + z)\nn(n(x + y) + n(x + n(y))) = x\n\
                        goal: n(n(x) + y) + n(n(x) + n(y)) = x\n";

/// The path of a file of the repository.
pub fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) -> &Folder {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The lines of a result file.
    pub fn records(&self, name: &str) -> Vec<Value> {
        self.read(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("RUST_LOG").env("TPTP", self.path("library"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn start(&self, args: &[&str]) -> Child {
        self.command(PROGRAM).args(args).spawn().unwrap()
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.start(args).wait_with_output().unwrap().into()
    }
}

/// Runs `unfail` on a problem that is given as text.
pub fn prove(problem: &str, options: &[&str]) -> Run {
    Folder::new().write("problem", problem).run(&[&["problem"], options].concat())
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Run { code: output.status.code(), stdout, stderr }
    }
}

impl Run {
    /// The status on the first line, and the exit status.
    #[track_caller]
    pub fn verdict(&self) -> (&str, i32) {
        let line = self.stdout.strip_prefix("% SZS status ");
        let status = line.and_then(|line| line.split(' ').next());
        status.zip(self.code).unwrap_or_else(|| panic!("{}{}", self.stdout, self.stderr))
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        self
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}
