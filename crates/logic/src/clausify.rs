//! From a problem to clauses: negate, normalise, name, Skolemise, distribute.

use std::sync::Arc;

use hashbrown::HashMap;
use unfail_term::{Cell, Deadline, Renaming, Sort, Var};

use crate::distribute::{clause_of, distribute};
use crate::naming::Namer;
use crate::normal_form::{Equivalences, normalize};
use crate::skolem::Skolemizer;
use crate::skolem_steps::distinct_names;
use crate::{
    Clausification, Formula, Interrupted, Origin, Premise, Problem, Quantifier, Rule, distinct,
    with_stack,
};

/// The clauses of the problem's assumptions, in order, then those of the denial of `conjectures`,
/// which is one of [`Problem::questions`] or empty. Other conjectures are left out.
pub fn clausify(
    problem: &Problem,
    conjectures: &[usize],
    deadline: &Deadline,
) -> Result<Clausification, Interrupted> {
    let out = Clausification {
        signature: problem.signature.clone(),
        conjectures: conjectures.to_vec(),
        ..Clausification::default()
    };
    let mut clausifier = Clausifier { problem, deadline, out, renaming: Renaming::default() };
    for (index, input) in problem.formulas.iter().enumerate() {
        if !input.role.is_conjecture() {
            clausifier.assume(
                &input.formula,
                Premise::Input(index),
                index,
                &input.variables[..].into(),
            )?;
        }
    }
    clausifier.deny(conjectures)?;
    distinct::keep_apart(&mut clausifier.out);
    Ok(clausifier.out)
}

struct Clausifier<'a> {
    problem: &'a Problem,
    deadline: &'a Deadline,
    out: Clausification,
    renaming: Renaming,
}

/// What all the parts of one user's formula share.
struct Context<'a> {
    input: usize,
    names: &'a Arc<[String]>,
    sorts: Vec<Sort>,
    /// Ends the stem of each new symbol. A proved goal has its own, so that no symbol's name depends
    /// on which others are proved.
    suffix: String,
}

impl Clausifier<'_> {
    fn deny(&mut self, conjectures: &[usize]) -> Result<(), Interrupted> {
        let Some(&first) = conjectures.first() else { return Ok(()) };
        let (mut parts, mut names) = (Vec::new(), Vec::new());
        for &index in conjectures {
            // The conjectures meet in one clause, where they must not share variables.
            let conjecture = &self.problem.formulas[index];
            let mut part = conjecture.formula.clone();
            shift(&mut part, names.len() as u32);
            parts.push(part);
            names.extend_from_slice(&conjecture.variables);
        }
        let denial = Formula::all(parts).negated();
        let parents = conjectures.iter().copied().map(Premise::Input).collect();
        let names = names.into();
        let premise = self.out.derive(denial.clone(), &names, Rule::NegateConjecture, parents);
        self.assume(&denial, premise, first, &names)
    }

    fn assume(
        &mut self,
        formula: &Formula,
        premise: Premise,
        input: usize,
        names: &Arc<[String]>,
    ) -> Result<(), Interrupted> {
        let spell =
            |c: char| if c.is_ascii_alphanumeric() { c.into() } else { format!("_{:x}", c as u32) };
        let suffix = match self.problem.is_proved_goal(input) {
            true => format!(
                "_{}_",
                self.problem.formulas[input].name.chars().map(spell).collect::<String>()
            ),
            false => String::new(),
        };
        let mut context =
            Context { input, names, sorts: vec![Sort::INDIVIDUAL; names.len()], suffix };
        for binder in formula.binders() {
            context.sorts[binder.var.index()] = binder.sort;
        }
        let mut normal = normalize(formula, true, Equivalences::Keep);
        let (out, deadline) = (&mut self.out, self.deadline);
        let mut namer = Namer {
            out,
            names,
            sorts: &context.sorts,
            suffix: &context.suffix,
            deadline,
            definitions: Vec::new(),
        };
        namer.shrink(&mut normal)?;
        let definitions = namer.definitions;
        let parents = [premise].into_iter().chain(definitions.iter().map(|&(step, _)| step));
        self.convert(&normal, parents.collect(), &context)?;
        definitions.iter().try_for_each(|(step, part)| self.convert(part, vec![*step], &context))
    }

    /// Adds the clauses of a formula that follows from `parents` and is safe to multiply out.
    fn convert(
        &mut self,
        formula: &Formula,
        parents: Vec<Premise>,
        context: &Context,
    ) -> Result<(), Interrupted> {
        let mut formula = normalize(formula, true, Equivalences::Expand);
        let existential = |f: &Formula| matches!(f, Formula::Quantified(Quantifier::Exists, ..));
        let has_existential = formula.subformulas().any(existential);
        let mut premise = parents[0];
        if parents.len() > 1
            || (has_existential && *self.out.formula(self.problem, premise) != formula)
        {
            premise = self.out.derive(formula.clone(), context.names, Rule::Normalize, parents);
        }
        if has_existential {
            let mut skolemizer = Skolemizer {
                problem: self.problem,
                signature: &mut self.out.signature,
                sorts: &context.sorts,
                suffix: &context.suffix,
                deadline: self.deadline,
                witnesses: HashMap::new(),
                existentials: 0,
                chosen: Vec::new(),
            };
            skolemizer.apply(&mut formula)?;
            if !skolemizer.chosen.is_empty() {
                let rule = Rule::Skolemize(skolemizer.chosen);
                premise = self.out.derive(formula.clone(), context.names, rule, vec![premise]);
            }
        }
        for literals in distribute(&formula) {
            if self.deadline.expired() {
                return Err(Interrupted);
            }
            let Some(mut clause) = clause_of(&literals) else { continue };
            self.renaming.clear();
            for equation in clause.conditions.iter_mut().chain(&mut clause.conclusions) {
                self.renaming.apply(&mut equation.lhs);
                self.renaming.apply(&mut equation.rhs);
            }
            let variables = distinct_names(self.renaming.originals(), context.names);
            let origin = Origin { premise: Some(premise), input: Some(context.input), variables };
            self.out.add(clause, origin);
        }
        Ok(())
    }
}

/// Adds `offset` to every variable.
fn shift(formula: &mut Formula, offset: u32) {
    match formula {
        Formula::Atom(equation) => {
            for cell in equation.lhs.iter_mut().chain(&mut equation.rhs) {
                if let Some(var) = cell.as_var() {
                    *cell = Cell::var(Var(var.0 + offset));
                }
            }
        }
        Formula::Quantified(_, binders, _) => {
            binders.iter_mut().for_each(|binder| binder.var.0 += offset);
        }
        _ => {}
    }
    with_stack(|| formula.parts_mut().for_each(|part| shift(part, offset)));
}
