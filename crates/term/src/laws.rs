//! Recognising associativity and commutativity by their shape.

use crate::{Renaming, Symbol, Term, TermExt, Theory};

impl Theory {
    /// The symbol of which `lhs = rhs` is the law [`A`](Theory::A) or [`C`](Theory::C), in either
    /// direction and with any names for the variables.
    pub fn stated_by(lhs: &Term, rhs: &Term) -> Option<(Symbol, Theory)> {
        let theory = match (lhs.len(), rhs.len()) {
            (3, 3) => Theory::C,
            (5, 5) => Theory::A,
            _ => return None,
        };
        let symbol = lhs.root()?;
        let law = theory.laws(symbol, symbol).pop()?;
        let is_law = |sides: [&Term; 2]| {
            let mut run = sides.concat();
            Renaming::default().apply(&mut run);
            run.split_at(lhs.len()) == (&law.lhs, &law.rhs)
        };
        (is_law([lhs, rhs]) || is_law([rhs, lhs])).then_some((symbol, theory))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{parse_equation, small_signature};

    #[test]
    fn only_the_laws_themselves_are_recognised() {
        for (text, expected) in [
            ("f(z,x) = f(x,z)", Some(Theory::C)),
            ("f(f(x,y),z) = f(x,f(y,z))", Some(Theory::A)),
            ("f(z,f(y,u)) = f(f(z,y),u)", Some(Theory::A)),
            ("f(x,x) = f(x,x)", None),
            ("f(x,y) = f(x,y)", None),
            ("f(x,a) = f(a,x)", None),
            ("f(x,y) = p(y,x)", None),
            ("f(f(x,x),y) = f(x,f(x,y))", None),
            ("f(p(x,y),z) = f(x,p(y,z))", None),
            ("f(x,f(y,z)) = f(y,f(x,z))", None),
        ] {
            let law = parse_equation(&mut small_signature(), text);
            let found = Theory::stated_by(&law.lhs, &law.rhs);
            assert_eq!(found, law.lhs.root().zip(expected), "{text}");
        }
    }
}
