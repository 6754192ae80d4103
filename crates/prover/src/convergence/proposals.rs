//! Orderings to try: the obvious ones, random ones, and variations that turn a rule round.

use fastrand::Rng;
use unfail_analysis::orient;
use unfail_completion::Unit;
use unfail_order::{Comparer, Order, OrderKind};
use unfail_term::{Equation, Symbol};

use super::Axioms;
use super::search::Trial;
use crate::Strategy;

/// The orderings that come first. Those that keep the equations as they are written lead.
const FAVOURITES: [Favourite; 10] = [
    Favourite::IfAsWritten("weights=zero"),
    Favourite::IfAsWritten("order=lpo,defined=high"),
    Favourite::AsWritten(OrderKind::Kbo),
    Favourite::AsWritten(OrderKind::Lpo),
    Favourite::Generated("weights=zero"),
    Favourite::Generated("order=lpo,defined=high"),
    Favourite::Generated("plain"),
    Favourite::Generated("order=lpo,precedence=algebra,defined=high"),
    Favourite::AnyWay(OrderKind::Lpo),
    Favourite::AnyWay(OrderKind::Kbo),
];

#[derive(Clone, Copy)]
enum Favourite {
    /// A generated ordering is easier to read than the solver's.
    IfAsWritten(&'static str),
    AsWritten(OrderKind),
    AnyWay(OrderKind),
    Generated(&'static str),
}

/// The solver is given no more cells than this, in all and in one equation.
const MAX_CELLS: usize = 1500;
const MAX_EQUATION: usize = 100;
/// How many changes are tried in search of one that makes a difference.
const TRIES: usize = 40;

pub(super) struct Proposals<'a> {
    axioms: &'a Axioms<'a>,
    favourites: std::slice::Iter<'static, Favourite>,
    rng: Rng,
    comparer: Comparer,
    /// The work of the solver, and the number of variations that it is set against.
    solver_work: u64,
    proposed: u64,
}

impl<'a> Proposals<'a> {
    pub fn new(axioms: &'a Axioms<'a>) -> Proposals<'a> {
        let (favourites, rng) = (FAVOURITES.iter(), Rng::with_seed(1));
        Proposals {
            axioms,
            favourites,
            rng,
            comparer: Comparer::default(),
            solver_work: 0,
            proposed: 0,
        }
    }

    pub fn has_favourites(&self) -> bool {
        self.favourites.len() > 0
    }

    /// An ordering that owes nothing to earlier runs.
    pub fn fresh(&mut self, work: &mut u64) -> Order {
        let equations = &self.axioms.equations;
        while let Some(&favourite) = self.favourites.next() {
            let order = match favourite {
                Favourite::AsWritten(kind) => self.solve(kind, equations, &[], work),
                Favourite::AnyWay(kind) => self.solve(kind, &[], equations, work),
                Favourite::Generated(spec) => Some(self.generated(spec)),
                Favourite::IfAsWritten(spec) => Some(self.generated(spec))
                    .filter(|order| equations.iter().all(|e| order.greater(&e.lhs, &e.rhs))),
            };
            if let Some(order) = order {
                return order;
            }
        }
        let mut precedence: Vec<Symbol> = self.axioms.signature.symbols().collect();
        self.rng.shuffle(&mut precedence);
        if self.rng.bool() {
            precedence.sort_by_key(|&symbol| self.axioms.signature.arity(symbol) == 0);
        }
        let spread = [1, 1, 3, 8][self.rng.usize(..4)];
        let weights = precedence.iter().map(|_| self.rng.u32(1..=spread)).collect();
        let (kind, empties) = (self.random_kind(), self.rng.bool());
        let mut parameters = Parameters { kind, precedence, weights };
        if empties {
            parameters.weights[self.rng.usize(..parameters.precedence.len())] = 0;
        }
        parameters.order(self.axioms)
    }

    fn generated(&self, spec: &str) -> Order {
        let strategy: Strategy = spec.parse().expect("the spec is valid");
        self.axioms.generate(&strategy, |generator| generator.order())
    }

    /// An ordering near that of one of `trials`, which are sorted best first.
    pub fn vary(&mut self, trials: &[Trial], work: &mut u64) -> Order {
        let parent = &trials[self.skewed(trials.len())];
        self.proposed += 1;
        // The solver may take about as long as the runs of the lowest rung do.
        if self.solver_work < self.proposed * 60_000
            && self.rng.bool()
            && let Some(order) = self.turn_one_round(parent, work)
        {
            return order;
        }
        let mut parameters = Parameters::of(&parent.order);
        for _ in 0..TRIES {
            parameters.change(&mut self.rng);
            let order = parameters.order(self.axioms);
            *work += 20 * parameters.precedence.len() as u64;
            let differs = |unit: &Unit| {
                *work += 2 * unit.equation.size() as u64;
                let result = self.comparer.compare(&order, &unit.equation.lhs, &unit.equation.rhs);
                result != unit.oriented.then_some(std::cmp::Ordering::Greater)
            };
            if parent.sample.iter().any(differs) {
                return order;
            }
        }
        self.fresh(work)
    }

