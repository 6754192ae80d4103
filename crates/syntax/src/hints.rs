//! Reading hints: equations in any notation, or an earlier proof.

use unfail_logic::{Formula, InputFormula, Language, Problem, Role};

use crate::certificate::blocks;
use crate::{
    Diagnostic, Format, ReadOptions, Source, TermReader, plain, prover9, read_annotated,
    read_problem,
};

/// The hints of a file, in groups that share their symbols. A plain file that names no theory and no
/// variables has those of `problem`.
pub fn read_hints(
    source: &Source,
    problem: &Problem,
    options: &ReadOptions,
) -> Result<Vec<Problem>, Diagnostic> {
    let text = source.text();
    if text.contains("SZS output start")
        || text.contains("inference(") && Format::recognize(text) == Format::Tptp
    {
        let sections = blocks(source).into_iter().flat_map(|block| block.sections());
        return sections
            .map(|section| {
                derivation(section.source(), options).map_err(|fault| section.locate(fault))
            })
            .collect();
    } else if text.starts_with("% SZS status") {
        return Ok(vec![human_proof(source, problem)]);
    }
    let mut hints = match Format::recognize(text) {
        Format::Prover9 => {
            let file = prover9::read(source, options)?.problem;
            file.hints.as_deref().cloned().unwrap_or(file)
        }
        Format::Plain => plain::read_beside(source, problem, &options.deadline)?.problem,
        _ => read_problem(source, options)?.problem,
    };
    let paper = hints.paper.clone();
    hints.formulas.retain(|input| paper.as_ref().is_none_or(|paper| !paper.is_axiom(&input.name)));
    hints.formulas.iter_mut().for_each(|input| input.role = Role::Axiom);
    Ok(vec![hints])
}

fn hint(
    source: &Source,
    is_definition: bool,
    formula: Formula,
    variables: Vec<String>,
) -> InputFormula {
    let role = if is_definition { Role::Definition } else { Role::Axiom };
    let (name, language, file) = (String::new(), Language::Fof, source.name.clone());
    InputFormula { name, role, language, formula, variables, file, line: 0 }
}

fn derivation(source: &Source, options: &ReadOptions) -> Result<Problem, Diagnostic> {
    let mut hints = Problem::default();
    for line in read_annotated(source, &mut hints.signature, &options.deadline)? {
        let is_new = line.source.is_some_and(|source| source.args_of("introduced").is_some());
        if line.formula.as_clause().is_some() {
            hints.formulas.push(hint(source, is_new, line.formula, line.variables));
        }
    }
    Ok(hints)
}

/// The definitions, lemmas and conclusions that can be read as `problem` is written.
fn human_proof(source: &Source, problem: &Problem) -> Problem {
    let mut hints = Problem { signature: problem.signature.clone(), ..Problem::default() };
    for (heading, text) in
        source.text().lines().filter_map(|line| line.trim_start().split_once(": "))
    {
        let word = heading.split(' ').next().unwrap_or_default();
        let mut reader = TermReader::for_problem(problem, &mut hints.signature);
        if ["Definition", "Lemma", "Conclusion"].contains(&word)
            && let Ok(equation) = reader.equation(text)
        {
            let variables = reader.variables().to_vec();
            hints.formulas.push(hint(
                source,
                word == "Definition",
                Formula::Atom(equation),
                variables,
            ));
        }
    }
    hints
}
