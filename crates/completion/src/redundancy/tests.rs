//! Each criterion against its definition, on random equations.

use std::collections::BTreeSet;

use fastrand::Rng;
use unfail_order::Order;
use unfail_term::testing::{parse_equation, random_term};
use unfail_term::{
    Clause, Equation, Matcher, Signature, Sort, Symbol, Term, TermBuf, TermExt, app, instantiate,
    replace,
};

use super::{Joinable, Tester};
use crate::active::{Active, Overlap};
use crate::config::Config;
use crate::critical_pair::{Overlapper, Verdict};
use crate::derivations::Derivations;
use crate::fact::Fact;
use crate::laws::Laws;
use crate::rewriting::Orientation;
use crate::scratch::Scratch;

const AC: [&str; 3] = ["f(x,y) = f(y,x)", "f(f(x,y),z) = f(x,f(y,z))", "f(x,f(y,z)) = f(y,f(x,z))"];
const SYSTEMS: [&[&str]; 4] = [
    &AC,
    &[AC[0], AC[1]],
    &[AC[0], "g(g(x)) = x"],
    &[AC[0], AC[1], AC[2], "f(x,x) = x", "f(x,f(x,y)) = f(x,y)"],
];

struct System {
    signature: Signature,
    equations: Vec<Equation>,
    active: Active,
}

/// Whether `r` stands in `t` where an instance of `l` stands in `s`, under one substitution.
fn is_step(s: &Term, t: &Term, [l, r]: [&Term; 2]) -> bool {
    (0..s.len().min(t.len())).any(|at| {
        let mut matcher = Matcher::default();
        matcher.extend(l, s.at(at)) && matcher.extend(r, t.at(at)) && replace(s, at, t.at(at)) == t
    })
}

impl System {
    fn new(texts: &[&str], is_lpo: bool) -> System {
        let mut signature = Signature::default();
        let symbols: Vec<Symbol> = [("g", 1), ("f", 2), ("a", 0), ("b", 0), ("c", 0)]
            .map(|(name, arity)| signature.function(name, arity))
            .into();
        let equations: Vec<_> = texts.iter().map(|it| parse_equation(&mut signature, it)).collect();
        let order = match is_lpo {
            true => Order::lpo(&signature, &symbols),
            false => Order::kbo(&signature, &symbols, |_| 1),
        };
        let mut active = Active::new(order.unwrap(), &signature, Derivations::default());
        for equation in &equations {
            let is_rule = active.order().greater(&equation.lhs, &equation.rhs);
            let id = active.facts.record(Fact::input(0, &Clause::unit(equation.clone())), None);
            active.insert(id, if is_rule { Orientation::Strict } else { Orientation::None }, 1);
        }
        System { signature, equations, active }
    }

    fn directions(&self) -> impl Iterator<Item = [&Term; 2]> {
        let both = self.equations.iter().map(Equation::sides).flat_map(|[l, r]| [[l, r], [r, l]]);
        both.filter(|[l, r]| !self.active.order().greater(r, l))
    }

    /// What a term leads to by steps that are `allowed`.
    fn reach(&self, term: &Term, allowed: impl Fn(&Term, &Term) -> bool) -> BTreeSet<TermBuf> {
        let (mut reached, mut todo) = (BTreeSet::from([term.to_vec()]), vec![term.to_vec()]);
        while let Some(s) = todo.pop() {
            for (at, [l, r]) in
                (0..s.len()).flat_map(|at| self.directions().map(move |it| (at, it)))
            {
                let mut matcher = Matcher::default();
                if matcher.extend(l, s.at(at)) {
                    let t = replace(&s, at, &matcher.apply(r));
                    todo.extend((allowed(&s, &t) && reached.insert(t.clone())).then_some(t));
                }
            }
        }
        reached
    }

    /// Two terms of which the second is, as often as not, equal to the first in the theory.
    fn random_pair(&self, rng: &mut Rng) -> [TermBuf; 2] {
        let mut small = || loop {
            let term = random_term(rng, &self.signature, 3, 3);
            if (4..10).contains(&term.len()) {
                break term;
            }
        };
        let (s, other) = (small(), small());
        let mut t = rng.choice(self.reach(&s, |_, _| true)).unwrap();
        if rng.bool() {
            let at = rng.usize(..t.len());
            t = replace(&t, at, &other[other.len() - 1..]);
        }
        [s, t]
    }
}

