//! Reading the commands and lists of a file.

use std::sync::Arc;

use hashbrown::HashSet;
use unfail_logic::{Dialect, Formula, InputFormula, Language, Notation, Problem, Quantifier, Role};
use unfail_term::{Signature, SymbolKind};

use super::commands::Command;
use super::convert::Converter;
use super::lexer::{Kind, Lexer, Token, is_special, is_word_char, unexpected};
use super::parser::{LONGEST_SIGN, parse};
use super::settings;
use super::table::BUILT_IN;
use crate::diagnostic::cite;
use crate::scope::Scope;
use crate::slips::Warnings;
use crate::source::LineCounter;
use crate::{Diagnostic, ReadOptions, Reading, Source};

const LISTS: [&str; 4] = ["formulas", "clauses", "list", "terms"];
const ORDERS: [&str; 5] = ["lex", "function_order", "predicate_order", "relation_order", "skolem"];
const COMMANDS: [&str; 6] = ["set", "clear", "assign", "op", "redeclare", "if"];

/// Whether a text is in this language. `start` is what follows its first comments.
pub fn recognize(text: &str, start: &str) -> bool {
    let (word, rest) = start.split_at(start.find(|c| !is_word_char(c)).unwrap_or(start.len()));
    let is_keyword = [&LISTS[..], &ORDERS, &COMMANDS].concat().contains(&word);
    // `op(x, y) = op(y, x).` is an equation of the plain notation.
    let is_command = (rest.trim_start().strip_prefix('('))
        .and_then(|rest| rest.split_once(')')?.1.strip_prefix('.'))
        .is_some_and(|after| after.contains("end_of_list") || after.trim().is_empty())
        || LISTS[..2].contains(&word)
            && rest.lines().next().is_some_and(|l| !l.contains(['=', '≈', '>', '→']));
    let ends_list = |line: &str| line.trim_start().starts_with("end_of_list.");
    is_keyword && rest.trim_start().starts_with('(') && is_command || text.lines().any(ends_list)
}

pub fn read(source: &Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let empty = || Problem { notation: Notation::Prover9, ..Problem::default() };
    let mut reader = Reader {
        source,
        options,
        lexer: Lexer::new(source),
        lines: LineCounter::default(),
        dialect: BUILT_IN.clone(),
        problem: empty(),
        hints: empty(),
        warnings: Warnings::default(),
        open_blocks: Vec::new(),
    };
    while let Some(tokens) = reader.statement()? {
        reader.command(&tokens)?;
    }
    if let Some(&start) = reader.open_blocks.last() {
        return Err(unclosed(source, start, "block", "end_if"));
    }
    let Reader { mut problem, mut hints, dialect, warnings, .. } = reader;
    name_goals(&mut problem);
    problem.settings.largest_numeral = largest_numeral(&problem.signature);
    problem.dialect = Some(Arc::new(dialect));
    hints.dialect = problem.dialect.clone();
    problem.hints = (!hints.formulas.is_empty()).then(|| Arc::new(hints));
    Ok(Reading { problem, warnings: warnings.list })
}

fn unclosed(source: &Source, start: usize, what: &str, end: &str) -> Diagnostic {
    (source.syntax_error(start, format!("this {what} is not closed")))
        .with_help(format!("end it with `{end}.`"))
}

fn is_only(tokens: &[Token], word: &str) -> bool {
    tokens.len() == 2 && tokens[0].text == word
}

fn largest_numeral(signature: &Signature) -> Option<usize> {
    let elements = signature.symbols().filter(|&s| signature.info(s).kind == SymbolKind::Distinct);
    elements.filter_map(|symbol| signature.name(symbol).parse().ok()).max()
}

