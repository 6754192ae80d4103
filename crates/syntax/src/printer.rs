//! Writing terms, formulas and problems in any notation.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Write;

use hashbrown::HashSet;
use unfail_logic::{Dialect, Formula, InputFormula, Notation, Paper, Problem};
use unfail_term::{
    Cell, Clause, Equation, Signature, Sort, Symbol, SymbolKind, Term, TermExt, Var, replace,
};

use crate::plain::{self, is_usual_variable};
use crate::prover9;
use crate::tptp::{self, print::is_word};

/// Writes in one notation, over one signature. It is cheap to make.
#[derive(Clone, Debug)]
pub struct Printer<'a> {
    pub(crate) signature: &'a Signature,
    notation: Notation,
    pub(crate) dialect: Option<&'a Dialect>,
    pub(crate) paper: Option<&'a Paper>,
    /// Whether to write the parentheses that associativity or precedence would spare.
    pub(crate) is_explicit: bool,
    /// The associative operators whose chains go without brackets.
    pub(crate) flat: Vec<Symbol>,
    declared: &'a [String],
    /// The user's names for the first variables.
    names: Vec<Cow<'a, str>>,
    taken: HashSet<Cow<'a, str>>,
}

impl<'a> Printer<'a> {
    pub fn new(signature: &'a Signature, notation: Notation) -> Printer<'a> {
        Printer {
            signature,
            notation,
            dialect: None,
            paper: None,
            is_explicit: false,
            flat: Vec::new(),
            declared: &[],
            names: Vec::new(),
            taken: HashSet::new(),
        }
    }

    /// Writes as the user did. `signature` is the problem's, or an extension of it.
    pub fn for_problem(problem: &'a Problem, signature: &'a Signature) -> Printer<'a> {
        Printer {
            declared: &problem.declared_variables,
            dialect: problem.dialect.as_deref(),
            paper: problem.paper.as_deref(),
            ..Printer::new(signature, problem.notation)
        }
    }