/// Runs `holds` on random pairs, and wants it to say both yes and no many times.
fn on_random_pairs(mut holds: impl FnMut(&System, Tester, [&Term; 2], &mut Rng) -> bool) {
    let (mut rng, mut scratch, mut counts) = (Rng::with_seed(1), Scratch::default(), [0, 0]);
    for (texts, is_lpo) in SYSTEMS.into_iter().flat_map(|texts| [(texts, false), (texts, true)]) {
        let (system, mut joinable) = (System::new(texts, is_lpo), Joinable::default());
        for round in 0..400 {
            let [s, t] = system.random_pair(&mut rng);
            if round % 200 == 0 {
                joinable.forget();
            }
            let tester = Tester::new(&system.active, &mut scratch, Some(Sort::INDIVIDUAL));
            let tester = tester.remembering(&mut joinable);
            if s != t {
                counts[usize::from(holds(&system, tester, [&s, &t], &mut rng))] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn subsumed_means_one_step_by_an_unorientable_equation() {
    on_random_pairs(|system, mut tester, [s, t], _| {
        let is_unorientable = |[l, r]: &[&Term; 2]| system.active.order().compare(l, r).is_none();
        let expected = system.directions().filter(is_unorientable).any(|rule| is_step(s, t, rule));
        assert_eq!(tester.is_subsumed(&[s, t].concat()), expected, "{s:?} = {t:?}");
        expected
    });
}

#[test]
fn ground_joinable_means_that_ground_instances_have_a_common_reduct() {
    on_random_pairs(|system, mut tester, [s, t], rng| {
        let claimed = tester.is_ground_joinable(&[s, t].concat());
        for round in (0..30).filter(|_| claimed) {
            let values = [(); 3].map(|()| random_term(rng, &system.signature, 0, round / 27));
            let [s, t] = [s, t].map(|side| {
                let instance = instantiate(side, |var| Some(&values[var.index()][..]));
                system.reach(&instance, |from, to| system.active.order().greater(from, to))
            });
            assert!(!s.is_disjoint(&t), "{s:?} {t:?}");
        }
        claimed
    });
}

#[test]
fn an_equation_does_not_justify_its_own_removal() {
    let retired = |texts: &[&str]| {
        let mut active = System::new(texts, false).active;
        active.slots().for_each(|slot| _ = active.give(slot, 1, 0, true));
        Joinable::default().retest(true, &mut active, &Config::default(), &mut Scratch::default());
        active.slots().filter(|&slot| !active.is_given(slot)).map(|slot| slot.0).collect::<Vec<_>>()
    };
    assert_eq!(retired(&AC), []);
    assert_eq!(retired(&[AC[0], AC[1], AC[2], "f(x,f(y,z)) = f(z,f(y,x))"]), [3]);
}

#[test]
fn connected_means_joined_by_terms_below_the_peak() {
    on_random_pairs(|system, mut tester, [s, t], rng| {
        let order = system.active.order();
        // The least peaks are the hardest to stay below.
        let [s, t] = [s, t].map(Term::to_vec);
        let mut peaks: Vec<TermBuf> = system.reach(&s, |_, _| true).into_iter().collect();
        rng.shuffle(&mut peaks);
        peaks.push(app(Symbol(0), [app(system.signature.named("f")[0], [&s, &t])]));
        let is_peak = |peak: &&TermBuf| order.greater(peak, &s) && order.greater(peak, &t);
        let Some(peak) = peaks.iter().find(is_peak) else { return false };
        let claimed = tester.is_connected(&[&s[..], &t].concat(), peak);
        let below = |side| system.reach(side, |_, to| order.greater(peak, to));
        assert!(!claimed || !below(&s).is_disjoint(&below(&t)), "{s:?} = {t:?} below {peak:?}");
        claimed
    });
}

#[test]
fn the_laws_of_an_ac_symbol_prove_what_steps_by_them_reach() {
    let (system, mut rng, mut counts) = (System::new(&AC, false), Rng::with_seed(2), [0, 0]);
    let mut laws =
        Laws::new(system.signature.clone().into(), system.active.order(), &Config::default());
    for slot in system.active.slots() {
        laws.observe(system.active.entry(slot).fact, system.active.fact(slot));
    }
    for [s, t] in (0..1000).map(|_| system.random_pair(&mut rng)) {
        let reach = |side| system.reach(side, |_, _| true);
        // The laws themselves must stay.
        let expected = s.len() > 5 && !reach(&s).is_disjoint(&reach(&t));
        assert_eq!(laws.ac.proves(&s, &t, &mut Vec::new()), expected, "{s:?} = {t:?}");
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn an_overlap_is_prime_if_no_proper_subterm_of_its_redex_is_reducible() {
    let group = [
        AC[1],
        "f(x,c) = x",
        "f(c,x) = x",
        "f(x,g(x)) = c",
        "f(g(x),x) = c",
        "g(g(x)) = x",
        "g(c) = c",
        "f(x,f(g(x),y)) = y",
        "f(g(x),f(x,y)) = y",
        "g(f(x,y)) = f(g(y),g(x))",
    ];
    let (system, config) = (System::new(&group, true), Config::default());
    let (active, mut scratch, mut counts) = (&system.active, Scratch::default(), [0, 0]);
    for (outer, inner) in active.slots().flat_map(|a| active.slots().map(move |b| (a, b))) {
        let subterms = active.fact(outer).directed(false).0.subterms();
        for (at, _) in subterms.filter(|(_, subterm)| !subterm[0].is_var()) {
            let overlap = Overlap { outer, position: at as u32, inner, reversed: false };
            let mut overlapper = Overlapper::new(active, &config, &mut scratch);
            if overlapper.unify(overlap, 1000) == Verdict::Critical {
                let claimed = overlapper.examine(overlap, true, 1000) == Verdict::Critical;
                let (_, peak) = overlapper.materialize(overlap).unwrap();
                // The context above the redex may have grown, so the redex is taken from the store.
                let redex = &scratch.normalizer.store;
                assert!(peak.subterms().any(|(_, subterm)| subterm == &redex[..]));
                let is_normal = |arg| system.reach(arg, |_, _| true).len() == 1;
                assert_eq!(claimed, redex.args().all(is_normal), "{overlap:?}");
                counts[usize::from(claimed)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}
