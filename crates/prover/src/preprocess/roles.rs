//! What the symbols are, judged by the shape of the axioms and never by their names.

use unfail_term::{Cell, Signature, Symbol, Term, TermBuf, TermExt};

use super::input::Input;

#[derive(Clone, Debug, Default)]
pub(crate) struct Role {
    pub occurrences: usize,
    /// How often it is a whole side of a literal, as a truth value is.
    pub as_side: usize,
    pub in_goal: bool,
    /// Whether it occurs in an axiom with variables, unlike a constant of the goal's own.
    pub in_law: bool,
    /// The right side of its definition `f(x, y, …) = t`.
    pub definition: Option<TermBuf>,
    pub is_associative: bool,
    pub is_commutative: bool,
    /// The operations that it distributes over.
    pub distributes: Vec<Symbol>,
    /// The operation whose inverse it is.
    pub inverts: Option<Symbol>,
    /// The constant `e` of `f(x, e) = x`, and that of `f(x, i(x)) = e`, or of their mirror images.
    identity: Option<Cell>,
    inverses_give: Option<Cell>,
}

fn binary(term: &Term) -> Option<(Symbol, &Term, &Term)> {
    let mut args = term.args();
    let parts = (term.root()?, args.next()?, args.next()?);
    args.next().is_none().then_some(parts)
}

/// Notes what `l = r` says, read in that direction.
fn observe(l: &Term, r: &Term, roles: &mut [Role]) {
    let Some(f) = l.root() else { return };
    let params: &[Cell] = &l[1..];
    let is_pattern = params.len() < 16
        && params.iter().enumerate().all(|(at, x)| x.is_var() && !params[..at].contains(x));
    if is_pattern
        && r.len() > l.len()
        && !r.symbols().any(|g| g == f)
        && r.vars().all(|x| l.has_var(x))
    {
        roles[f.index()].definition.get_or_insert_with(|| r.to_vec());
    }
    let Some((_, a, b)) = binary(l) else { return };
    let is_var = |term: &Term| term[0].is_var();
    if let Some((g, c, d)) = binary(r) {
        roles[f.index()].is_commutative |=
            f == g && is_var(a) && is_var(b) && a != b && (a, b) == (d, c);
        roles[f.index()].is_associative |= l.len() == 5
            && g == f
            && l.vars().count() == 3
            && binary(a)
                .zip(binary(d))
                .is_some_and(|(left, right)| left == (f, c, right.1) && right == (f, left.2, b));
        let is_sum =
            |term: &Term| term.len() == 3 && term.root() == Some(g) && term.vars().count() == 2;
        let is_product = |term: &Term| term.len() == 3 && term.root() == Some(f);
        if f != g
            && l.len() == 5
            && (is_sum(a) || is_sum(b))
            && is_product(c)
            && is_product(d)
            && !roles[f.index()].distributes.contains(&g)
        {
            roles[f.index()].distributes.push(g);
        }
    }
    for (x, inverse) in [(a, b), (b, a)] {
        if let Some(i) = inverse
            .root()
            .filter(|_| is_var(x) && inverse[1..] == *x && r.len() == 1 && r.is_ground())
        {
            roles[i.index()].inverts.get_or_insert(f);
            roles[f.index()].inverses_give = Some(r[0]);
        } else if is_var(x) && x == r && inverse.len() == 1 && inverse.is_ground() {
            roles[f.index()].identity = Some(inverse[0]);
        }
    }
}

pub(crate) fn roles(signature: &Signature, inputs: &[Input]) -> Vec<Role> {
    let mut roles = vec![Role::default(); signature.len()];
    for Input { clause, source, .. } in inputs {
        if matches!(source, unfail_proof::Source::Definition(_)) {
            continue;
        }
        let is_law = !clause.is_goal() && clause.var_bound() > 0;
        for term in clause.terms() {
            for symbol in term.symbols() {
                let role = &mut roles[symbol.index()];
                role.occurrences += 1;
                role.as_side += usize::from(term.len() == 1 && is_law);
                role.in_goal |= clause.is_goal();
                role.in_law |= is_law;
            }
        }
        if let Some(equation) = clause.as_unit() {
            observe(&equation.lhs, &equation.rhs, &mut roles);
            observe(&equation.rhs, &equation.lhs, &mut roles);
        }
    }
    roles
}

/// Whether some operation distributes over that of an abelian group.
pub(crate) fn has_ring(roles: &[Role]) -> bool {
    let is_addition =
        |Role { is_associative, is_commutative, identity, inverses_give, .. }: &Role| {
            *is_associative && *is_commutative && identity.is_some() && identity == inverses_give
        };
    roles.iter().flat_map(|role| &role.distributes).any(|sum| is_addition(&roles[sum.index()]))
}

/// For each symbol, 0 if it has no definition, and else more than any symbol in that definition.
/// Symbols that are defined by each other get 0.
pub(crate) fn definition_levels(roles: &[Role]) -> Vec<u32> {
    const DEEPEST: u32 = 8;
    let mut levels = vec![0; roles.len()];
    for _ in 0..=DEEPEST {
        for (symbol, role) in roles.iter().enumerate() {
            if let Some(body) = &role.definition {
                levels[symbol] =
                    1 + body.symbols().map(|used| levels[used.index()]).max().unwrap_or(0);
            }
        }
    }
    levels.into_iter().map(|level| if level > DEEPEST { 0 } else { level }).collect()
}
