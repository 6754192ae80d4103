//! Clausification against truth in small structures.

use std::collections::HashMap;

use fastrand::Rng;
use unfail_logic::{
    Clausification, Connective, Formula, Notation, Premise, Problem, Role, Rule, clausify,
};
use unfail_syntax::print_problem;
use unfail_term::{Clause, Deadline, Sort, SymbolKind, TermExt};

use crate::semantics::Structure;
use crate::{clauses, clausified, random, read};

fn random_problem(rng: &mut Rng) -> Problem {
    let roles: [&[Role]; 4] = [
        &[Role::Axiom],
        &[Role::Conjecture],
        &[Role::Conjecture, Role::Question],
        &[Role::NegatedConjecture, Role::Conjecture],
    ];
    let (roles, depth) = (roles[rng.usize(..4)], rng.u32(2..5));
    random::problem(rng, random::sorted_signature(), roles, depth)
}

fn as_formulas(result: &Clausification) -> Vec<Formula> {
    result.clauses.iter().map(|clause| Formula::from_clause(&result.signature, clause)).collect()
}

fn empty_structure(result: &Clausification, individuals: usize, others: usize) -> Structure<'_> {
    let sizes = vec![individuals, 2, others];
    Structure { signature: &result.signature, sizes, table: HashMap::new() }
}

fn has_model(text: &str, individuals: usize, others: usize) -> bool {
    let result = clausified(&read(text));
    let mut structure = empty_structure(&result, individuals, others);
    structure.extends_to_model(&as_formulas(&result), &mut 10_000_000).unwrap()
}

#[test]
fn a_structure_extends_to_a_model_of_the_clauses_just_if_it_is_a_countermodel() {
    let (mut verdicts, mut with_definitions, mut with_skolems) = ([0; 2], 0, 0);
    for seed in 0..700 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_problem(rng);
        let result = clausified(&problem);
        let formulas = as_formulas(&result);
        for _ in 0..3 {
            let mut structure = empty_structure(&result, rng.usize(1..3), rng.usize(1..3));
            problem.signature.symbols().for_each(|symbol| structure.choose_at_random(rng, symbol));
            let all_hold = |conjectures| {
                let chosen =
                    problem.formulas.iter().filter(|f| f.role.is_conjecture() == conjectures);
                chosen.clone().all(|input| structure.holds(&input.formula))
            };
            let expected = all_hold(false) && (result.conjectures.is_empty() || !all_hold(true));
            let Some(found) = structure.extends_to_model(&formulas, &mut 3_000) else { continue };
            assert_eq!(found, expected, "{}", print_problem(&problem, Notation::Tptp));
            verdicts[usize::from(found)] += 1;
            let uses =
                |test: fn(&Rule) -> bool| result.derivation.iter().any(|step| test(&step.rule));
            with_definitions += usize::from(uses(|rule| matches!(rule, Rule::Define(_))));
            with_skolems += usize::from(uses(|rule| matches!(rule, Rule::Skolemize(_))));
        }
    }
    let counts = [verdicts[0], verdicts[1], with_definitions, with_skolems];
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn every_recorded_step_has_the_status_that_it_claims() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_problem(rng);
        let result = clausified(&problem);
        let formula = |premise: &Premise| match *premise {
            Premise::Input(index) => &problem.formulas[index].formula,
            Premise::Derived(index) => &result.derivation[index].formula,
        };
        let mut structure = empty_structure(&result, 2, 2);
        result.signature.symbols().for_each(|symbol| structure.choose_at_random(rng, symbol));
        for (index, step) in result.derivation.iter().enumerate() {
            assert!(step.formula.free_variables().is_empty(), "seed {seed}");
            assert!(step.parents.iter().all(|&parent| parent < Premise::Derived(index)));
            let premises = step.parents.iter().all(|parent| structure.holds(formula(parent)));
            let holds = structure.holds(&step.formula);
            match &step.rule {
                Rule::NegateConjecture => assert_eq!(holds, !premises, "seed {seed}"),
                Rule::Normalize => assert!(holds || !premises, "seed {seed}"),
                Rule::Skolemize(_) => assert!(premises || !holds, "seed {seed}"),
                Rule::Define(symbol) => {
                    let Formula::Binary(Connective::Iff, head, body) = step.formula.matrix() else {
                        panic!("seed {seed}: not a definition");
                    };
                    let head = &head.as_equation().unwrap().lhs;
                    assert_eq!(head.root(), Some(*symbol));
                    let binders: Vec<_> = step.formula.binders().take(head.len() - 1).collect();
                    for assignment in structure.assignments(&binders) {
                        let args = head.vars().map(|var| assignment[&var]).collect();
                        let value = structure.truth(body, &assignment).unwrap();
                        structure.table.insert((*symbol, args), value.into());
                    }
                    assert!(structure.holds(&step.formula), "seed {seed}");
                }
            }
        }
        for (clause, origin) in as_formulas(&result).iter().zip(&result.origins) {
            let premise = formula(&origin.premise.unwrap());
            assert!(structure.holds(clause) || !structure.holds(premise), "seed {seed}");
        }
        for clause in &result.clauses {
            let mut canonical = clause.clone();
            canonical.canonicalize();
            assert_eq!(*clause, canonical);
        }
    }
}

