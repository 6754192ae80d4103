//! Normal forms of terms.

use std::collections::BTreeSet;
use std::fmt;

use unfail_prover::convergence::{Grounded, NormalForms, Rewrite};
use unfail_syntax::system::Alphabet;
use unfail_syntax::{Diagnostic, DiagnosticKind, TermReader};
use unfail_term::{Cell, Signature, TermBuf};

use crate::{Error, ErrorKind, Prover, System, Term, Warning};

/// Rewrites terms with one [`System`]. A term may hold variables, and symbols that the system
/// lacks, but with a presentation it is a word in the generators.
/// [`Prover::normalizer`] makes it, and the prover's time limit holds for each term.
///
/// ```
/// use unfail::{Equations, Prover};
///
/// let groups = Equations::parse("(x * y) * z = x * (y * z) \n e * x = x \n i(x) * x = e")?;
/// let system = Prover::new().complete(&groups)?;
/// let mut normalizer = Prover::new().normalizer(&system);
/// assert_eq!(normalizer.normalize("i(i(a) * b) * i(a)")?.unwrap(), "i(b)");
/// # Ok::<(), unfail::Error>(())
/// ```
pub struct Normalizer<'a> {
    prover: Prover,
    system: &'a System,
    forms: NormalForms,
    /// The functions that terms have had and the system lacks.
    strangers: BTreeSet<String>,
    warnings: Vec<Warning>,
}

impl<'a> Normalizer<'a> {
    pub(crate) fn new(prover: Prover, system: &'a System) -> Normalizer<'a> {
        Normalizer {
            prover,
            system,
            forms: NormalForms::new(&system.completed),
            strangers: BTreeSet::new(),
            warnings: Vec::new(),
        }
    }

    /// The likely slips in the terms since the last call. Each is told once.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    /// The normal form, or `None` if time runs out or it has over 16 million symbols. Terms are
    /// written as the equations were, and in the plain notation for ARI, WST and Maude.
    pub fn normalize(&mut self, term: &str) -> Result<Option<String>, Error> {
        self.rewrite_text(term, None)
    }

    /// Like [`normalize`](Self::normalize), and gives `show` a line for the term and each step.
    pub fn trace(
        &mut self,
        term: &str,
        mut show: impl FnMut(&str),
    ) -> Result<Option<String>, Error> {
        self.rewrite_text(term, Some(&mut show))
    }

    /// Like [`normalize`](Self::normalize), without text.
    pub fn normalize_term(&mut self, term: &Term) -> Result<Option<Term>, Error> {
        if let Some(alphabet) = &self.system.input.0.alphabet {
            let mut signature = alphabet.context.signature.clone();
            let product = term.to_cells(&mut signature, &mut Vec::new());
            let normal = self.rewrite_word(alphabet, &signature, &product, None)?;
            return Ok(normal.map(|cells| Term::from_cells(&signature, &cells, |_| String::new())));
        }
        let (mut signature, mut names) = (self.system.completed.signature.clone(), Vec::new());
        let cells = term.to_cells(&mut signature, &mut names);
        self.check_arities(&signature)?;
        let (ground, deadline) =
            (Grounded::new(&signature, &cells, &names), self.prover.deadline());
        let normal = self.forms.normalize(&self.system.completed, &ground, &deadline);
        Ok(normal
            .map(|cells| Term::from_cells(&signature, &cells, |var| names[var.index()].clone())))
    }

    fn rewrite_text(
        &mut self,
        text: &str,
        show: Option<&mut dyn FnMut(&str)>,
    ) -> Result<Option<String>, Error> {
        let (input, system) = (&self.system.input.0, &self.system.completed);
        if let Some(alphabet) = &input.alphabet {
            let mut signature = alphabet.context.signature.clone();
            let product = TermReader::for_problem(&alphabet.context, &mut signature).term(text);
            let product = product.map_err(Error::reading)?;
            let normal = self.rewrite_word(alphabet, &signature, &product, show)?;
            return Ok(normal.map(|normal| alphabet.printer().term(&normal)));
        }
        let mut signature = system.signature.clone();
        let mut reader = TermReader::for_problem(&input.context, &mut signature);
        let term = reader.term(text).map_err(Error::reading)?;
        let names = reader.variables().to_vec();
        self.check_arities(&signature)?;
        let (general, deadline) = (input.printer(&signature), self.prover.deadline());
        let (printer, ground) = (general.named(&names), Grounded::new(&signature, &term, &names));
        let Some(show) = show else {
            let normal = self.forms.normalize(system, &ground, &deadline);
            return Ok(normal.map(|normal| printer.term(&normal)));
        };
        show(&format!("   {}", printer.term(&term)));
        let observe = |Rewrite { by, reversed, result }| {
            let reason = match by.checked_sub(system.rules.len()) {
                None => general.rule(&system.rules[by]),
                Some(at) if reversed => general.equation(&system.equations[at].flipped()),
                Some(at) => general.equation(&system.equations[at]),
            };
            show(&format!("-> {}   by {reason}", printer.term(&result)));
        };
        let normal = self.forms.trace(system, &ground, &deadline, observe);
        Ok(normal.map(|normal| printer.term(&normal)))
    }

    /// From a product of generators over `signature` to another.
    fn rewrite_word(
        &mut self,
        alphabet: &Alphabet,
        signature: &Signature,
        product: &[Cell],
        show: Option<&mut dyn FnMut(&str)>,
    ) -> Result<Option<TermBuf>, Error> {
        let word = alphabet.word(signature, product).ok_or_else(|| {
            let message = format!("this is no word in the generators {}", alphabet.generators());
            Error::new(ErrorKind::Input, message)
        })?;
        let (system, deadline) = (&self.system.completed, self.prover.deadline());
        let ground = Grounded::new(&system.signature, &word, &[String::new()]);
        let normal = match show {
            None => self.forms.normalize(system, &ground, &deadline),
            Some(show) => {
                let printer = alphabet.printer();
                let text = |word: &[Cell]| printer.term(&alphabet.product(word));
                show(&format!("   {}", text(&word)));
                self.forms.trace(system, &ground, &deadline, |Rewrite { by, result, .. }| {
                    let rule = system.rules.iter().chain(&system.equations).nth(by);
                    let rule = rule.map(|rule| printer.rule(&alphabet.products(rule)));
                    show(&format!("-> {}   by {}", text(&result), rule.unwrap_or_default()));
                })
            }
        };
        Ok(normal.map(|word| alphabet.product(&word)))
    }

    /// A known name with another number of arguments is a slip, and not a new symbol.
    fn check_arities(&mut self, signature: &Signature) -> Result<(), Error> {
        let known = &self.system.completed.signature;
        for symbol in signature.symbols().skip(known.len()) {
            let (name, arity) = (signature.name(symbol), signature.arity(symbol));
            if let Some(&meant) = known.named(name).first() {
                let wanted = known.arity(meant);
                let message =
                    format!("`{name}` has arity {wanted} in the equations, but {arity} here");
                return Err(Error::new(ErrorKind::Input, message));
            } else if arity > 0 && self.strangers.insert(name.to_owned()) {
                let message =
                    format!("`{name}` stands only in the term, so no equation says what it is");
                let warning = Diagnostic::new(DiagnosticKind::Warning, message);
                self.warnings.push(Warning(warning.with_help("check its spelling, or define it")));
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Normalizer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Normalizer").field("system", self.system).finish_non_exhaustive()
    }
}
