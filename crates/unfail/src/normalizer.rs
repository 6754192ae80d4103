//! Normal forms of terms.

use std::fmt;

use unfail_prover::convergence::{Grounded, NormalForms, Rewrite};
use unfail_syntax::TermReader;
use unfail_term::Signature;

use crate::{Error, ErrorKind, Prover, System, Term};

/// Rewrites terms with one [`System`]. A term may hold variables, and symbols that the system
/// lacks. [`Prover::normalizer`] makes it, and the prover's time limit holds for each term.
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
}

impl<'a> Normalizer<'a> {
    pub(crate) fn new(prover: Prover, system: &'a System) -> Normalizer<'a> {
        Normalizer { prover, system, forms: NormalForms::new(&system.completed) }
    }

    /// The normal form, or `None` if time runs out or it has over 16 million symbols. Terms are
    /// written as in TPTP if the equations were, and otherwise in the plain notation.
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

    /// A known name with another number of arguments is a slip, and not a new symbol.
    fn check_arities(&self, signature: &Signature) -> Result<(), Error> {
        let known = &self.system.completed.signature;
        for symbol in signature.symbols().skip(known.len()) {
            let (name, arity) = (signature.name(symbol), signature.arity(symbol));
            if let Some(&meant) = known.named(name).first() {
                let wanted = known.arity(meant);
                let message =
                    format!("`{name}` has arity {wanted} in the equations, but {arity} here");
                return Err(Error::new(ErrorKind::Input, message));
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
