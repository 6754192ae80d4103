//! `unfail batch`.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::support::{Folder, HARD, assert_has, repository};

/// Panics if a problem has two lines.
fn statuses(folder: &Folder, file: &str) -> BTreeMap<String, String> {
    let mut statuses = BTreeMap::new();
    for record in folder.records(file) {
        assert!(
            record["schema"] == 1 && record["seconds"].is_f64() && record.get("strategy").is_some()
        );
        let [problem, status] =
            ["problem", "status"].map(|key| record[key].as_str().unwrap().to_owned());
        assert_eq!(statuses.insert(problem, status), None);
    }
    statuses
}

/// Law `n` is `fⁿ(x) = x`, which implies law `m` just if `n` divides `m`.
fn periods(rows: usize) -> Folder {
    let laws: String =
        (1..=6).map(|n| format!("{}x{} = x\n", "f(".repeat(n), ")".repeat(n))).collect();
    let law = |line: usize| (line - 1) % 6 + 1;
    let pairs = (1..=30)
        .flat_map(|a| (1..=30).map(move |b| format!("{a}\t{b}\t{}\n", law(b) % law(a) == 0)));
    let folder = Folder::new();
    folder.write("laws", laws.repeat(5));
    folder.write("pairs", format!("from\tto\tholds\n{}", pairs.take(rows).collect::<String>()));
    folder
}

const PAIRS: [&str; 5] = ["batch", "--pairs", "laws", "pairs", "--out"];

#[test]
fn the_examples_have_their_stated_status_and_their_certificates_pass() {
    let folder = Folder::new();
    folder.run(&["batch", &repository("problems"), "--out", "out", "--proofs", "proofs"]).exits(0);
    let stated: Vec<_> =
        folder.records("out").into_iter().filter(|r| r["expected"].is_string()).collect();
    assert!(stated.len() > 12);
    for record in stated {
        assert_eq!(record["status"], record["expected"], "{record}");
        let [problem, proof] = ["problem", "proof"].map(|key| record[key].as_str().unwrap());
        folder.run(&["check", problem, proof]).exits(0);
    }
}

#[test]
fn files_folders_and_lists_name_each_problem_once() {
    let folder = Folder::new();
    for file in ["one.eq", "more/deep/two.eq", "lists/three.eq", "library/Problems/GRP/GRP001-1.p"]
    {
        folder.write(file, "a = b\ngoal: b = a");
    }
    folder.write("more/notes.md", "no problem");
    folder.write(
        "lists/all.txt",
        "\u{feff}# a comment\r\nthree.eq\r\n\r\none.eq\r\nGRP001-1\r\nabsent.eq\r\n",
    );
    folder.run(&["batch", "./one.eq", "more", "more/", "lists/all.txt", "--out", "out"]).exits(0);
    let statuses = statuses(&folder, "out");
    assert_eq!(statuses.values().filter(|status| *status == "Theorem").count(), 4);
    assert_eq!((statuses.len(), &statuses["absent.eq"][..]), (5, "InputError"));
    assert_has(&folder.run(&["batch", "mistyped", "--out", "out"]).exits(2).stderr, "mistyped");
}

#[test]
#[cfg(target_os = "linux")]
fn a_bad_problem_costs_only_its_own_line() {
    let folder = Folder::new();
    let hog: String = (0..400_000).map(|n| format!("f{n}(x) = g{n}(x)\n")).collect();
    folder.write("1-broken.eq", "x * = (").write("2-hog.eq", hog).write("3-easy.eq", "goal: a = a");
    folder.run(&["batch", ".", "--threads", "1", "--memory-limit", "50", "--out", "out"]).exits(0);
    assert_eq!(
        Vec::from_iter(statuses(&folder, "out").values()),
        ["SyntaxError", "MemoryOut", "Theorem"]
    );

    // Under this limit, the system kills each worker that takes the hard problem.
    folder.write("1-hard.eq", HARD);
    let script = "ulimit -t 1; exec \"$0\" batch 1-hard.eq 3-easy.eq --threads 1 --out killed";
    let run = folder.command("sh").args(["-c", script, crate::support::PROGRAM]).output().unwrap();
    assert_has(&crate::support::Run::from(run).exits(0).stderr, "the worker died");
    assert_eq!(Vec::from_iter(statuses(&folder, "killed").values()), ["Error", "Theorem"]);
}

