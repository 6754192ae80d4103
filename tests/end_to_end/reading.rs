//! Proofs that are to be read, or taken elsewhere. CI has Lean itself check `tests/lean`.

use unfail::{Problem, ProofFormat, Prover};

use crate::support::{Folder, assert_has, prove, repository};

fn certificate(prover: &Prover, text: &str, format: ProofFormat) -> String {
    prover.prove(&Problem::parse(text).unwrap()).unwrap().certificate(format)
}

fn steps(proof: &str) -> Vec<&str> {
    proof.lines().map(str::trim).filter(|line| line.starts_with("= ")).collect()
}

#[test]
fn rearranging_takes_one_line() {
    let text = "theory: commutative semigroup\nab = c\ngoal: (d(bu))(va) = (uv)(cd)";
    let proof = certificate(&Prover::new(), text, ProofFormat::Human);
    assert!(steps(&proof).len() <= 3 && !proof.contains("Lemma"), "{proof}");
}

#[test]
fn brackets_are_shown_just_if_they_are_the_point() {
    let law = "assoc: (x * y) * z = x * (y * z)\n";
    let proof = |rest| certificate(&Prover::new(), &format!("{law}{rest}"), ProofFormat::Human);
    assert_eq!(
        steps(&proof("b * c = d\ngoal: (a * b) * (c * a) = a * (d * a)")),
        ["= a * d * a   by axiom_2"]
    );
    assert_eq!(
        steps(&proof("goal: ((a * b) * c) * d = a * (b * (c * d))")),
        ["= a * (b * (c * d))   by assoc"]
    );
}

#[test]
fn a_large_subterm_gets_a_name_and_no_line_is_too_wide() {
    let large = "first(second(third(alpha, beta), gamma), second(delta, epsilon))";
    let text = format!(
        "f(x) = g(x, x)\ng(x, y) = h(y, x, y)\ngoal: f({large}) = h({large}, {large}, {large})"
    );
    let proof = certificate(&Prover::new(), &text, ProofFormat::Human);
    assert_has(&proof, &format!("Conclusion: f(t1) = h(t1, t1, t1)\n  where t1 is {large}\n"));
    assert!(proof.lines().all(|line| line.len() <= 100), "{proof}");
}

#[test]
fn the_part_that_is_rewritten_is_highlighted_but_not_in_a_pipe() {
    let text = "f(x, y) = f(y, a)\ngoal: g(b, f(b, c)) = g(b, f(c, a))";
    assert_has(
        &certificate(&Prover::new(), text, ProofFormat::Highlighted),
        "g(b, \x1b[1;33mf(b, c)\x1b[0m)\n",
    );
    assert!(!prove(text, &[]).stdout.contains('\x1b'));
}

#[test]
fn a_shortened_proof_is_shorter_and_is_accepted() {
    let problem = Problem::parse("theory: group\nx^3 = 1\ngoal: [[x, y], y] = 1").unwrap();
    let [long, short] = [false, true].map(|shortens| {
        let prover = Prover::new().time_limit(None).work_limit(20_000_000).shorten(shortens);
        prover.prove(&problem).unwrap().certificate(ProofFormat::Tstp)
    });
    assert!(short.lines().count() < long.lines().count());
    Folder::new()
        .write("p", problem.text(None).unwrap())
        .run(&["p", "--shorten", "--time-limit", "0.5"])
        .exits(0);
    assert!(problem.check("short", short.as_bytes()).unwrap()[0].status().is_proved());
}

#[test]
fn all_of_the_output_is_lean_and_names_stay_names() {
    let run = Folder::new().run(&[&repository("tests/lean/names.eq"), "--proof", "lean"]).exits(0);
    assert!(run.stdout.starts_with("-- % SZS status Theorem for names:goal_1\n"));
    for part in [
        "(«end» : «fun» «a -/ b» «_ #eval 1» = «theorem»)",
        "namespace Unfail\n",
        "theorem id'1 ",
        "by_counterexample",
    ] {
        assert_has(&run.stdout, part);
    }
    let saturation = prove("p(s(x)) = x\ngoal: s(p(x)) = x", &["--proof", "lean"]).exits(0).stdout;
    assert!(
        saturation.lines().all(|line| line.is_empty() || line.starts_with("-- ")),
        "{saturation}"
    );
}

