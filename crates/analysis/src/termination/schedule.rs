//! Which methods are tried, in which order, and for how much counted work.

use super::loops::Unfolding;
use crate::search::{MatrixShape, Maxima, Method, PathShape, PolynomialShape};

/// The work of each attempt in the first round: about a hundredth of a second.
pub const FIRST_BUDGET: u64 = 100_000;
/// An attempt that ran out of work comes up again in the next round, with this much more.
pub const GROWTH: u64 = 5;

#[derive(Clone, Copy, Debug)]
pub enum Attempt {
    Subterm,
    Order(Method),
    Loops(Unfolding),
    Refine,
}

const fn matrix(
    dimension: usize,
    coefficient_bits: usize,
    constant_bits: usize,
    width: usize,
) -> Method {
    Method::Matrix(MatrixShape {
        dimension,
        coefficient_bits,
        constant_bits,
        width,
        maxima: Maxima::None,
    })
}

const fn maxima(maxima: Maxima, constant_bits: usize) -> Method {
    Method::Matrix(MatrixShape {
        dimension: 1,
        coefficient_bits: 1,
        constant_bits,
        width: 5,
        maxima,
    })
}

const fn polynomial(squares: bool, bits: usize, width: usize) -> Method {
    Method::Polynomial(PolynomialShape { squares, bits, width })
}

pub const LINEAR: Method = matrix(1, 2, 3, 6);
pub const QUADRATIC: Method = polynomial(true, 2, 7);

/// Rule removal has one round, since dependency pairs can do nearly all that it can.
pub const REMOVAL: [Method; 4] =
    [matrix(1, 1, 2, 5), Method::Path(PathShape::Any), LINEAR, Method::Kbo];

/// For each component of the dependency graph: the attempt, and the round in which it starts.
pub const COMPONENT: [(Attempt, u32); 21] = [
    (Attempt::Subterm, 0),
    (Attempt::Order(matrix(1, 1, 1, 3)), 0),
    (Attempt::Loops(Unfolding::Guided), 0),
    (Attempt::Order(maxima(Maxima::Duplicating, 2)), 0),
    (Attempt::Order(matrix(1, 2, 2, 4)), 0),
    (Attempt::Order(Method::Path(PathShape::Any)), 0),
    (Attempt::Order(maxima(Maxima::Predecessors, 2)), 0),
    (Attempt::Order(matrix(2, 1, 1, 2)), 0),
    (Attempt::Loops(Unfolding::Backwards), 0),
    (Attempt::Loops(Unfolding::Everywhere), 0),
    (Attempt::Order(polynomial(false, 1, 3)), 0),
    (Attempt::Order(Method::Kbo), 0),
    (Attempt::Loops(Unfolding::Forwards), 1),
    (Attempt::Order(matrix(3, 1, 1, 2)), 1),
    (Attempt::Order(polynomial(false, 2, 5)), 1),
    (Attempt::Refine, 1),
    (Attempt::Order(maxima(Maxima::All, 2)), 1),
    (Attempt::Order(matrix(2, 2, 2, 4)), 2),
    (Attempt::Order(polynomial(true, 2, 5)), 2),
    (Attempt::Order(maxima(Maxima::BelowZero, 2)), 2),
    (Attempt::Order(matrix(1, 3, 4, 8)), 2),
];
