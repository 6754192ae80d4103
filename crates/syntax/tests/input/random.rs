//! Seeded random problems.

use fastrand::Rng;
use unfail_logic::{
    Binder, Connective, Formula, InputFormula, Language, Problem, Quantifier, Role,
};
use unfail_term::{
    Cell, Equation, Signature, Sort, Symbol, SymbolInfo, SymbolKind, TermBuf, Var, app,
};

/// Two sorts, each with a constant, and functions and predicates between them.
pub fn sorted_signature() -> Signature {
    let mut signature = Signature::default();
    let (i, o, s) = (Sort::INDIVIDUAL, Sort::BOOLEAN, signature.add_sort("s"));
    let symbols: [(&str, &[Sort], Sort); 8] = [
        ("a", &[], i),
        ("sk1", &[], i),
        ("c", &[], s),
        ("f", &[i], i),
        ("g", &[i, s], s),
        ("def1", &[], o),
        ("p", &[i], o),
        ("q", &[s, i], o),
    ];
    for (name, args, result) in symbols {
        let (name, args) = (name.to_owned(), args.to_vec());
        signature.intern(SymbolInfo { name, args, result, kind: SymbolKind::User });
    }
    signature.truth();
    signature
}

/// Each sort that is asked for must have a constant.
pub fn term(
    rng: &mut Rng,
    signature: &Signature,
    bound: &[Binder],
    sort: Sort,
    depth: u32,
) -> TermBuf {
    let vars: Vec<&Binder> = bound.iter().filter(|binder| binder.sort == sort).collect();
    if !vars.is_empty() && rng.u32(0..=depth + 1) <= 1 && rng.u32(0..5) > 0 {
        return vec![Cell::var(vars[rng.usize(..vars.len())].var)];
    }
    let fits = |&symbol: &Symbol| {
        let info = signature.info(symbol);
        info.result == sort && info.kind != SymbolKind::True && (depth > 0 || info.args.is_empty())
    };
    let root = rng.choice(signature.symbols().filter(fits).collect::<Vec<_>>()).unwrap();
    let args = signature.info(root).args.iter();
    app(root, args.map(|&arg| term(rng, signature, bound, arg, depth - 1)))
}

struct Generator<'a> {
    rng: &'a mut Rng,
    signature: &'a mut Signature,
    sorts: Vec<Sort>,
    bound: Vec<Binder>,
    variables: u32,
    truth_values: bool,
}

impl Generator<'_> {
    fn sort(&mut self) -> Sort {
        self.sorts[self.rng.usize(..self.sorts.len())]
    }

    fn atom(&mut self) -> Formula {
        if self.truth_values && self.rng.u32(0..12) == 0 {
            return Formula::Constant(self.rng.bool());
        }
        if self.truth_values && self.rng.bool() {
            let atom = term(self.rng, self.signature, &self.bound, Sort::BOOLEAN, 2);
            return Formula::predicate(self.signature, atom);
        }
        let sort = self.sort();
        let [lhs, rhs] =
            [2, 1].map(|depth| term(self.rng, self.signature, &self.bound, sort, depth));
        Formula::Atom(Equation { lhs, rhs, sort })
    }

    fn formula(&mut self, depth: u32) -> Formula {
        use Connective::{Iff, ImpliedBy, Implies, Nand, Nor, Xor};
        match if depth == 0 { 0 } else { self.rng.u32(0..12) } {
            0 => self.atom(),
            1 => self.formula(depth - 1).negated(),
            choice @ (2 | 3) => {
                let parts = (0..self.rng.u32(2..4)).map(|_| self.formula(depth - 1)).collect();
                if choice == 2 { Formula::And(parts) } else { Formula::Or(parts) }
            }
            4..8 if self.bound.len() < 3 => {
                let outer = self.bound.len();
                for _ in 0..self.rng.u32(1..3) {
                    let binder = Binder { var: Var(self.variables), sort: self.sort() };
                    self.bound.push(binder);
                    self.variables += 1;
                }
                let body = self.formula(depth - 1);
                let quantifier =
                    if self.rng.bool() { Quantifier::Forall } else { Quantifier::Exists };
                Formula::quantified(quantifier, self.bound.split_off(outer), body)
            }
            _ => {
                let connective =
                    self.rng.choice([Implies, ImpliedBy, Iff, Iff, Xor, Nand, Nor]).unwrap();
                Formula::binary(connective, self.formula(depth - 1), self.formula(depth - 1))
            }
        }
    }
}

/// Has predicates and `$true` only if the signature has the constant for them.
pub fn problem(rng: &mut Rng, mut signature: Signature, roles: &[Role], depth: u32) -> Problem {
    let mut formulas = Vec::new();
    for (line, &role) in (1..).zip(roles) {
        let mut generator = Generator {
            rng,
            sorts: signature.sorts().filter(|&sort| sort != Sort::BOOLEAN).collect(),
            truth_values: !signature.named("$true").is_empty(),
            signature: &mut signature,
            bound: Vec::new(),
            variables: 0,
        };
        let formula = generator.formula(depth);
        formulas.push(InputFormula {
            name: format!("n{line}"),
            role,
            language: Language::Tff,
            formula,
            variables: (0..generator.variables).map(|n| format!("X{n}")).collect(),
            file: "random".into(),
            line,
        });
    }
    Problem { signature, formulas, ..Problem::default() }
}