    /// Asks the solver to reverse one rule of a run, or to orient one of its equations, while
    /// keeping the older rules and orienting as many of the rest as it can.
    fn turn_one_round(&mut self, parent: &Trial, work: &mut u64) -> Option<Order> {
        let sample = &parent.sample[..parent.sample.len().min(40)];
        let open: Vec<usize> = (0..sample.len()).filter(|&at| !sample[at].oriented).collect();
        let chosen = match open.is_empty() || self.rng.u32(..4) == 0 {
            true => self.rng.choice(0..sample.len())?,
            false => open[self.skewed(open.len())],
        };
        let Unit { equation, oriented, .. } = &sample[chosen];
        let mut required =
            vec![if *oriented || self.rng.bool() { equation.flipped() } else { equation.clone() }];
        let (kind, kept) = (self.random_kind(), self.rng.usize(..=chosen));
        let mut wanted = Vec::new();
        for (at, unit) in sample.iter().enumerate().filter(|&(at, _)| at != chosen) {
            let list = if at < kept && unit.oriented { &mut required } else { &mut wanted };
            list.push(unit.equation.clone());
        }
        self.solve(kind, &required, &wanted, work)
    }

    fn solve(
        &mut self,
        kind: OrderKind,
        required: &[Equation],
        wanted: &[Equation],
        work: &mut u64,
    ) -> Option<Order> {
        let mut room = MAX_CELLS;
        let mut fits = |equation: &&Equation| {
            let left =
                room.checked_sub(equation.size()).filter(|_| equation.size() <= MAX_EQUATION);
            left.inspect(|&left| room = left).is_some()
        };
        let required: Vec<Equation> = required.iter().filter(&mut fits).cloned().collect();
        let wanted: Vec<Equation> = wanted.iter().filter(&mut fits).cloned().collect();
        let cost = 5000 + 600 * (MAX_CELLS - room) as u64;
        (*work, self.solver_work) = (*work + cost, self.solver_work + cost);
        orient(&self.axioms.signature, kind, &required, &wanted, &self.axioms.deadline)
    }

    fn random_kind(&mut self) -> OrderKind {
        if self.rng.bool() { OrderKind::Kbo } else { OrderKind::Lpo }
    }

    /// A number below `bound`, most often a small one.
    fn skewed(&mut self, bound: usize) -> usize {
        self.rng.usize(..bound) * self.rng.usize(..=bound) / bound
    }
}

/// An ordering's parameters, which need not be admissible.
struct Parameters {
    kind: OrderKind,
    precedence: Vec<Symbol>,
    /// By symbol.
    weights: Vec<u32>,
}

impl Parameters {
    fn of(order: &Order) -> Parameters {
        let precedence = order.precedence();
        let weights = (0..precedence.len() as u32).map(|f| order.weight(Symbol(f))).collect();
        Parameters { kind: order.kind(), precedence, weights }
    }

    fn change(&mut self, rng: &mut Rng) {
        let count = self.precedence.len();
        let weight = &mut self.weights[rng.usize(..count)];
        match (self.kind, rng.u32(..10)) {
            (OrderKind::Kbo, 0) => self.kind = OrderKind::Lpo,
            (OrderKind::Lpo, 0) => self.kind = OrderKind::Kbo,
            (OrderKind::Kbo, 1..=2) => *weight = rng.u32(..2),
            (OrderKind::Kbo, 3..=6) => {
                *weight = rng.u32(*weight / 2..=(2 * *weight + 2).min(1 << 16))
            }
            _ => {
                let symbol = self.precedence.remove(rng.usize(..count));
                self.precedence.insert(rng.usize(..count), symbol);
            }
        }
    }

    /// The nearest admissible ordering.
    fn order(&self, axioms: &Axioms) -> Order {
        let (signature, mut precedence) = (&axioms.signature, self.precedence.clone());
        let is_weightless = |f: &Symbol| signature.arity(*f) == 1 && self.weights[f.index()] == 0;
        let top = precedence.iter().position(is_weightless).filter(|_| self.kind == OrderKind::Kbo);
        top.into_iter().for_each(|at| precedence[..=at].rotate_right(1));
        let weight = |f: Symbol| match signature.arity(f) > 1 || top.is_some() && f == precedence[0]
        {
            true => self.weights[f.index()],
            false => self.weights[f.index()].max(1),
        };
        let order = match self.kind {
            OrderKind::Kbo => Order::kbo(signature, &precedence, weight),
            OrderKind::Lpo => Order::lpo(signature, &precedence),
        };
        order.expect("the parameters have been made admissible")
    }
}
