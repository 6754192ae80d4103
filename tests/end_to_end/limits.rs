//! Every run ends with a status, whatever stops it.

use std::io::{BufRead, BufReader};
use std::process::Command;

use crate::support::{Folder, HARD, Run, assert_has, prove};

#[test]
fn the_time_limit_ends_a_search() {
    assert_eq!(prove(HARD, &["--time-limit", "0.2"]).verdict(), ("Timeout", 1));
    let json = prove(HARD, &["--time-limit", "0.05", "--json"]).exits(1).stdout;
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["status"], "Timeout");
}

#[test]
fn the_time_limit_ends_a_read_that_never_returns() {
    let folder = Folder::new();
    let mut child = folder.start(&["-", "--time-limit", "0.1"]);
    let _open = child.stdin.take();
    assert_eq!(Run::from(child.wait_with_output().unwrap()).verdict(), ("Timeout", 1));
}

#[test]
fn a_hard_goal_leaves_time_for_the_next() {
    let run =
        prove(&format!("{HARD}goal: a + b = b + a\n"), &["--time-limit", "3", "--threads", "1"]);
    assert_eq!(run.verdict(), ("Timeout", 1));
    assert_has(&run.stdout, "% SZS status Theorem for problem:goal_2");
}

#[test]
#[cfg(target_os = "linux")]
fn too_little_memory_is_a_status() {
    assert_eq!(prove(HARD, &["--memory-limit", "1"]).verdict(), ("MemoryOut", 1));
}

#[test]
fn signals_give_a_status() {
    for (signal, status) in
        [("INT", "User"), ("TERM", "User"), ("ALRM", "Timeout"), ("XCPU", "Timeout")]
    {
        let folder = Folder::new();
        let mut child = folder.write("hard", HARD).start(&["hard", "--time-limit", "0", "-v"]);
        // The first line of the log comes after the handlers are in place.
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        let kill = format!("kill -s {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(Run::from(child.wait_with_output().unwrap()).verdict(), (status, 1), "{signal}");
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let folder = Folder::new();
    folder.write("easy", "a = b\ngoal: b = a").write("hard", HARD);
    let closed = || std::io::pipe().unwrap().1;
    let mut command = folder.command(crate::support::PROGRAM);
    let run = Run::from(command.arg("easy").stdout(closed()).output().unwrap());
    assert_eq!(run.exits(141).stderr, "");
    let mut command = folder.command(crate::support::PROGRAM);
    Run::from(command.args(["hard", "--trace"]).stderr(closed()).output().unwrap()).exits(141);
}
