//! Runs the commands in the `console` blocks of the README and the manual.
//!
//! A line that starts with `$ ` is a command, and the lines under it are what it prints, where
//! `...` stands for any text. With `UPDATE_DOCS=1`, output that has no `...` is written anew.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, PROGRAM, repository};

#[test]
fn the_commands_in_the_docs_print_what_is_shown() {
    let manual = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut faults = Vec::new();
    let commands: usize = pages
        .chain([repository("README.md").into()])
        .map(|page| run_page(&page, &mut faults))
        .sum();
    assert!(faults.is_empty(), "{}\nUPDATE_DOCS=1 accepts new output.", faults.join("\n"));
    assert!(commands > 10);
}

/// The commands of one page share a folder, and can read `problems/`.
fn run_page(page: &Path, faults: &mut Vec<String>) -> usize {
    let (folder, text) = (Folder::new(), fs::read_to_string(page).unwrap());
    std::os::unix::fs::symlink(repository("problems"), folder.path("problems")).unwrap();
    let is_updating = std::env::var_os("UPDATE_DOCS").is_some();
    let (mut updated, mut count) = (text.clone(), 0);
    let blocks = text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
    for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
        let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
        let printed = shell(&folder, command);
        count += 1;
        if fits(shown.trim_end(), printed.trim_end()) {
        } else if is_updating && !shown.contains("...") {
            let new = format!("$ {command}\n{}", printed.trim_end());
            updated = updated.replacen(&format!("$ {}", example.trim_end()), new.trim_end(), 1);
        } else {
            faults.push(format!("{}: `{command}` prints\n{printed}", page.display()));
        }
    }
    if updated != text {
        fs::write(page, updated).unwrap();
    }
    count
}

fn shell(folder: &Folder, command: &str) -> String {
    let programs = PathBuf::from(PROGRAM).parent().unwrap().display().to_string();
    let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
    // The tests have already built the program that the README has Cargo build.
    let script = format!("exec 2>&1; {}", command.replace("cargo run --release --", "unfail"));
    let output = folder.command("sh").args(["-c", &script]).env("PATH", path).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

fn fits(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("...") else { return pattern == text };
    let (middle, end) = rest.rsplit_once("...").unwrap_or(("", rest));
    let inner = text.strip_prefix(start).and_then(|text| text.strip_suffix(end));
    let skip = |text, part| Some(str::split_once(text, part)?.1);
    inner.and_then(|inner| middle.split("...").try_fold(inner, skip)).is_some()
}

#[test]
fn an_ellipsis_stands_for_any_text() {
    assert!(fits("a...c...e", "abcde") && fits("...", "") && fits("a\n...", "a\nb\nc"));
    assert!(!fits("a...c...e", "abde") && !fits("a", "ab") && !fits("a...a", "a"));
}