#[test]
fn a_contradicted_header_fails_the_run_and_its_resumption() {
    let folder = Folder::new();
    folder.write("wrong.p", "% Status   : Satisfiable\ncnf(a, axiom, a != a).");
    for _ in 0..2 {
        assert_has(
            &folder.run(&["batch", "wrong.p", "--out", "out"]).exits(1).stderr,
            "contradict",
        );
    }
    assert_eq!(folder.records("out")[0]["contradicts_expected"], true);
}

#[test]
fn pairs_have_checkable_proofs_and_clear_errors() {
    let folder = periods(0);
    folder.write("pairs", "2,4\n4 2\n");
    folder.run(&[&PAIRS[..], &["out", "--proofs", "proofs"]].concat()).exits(0);
    assert_eq!(
        Vec::from_iter(statuses(&folder, "out").values()),
        ["Theorem", "CounterSatisfiable"]
    );
    folder.run(&["check", "proofs/2-4.eq", "proofs/2-4.proof"]).exits(0);
    folder.write("pairs", "2,4\n4 31\n");
    assert_has(
        &folder.run(&[&PAIRS[..], &["out"]].concat()).exits(2).stderr,
        "pairs:2: there is no law 31",
    );
}

#[test]
fn shards_partition_a_batch() {
    let folder = periods(60);
    let mut all = BTreeMap::new();
    for shard in ["1/3", "2/3", "3/3"] {
        folder.run(&[&PAIRS[..], &[&shard[..1], "--shard", shard]].concat()).exits(0);
        let part = statuses(&folder, &shard[..1]);
        assert!((10..=30).contains(&part.len()) && part.keys().all(|name| !all.contains_key(name)));
        all.extend(part);
    }
    folder.run(&["report", "1", "2", "3", "--out", "merged"]).exits(0);
    assert_eq!((all.len(), &all), (60, &statuses(&folder, "merged")));
}

#[test]
fn a_batch_that_is_killed_twenty_times_loses_and_repeats_nothing() {
    let (folder, mut rng) = (periods(900), fastrand::Rng::with_seed(7));
    folder.run(&[&PAIRS[..], &["whole"]].concat()).exits(0);
    let size = |name| std::fs::metadata(folder.path(name)).map_or(0, |data| data.len());
    let mut moments: Vec<u64> = (0..20).map(|_| rng.u64(1..size("whole") * 9 / 10)).collect();
    moments.sort_unstable();
    for moment in moments {
        let mut child = folder.start(&[&PAIRS[..], &["killed"]].concat());
        while size("killed") < moment && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill().unwrap();
        // This also waits for the workers, which share the pipe of standard error.
        child.wait_with_output().unwrap();
        let file = std::fs::File::options().write(true).open(folder.path("killed")).unwrap();
        file.set_len(size("killed").saturating_sub(rng.u64(0..100))).unwrap();
    }
    folder.run(&[&PAIRS[..], &["killed"]].concat()).exits(0);
    assert_eq!(statuses(&folder, "killed"), statuses(&folder, "whole"));
    assert_eq!(statuses(&folder, "whole").len(), 900);
}

#[test]
fn a_file_that_holds_no_results_is_left_alone() {
    let folder = Folder::new();
    folder.write("mine.eq", "a = b").write("other.eq", "a = c");
    assert_has(
        &folder.run(&["batch", "other.eq", "--out", "mine.eq"]).exits(2).stderr,
        "mine.eq:1",
    );
    assert_eq!(folder.read("mine.eq"), "a = b");
}
