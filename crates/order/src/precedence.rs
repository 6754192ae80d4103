//! Partial quasi-orders on symbols.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::BTreeSet;

use unfail_term::{Signature, Symbol};

/// A precedence in which two symbols may be equivalent, or not related at all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// For each symbol, the first symbol that is equivalent to it.
    classes: Vec<Symbol>,
    /// A greater symbol has a greater rank.
    ranks: Vec<u64>,
    /// The strict part, unless the ranks alone give it.
    above: Option<BTreeSet<(Symbol, Symbol)>>,
}

/// The stated pairs put this symbol above itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle(pub Symbol);

impl Precedence {
    /// One rank for each symbol. Symbols of equal rank are not related.
    pub fn from_ranks(ranks: Vec<u64>) -> Precedence {
        Precedence { classes: (0..ranks.len() as u32).map(Symbol).collect(), ranks, above: None }
    }

    /// One rank for each symbol. Symbols of equal rank are equivalent.
    pub fn from_levels(ranks: Vec<u64>) -> Precedence {
        let mut first = std::collections::BTreeMap::new();
        let classes = (0..).zip(&ranks).map(|(f, rank)| *first.entry(*rank).or_insert(Symbol(f)));
        Precedence { classes: classes.collect(), ranks, above: None }
    }

    /// The least precedence on `symbols` symbols that holds these pairs.
    pub fn from_pairs(
        symbols: usize,
        greater: &[(Symbol, Symbol)],
        equivalent: &[(Symbol, Symbol)],
    ) -> Result<Precedence, Cycle> {
        let mut classes: Vec<Symbol> = (0..symbols as u32).map(Symbol).collect();
        for (f, g) in equivalent {
            let (a, b) = (classes[f.index()], classes[g.index()]);
            classes.iter_mut().filter(|class| **class == a.max(b)).for_each(|c| *c = a.min(b));
        }
        let mut successors = vec![Vec::new(); symbols];
        for (f, g) in greater {
            successors[classes[f.index()].index()].push(classes[g.index()]);
        }
        let (mut above, mut ranks) = (BTreeSet::new(), vec![0; symbols]);
        for (top, rank) in (0..).map(Symbol).zip(&mut ranks) {
            let class = classes[top.index()];
            let mut pending = successors[class.index()].clone();
            while let Some(lower) = pending.pop() {
                if lower == class {
                    return Err(Cycle(top));
                }
                if above.insert((top, lower)) {
                    *rank += 1;
                    pending.extend(&successors[lower.index()]);
                }
            }
        }
        Ok(Precedence { classes, ranks, above: Some(above) })
    }

    /// The symbol that stands for all that are equivalent to `symbol`.
    pub fn class(&self, symbol: Symbol) -> Symbol {
        self.classes[symbol.index()]
    }

    pub fn compare(&self, f: Symbol, g: Symbol) -> Option<Ordering> {
        let (f, g) = (self.class(f), self.class(g));
        let by_rank = self.ranks[f.index()].cmp(&self.ranks[g.index()]);
        let holds = |pair| self.above.as_ref().is_none_or(|above| above.contains(&pair));
        match by_rank {
            Equal => (f == g).then_some(Equal),
            Greater => holds((f, g)).then_some(Greater),
            Less => holds((g, f)).then_some(Less),
        }
    }

    /// Compares in one fixed total precedence that contains this one.
    pub fn compare_totally(&self, f: Symbol, g: Symbol) -> Ordering {
        let key = |symbol: Symbol| (self.ranks[symbol.index()], self.class(symbol));
        key(f).cmp(&key(g))
    }

    /// How two symbols relate, such as `f > g`.
    pub fn relate(&self, signature: &Signature, f: Symbol, g: Symbol) -> String {
        let names = (signature.name(f), signature.name(g));
        match self.compare(f, g) {
            Some(Greater) => format!("{} > {}", names.0, names.1),
            Some(Less) => format!("{} < {}", names.0, names.1),
            Some(Equal) if f == g => format!("both roots are {}", names.0),
            Some(Equal) => format!("{} ~ {}", names.0, names.1),
            None => format!("the precedence does not relate {} and {}", names.0, names.1),
        }
    }

    /// The precedence among `symbols`, such as `f > g ~ h > {a, b}`.
    pub fn describe(&self, signature: &Signature, symbols: &[Symbol]) -> String {
        let mut sorted = symbols.to_vec();
        sorted.sort_by(|&f, &g| self.compare_totally(g, f).then(f.cmp(&g)));
        let classes: Vec<&[Symbol]> =
            sorted.chunk_by(|&f, &g| self.class(f) == self.class(g)).collect();
        let name = |class: &[Symbol]| {
            class.iter().map(|&f| signature.name(f)).collect::<Vec<_>>().join(" ~ ")
        };
        if self.above.is_none() {
            let levels = classes.chunk_by(|a, b| self.compare(a[0], b[0]).is_none());
            let levels = levels.map(|level| match level {
                [class] => name(class),
                _ => {
                    format!("{{{}}}", level.iter().map(|c| name(c)).collect::<Vec<_>>().join(", "))
                }
            });
            return levels.collect::<Vec<_>>().join(" > ");
        }
        // Chains that cover the pairs with nothing in between.
        let above =
            |a: usize, b: usize| self.compare(classes[a][0], classes[b][0]) == Some(Greater);
        let mut chains: Vec<Vec<usize>> = Vec::new();
        for a in 0..classes.len() {
            for b in (a + 1..classes.len()).filter(|&b| above(a, b)) {
                if (a + 1..b).any(|between| above(a, between) && above(between, b)) {
                    continue;
                }
                match chains.iter_mut().find(|chain| chain.last() == Some(&a)) {
                    Some(chain) => chain.push(b),
                    None => chains.push(vec![a, b]),
                }
            }
            if classes[a].len() > 1 && !chains.iter().any(|chain| chain.contains(&a)) {
                chains.push(vec![a]);
            }
        }
        let chain = |chain: &Vec<usize>| {
            chain.iter().map(|&class| name(classes[class])).collect::<Vec<_>>().join(" > ")
        };
        match chains.is_empty() {
            true => "(empty)".to_owned(),
            false => chains.iter().map(chain).collect::<Vec<_>>().join(", "),
        }
    }
}

#[cfg(test)]
mod tests {
    use unfail_term::testing::small_signature;

    use super::*;

    #[test]
    fn pairs_are_closed_under_transitivity_and_equivalence() {
        let signature = small_signature();
        let [a, b, g, i, f, p, h] = [0, 1, 2, 3, 4, 5, 6].map(Symbol);
        let precedence = Precedence::from_pairs(7, &[(f, g), (i, a), (f, b)], &[(g, i)]).unwrap();
        assert_eq!(precedence.compare(f, a), Some(Greater));
        assert_eq!(precedence.compare(a, g), Some(Less));
        assert_eq!(precedence.compare(i, g), Some(Equal));
        assert_eq!(precedence.compare(g, b), None);
        assert_eq!(precedence.compare(p, h), None);
        let symbols: Vec<Symbol> = signature.symbols().collect();
        assert_eq!(precedence.describe(&signature, &symbols), "f > g ~ i > a, f > b");
        assert!(Precedence::from_pairs(7, &[(f, g), (i, f)], &[(g, i)]).is_err());
    }
}
