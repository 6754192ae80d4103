//! What the targets for rewrite systems check.

use unfail_syntax::{Diagnostic, Parameters, Source, ari, maude, parse_weights, wst};
use unfail_term::testing::small_signature;
use unfail_term::{Deadline, RewriteSystem, Signature, Term, TermExt};

type Reader = fn(&Source, &Deadline) -> Result<RewriteSystem, Diagnostic>;

fn check_refusal(fault: &Diagnostic) {
    let shown = fault.to_string();
    assert!(fault.place.is_some() || fault.message.contains("holds no"), "{shown}");
}

fn check_term(signature: &Signature, term: &Term, variables: usize) {
    assert!(term.var_bound() as usize <= variables);
    for (_, subterm) in term.subterms() {
        assert_eq!(subterm.args().count(), subterm.root().map_or(0, |f| signature.arity(f)));
    }
}

/// A refusal shows its place. A system is well formed, and is read back from both formats.
pub fn check_system(source: &Source, read: Reader) {
    let never = Deadline::never();
    let Ok(system) = read(source, &never).inspect_err(check_refusal) else { return };
    let shape = |system: &RewriteSystem| -> Vec<_> {
        let cells = system.rules.iter().flat_map(|rule| rule.lhs.iter().chain(&rule.rhs));
        cells.map(|cell| (cell.size(), cell.as_var())).collect()
    };
    for rule in &system.rules {
        check_term(&system.signature, &rule.lhs, rule.names.len());
        check_term(&system.signature, &rule.rhs, rule.names.len());
    }
    for (text, read) in
        [(ari::write(&system), ari::read as Reader), (wst::write(&system), wst::read)]
    {
        let again = read(&Source::new("written", &text), &never);
        let again = again.unwrap_or_else(|fault| panic!("{text}\n{fault}"));
        assert_eq!((shape(&again), again.theories.len()), (shape(&system), system.theories.len()));
    }
}

/// A refusal shows its place. In a module, each term is well formed and has the kind of its place.
pub fn check_module(source: &Source) {
    let read = maude::read(source, None, &Deadline::never());
    let Ok((module, _)) = read.inspect_err(check_refusal) else { return };
    let signature = &module.signature;
    for statement in &module.statements {
        let kind = |term: &Term| match term.as_var() {
            Some(var) => module.kind(statement.sorts[var.index()]),
            None => signature.sort_of(term).expect("an application"),
        };
        let conditions = statement.conditions.iter().map(|c| [&c.left, &c.right]);
        for [left, right] in conditions.chain([[&statement.rule.lhs, &statement.rule.rhs]]) {
            assert_eq!(kind(left), kind(right));
            for term in [left, right] {
                check_term(signature, term, statement.rule.names.len());
                for (f, subterm) in term.subterms().filter_map(|(_, sub)| Some((sub.root()?, sub)))
                {
                    assert_eq!(
                        subterm.args().map(kind).collect::<Vec<_>>(),
                        signature.info(f).args
                    );
                }
                maude::show_term(&module, signature, term, &statement.rule.names);
                module.sorts_of(term, &statement.sorts);
            }
        }
    }
}

/// Reads the first line as the parameters of an ordering.
pub fn check_parameters(source: &Source) {
    let (line, signature) = (source.text().lines().next().unwrap_or_default(), &small_signature());
    for mut parameters in [Parameters::strict(signature), Parameters::lenient(signature)] {
        let _ = parameters.precedence(Some(line));
    }
    let _ = parse_weights(line, signature).inspect_err(check_refusal);
}