    /// A printer that calls variable `n` by `names[n]`, with the case of the first letter changed
    /// to fit the notation. If that cannot be done for all, it keeps its own names.
    #[must_use]
    pub fn named<'b>(&self, names: &'b [String]) -> Printer<'b>
    where
        'a: 'b,
    {
        let fit = |name: &'b String| match self.notation {
            Notation::Tptp if is_word(name, u8::is_ascii_uppercase) => Some(Cow::from(name)),
            Notation::Tptp if is_word(name, u8::is_ascii_lowercase) => {
                Some(format!("{}{}", name[..1].to_uppercase(), &name[1..]).into())
            }
            Notation::Tptp => None,
            Notation::Prover9 => prover9::print::is_variable(self, name).then(|| name.into()),
            Notation::Plain
                if self.declared.is_empty() && is_usual_variable(&name.to_lowercase()) =>
            {
                Some(name.to_lowercase().into())
            }
            Notation::Plain => plain::is_identifier(name).then(|| name.into()),
        };
        let own = Printer { names: Vec::new(), taken: HashSet::new(), flat: Vec::new(), ..*self };
        let Some(fitted) = names.iter().map(fit).collect::<Option<Vec<_>>>() else { return own };
        let taken: HashSet<_> = fitted.iter().cloned().collect();
        let stay_apart = taken.len() == names.iter().collect::<HashSet<_>>().len();
        let is_free =
            |name: &Cow<str>| !self.is_reserved(name) || self.signature.named(name).is_empty();
        if stay_apart && fitted.iter().all(is_free) {
            Printer { names: fitted, taken, ..own }
        } else {
            own
        }
    }

    /// With every bracket that says how a product is nested.
    pub(crate) fn explicit(&self) -> Printer<'a> {
        Printer { is_explicit: self.paper.is_some(), flat: Vec::new(), ..self.clone() }
    }

    /// Whether `arg` is an operand of `term` that needs no brackets, as it continues a chain.
    pub(crate) fn continues(&self, term: &Term, arg: &Term) -> bool {
        term.root().is_some_and(|root| arg.root() == Some(root) && self.flat.contains(&root))
    }

    pub fn notation(&self) -> Notation {
        self.notation
    }

    pub fn signature(&self) -> &'a Signature {
        self.signature
    }

    /// Without the user's names: `x y z u v w x1 …` or those declared, and capitals in TPTP.
    pub fn variable(&self, var: Var) -> Cow<'_, str> {
        if let Some(name) = self.names.get(var.index()) {
            return Cow::Borrowed(name);
        }
        let is_declared = self.notation == Notation::Plain && !self.declared.is_empty();
        let letters = match self.notation {
            Notation::Tptp => ["X", "Y", "Z", "U", "V", "W"],
            Notation::Prover9 => prover9::print::letters(self),
            Notation::Plain if self.paper.is_some_and(Paper::is_lattice) => {
                ["x", "y", "z", "u", "w", "w₀"]
            }
            Notation::Plain => ["x", "y", "z", "u", "v", "w"],
        };
        let count = if is_declared { self.declared.len() } else { letters.len() };
        let (round, index) = (var.index() / count, var.index() % count);
        let stem = if is_declared { &self.declared[index] } else { letters[index] };
        if round == 0 && !self.taken.contains(stem) && !self.is_reserved(stem) {
            return stem.into();
        }
        // Leading zeros get around a clash and keep different variables apart.
        let mut name = match is_declared {
            true => format!("{stem}_{}", var.0),
            false => format!("{stem}{round}"),
        };
        let digits = stem.len() + usize::from(is_declared);
        let clashes = |name: &str| {
            self.taken.contains(name)
                || self.is_reserved(name)
                || is_declared
                    && (self.is_free_variable(name) || !self.signature.named(name).is_empty())
        };
        while clashes(&name) {
            name.insert(digits, '0');
        }
        name.into()
    }

    /// The names of the variables that the user has chosen.
    pub(crate) fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &**name).chain(self.declared.iter().map(String::as_str))
    }

    /// The printer for sides that are to be told apart. If they differ only in the nesting of
    /// products, it writes every parenthesis.
    fn for_sides(&self, Equation { lhs, rhs, .. }: &Equation) -> Cow<'_, Printer<'a>> {
        let is_factor = |cell: &&Cell| {
            cell.as_symbol().is_none_or(|f| self.signature.name(f) != Paper::PRODUCT)
        };
        let [left, right] =
            [lhs, rhs].map(|side| side.iter().filter(is_factor).map(|cell| cell.head()));
        match self.paper.is_some() && lhs != rhs && left.eq(right) {
            true => Cow::Owned(Printer { is_explicit: true, ..self.clone() }),
            false => Cow::Borrowed(self),
        }
    }

    /// The symbol as it stands in a term, with quotes if it needs them.
    pub fn symbol(&self, symbol: Symbol) -> Cow<'a, str> {
        match self.notation {
            Notation::Tptp => tptp::print::symbol(self, symbol),
            Notation::Plain => plain::print::symbol(self, symbol),
            Notation::Prover9 => self.signature.name(symbol).into(),
        }
    }

    pub fn sort(&self, sort: Sort) -> Cow<'a, str> {
        tptp::print::sort(self, sort)
    }

    pub fn term(&self, term: &Term) -> String {
        self.either(term, tptp::print::term, plain::print::term, prover9::print::term)
    }

    /// The text of `term` before its subterm at `position`, that of the subterm, and the rest.
    pub fn around(&self, term: &Term, position: usize) -> [String; 3] {
        let mut signature = self.signature.clone();
        let hole = signature.fresh("ǂ", Vec::new(), Sort::INDIVIDUAL, SymbolKind::Defined);
        let printer = Printer { signature: &signature, ..self.clone() };
        let context = printer.term(&replace(term, position, &[Cell::constant(hole)]));
        let (whole, name) = (self.term(term), printer.symbol(hole));
        let (before, after) = context.split_once(&*name).unwrap_or_default();
        // The hole's name may need spaces that the subterm does not.
        let own = self.term(term.at(position));
        let start = whole.strip_prefix(before.trim_end()).map(str::trim_start);
        let part = start.and_then(|rest| rest.strip_suffix(after.trim_start())).map(str::trim_end);
        match start.zip(part).filter(|(_, part)| part.contains(&own)) {
            Some((start, part)) => {
                [&whole[..whole.len() - start.len()], part, &start[part.len()..]].map(str::to_owned)
            }
            // A power hides the subterm.
            None => [before.to_owned(), format!("({own})"), after.to_owned()],
        }
    }

    /// `s = t`, or the atom alone for `p(t) = true`.
    pub fn equation(&self, equation: &Equation) -> String {
        self.literal(equation, true)
    }

    /// The equation or its denial.
    pub fn literal(&self, equation: &Equation, positive: bool) -> String {
        self.for_sides(equation).either(
            equation,
            |printer, atom, out| tptp::print::literal(printer, atom, positive, out),
            |printer, atom, out| plain::print::literal(printer, atom, positive, out),
            |printer, atom, out| prover9::print::literal(printer, atom, positive, out),
        )
    }

    /// `l -> r`.
    pub fn rule(&self, rule: &Equation) -> String {
        let [lhs, rhs] = rule.sides().map(|s| {
            self.for_sides(rule).either(
                s,
                tptp::print::term,
                plain::print::side,
                prover9::print::side,
            )
        });
        format!("{lhs} -> {rhs}")
    }

    /// A disjunction in TPTP, and an implication in the plain notation, without quantifiers.
    pub fn clause(&self, clause: &Clause) -> String {
        let conditions = clause.conditions.iter().map(|atom| (atom, false));
        let literals: Vec<_> =
            conditions.chain(clause.conclusions.iter().map(|a| (a, true))).collect();
        let Some((&(last, positive), others)) = literals.split_last() else {
            return self.formula(&Formula::Constant(false));
        };
        if self.notation == Notation::Prover9 {
            return prover9::print::clause(self, &literals);
        }
        let (is_plain, mut out) = (self.notation == Notation::Plain, String::new());
        let conditions = clause.conditions.len().min(others.len());
        for (index, &(atom, positive)) in others.iter().enumerate() {
            out.push_str(&self.literal(atom, positive || is_plain));
            out.push_str(match (index + 1).cmp(&conditions) {
                _ if !is_plain => " | ",
                Ordering::Less => " & ",
                Ordering::Equal => " => ",
                Ordering::Greater => " or ",
            });
        }
        out + &self.literal(last, positive)
    }

    /// The plain notation leaves out the leading universal quantifier where it is understood.
    pub fn formula(&self, formula: &Formula) -> String {
        self.either(formula, tptp::print::formula, plain::print::formula, prover9::print::formula)
    }

    /// A whole statement, with the user's variable names.
    pub(crate) fn statement(&self, input: &InputFormula, has_one_goal: bool) -> String {
        if self.notation == Notation::Plain {
            return plain::print::statement(&self.named(&input.variables), input, has_one_goal);
        }
        let (keyword, formula) = self.tptp_body(input);
        format!("{keyword}({}, {}, {formula}).", tptp::quote_name(&input.name), input.role.name())
    }

    /// For a TPTP printer: the keyword, such as `cnf`, and the formula as that language has it.
    pub fn tptp_body(&self, input: &InputFormula) -> (&'static str, String) {
        tptp::print::body(&self.named(&input.variables), input)
    }

    /// For a TPTP printer: `name: type`.
    pub fn typing(&self, symbol: Symbol) -> String {
        tptp::print::typing(self, symbol)
    }

    /// For a TPTP printer: a `tff` line for each sort of the user's, and for each symbol that has
    /// one. Nothing for an unsorted signature.
    pub fn declarations(&self) -> String {
        let mut out = String::new();
        for sort in self.signature.sorts().skip(2) {
            let _ = writeln!(out, "tff(sort_{}, type, {}: $tType).", sort.0, self.sort(sort));
        }
        out + &self.declarations_from(0)
    }

    /// The declarations of the symbols from number `first` on.
    pub(crate) fn declarations_from(&self, first: usize) -> String {
        let is_own = |sort: &Sort| ![Sort::INDIVIDUAL, Sort::BOOLEAN].contains(sort);
        let mut out = String::new();
        for symbol in self.signature.symbols().skip(first) {
            let info = self.signature.info(symbol);
            if info.args.iter().chain([&info.result]).any(is_own) {
                let _ = writeln!(out, "tff(type_{}, type, {}).", symbol.0, self.typing(symbol));
            }
        }
        out
    }

    fn either<T: ?Sized>(
        &self,
        item: &T,
        tptp: impl Fn(&Printer, &T, &mut String),
        plain: impl Fn(&Printer, &T, &mut String),
        prover9: impl Fn(&Printer, &T, &mut String),
    ) -> String {
        let mut out = String::new();
        match self.notation {
            Notation::Tptp => tptp(self, item, &mut out),
            Notation::Plain => plain(self, item, &mut out),
            Notation::Prover9 => prover9(self, item, &mut out),
        }
        out
    }

    /// The atom of `p(t) = true`, either way round.
    pub(crate) fn as_predicate<'e>(&self, equation: &'e Equation) -> Option<&'e Term> {
        let [lhs, rhs] = equation.sides();
        if self.is_truth(rhs) { Some(lhs) } else { self.is_truth(lhs).then_some(rhs) }
    }

    pub(crate) fn is_truth(&self, term: &Term) -> bool {
        term.root().is_some_and(|root| self.signature.info(root).kind == SymbolKind::True)
    }

    /// Whether the plain notation reads this name as a variable without a quantifier.
    pub(crate) fn is_free_variable(&self, name: &str) -> bool {
        match self.declared {
            [] => is_usual_variable(name) && !self.is_reserved(name),
            declared => declared.iter().any(|known| known == name),
        }
    }

    /// Whether the paper notation has another use for the name, as for a generator `x`.
    fn is_reserved(&self, name: &str) -> bool {
        self.paper.is_some_and(|paper| paper.reserves(name))
    }

    pub(crate) fn is_variable(&self, name: &str) -> bool {
        self.is_free_variable(name) || self.taken.contains(name)
    }
}
