//! From the user's clauses to those that the finders see, and from their models back.

use hashbrown::HashSet;
use unfail_term::{Sort, Symbol, SymbolKind};

use crate::theory::Theory;
use crate::{Element, Model, Table, conditionals, naming, relativization, sorts};

pub(crate) struct Prepared {
    pub theory: Theory,
    /// Whether each symbol needs a table from the finders.
    pub used: Vec<bool>,
    pub pinned: Vec<Option<Element>>,
    /// The symbols from here on name ground terms.
    pub first_name: usize,
    /// The sizes that are worth trying.
    pub sizes: std::ops::RangeInclusive<u32>,
    /// For each sort, a size beyond which it need not grow.
    caps: Vec<u32>,
    conditionals: HashSet<Symbol>,
    members: Vec<Option<Symbol>>,
}

/// No table of a binary operation is larger, and unary ones are hopeless long before.
const MAX_SIZE: u32 = 4096;

impl Prepared {
    pub fn new(original: &Theory, only_size: Option<usize>) -> Prepared {
        let mut theory = original.clone();
        theory.clauses.iter_mut().for_each(|clause| clause.canonicalize());
        let conditionals = conditionals::decode(&mut theory);
        let members = match only_size {
            Some(_) => vec![None; theory.sort_count],
            None => relativization::relativize(&mut theory),
        };
        let whole: Vec<bool> = members.iter().map(Option::is_some).collect();
        sorts::infer(&mut theory, &whole);
        let mut pinned = theory.pinned();
        let first_name = pinned.len();
        naming::name_ground_terms(&mut theory);
        pinned.resize(theory.operations.len(), None);
        let used: Vec<bool> = (theory.occurrences().iter().zip(&theory.operations))
            .map(|(&count, operation)| count > 0 || operation.kind == SymbolKind::Distinct)
            .collect();

        // Terms reach no more elements than there are constants, in a sort without functions.
        let mut reach = vec![0u32; theory.sort_count];
        let mut least = 1;
        for symbol in theory.symbols().filter(|symbol| used[symbol.index()]) {
            let operation = theory.operation(symbol);
            let reach = &mut reach[operation.result.index()];
            *reach = if operation.args.is_empty() { reach.saturating_add(1) } else { u32::MAX };
            if operation.kind == SymbolKind::Distinct {
                least = least.max(pinned[symbol.index()].map_or(0, |value| value + 1));
            }
        }
        reach[Sort::BOOLEAN.index()] = 1;
        let enough = reach.iter().copied().max().unwrap_or(1).clamp(1, MAX_SIZE.max(least));
        let caps = (reach.iter().zip(relativization::maybe_bounded(&theory)))
            .map(|(&reach, bounded)| if bounded { u32::MAX } else { reach.max(1) })
            .collect();
        let (least, mut most) = match only_size.map(|size| u32::try_from(size).unwrap_or(0)) {
            Some(size) => (least.max(size), size),
            None => (least, enough),
        };
        // Bisection for the greatest size whose tables can be written down.
        let mut fitting = least - 1;
        while fitting < most {
            let middle = fitting + (most - fitting).div_ceil(2);
            match middle <= Table::MAX_ENTRIES as u32 && original.fits(&original.uniform(middle)) {
                true => fitting = middle,
                false => most = middle - 1,
            }
        }
        Prepared {
            theory,
            used,
            pinned,
            first_name,
            sizes: least..=most,
            caps,
            conditionals,
            members,
        }
    }

    /// Whether the finders have to fill in the table of `symbol`.
    pub fn is_open(&self, symbol: Symbol) -> bool {
        self.used[symbol.index()] && self.pinned[symbol.index()].is_none()
    }

    /// The size of each sort in a search for a model of `size`.
    pub fn sort_sizes(&self, size: u32) -> Vec<u32> {
        let mut sizes: Vec<u32> = self.caps.iter().map(|&cap| cap.min(size)).collect();
        sizes[Sort::BOOLEAN.index()] = 2;
        sizes
    }

    /// The model of `original` that the finders' `value`s describe. They are asked only for used
    /// symbols, and for arguments below [`sort_sizes`](Self::sort_sizes).
    pub fn restore(
        &self,
        original: &Theory,
        size: u32,
        value: impl Fn(Symbol, &[Element]) -> Element,
    ) -> Model {
        let inner_sizes = self.sort_sizes(size);
        let domains: Vec<Vec<Element>> = (original.uniform(size).into_iter().zip(&self.members))
            .map(|(size, member)| {
                (0..size).filter(|&at| member.is_none_or(|is| value(is, &[at]) == 1)).collect()
            })
            .collect();
        let sizes: Vec<u32> = domains.iter().map(|domain| domain.len() as u32).collect();
        let mut inner_args = Vec::new();
        let table = |symbol: Symbol| {
            let (outer, inner) = (original.operation(symbol), self.theory.operation(symbol));
            let conditional = self.conditionals.contains(&symbol);
            Table::from_fn(original.arg_sizes(symbol, &sizes), |args| {
                if conditional {
                    return args[if args[0] == args[1] { 2 } else { 3 }];
                } else if !self.used[symbol.index()] {
                    return Element::from(outer.kind == SymbolKind::True);
                }
                // Elements beyond a sort's cap are copies of its last one.
                inner_args.clear();
                inner_args.extend(args.iter().enumerate().map(|(place, &arg)| {
                    let element = domains[outer.args[place].index()][arg as usize];
                    element.min(inner_sizes[inner.args[place].index()] - 1)
                }));
                let result = value(symbol, &inner_args);
                domains[outer.result.index()].partition_point(|&at| at < result) as Element
            })
        };
        let tables = original.symbols().map(table).collect();
        Model { sizes, tables }
    }
}