#[test]
fn the_parts_of_a_goal_share_their_witness() {
    assert_eq!(
        clauses("fof(g,conjecture,?[X]: (f(X) = a & g(X) = b))."),
        ["f(X) != a | g(X) != b"]
    );
}

#[test]
fn conjectures_are_proved_together_and_share_no_variable() {
    let text = "fof(g,conjecture,?[X]: f(X) = a). fof(h,conjecture,?[X]: g(X) = b).";
    assert_eq!(clauses(text), ["f(X) != a | g(X1) != b"]);
}

#[test]
fn an_equation_between_variables_says_nothing_of_atoms_or_other_sorts() {
    let collapsed = "cnf(a,axiom,X = Y). cnf(b,axiom,~p(a)). cnf(c,axiom,q(a)).";
    assert!(has_model(collapsed, 1, 1));
    let sorts: Vec<Sort> = clausified(&read(collapsed))
        .clauses
        .iter()
        .flat_map(Clause::equations)
        .map(|e| e.sort)
        .collect();
    assert_eq!(sorts, [Sort::INDIVIDUAL, Sort::BOOLEAN, Sort::BOOLEAN]);

    let sorted = "tff(s,type,s: $tType). tff(a,axiom,![X:s,Y:s]: X = Y). tff(b,axiom,a != b).";
    assert!(has_model(sorted, 2, 1));
    assert!(!has_model(sorted, 2, 2));
}

#[test]
fn distinct_objects_need_as_many_elements() {
    let text = r#"fof(a,axiom,p("a") & p("b") & p("c") & p(a) & p('b'))."#;
    assert!(!has_model(text, 2, 1));
    assert!(has_model(text, 3, 1));
}

#[test]
fn many_distinct_objects_get_few_clauses_that_part_every_pair() {
    let text: String = (0..300).map(|n| format!("cnf(a,axiom,f(\"{n}\") = a).")).collect();
    let result = clausified(&read(&text));
    let mut facts: HashMap<_, Vec<_>> = HashMap::new();
    for clause in &result.clauses[300..] {
        let atom = &clause.equations().next().unwrap().lhs;
        facts.entry(atom[1]).or_default().push((atom[0], clause.is_goal()));
    }
    assert_eq!((result.clauses.len() - 300, facts.len()), (300 * 9, 300));
    for (object, own) in &facts {
        for (_, others) in facts.iter().filter(|(other, _)| *other != object) {
            assert!(own.iter().any(|&(predicate, sign)| others.contains(&(predicate, !sign))));
        }
    }
}

#[test]
fn skolem_functions_are_fresh_and_depend_on_what_they_must() {
    let text = "fof(a,axiom,![X,W]: ?[Y]: (p(X,Y,sk1) & ![U]: ?[Z]: (q(Y,Z) & ?[V]: r(V)))).";
    assert_eq!(clauses(text), ["p(X,sk2(X),sk1)", "q(sk2(X),sk3(X))", "r(sk4)"]);
}

#[test]
fn truth_values_leave_no_clause_or_the_empty_one() {
    assert_eq!(clauses("fof(a,axiom,$true | p). fof(g,conjecture,$false)."), [""; 0]);
    assert_eq!(clauses("fof(g,conjecture,![X]: (p(X) => $true))."), ["$false"]);
    assert_eq!(clauses("cnf(a,axiom,$false | a = b | ~$true)."), ["a = b"]);
}

#[test]
fn nested_equivalences_give_linearly_many_clauses() {
    let nested =
        |n| (1..n).fold("p0(X)".to_owned(), |inner, k| format!("(?[Y]: p{k}(X,Y) <=> {inner})"));
    for n in [50, 500] {
        let result = clausified(&read(&format!("fof(a,conjecture,![X]: {}).", nested(n))));
        assert!(result.clauses.len() <= 16 * n, "{} clauses", result.clauses.len());
    }
}

#[test]
fn naming_keeps_a_horn_problem_horn() {
    let parts: Vec<String> = (0..40).map(|n| format!("(a{n} = b | c{n} = d)")).collect();
    let conditions = parts.join(" & ");
    let results: Vec<String> = (0..40).map(|n| format!("e{n} = b")).collect();
    let text = format!(
        "fof(a,axiom,({conditions}) => ({})). fof(g,conjecture,{conditions}).",
        results.join(" & ")
    );
    let result = clausified(&read(&text));
    assert!(
        result.signature.symbols().any(|s| result.signature.info(s).kind == SymbolKind::Defined)
    );
    assert!(result.clauses.len() < 300 && result.clauses.iter().all(Clause::is_horn));
}

#[test]
fn each_plain_goal_is_a_question_of_its_own() {
    let problem = read("x * e = x\ngoal: e * x = x\ngoal: e * e = e");
    assert_eq!(problem.questions(), [[1], [2]]);
    let result = clausify(&problem, &[2], &Deadline::never()).unwrap();
    assert_eq!(result.origins.iter().map(|o| o.input).collect::<Vec<_>>(), [Some(0), Some(2)]);
    assert_eq!(result.ancestors([1]), [Premise::Input(2), Premise::Derived(0)]);
}
