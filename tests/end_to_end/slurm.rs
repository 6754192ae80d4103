//! `scripts/slurm-batch`, with scripts in the place of Slurm's commands.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Folder, PROGRAM, Run, assert_has, repository};

/// Runs a job at once, without the submitter's environment, and again whenever it requeues itself.
const SBATCH: &str = r#"#!/bin/bash
tasks=1
while [[ $1 == --* ]]; do
    [[ $1 == --array=* ]] && tasks=${1##*-}
    [[ $1 == --dependency=* && -e queue-is-full ]] && exit 1
    shift
done
for ((task = 1; task <= tasks; task++)); do
    for ((run = 0; run < 20; run++)); do
        env -i PATH="$PATH" SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=$task SLURM_RESTART_COUNT=$run "$@" >>log 2>&1
        rm requeued 2>/dev/null || break
    done
done
echo '7;cluster'
"#;

fn install(folder: &Folder, name: &str, script: &str) {
    // A file that this process had open for writing may be busy in another test's child.
    folder.write("draft", script);
    assert!(folder.command("cp").args(["draft", name]).status().unwrap().success());
    std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

fn cluster() -> Folder {
    let folder = Folder::new();
    folder
        .write("bin/.keep", "")
        .write("laws", "x * y = x\nx * x = x")
        .write("pairs", "1 2\n2 1\n1 1");
    install(&folder, "bin/sbatch", SBATCH);
    install(&folder, "bin/scontrol", "#!/bin/sh\ntouch requeued");
    folder
}

fn script(folder: &Folder, variables: &[(&str, &str)], args: &[&str]) -> Run {
    let path = format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap());
    let mut command = folder.command(&repository("scripts/slurm-batch"));
    command.env_remove("UNFAIL").env("PATH", path).envs(variables.iter().copied());
    command.args(args).output().unwrap().into()
}

const SUBMIT: [&str; 5] = ["1", "run", "--pairs", "laws", "pairs"];

#[test]
fn jobs_need_none_of_the_environment() {
    let folder = cluster();
    let run = script(&folder, &[("UNFAIL", PROGRAM)], &[&["2"], &SUBMIT[1..]].concat()).exits(0);
    assert_eq!(run.stdout, "array 7\nmerge 7\n");
    assert_eq!(folder.records("run/results.jsonl").len(), 3);
}

#[test]
fn a_merge_that_is_not_submitted_fails_and_can_be_run_by_hand() {
    let folder = cluster();
    symlink(PROGRAM, folder.path("bin/unfail")).unwrap();
    folder.write("queue-is-full", "");
    assert_has(&script(&folder, &[], &SUBMIT).exits(1).stderr, "--merge 1 run");
    script(&folder, &[], &["--merge", "1", "run"]).exits(0);
    assert_eq!(folder.records("run/results.jsonl").len(), 3);
}

#[test]
fn only_failures_count_as_restarts() {
    let folder = cluster();
    // The first four runs meet the wall limit, and all later ones crash.
    let program = "#!/bin/bash\n[[ $1 == batch ]] || exit\necho >>runs\n\
                   (($(wc -l <runs) > 4)) && exit 137\nkill -USR1 $PPID\n\
                   while kill -0 $PPID; do sleep 0.01; done";
    install(&folder, "crashing", program);
    let variables = [("UNFAIL", "./crashing"), ("RESTARTS", "2")];
    script(&folder, &variables, &SUBMIT).exits(0);
    assert_eq!(folder.read("runs").len(), 4 + 3);
    assert_has(&folder.read("log"), "shard 1 is unfinished");
    script(&folder, &variables, &SUBMIT).exits(0);
    assert_eq!(folder.read("runs").len(), 4 + 3 + 3);
}
