//! What is printed is read back as the same thing.

use std::collections::HashMap;

use fastrand::Rng;
use unfail_logic::{Binder, Formula, Notation, Role};
use unfail_syntax::{Printer, Source, TermReader, print_problem, read_annotated};
use unfail_term::{
    Clause, Deadline, Equation, Renaming, Signature, Sort, SymbolInfo, SymbolKind, Var,
};

use crate::semantics::Structure;
use crate::{random, read, structure};

/// Operators of every kind, and names that need quotes in one notation or both.
fn awkward_signature() -> Signature {
    let mut signature = Signature::default();
    let names: [&[&str]; 4] = [
        &[
            "e",
            "0",
            "x",
            "X",
            "é",
            "two words",
            "it's",
            "\\\"",
            "exists",
            "⊤",
            "$true?",
            "*",
            "2x",
            "%",
            "#",
        ],
        &["-", "~", "¬", "'", "⁻¹", "i", "y", "+"],
        &[
            "*", "*", "+", "+", "-", "/", "\\", "∧", "&", "|", "->", "<=", "+-", "::", ":", ".",
            "=", "=-", "f", "−",
        ],
        &["h", "*"],
    ];
    for (arity, names) in names.iter().enumerate() {
        for name in *names {
            signature.function(name, arity);
        }
    }
    signature
}

#[test]
fn equations_and_rules_in_both_notations() {
    let binders: Vec<Binder> =
        (0..9).map(|n| Binder { var: Var(n), sort: Sort::INDIVIDUAL }).collect();
    let mut signature = awkward_signature();
    for seed in 0..3_000 {
        let rng = &mut Rng::with_seed(seed);
        let [lhs, rhs] =
            [4, 2].map(|depth| random::term(rng, &signature, &binders, Sort::INDIVIDUAL, depth));
        let mut equation = Equation::new(lhs, rhs);
        equation.canonicalize();
        let printer = |notation| Printer::new(&signature, notation);
        let texts = [
            (Notation::Plain, printer(Notation::Plain).equation(&equation)),
            (Notation::Plain, printer(Notation::Plain).rule(&equation)),
            (Notation::Tptp, printer(Notation::Tptp).equation(&equation)),
        ];
        for (notation, text) in texts {
            let again = TermReader::new(&mut signature, notation).equation(&text);
            assert_eq!(again.unwrap_or_else(|fault| panic!("{fault}")), equation, "{text}");
        }
    }
}

#[test]
fn sorted_formulas_in_tptp() {
    for seed in 0..500 {
        let mut signature = random::sorted_signature();
        let object =
            SymbolInfo { kind: SymbolKind::Distinct, ..SymbolInfo::function("a \"b\"", 0) };
        signature.intern(object);
        let roles = [Role::Hypothesis, Role::Conjecture];
        let problem = random::problem(&mut Rng::with_seed(seed), signature, &roles, 4);
        let text = print_problem(&problem, Notation::Tptp);
        assert_eq!(structure(&read(&text)), structure(&problem));
        let (source, mut signature) = (Source::new("test", &text), problem.signature.clone());
        let again = read_annotated(&source, &mut signature, &Deadline::never()).unwrap();
        assert_eq!(again.len(), 2);
        for (again, input) in again.iter().zip(&problem.formulas) {
            assert_eq!((&again.formula, &again.variables), (&input.formula, &input.variables));
            assert_eq!((&again.name, &*again.role), (&input.name, input.role.name()));
        }
    }
}

/// The plain notation has fewer connectives, so the formula comes back in another shape.
#[test]
fn formulas_and_clauses_in_the_plain_notation_keep_their_meaning() {
    let mut signature = Signature::default();
    for (name, arity) in [("a", 0), ("x", 0), ("-", 1), ("&", 2), ("*", 2)] {
        signature.function(name, arity);
    }
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random::problem(rng, signature.clone(), &[Role::Axiom], 3);
        let formula = &problem.formulas[0].formula;
        let mut atoms: Vec<Equation> = formula.atoms().take(3).cloned().collect();
        let mut renaming = Renaming::default();
        for atom in &mut atoms {
            renaming.apply(&mut atom.lhs);
            renaming.apply(&mut atom.rhs);
        }
        let clause =
            Clause { conclusions: atoms.split_off(rng.usize(..=atoms.len())), conditions: atoms };
        // The first line gives the symbols the same numbers again.
        let text = format!(
            "a = -\"x\" \n (a & a) = a * a\n{}{}",
            print_problem(&problem, Notation::Plain),
            Printer::new(&signature, Notation::Plain).clause(&clause)
        );
        let again = read(&text);
        assert_eq!(again.signature.len(), signature.len(), "{text}");
        for _ in 0..4 {
            let mut model =
                Structure { signature: &signature, sizes: vec![2], table: HashMap::new() };
            signature.symbols().for_each(|symbol| model.choose_at_random(rng, symbol));
            assert_eq!(model.holds(&again.formulas[2].formula), model.holds(formula), "{text}");
            let clause = Formula::from_clause(&signature, &clause);
            assert_eq!(model.holds(&again.formulas[3].formula), model.holds(&clause), "{text}");
        }
    }
}

#[test]
fn a_plain_file_comes_back_in_the_words_of_its_user() {
    let text = "vars: p q\n\
                left identity: 1 ∘ p = p\n\
                \"a: b\": (p ∘ q)⁻¹ = q⁻¹ ∘ p⁻¹ & p != x => -(p'') = p * q + 1\n\
                step: f(p, s(q)) -> s(f(p, q))\n\
                goal inverse: exists r. p ∘ r = 1\n";
    assert_eq!(print_problem(&read(text), Notation::Plain), text);
}

#[test]
fn every_pair_of_labels_keeps_its_names() {
    let labels =
        ["", "a:", "axiom_1:", "goal:", "Goal:", "goal goal:", "goal g:", "goal_1:", "goal2:"];
    let names = |text: &str| -> Vec<_> {
        read(text).formulas.into_iter().map(|input| (input.name, input.role)).collect()
    };
    for first in labels {
        for second in labels {
            let text = format!("{first} a = b\n{second} b = c\n");
            assert_eq!(
                names(&print_problem(&read(&text), Notation::Plain)),
                names(&text),
                "{text}"
            );
        }
    }
}

#[test]
fn invented_variable_names_clash_with_nothing() {
    let problem = read("vars: a a_2\na * a_3 = a_2 * a_03");
    let printer = Printer::for_problem(&problem, &problem.signature);
    let names: Vec<_> = (0..5).map(|n| printer.variable(Var(n)).into_owned()).collect();
    assert_eq!(names, ["a", "a_2", "a_02", "a_2_3", "a_4"]);

    let names = ["Y".to_owned()];
    let printer = Printer::new(&problem.signature, Notation::Tptp).named(&names);
    assert_eq!([0, 1, 2].map(|n| printer.variable(Var(n))), ["Y", "Y0", "Z"]);
}
