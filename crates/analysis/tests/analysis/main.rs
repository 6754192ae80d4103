//! Systems whose status is known, and random ones against plain exploration of their reducts.

mod confluence;
mod termination;

use std::collections::BTreeSet;

use fastrand::Rng;
use unfail_analysis::Meter;
use unfail_term::testing::{parse, random_term, show};
use unfail_term::{
    Deadline, Matcher, RewriteSystem, Rule, Signature, Term, TermBuf, TermExt, Theory, replace,
};

/// Reads `l -> r; …`, where an item such as `f: AC` gives a theory.
fn system(text: &str) -> RewriteSystem {
    let mut system = RewriteSystem::default();
    for item in text.split(';') {
        if let Some((lhs, rhs)) = item.split_once("->") {
            let [lhs, rhs] = [lhs, rhs].map(|side| parse(&mut system.signature, side));
            system.rules.push(Rule::new(lhs, rhs));
        } else if let Some((name, theory)) = item.split_once(": ") {
            let symbol = system.signature.function(name.trim(), 2);
            system.theories.insert(symbol, Theory::from_name(theory).unwrap());
        }
    }
    system
}

fn notation(signature: &Signature, term: &Term, _: &[String]) -> String {
    show(signature, term)
}

fn random_system(rng: &mut Rng) -> RewriteSystem {
    let mut system = RewriteSystem::default();
    for (name, arity) in [("a", 0), ("b", 0), ("g", 1), ("f", 2)] {
        system.signature.function(name, arity);
    }
    let count = rng.usize(2..4);
    while system.rules.len() < count {
        let [lhs, rhs] = [(); 2].map(|()| random_term(rng, &system.signature, 2, 2));
        system.rules.extend(Some(Rule::new(lhs, rhs)).filter(Rule::is_proper));
    }
    system
}

fn successors(system: &RewriteSystem, term: &Term) -> Vec<TermBuf> {
    let steps = term.subterms().flat_map(|(at, subterm)| {
        system.rules.iter().filter_map(move |rule| {
            let mut matcher = Matcher::default();
            matcher.extend(&rule.lhs, subterm).then(|| replace(term, at, &matcher.apply(&rule.rhs)))
        })
    });
    steps.collect()
}

/// Some of the terms that `term` reaches in one step or more, and whether these are all.
fn reducts(system: &RewriteSystem, term: &Term) -> (BTreeSet<TermBuf>, bool) {
    let (mut found, mut queue) =
        (BTreeSet::new(), std::collections::VecDeque::from([term.to_vec()]));
    while let Some(next) = queue.pop_front() {
        if found.len() > 40 || next.len() > 40 {
            return (found, false);
        }
        queue.extend(successors(system, &next).into_iter().filter(|new| found.insert(new.clone())));
    }
    (found, true)
}

/// The left sides, and random terms.
fn start_terms(rng: &mut Rng, system: &RewriteSystem) -> Vec<TermBuf> {
    let random = (0..20).map(|_| random_term(rng, &system.signature, 1, 3));
    system.rules.iter().map(|rule| rule.lhs.clone()).chain(random).collect()
}

/// A search on a hard system has no end of its own, so it gets the same work on any machine.
fn soon() -> Meter {
    Meter::new(Deadline::never(), Some(20_000_000))
}
