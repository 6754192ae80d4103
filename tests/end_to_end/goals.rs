//! Several goals, lemmas, cases and hints.

use unfail::{Problem, ProofFormat, Prover, Reason, Status, TextFile};

use crate::support::{Folder, HARD, assert_has, prove};

const BOOLEAN: &str =
    "theory: ring\nx^2 = x\ngoal two: x + x = 0\ngoal wrong: x = 0\ngoal: 4x + y = y\n";

fn by_work(units: u64) -> Prover {
    Prover::new().time_limit(None).work_limit(units)
}

fn work(answer: &unfail::Answer) -> u64 {
    answer.statistics().counters().find(|(name, _)| *name == "work").unwrap().1
}

#[test]
fn easy_goals_do_not_wait_for_a_hard_one() {
    let problem =
        Problem::parse(&format!("{HARD}goal: a + b = b + a\ngoal: (a + b) + c = a + (c + b)"))
            .unwrap();
    let answers =
        by_work(3_000_000).prove_each(&problem).map(|(index, it)| (index, it.unwrap().status()));
    assert_eq!(
        answers.collect::<Vec<_>>(),
        [(1, Status::Theorem), (2, Status::Theorem), (0, Status::ResourceOut)]
    );
}

#[test]
fn each_of_very_many_goals_gets_a_certificate_that_is_accepted() {
    let goal = |n| format!("goal: {}(c{n}) = c{n}\n", if n % 50 == 7 { "f" } else { "g" });
    let folder = Folder::new();
    folder.write(
        "p.eq",
        format!("f(f(x)) = x\ng(x) = f(f(x))\n{}", (0..300).map(goal).collect::<String>()),
    );
    let run = folder.run(&["p.eq", "--proof", "tstp", "--time-limit", "0"]).exits(0);
    assert_eq!(run.stdout.matches("status Theorem").count(), 294);
    let check = folder.write("p.proof", run.stdout).run(&["check", "p.eq", "p.proof"]).exits(0);
    assert_has(&check.stdout, "CounterSatisfiable for p:goal_58.");
    assert_eq!(check.stdout.matches("Accepted").count(), 300);
}

#[test]
fn a_proved_goal_is_a_lemma_and_each_certificate_stands_alone() {
    let witness = "theory: group\ngoal solve: exists z. xz = y\ngoal cancel: xz = yz => x = y\n\
                   goal both: (exists z. az = b) and (ac = bc => a = b)\n";
    for text in [BOOLEAN, witness] {
        let problem = Problem::parse(text).unwrap();
        for (index, answer) in by_work(1 << 30).prove_each(&problem) {
            let (answer, name) = (answer.unwrap(), problem.split()[index].name().to_owned());
            let findings =
                problem.check("proof", answer.certificate(ProofFormat::Tstp).as_bytes()).unwrap();
            assert_eq!(
                (findings.len(), findings[0].name(), findings[0].status()),
                (1, &*name, answer.status())
            );
        }
    }
    let problem = Problem::parse(BOOLEAN).unwrap();
    let (_, last) = by_work(1 << 30).prove_each(&problem).find(|(index, _)| *index == 2).unwrap();
    let (last, cited) = (last.unwrap(), Reason::Formula("two".into()));
    let proof = last.proof().unwrap();
    assert!(
        proof
            .lemmas()
            .iter()
            .chain(proof.conclusions())
            .flat_map(|chain| chain.steps())
            .any(|step| *step.reason() == cited)
    );
    assert_has(&last.certificate(ProofFormat::Human), "Earlier goals\n  two: 2x = 0");

    // Without its proof, the lemma is not to be had.
    let whole = last.certificate(ProofFormat::Tstp);
    let alone = &whole[whole.rfind("% Unfail proof format").unwrap()..];
    assert_has(problem.check("proof", alone.as_bytes()).unwrap_err().message(), "no lemma `two`");
}

#[test]
fn a_goal_that_fails_is_no_lemma() {
    let run = prove("f(f(x)) = x\ngoal: f(x) = x\ngoal: f(a) = a\n", &["--proof", "none"]).exits(0);
    assert_eq!(run.stdout.matches("status CounterSatisfiable").count(), 2);
}

#[test]
fn cases_are_shown_and_checked() {
    let idle: String = (0..20).map(|n| format!("p{n} = a or p{n} = b\n")).collect();
    for text in [
        &format!("{idle}q = a or q = b\nf(a) = c\nf(b) = c\ngoal: f(q) = c"),
        "theory: lattice\ngoal: x ∧ y = x <=> x ∨ y = y",
        "theory: lattice\nx <= y or y <= x\ngoal: x ∧ (y ∨ z) = (x ∧ y) ∨ (x ∧ z)",
    ] {
        let problem = Problem::parse(text).unwrap();
        let answer = by_work(1 << 30).prove(&problem).unwrap();
        let human = answer.certificate(ProofFormat::Human);
        assert!(human.contains("Case 2") && !human.contains("p7"), "{human}");
        let findings =
            problem.check("proof", answer.certificate(ProofFormat::Tstp).as_bytes()).unwrap();
        assert_eq!(findings[0].status(), Status::Theorem);
    }
    let shared = "f(x) = a or f(x) = b\nf(c) != a\nf(d) != b";
    assert_eq!(prove(shared, &[]).verdict(), ("Satisfiable", 0));
}

#[test]
fn hints_steer_and_are_never_assumed() {
    let semigroup = Problem::parse("theory: semigroup\ngoal: xy = yx").unwrap();
    let hinted = semigroup.with_hints(&TextFile::new("hints", "xy = yx\nab = ba")).unwrap();
    assert_eq!(by_work(1 << 30).prove(&hinted).unwrap().status(), Status::CounterSatisfiable);

    let problem = Problem::parse("theory: group\nx^3 = 1\ngoal: [[x, y], y] = 1").unwrap();
    let first = by_work(1 << 30).prove(&problem).unwrap();
    for (format, heading) in
        [(ProofFormat::Tstp, ""), (ProofFormat::Human, "% SZS status Theorem\n")]
    {
        let hints = TextFile::new("hints", &(heading.to_owned() + &first.certificate(format)));
        let again = by_work(1 << 30).prove(&problem.with_hints(&hints).unwrap()).unwrap();
        assert!(again.status().is_proved());
        assert!(format == ProofFormat::Human || work(&again) < work(&first) / 10);
        assert!(
            again.statistics().counters().any(|(name, count)| name == "hints_matched" && count > 0)
        );
    }
    let foreign =
        problem.with_hints(&TextFile::new("hints", "cnf(a, axiom, mult(X, X) = X).")).unwrap();
    assert_has(&foreign.warnings()[0], "holds no hint");
}

#[test]
fn pauses_do_not_change_a_search() {
    let problem = Problem::parse("theory: group\nx^3 = 1\ngoal: [[x, y], y] = 1").unwrap();
    let (whole, mut search) =
        (by_work(1 << 30).prove(&problem).unwrap(), by_work(7_000).start(&problem));
    let answers: Vec<_> = std::iter::repeat_with(|| search.resume().unwrap()).take(1000).collect();
    assert_eq!(answers[0].status(), Status::ResourceOut);
    assert_eq!(answers[999].certificate(ProofFormat::Tstp), whole.certificate(ProofFormat::Tstp));
}
