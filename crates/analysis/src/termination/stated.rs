//! Termination by one ordering alone.

use std::cmp::Ordering::Greater;
use std::collections::BTreeSet;

use unfail_order::{OrderingKind, StatedOrder};
use unfail_term::{RewriteSystem, Rule, Symbol, Term, TermExt};

use super::argument::write_system;
use super::constraints::Constraints;
use super::schedule::{FIRST_BUDGET, LINEAR, QUADRATIC, REMOVAL};
use crate::Meter;
use crate::report::{Notation, Report, Verdict, Writer, numbers, within_limits};
use crate::search::{Failure, Method, PathShape};

/// The symbols that the rules use.
pub fn symbols(system: &RewriteSystem) -> Vec<Symbol> {
    let used = system.rules.iter().flat_map(|rule| rule.lhs.symbols().chain(rule.rhs.symbols()));
    used.collect::<BTreeSet<Symbol>>().into_iter().collect()
}

pub(crate) fn decreases(order: &StatedOrder, rule: &Rule) -> bool {
    order.compare(&rule.lhs, &rule.rhs) == Ok(Some(Greater))
}

/// `YES` if every rule decreases in `order`, and otherwise `MAYBE` with the rules that do not.
/// The order must be compatible with the theories of the system.
pub fn judge(system: &RewriteSystem, order: &StatedOrder, notation: Notation) -> Report {
    let mut out = Writer::new(&system.signature, notation);
    let answer = write_judgement(&mut out, system, order);
    out.finish(answer)
}

pub(crate) fn write_judgement(
    out: &mut Writer,
    system: &RewriteSystem,
    order: &StatedOrder,
) -> Verdict {
    write_system(out, system);
    out.paragraph(format!(
        "The ordering is {}",
        order.describe(&system.signature, &symbols(system))
    ));
    let all = 0..system.rules.len();
    let failing: Vec<usize> =
        all.clone().filter(|&at| !decreases(order, &system.rules[at])).collect();
    for at in all.filter(|at| failing.is_empty() || failing.binary_search(at).is_ok()) {
        let rule = &system.rules[at];
        let verb = if failing.is_empty() { "decreases" } else { "fails" };
        out.paragraph(format!("Rule {} {verb}: {}", at + 1, out.rule(rule)));
        let show = |term: &Term| out.named(term, &rule.names);
        let derivation = order.explain(&system.signature, &show, &rule.lhs, &rule.rhs);
        out.line(1, derivation.map_or_else(|error| error.to_string(), |lines| lines.to_string()));
    }
    if failing.is_empty() {
        out.paragraph("Every rule decreases, so the system terminates.");
        return Verdict::Yes;
    }
    out.paragraph(format!(
        "This ordering does not show termination, because of {}. Another one may.",
        rule_numbers(&failing)
    ));
    Verdict::Maybe
}

/// `rule 3`, or `rules 1, 4-6`.
pub(crate) fn rule_numbers(which: &[usize]) -> String {
    format!("rule{} {}", if which.len() == 1 { "" } else { "s" }, numbers("", which))
}

/// Looks for one ordering of `kind` in which every rule decreases.
pub fn search_in(
    system: &RewriteSystem,
    kind: OrderingKind,
    notation: Notation,
    meter: &Meter,
) -> Report {
    within_limits(&system.rules, || {
        let mut out = Writer::new(&system.signature, notation);
        let answer = write_search(&mut out, system, kind, meter);
        out.finish(answer)
    })
}

pub(crate) fn write_search(
    out: &mut Writer,
    system: &RewriteSystem,
    kind: OrderingKind,
    meter: &Meter,
) -> Verdict {
    write_system(out, system);
    if system.rules.is_empty() {
        return Verdict::Yes;
    }
    let (name, methods) = match kind {
        OrderingKind::Lpo => ("LPO", vec![Method::Path(PathShape::Lpo)]),
        OrderingKind::Mpo => ("multiset path order", vec![Method::Path(PathShape::Multiset)]),
        OrderingKind::Rpo => ("RPO", vec![Method::Path(PathShape::Any)]),
        OrderingKind::Kbo => ("KBO with small weights", vec![Method::Kbo]),
        OrderingKind::Poly => {
            ("polynomial interpretation with small coefficients", vec![LINEAR, QUADRATIC])
        }
        _ => ("ordering", REMOVAL.to_vec()),
    };
    let removal =
        Constraints::removal(&system.signature, &system.theories, system.rules.iter().collect());
    let constraints = Constraints { all_strict: true, ..removal };
    let mut attempts: std::collections::VecDeque<_> =
        methods.into_iter().map(|m| (m, FIRST_BUDGET)).collect();
    while let Some((method, budget)) = attempts.pop_front().filter(|_| !meter.expired()) {
        match constraints.solve(method, budget, meter) {
            Ok(solution) => {
                out.paragraph("The system terminates, because every rule decreases in");
                out.line(1, solution.measure.describe(out, &solution.symbols));
                return Verdict::Yes;
            }
            Err(Failure::OutOfWork) => attempts.push_back((method, budget.saturating_mul(8))),
            Err(Failure::Exhausted) => {}
        }
    }
    let why = if meter.expired() { " within the limits" } else { "" };
    out.paragraph(format!("No {name} was found{why} in which every rule decreases."));
    Verdict::Maybe
}
