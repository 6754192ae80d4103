//! Termination of order-sorted modules, by way of plain rewrite systems.
//!
//! Each transformation only adds rewrites, so it keeps a `YES`. A `NO` needs a loop of the module's
//! own equations that is well sorted and obeys the strategies.

mod admissible;
mod instances;
mod transform;

use unfail_module::{Module, Operator, Statement};
use unfail_order::{OrderingKind, StatedOrder};
use unfail_term::{RewriteSystem, Rule};

use crate::Meter;
use crate::report::{Notation, Report, Verdict, Writer, within_limits};
use crate::termination::{self, Effort, Loop};
use instances::{Variables, is_inhabited, split, without_identities};
use transform::{Sorts, Strategies, Transformed};

/// Whether the equations are confluent, if they are plain many-sorted rules: such sorts do not
/// matter to confluence (Aoto and Toyama). Otherwise, what the module has beyond such rules.
pub fn confluence(module: &Module, notation: Notation, meter: &Meter) -> Result<Report, String> {
    let identities = || (!module.identity_laws().is_empty()).then(|| "identity axioms".to_owned());
    let system = module.system(module.statements.iter().map(|statement| statement.rule.clone()));
    let analyse = || Ok(crate::confluence::analyse(&system, notation, meter));
    module.restriction().or_else(identities).map_or_else(analyse, Err)
}

/// The rule, and a rule from its left side to each term of its conditions. If all of these decrease
/// in a reduction ordering, then evaluating the conditions ends too.
fn obligations(statement: &Statement) -> impl Iterator<Item = Rule> {
    let rule = &statement.rule;
    let evaluated = statement.conditions.iter().flat_map(|condition| {
        [&condition.right].into_iter().chain((!condition.is_match).then_some(&condition.left))
    });
    [rule.clone()]
        .into_iter()
        .chain(evaluated.map(|term| rule.with_sides(rule.lhs.clone(), term.clone())))
}

/// Runs `analyse` on the equations with the identity axioms as rules, if they are within limits.
fn prepared(module: &Module, analyse: impl FnOnce(Vec<Statement>) -> Report) -> Report {
    let Some(statements) = without_identities(module) else {
        let argument = "An equation has too many variants modulo the identity axioms.\n".to_owned();
        return Report { answer: Verdict::Maybe, argument };
    };
    let rules: Vec<Rule> = statements.iter().flat_map(obligations).collect();
    within_limits(&rules, || analyse(statements))
}

fn introduce(out: &mut Writer, module: &Module) {
    out.line(0, format!("The equations of {} are read from left to right.", module.name));
    if module.operators.iter().any(|operator| operator.identity != [None; 2]) {
        out.line(0, "Identity axioms become rules, and each equation also stands in the forms that it takes when");
        out.line(0, "a variable is the identity.");
    }
}

/// The rules that an ordering must decrease. One that `passes` not is split by the sorts of its
/// variables, if all the cases then pass.
fn write_obligations(
    out: &mut Writer,
    module: &Module,
    statements: &[Statement],
    passes: impl Fn(&Rule) -> bool,
) -> RewriteSystem {
    introduce(out, module);
    if statements.iter().any(|statement| !statement.conditions.is_empty()) {
        out.line(0, "A conditional equation gives a further rule from its left side to each term that it tests.");
    }
    let holds = |statement: &Statement| obligations(statement).all(|rule| passes(&rule));
    let mut rules = Vec::new();
    for statement in statements {
        // Only what the identities have added is split: the user's equations stand as they are.
        let may_split =
            !holds(statement) && !module.statements.contains(statement) && is_inhabited(module);
        let cases = may_split.then(|| split(module, statement, Variables::OfSubsorts));
        let cases = cases
            .filter(|cases| cases.iter().all(holds))
            .unwrap_or_else(|| vec![statement.clone()]);
        rules.extend(cases.iter().flat_map(obligations));
    }
    module.system(rules)
}

/// Judges the module by `order` alone, which must have parameters for all its symbols.
pub fn judge(module: &Module, order: &StatedOrder, notation: Notation) -> Report {
    prepared(module, |statements| {
        let mut out = Writer::new(&module.signature, notation);
        let system = write_obligations(&mut out, module, &statements, |rule| {
            termination::decreases(order, rule)
        });
        let answer = termination::write_judgement(&mut out, &system, order);
        out.finish(answer)
    })
}

/// Looks for one ordering of `kind` in which every equation decreases.
pub fn search_in(module: &Module, kind: OrderingKind, notation: Notation, meter: &Meter) -> Report {
    prepared(module, |statements| {
        let mut out = Writer::new(&module.signature, notation);
        let system = write_obligations(&mut out, module, &statements, |_| true);
        let answer = termination::write_search(&mut out, &system, kind, meter);
        out.finish(answer)
    })
}

