//! The orderings that a search may propose, evaluated by plain code.

use std::collections::BTreeMap;

use unfail_order::{Decrease, Interpretation, MatrixInterpretation, Order, Rpo};
use unfail_term::{
    Builder, Cell, Signature, Sort, Symbol, SymbolInfo, Term, TermBuf, TermExt, Var,
};

use crate::report::Writer;

#[derive(Clone, Debug)]
pub(crate) enum Filtering {
    /// The symbol gives way to this argument.
    Collapse(usize),
    /// Only these arguments stay, in ascending order.
    Keep(Vec<usize>),
}

/// An argument filter. A symbol without an entry keeps everything.
#[derive(Clone, Debug, Default)]
pub(crate) struct Filter {
    pub symbols: BTreeMap<Symbol, Filtering>,
    /// Symbols that are read as others, before anything else.
    pub aliases: BTreeMap<Symbol, Symbol>,
}

impl Filter {
    fn resolve(&self, f: Symbol) -> (Symbol, Option<&Filtering>) {
        let f = *self.aliases.get(&f).unwrap_or(&f);
        (f, self.symbols.get(&f))
    }

    fn keeps(&self, f: Symbol, arg: usize) -> bool {
        match self.resolve(f).1 {
            None => true,
            Some(Filtering::Collapse(only)) => arg == *only,
            Some(Filtering::Keep(args)) => args.contains(&arg),
        }
    }

    fn apply(&self, term: &Term) -> TermBuf {
        let mut builder = Builder::default();
        self.build(term, &mut builder);
        builder.finish()
    }

    fn build(&self, term: &Term, builder: &mut Builder) {
        let Some(f) = term.root() else { return builder.term(term) };
        let (root, filtering) = self.resolve(f);
        let stays = !matches!(filtering, Some(Filtering::Collapse(_)));
        if stays {
            builder.open(root);
        }
        for (_, arg) in term.args().enumerate().filter(|&(at, _)| self.keeps(f, at)) {
            self.build(arg, builder);
        }
        if stays {
            builder.close();
        }
    }

    /// `signature` with the arities that the filter leaves.
    pub fn signature(&self, signature: &Signature) -> Signature {
        let mut filtered = Signature::default();
        for f in signature.symbols() {
            let kept = (0..signature.arity(f)).filter(|&arg| self.keeps(f, arg)).count();
            // A result sort of its own keeps apart symbols that differed only in arity.
            let info = SymbolInfo::function(signature.name(f), kept);
            filtered.intern(SymbolInfo { result: Sort(f.0), ..info });
        }
        filtered
    }
}

/// A reduction pair: a weakly monotonic quasi-order, and a well-founded order within it.
#[derive(Clone, Debug)]
pub(crate) enum Measure {
    Path(Filter, Rpo),
    Kbo(Order),
    Matrix(MatrixInterpretation),
    Polynomial(Interpretation),
}

impl Measure {
    pub fn decrease(&self, s: &Term, t: &Term) -> Decrease {
        match self {
            Measure::Path(filter, rpo) => {
                rpo.compare(&filter.apply(s), &filter.apply(t)).unwrap_or(None).into()
            }
            Measure::Kbo(order) => order.compare(s, t).into(),
            Measure::Matrix(matrices) => matrices.decrease(s, t),
            Measure::Polynomial(polynomials) => {
                polynomials.decrease(s, t).unwrap_or(Decrease::Unknown)
            }
        }
    }

    /// Whether a change in this argument of `f` can show.
    pub fn regards(&self, f: Symbol, arg: usize) -> bool {
        match self {
            Measure::Path(filter, _) => filter.keeps(f, arg),
            Measure::Kbo(_) => true,
            Measure::Matrix(matrices) => matrices.regards(f, arg),
            Measure::Polynomial(polynomials) => polynomials.regards(f, arg),
        }
    }

    /// Whether a strict decrease in this argument of `f` is one of the whole term.
    pub fn grows_with(&self, f: Symbol, arg: usize) -> bool {
        match self {
            Measure::Path(..) | Measure::Kbo(_) => self.regards(f, arg),
            Measure::Matrix(matrices) => matrices.grows_with(f, arg),
            Measure::Polynomial(polynomials) => polynomials.grows_with(f, arg),
        }
    }

    /// The ordering in words, with its parameters for `symbols`. It may take several lines.
    pub fn describe(&self, out: &Writer, symbols: &[Symbol]) -> String {
        let signature = out.signature;
        match self {
            Measure::Matrix(matrices) => matrices.describe(signature, symbols),
            Measure::Polynomial(polynomials) => polynomials.describe(signature, symbols),
            Measure::Kbo(order) => {
                let mut sorted = symbols.to_vec();
                sorted.sort_by_key(|&f| std::cmp::Reverse(order.rank(f)));
                let weight = |&f: &Symbol| format!("{}={}", signature.name(f), order.weight(f));
                format!(
                    "KBO with precedence {} and weights {} (a variable weighs {})",
                    sorted.iter().map(|&f| signature.name(f)).collect::<Vec<_>>().join(" > "),
                    sorted.iter().map(weight).collect::<Vec<_>>().join(", "),
                    order.var_weight()
                )
            }
            Measure::Path(filter, rpo) => {
                let (mut staying, mut lines) = (Vec::new(), String::new());
                for &f in symbols {
                    let (root, filtering) = filter.resolve(f);
                    if !matches!(filtering, Some(Filtering::Collapse(_)))
                        && !staying.contains(&root)
                    {
                        staying.push(root);
                    }
                    if root != f || filtering.is_some() {
                        lines += &format!("\n  {}", show_filtering(signature, filter, f));
                    }
                }
                let heading = rpo.describe(&filter.signature(signature), &staying);
                if lines.is_empty() {
                    heading
                } else {
                    format!("{heading}, after the filter{lines}")
                }
            }
        }
    }
}

/// What the filter makes of `f`, such as `f(x1, x2) = f(x2)`.
fn show_filtering(signature: &Signature, filter: &Filter, f: Symbol) -> String {
    let args = (0..signature.arity(f) as u32).map(|number| [Cell::var(Var(number))]);
    let pattern = unfail_term::app(f, args);
    let show = |term: &Term| {
        let args: Vec<String> = term.vars().map(|var| format!("x{}", var.0 + 1)).collect();
        match term.root() {
            None => args.concat(),
            Some(root) if args.is_empty() => signature.name(root).to_owned(),
            Some(root) => format!("{}({})", signature.name(root), args.join(", ")),
        }
    };
    format!("{} = {}", show(&pattern), show(&filter.apply(&pattern)))
}
