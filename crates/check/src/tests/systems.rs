//! Saturations and convergent systems.

use unfail_proof::Ordering;
use unfail_term::testing::parse_clause;
use unfail_term::{Cell, Clause, Deadline, Equation, Signature, Var};

use crate::{Flaw, Gap, is_reduced_convergent, saturation, unjoined};

/// Knuth and Bendix's ten rules. The first three are the axioms.
const GROUP: [&str; 10] = [
    "m(m(x,y),z) = m(x,m(y,z))",
    "m(e,x) = x",
    "m(i(x),x) = e",
    "m(i(x),m(x,y)) = y",
    "i(e) = e",
    "m(x,e) = x",
    "i(i(x)) = x",
    "m(x,i(x)) = e",
    "m(x,m(i(x),y)) = y",
    "i(m(x,y)) = m(i(y),i(x))",
];

#[derive(Clone)]
struct Case {
    signature: Signature,
    ordering: Ordering,
    clauses: Vec<Clause>,
    inputs: Vec<Clause>,
}

impl Case {
    /// The ordering is LPO.
    fn new(precedence: &str, clauses: &[&str], inputs: &[&str]) -> Case {
        let mut signature = Signature::default();
        let mut read = |texts: &[&str]| -> Vec<Clause> {
            texts.iter().map(|text| parse_clause(&mut signature, text)).collect()
        };
        let (clauses, inputs) = (read(clauses), read(inputs));
        let symbol = |name| signature.named(name).first().copied();
        let precedence = precedence.split(' ').map(|name| symbol(name).unwrap()).collect();
        Case { ordering: Ordering { precedence, weights: None }, signature, clauses, inputs }
    }

    fn flaw(&self) -> Option<Flaw> {
        let Case { signature, ordering, clauses, inputs } = self;
        saturation(signature, ordering, clauses, inputs, &Deadline::never()).err()
    }

    fn is_complete(&self) -> bool {
        let units = |clauses: &[Clause]| -> Vec<Equation> {
            clauses.iter().flat_map(|clause| clause.conclusions.clone()).collect()
        };
        let (rules, inputs, never) =
            (units(&self.clauses), units(&self.inputs), &Deadline::never());
        is_reduced_convergent(&self.signature, &self.ordering, &rules, never)
            && unjoined(&self.signature, &self.ordering, &rules, &inputs, never).is_empty()
    }

    /// The case without one of the first `count` clauses, or with one leaf of one changed.
    fn spoilings(&self, count: usize) -> Vec<Case> {
        let constants = self.signature.symbols().filter(|&f| self.signature.arity(f) == 0);
        let leaves: Vec<Cell> =
            constants.map(Cell::constant).chain((0..3).map(|x| Cell::var(Var(x)))).collect();
        let mut all = Vec::new();
        for index in 0..count {
            all.push(self.clone());
            all.last_mut().unwrap().clauses.remove(index);
            let cells = self.clauses[index].terms().flatten().enumerate();
            for (at, cell) in cells.filter(|(_, cell)| cell.size() == 1) {
                for leaf in leaves.iter().filter(|&leaf| leaf != cell) {
                    let mut case = self.clone();
                    let Clause { conditions, conclusions } = &mut case.clauses[index];
                    let sides = conditions.iter_mut().chain(conclusions);
                    *sides.flat_map(|e| e.lhs.iter_mut().chain(&mut e.rhs)).nth(at).unwrap() =
                        *leaf;
                    all.push(case);
                }
            }
        }
        all
    }
}

#[test]
fn every_change_to_the_rules_for_groups_is_rejected() {
    let goal = ["m(a,b) != m(b,a)"];
    let with_goal = |list: &[&'static str]| [list, &goal].concat();
    let case = Case::new("i m e a b", &with_goal(&GROUP), &with_goal(&GROUP[..3]));
    assert_eq!(case.flaw(), None);
    for spoiled in case.spoilings(GROUP.len()) {
        assert!(spoiled.flaw().is_some(), "{:?}", spoiled.clauses);
    }
    let case = Case::new("i m e", &GROUP, &GROUP[..3]);
    assert!(case.is_complete());
    for spoiled in case.spoilings(GROUP.len()) {
        assert!(!spoiled.is_complete(), "{:?}", spoiled.clauses);
    }
}

#[test]
fn the_ordering_must_be_one() {
    let case = Case::new("i m e", &GROUP, &GROUP[..3]);
    let with = |precedence, weights: Option<[u32; 3]>| {
        let mut case = Case::new(precedence, &GROUP, &GROUP[..3]);
        case.ordering.weights = weights.map(Vec::from);
        (case.flaw(), case.is_complete())
    };
    assert_eq!(["m", "e", "i"].map(|name| case.signature.named(name)[0].index()), [0, 1, 2]);
    assert_eq!(with("i m e", Some([1, 1, 0])), (None, true));
    for (precedence, weights) in
        [("i m", None), ("i m m", None), ("m i e", Some([1, 1, 0])), ("i m e", Some([1, 0, 0]))]
    {
        assert_eq!(with(precedence, weights), (Some(Flaw::Ordering), false), "{precedence}");
    }
    assert!(matches!(with("m i e", None), (Some(Flaw::Gap(_)), false)));
}

#[test]
fn a_convergent_system_must_be_reduced() {
    assert!(Case::new("a b c", &["a = c", "b = c"], &[]).is_complete());
    assert!(!Case::new("a b c", &["a = b", "b = c"], &[]).is_complete());
    assert!(!Case::new("f a b", &["f(x) = b", "f(a) = b"], &[]).is_complete());
}

#[test]
fn no_contradiction_passes_as_saturated() {
    for (precedence, clauses) in [
        ("f a b", &["f(b) = a", "f(x) != a"][..]),
        ("f a b", &["f(x) != f(a)", "a != b"]),
        ("a b", &["x = y", "a != b"]),
        ("a b", &["x = b", "a != b"]),
        ("f g a b", &["f(x) = g(y)", "f(a) != f(b)"]),
        ("f a b", &["f(x) = f(y) => x = y", "f(a) = f(b)", "a != b"]),
        ("m a b", &["m(x,y) = m(y,x)", "m(a,b) != m(b,a)"]),
        ("a b c", &["x = x", "a = b", "a = c", "b != c"]),
        ("a", &["=>", "a = a"]),
        ("f", &["x = y", "f(x) != f(f(x))"]),
        ("f a b", &["f(a) = x", "a != b"]),
        ("a b c", &["a = b | a = c", "a != b", "a != c"]),
    ] {
        assert!(Case::new(precedence, clauses, clauses).flaw().is_some(), "{clauses:?}");
    }
}

#[test]
fn conditions_and_unorientable_equations_can_be_saturated() {
    let injective = ["f(x) = f(y) => x = y", "f(x) != a"];
    let case = Case::new("f a", &injective, &injective);
    assert_eq!(case.flaw(), None);
    let lacking = Case::new("f a", &injective[..1], &injective);
    assert_eq!(lacking.flaw(), Some(Flaw::Gap(Gap::Input(1))));
    let ac =
        ["m(m(x,y),z) = m(x,m(y,z))", "m(x,y) = m(y,x)", "m(x,m(y,z)) = m(y,m(x,z))", "a != b"];
    assert_eq!(Case::new("m a b", &ac, &ac).flaw(), None);
    assert!(Case::new("m a b", &[ac[0], ac[1], ac[3]], &[]).flaw().is_some());
    let constant = ["f(x) = f(y)", "a != b"];
    assert_eq!(Case::new("f a b", &constant, &["f(a) = f(b)"]).flaw(), None);
}