/// One system to work on.
enum Attempt {
    Proof(Box<Transformed>),
    /// Unconditional instances of the equations.
    Loops(Vec<Statement>),
}

/// The simplest first.
fn attempts(module: &Module, statements: &[Statement]) -> Vec<Attempt> {
    let lazy = module
        .signature
        .symbols()
        .any(|f| (0..module.signature.arity(f)).any(|arg| !module.operator(f).evaluates(arg)));
    let has_axioms = module.operators.iter().any(Operator::has_axioms);
    let (mut attempts, mut seen) = (Vec::new(), Vec::new());
    for sorts in Sorts::ALL {
        let guarded = matches!(sorts, Sorts::Predicates(_));
        let choices = [
            (Strategies::Ignored, !guarded),
            (Strategies::Frozen, (lazy || guarded) && !has_axioms),
            (Strategies::Marked, lazy || guarded),
        ];
        for (strategies, _) in choices.into_iter().filter(|(_, applies)| *applies) {
            let transformed = Transformed::new(module, statements, sorts, strategies);
            let key = (transformed.system.rules.clone(), transformed.frozen.clone());
            if !seen.contains(&key) {
                seen.push(key);
                attempts.push(Attempt::Proof(Box::new(transformed)));
            }
        }
        let plain = statements.iter().filter(|s| s.conditions.is_empty() && !s.otherwise);
        match sorts {
            Sorts::Ignored => attempts.push(Attempt::Loops(plain.cloned().collect())),
            Sorts::Cases(which @ Variables::OfSubsorts) => {
                attempts
                    .push(Attempt::Loops(plain.flat_map(|s| split(module, s, which)).collect()));
            }
            _ => {}
        }
    }
    attempts
}

/// Searches for a proof and for a loop, until one is found, every method has failed, or the
/// meter has expired.
pub fn analyse(module: &Module, notation: Notation, meter: &Meter) -> Report {
    prepared(module, |statements| {
        let mut open = attempts(module, &statements);
        let mut first_failure = None;
        for rounds in 1.. {
            let mut unfinished = Vec::new();
            for attempt in open {
                let (report, goes_on) = run(
                    module,
                    &attempt,
                    Effort { meter, rounds, proofs: true, loops: None },
                    notation,
                );
                if report.answer != Verdict::Maybe {
                    return report;
                }
                first_failure.get_or_insert(report);
                unfinished.extend(goes_on.then_some(attempt));
                if meter.expired() {
                    break;
                }
            }
            open = unfinished;
            if open.is_empty() || meter.expired() {
                break;
            }
        }
        let mut report = first_failure.expect("the plain system is always tried");
        report.argument += "\nKeeping the sorts and strategies gave no proof either, and no loop was found that is\nwell sorted, obeys the strategies and needs no condition.\n";
        report
    })
}

/// The result of one attempt, and whether more rounds could change it.
fn run(module: &Module, attempt: &Attempt, effort: Effort, notation: Notation) -> (Report, bool) {
    match attempt {
        Attempt::Proof(transformed) => {
            let Transformed { system, frozen, description } = &**transformed;
            // A loop here says nothing of the module, but it ends this attempt.
            let outcome = termination::prove_frozen(
                system,
                frozen,
                Effort { loops: Some(&|_| true), ..effort },
            );
            let mut out = Writer::new(outcome.signature(system), notation);
            introduce(&mut out, module);
            out.line(0, description);
            outcome.write(&mut out, system);
            let answer =
                if outcome.answer() == Verdict::Yes { Verdict::Yes } else { Verdict::Maybe };
            if outcome.answer() == Verdict::No {
                out.line(0, "That loop belongs to the transformed rules, and need not be one of the module.");
            }
            (out.finish(answer), outcome.unfinished)
        }
        Attempt::Loops(statements) => {
            let system = module.system(statements.iter().map(|s| s.rule.clone()));
            let sorts = |found: &Loop| admissible::sorts_for(module, statements, found);
            let accept = |found: &Loop| sorts(found).is_some();
            let outcome = termination::prove(
                &system,
                Effort { proofs: false, loops: Some(&accept), ..effort },
            );
            let mut out = Writer::new(&module.signature, notation);
            let Some((found, sorts)) =
                outcome.found_loop.as_ref().and_then(|l| Some((l, sorts(l)?)))
            else {
                return (out.finish(Verdict::Maybe), outcome.unfinished);
            };
            introduce(&mut out, module);
            found.write(&mut out, &system.rules);
            let names = out.names(&[], sorts.len());
            let typed = names.iter().zip(&sorts).map(|(name, &sort)| {
                format!(", with {name} : {}", module.signature.sort_name(sort))
            });
            out.line(
                0,
                format!(
                    "Every step is well sorted and obeys the strategies{}.",
                    typed.collect::<String>()
                ),
            );
            (out.finish(Verdict::No), false)
        }
    }
}
