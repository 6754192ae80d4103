//! `unfail report`.

use crate::support::{Folder, assert_has};

fn results(rows: &[(&str, &str, f64)]) -> String {
    let line = |&(problem, status, seconds): &(&str, &str, f64)| {
        format!(
            r#"{{"schema":1,"problem":"lib/{problem}.p","status":"{status}","seconds":{seconds},"strategy":null}}"#
        )
    };
    rows.iter().map(|row| line(row) + "\n").collect()
}

#[test]
fn runs_are_merged_tabulated_compared_and_plotted() {
    let folder = Folder::new();
    folder.write(
        "old-1.jsonl",
        results(&[("GRP001-1", "Theorem", 4.0), ("GRP002-1", "Timeout", 9.0)]),
    );
    folder.write("old-2.jsonl", results(&[("LAT001-1", "Satisfiable", 2.0)]));
    let new =
        [("GRP001-1", "Theorem", 1.0), ("GRP002-1", "Theorem", 3.0), ("LAT001-1", "Error", 0.0)];
    folder.write("new.jsonl", results(&new));
    folder.write("peers.tsv", "problem\t<peer>\nGRP001-1\t8\nGRP002-1\t-\nLAT001-1\t4\n");
    let files = ["report", "old-1.jsonl", "old-2.jsonl", "new.jsonl", "peers.tsv"];
    let run = folder.run(&[&files[..], &["--out", "best", "--plot", "plot"]].concat()).exits(0);
    let tables = run.stdout.replace(' ', "");
    for row in [
        "|domain|problems|old|new|<peer>|",
        "|GRP|2|1|2|1|",
        "|all|3|2|2|2|",
        "|new|3|2|2|0|1|",
        "|new|1|1|0.25|1|",
        "|<peer>|0|0|2.00|0|",
    ] {
        assert_has(&tables, row);
    }
    let seconds: Vec<_> =
        folder.records("best").iter().map(|r| r["seconds"].as_f64().unwrap()).collect();
    assert_eq!(seconds, [1.0, 3.0, 2.0]);
    assert_has(&folder.read("plot"), "&lt;peer&gt; (2)");
}

#[test]
fn runs_that_disagree_fail_the_report() {
    let folder = Folder::new();
    folder
        .write("a", results(&[("p", "Theorem", 1.0)]))
        .write("b", results(&[("p", "CounterSatisfiable", 1.0)]));
    assert_has(&folder.run(&["report", "a", "b"]).exits(1).stderr, "both proved and disproved");
}

#[test]
fn an_empty_run_has_a_report_and_a_bad_table_an_error() {
    let folder = Folder::new();
    folder.write("empty", "").write("bad.tsv", "problem\tpeer\np\tslow\n");
    assert_has(&folder.run(&["report", "empty", "--plot", "plot"]).exits(0).stdout, "| all ");
    assert_has(&folder.run(&["report", "bad.tsv"]).exits(2).stderr, "bad.tsv:2");
}
