//! The size and the conventions of certificates, and saturations among them.

use unfail::{Ordering, Problem, ProofFormat, Prover, Status};

use crate::support::{assert_has, prove};

fn certificate(prover: &Prover, text: &str) -> (Problem, String) {
    let problem = Problem::parse(text).unwrap();
    let answer = prover.prove(&problem).unwrap();
    let tstp = answer.certificate(ProofFormat::Tstp);
    assert_eq!(problem.check("saved", tstp.as_bytes()).unwrap()[0].status(), answer.status());
    (problem, tstp)
}

#[test]
fn a_proof_is_about_as_long_as_its_goal() {
    let (list, nest) = (
        |name: &str| vec![name; 3000].join(","),
        |f: &str| format!("{}a{}", f.repeat(3000), ")".repeat(3000)),
    );
    for text in [
        format!("a = b\ngoal: f({}) = f({})", list("a"), list("b")),
        format!("f(x) = g(x)\ngoal: {} = {}", nest("f("), nest("g(")),
    ] {
        let (problem, tstp) = certificate(&Prover::new().time_limit(None), &text);
        assert!(tstp.len() < 30 * text.len(), "{}", tstp.len());
        let shifted = tstp.replacen("(a1,", "(a1,9", 2);
        assert!(problem.check("spoiled", shifted.as_bytes()).is_err());
    }
}

#[test]
fn a_derivation_has_the_leaves_and_skolem_steps_that_casc_asks_for() {
    let text = "fof(a, axiom, ![X]: ?[Y, Z]: f(X, Y) = g(Z)).
                fof(h, assumption, ![X]:   (g(X) = c)).
                fof(c, question, ?[Y]: f(a, Y) = c).";
    let (problem, tstp) = certificate(&Prover::new(), text);
    assert_has(&tstp, "new_symbols(skolem, [sk1]), skolemize(Y, sk1(X))");
    assert_has(&tstp, ", axiom, ![X]: (g(X) = c), file(");
    assert_has(&tstp, ", conjecture, ?[Y]: f(a, Y) = c, file(");

    let last = tstp.lines().rfind(|line| line.contains("$false")).unwrap();
    let name = last.split(['(', ',']).nth(1).unwrap();
    for wrong in [last.replace("$false", "a = c"), last.replace("resolve", "rewrite")] {
        let error = problem.check("spoiled", tstp.replace(last, &wrong).as_bytes()).unwrap_err();
        assert_has(error.message(), &format!("step `{name}`"));
    }
}

#[test]
fn a_saturation_needs_each_of_its_lines() {
    let group = "(x * y) * z = x * (y * z)\nx * e = x\nx * i(x) = e\ngoal: x * y = y * x";
    let conditional = "p(s(x)) = x\nf(x) = a => g(x) = b\nf(s(c)) = a\ngoal: g(c) = b";
    for (text, ordering) in
        [(group, Ordering::lpo().precedence("i > * > e")), (conditional, Ordering::kbo())]
    {
        let (problem, tstp) = certificate(&Prover::new().ordering(ordering), text);
        assert_has(&tstp, "SZS output start Saturation");
        for line in tstp.lines().filter(|line| !line.starts_with('%')) {
            assert!(problem.check("spoiled", tstp.replace(line, "").as_bytes()).is_err(), "{line}");
        }
        let goal = text.rsplit_once("goal: ").unwrap().1;
        assert!(
            Problem::parse(&format!("{text}\n{goal}"))
                .unwrap()
                .check("other", tstp.as_bytes())
                .is_err()
        );
    }
}

#[test]
fn no_model_of_a_size_is_told_from_no_time_to_look() {
    let text = "theory: group\ngoal: xy = yx";
    assert_has(
        &prove(text, &["--model-size", "5"]).stdout,
        "there is no counterexample with 5 elements",
    );
    let stopped = Prover::new()
        .model_size(35)
        .work_limit(10_000)
        .prove(&Problem::parse(text).unwrap())
        .unwrap();
    assert_eq!(stopped.status(), Status::ResourceOut);
    assert_has(&stopped.summary(), "still open whether there is a counterexample with 35");
}