#[test]
fn batch_and_complete_write_lean() {
    let folder = Folder::new();
    folder.write("p.eq", "f(f(x)) = x\ngoal thrice: f(f(f(x))) = f(x)");
    folder.run(&["batch", "p.eq", "--out", "r", "--proofs", "kept", "--proof", "lean"]).exits(0);
    let path = folder.records("r")[0]["proof"].as_str().unwrap().to_owned();
    assert!(
        path.ends_with(".lean")
            && folder.read(&path).contains("\ntheorem thrice {α : Type _} (f : α → α)")
    );
    assert_has(
        &folder.run(&["complete", "p.eq", "--proof", "lean"]).exits(0).stdout,
        "∀ (x : α), f (f x) = x := by",
    );
}

#[test]
fn multiplying_out_takes_one_line_unless_it_is_the_point() {
    let proof = |text: &str| certificate(&Prover::new(), text, ProofFormat::Human);
    let square = "goal: (a + b)(a + b) = aa + ab + ba + bb";
    assert!(steps(&proof(&format!("theory: ring\n{square}"))).len() >= 2);
    let named = proof("theory: ring\nc = (a + b)(a + b)\ngoal: c = aa + ab + ba + bb");
    assert_eq!(steps(&named).len(), 2, "{named}");
}

#[test]
fn a_step_in_a_word_says_which_factors_it_takes() {
    let proof = certificate(
        &Prover::new(),
        "theory: semigroup\nband: y^2 = y\ngoal: cababd = cabd",
        ProofFormat::Human,
    );
    assert_eq!(steps(&proof), ["= cabd   by band, with y := ab"]);
}

#[test]
fn html_is_the_same_text_and_names_stay_text() {
    let text =
        "cnf('<b>&\"', axiom, f(X) = g('<i>', X)).\nfof(c, conjecture, h(f(a)) = h(g('<i>', a))).";
    let [html, human] =
        [ProofFormat::Html, ProofFormat::Human].map(|it| certificate(&Prover::new(), text, it));
    let (tags, pieces): (Vec<&str>, String) =
        html.split('<').filter_map(|it| it.split_once('>')).unzip();
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
    assert_eq!(entities.iter().fold(pieces, |text, (from, to)| text.replace(from, to)), human);
    let step = "span class=\"step\" title=\"&lt;b&gt;&amp;&quot;: f(X) = g('&lt;i&gt;',X)\"";
    assert!(tags.contains(&step), "{html}");
    assert_has(&html, "h(<mark>f(a)</mark>)");
}

#[test]
fn the_cells_that_a_failing_goal_reads_are_marked() {
    let html = certificate(&Prover::new(), "x * y = x\ngoal: x * y = y * x", ProofFormat::Html);
    assert_has(
        &html,
        "<tr><th>0</th><td>0</td><td><mark>0</mark></td></tr><tr><th>1</th><td><mark>1</mark></td><td>1</td></tr>",
    );
}

#[test]
fn an_overlap_is_marked_where_the_inner_rule_applies() {
    struct Overlaps(Vec<String>);
    impl unfail::Observer for Overlaps {
        fn wants_inferences(&self) -> bool {
            true
        }

        fn wants_sets(&self) -> bool {
            true
        }

        fn inference_parts(&mut self, inference: &unfail::Inference) {
            self.0.extend(inference.overlap.as_ref().map(|pieces| pieces.join("|")));
        }
    }
    for (text, overlap) in [
        ("f(x, x, g(y)) = x\ng(h(x)) = x", "|g(h("),
        ("f(x, g(x)) = x\ng(h(h(x))) = x", ")), |g(h(h("),
        ("theory: monoid\n<a, b, c | abc = a, bcc = b>", "a|bc"),
    ] {
        let (equations, mut seen) = (unfail::Equations::parse(text).unwrap(), Overlaps(Vec::new()));
        Prover::new().work_limit(100_000).complete_observed(&equations, &mut seen).unwrap();
        assert_has(&seen.0[0], overlap);
    }
}

#[test]
fn a_small_model_is_preferred_to_a_saturation_or_a_larger_one() {
    for (text, size) in [("theory: group\ngoal: xy = yx", 6), ("x * y = x\ngoal: x * y = y", 2)] {
        let answer = Prover::new().prove(&Problem::parse(text).unwrap()).unwrap();
        assert_eq!(answer.model().map(|model| model.size()), Some(size));
    }
}