/// Each goal has its own answer, and so needs a name of its own.
fn name_goals(problem: &mut Problem) {
    let goals = problem.conjectures();
    let mut taken = HashSet::new();
    for (number, &index) in (1..).zip(&goals) {
        let name = &mut problem.formulas[index].name;
        if name.is_empty() {
            *name = if goals.len() == 1 { "goal".to_owned() } else { format!("goal_{number}") };
        }
        while !taken.insert(name.clone()) {
            *name = format!("{name}_{number}");
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    Assumptions,
    Goals,
    Hints,
    Distinct,
    Ignored,
}

struct Reader<'a> {
    source: &'a Source,
    options: &'a ReadOptions,
    lexer: Lexer<'a>,
    lines: LineCounter,
    dialect: Dialect,
    problem: Problem,
    hints: Problem,
    warnings: Warnings,
    /// Where each `if` began that is being read.
    open_blocks: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn statement(&mut self) -> Result<Option<Vec<Token<'a>>>, Diagnostic> {
        self.lexer.statement(&self.options.deadline)
    }

    fn command(&mut self, tokens: &[Token]) -> Result<(), Diagnostic> {
        if is_only(tokens, "end_if") && self.open_blocks.pop().is_some() {
            return Ok(());
        }
        let Some(command) = Command::of(self.source, tokens) else {
            return Err(self.no_command(tokens));
        };
        let settings = &mut self.problem.settings;
        match command.name.text {
            "set" | "clear" if command.only_word()?.text == "prolog_style_variables" => {
                self.choose_variables(&command)
            }
            "set" | "clear" => settings::flag(&command, settings),
            "assign" => settings::parameter(&command, settings),
            "op" => command.declare_operators(&mut self.dialect),
            "redeclare" => command.redeclare(&mut self.dialect, &self.problem),
            "if" => self.block(&command),
            name if LISTS.contains(&name) => self.list(&command),
            name if ORDERS.contains(&name) => {
                settings::ignore(settings, name);
                Ok(())
            }
            _ => Err(self.no_command(tokens)),
        }
    }

    fn no_command(&self, tokens: &[Token]) -> Diagnostic {
        let first = tokens[0];
        let is_keyword = |token: &Token| {
            [&LISTS[..], &ORDERS, &COMMANDS].iter().any(|words| words.contains(&token.text))
        };
        let close = tokens.iter().position(|token| token.kind == Kind::Close);
        if let Some(close) = close.filter(|_| is_keyword(&first) && tokens[1].kind == Kind::Open) {
            return unexpected(self.source, tokens[close + 1], "`.`")
                .with_help("every command ends with a full stop");
        }
        unexpected(self.source, first, "a list or a command").with_help(match first.text {
            "end_of_list" | "end_if" => "nothing is open here",
            "formula_list" => "that is Otter's; write `formulas(assumptions).`",
            _ => {
                "formulas stand between `formulas(assumptions).` or `formulas(goals).` and \
                  `end_of_list.`"
            }
        })
    }

    fn choose_variables(&mut self, command: &Command) -> Result<(), Diagnostic> {
        let wanted = command.name.text == "set";
        let has_formulas = !self.problem.formulas.is_empty() || !self.hints.formulas.is_empty();
        if has_formulas && wanted != self.dialect.has_prolog_variables {
            let message = "the style of variables changes after the first formula";
            return Err((self.source.input_error(command.name.start, message))
                .with_help("one style holds for the whole file; move this line to the top"));
        }
        self.dialect.has_prolog_variables = wanted;
        Ok(())
    }

    /// Enters `if(program)`, or passes over it if it is for another program.
    fn block(&mut self, command: &Command) -> Result<(), Diagnostic> {
        let (program, start) = (command.only_word()?, command.name.start);
        let is_for = |name| program.text.eq_ignore_ascii_case(name);
        if is_for(if self.options.mace4 { "Mace4" } else { "Prover9" }) {
            self.open_blocks.push(start);
            return Ok(());
        }
        if !is_for("Mace4") && !is_for("Prover9") {
            return Err(unexpected(self.source, program, "`Prover9` or `Mace4`")
                .with_help("a block is for one of these programs"));
        }
        let (mut depth, mut is_in_list) = (1, false);
        while depth > 0 {
            let tokens = self.statement()?;
            let tokens = tokens.ok_or_else(|| unclosed(self.source, start, "block", "end_if"))?;
            match tokens[0].text {
                "end_of_list" => is_in_list = false,
                _ if is_in_list => {}
                "if" => depth += 1,
                "end_if" => depth -= 1,
                word => is_in_list = LISTS.contains(&word),
            }
        }
        Ok(())
    }

    fn list(&mut self, command: &Command) -> Result<(), Diagnostic> {
        let (list, start) = (self.kind_of_list(command)?, command.name.start);
        loop {
            let tokens = self.statement()?;
            let unclosed = || unclosed(self.source, start, "list", "end_of_list");
            let tokens = tokens.ok_or_else(unclosed)?;
            if is_only(&tokens, "end_of_list") {
                return Ok(());
            }
            if let Some(end) = tokens.iter().find(|token| token.text == "end_of_list") {
                return Err((self.source.syntax_error(end.start, "a full stop is missing"))
                    .with_help("one ends the last formula, and one follows `end_of_list`"));
            }
            // As formulas, these would pass for atoms.
            if let Some(inner) = Command::of(self.source, &tokens) {
                match (inner.name.text, inner.only_word().map(|word| word.text)) {
                    ("formulas" | "clauses", Ok(_))
                    | ("list", Ok("distinct"))
                    | ("set", Ok("prolog_style_variables" | "arithmetic")) => {
                        return Err(unclosed());
                    }
                    _ => {}
                }
            }
            if list != List::Ignored {
                self.member(list, tokens)?;
            }
        }
    }

    fn kind_of_list(&mut self, command: &Command) -> Result<List, Diagnostic> {
        let (name, keyword) = (command.only_word()?, command.name.text);
        let shown = cite(&format!("{keyword}({})", name.text));
        Ok(match (keyword, name.text) {
            ("formulas" | "clauses", "goals") => List::Goals,
            ("formulas" | "clauses", "hints") => List::Hints,
            ("formulas" | "clauses", _) => {
                let stem = name.text.trim_end_matches('s').to_lowercase();
                if ["goal", "hint", "conjecture", "conclusion"].contains(&&*stem) {
                    let message = format!("the formulas of {shown} are assumed");
                    self.warnings.add(|| {
                        self.source.warning(name.start, message).with_help(
                            "only `formulas(goals)` are proved, and only `formulas(hints)` are hints",
                        )
                    });
                }
                List::Assumptions
            }
            (_, "distinct") => List::Distinct,
            (
                _,
                "sos" | "usable" | "demodulators" | "passive" | "assumptions" | "axioms" | "goals",
            ) => {
                let message = format!("{shown} is Otter's, and no list of Prover9");
                return Err((self.source.inappropriate(command.name.start, message))
                    .with_help(format!("write `formulas({}).`", name.text)));
            }
            _ => {
                settings::ignore(&mut self.problem.settings, &format!("{keyword}({})", name.text));
                List::Ignored
            }
        })
    }

    fn member(&mut self, list: List, tokens: Vec<Token<'a>>) -> Result<(), Diagnostic> {
        let (source, start) = (self.source, tokens[0].start);
        let nodes = parse(source, &self.dialect, tokens)?;
        let problem = if list == List::Hints { &mut self.hints } else { &mut self.problem };
        let (mut scope, mut unheard) = (Scope::default(), Warnings::default());
        let mut converter = Converter {
            source,
            dialect: &self.dialect,
            nodes: &nodes,
            signature: &mut problem.signature,
            scope: &mut scope,
            warnings: if list == List::Hints { &mut unheard } else { &mut self.warnings },
            numerals_are_elements: self.options.mace4,
        };
        let (body, label) = match list {
            List::Distinct => (converter.distinct()?, None),
            _ => converter.statement()?,
        };
        let number = problem.formulas.len() + 1;
        let input = InputFormula {
            name: label.unwrap_or_else(|| match list {
                List::Goals => String::new(),
                List::Hints => format!("hint_{number}"),
                List::Distinct => format!("distinct_{number}"),
                _ => format!("axiom_{number}"),
            }),
            role: if list == List::Goals { Role::Conjecture } else { Role::Axiom },
            language: Language::Fof,
            formula: Formula::quantified(Quantifier::Forall, scope.free, body),
            variables: scope.names,
            file: source.name.clone(),
            line: self.lines.line(source.text(), start),
        };
        if list != List::Hints {
            self.warnings.check_collapse(source, start, &input);
        }
        problem.formulas.push(input);
        // A later declaration must not cut a symbol that is in use.
        for node in nodes.iter().filter(|n| is_special(&n.name) && n.name.len() <= LONGEST_SIGN) {
            if !self.dialect.operators.contains_key(&*node.name) {
                self.dialect.operators.insert(node.name.to_string(), [None; 2]);
            }
        }
        Ok(())
    }
}
