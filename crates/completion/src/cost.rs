//! What each action costs, in ticks. The figures were fitted to the time that the actions take.
//!
//! Budgets and housekeeping go by counted work, so a change here changes the search.

/// A fixed part, and a part for each of the things that the comment names.
#[derive(Clone, Copy)]
pub(crate) struct Cost(pub u64, pub u64);

/// This many ticks make a unit of work, which takes about 10 ns.
pub(crate) const TICKS_PER_UNIT: u64 = 2;

// The loop.
pub(crate) const STEP: Cost = Cost(50, 0);
pub(crate) const SELECT: Cost = Cost(100, 0);
pub(crate) const KEEP: Cost = Cost(600, 80); // cell
pub(crate) const NETWORK: Cost = Cost(900, 50); // cell
pub(crate) const MATCH_GOAL: Cost = Cost(6, 0);
pub(crate) const CHECKER: Cost = Cost(0, 1); // tick of its own

// Rewriting.
pub(crate) const SIMPLIFY: Cost = Cost(100, 2); // cell
pub(crate) const REWRITE: Cost = Cost(0, 2); // node of a tree, cell compared, or instruction
pub(crate) const FIND_INSTANCES: Cost = Cost(200, 1); // two entries of the index
pub(crate) const TRY_INSTANCE: Cost = Cost(12, 0);
pub(crate) const TRY_SUBSUMING: Cost = Cost(48, 0);
pub(crate) const COPY: Cost = Cost(400, 40); // cell

// Overlaps.
pub(crate) const GIVE: Cost = Cost(0, 100); // subterm
pub(crate) const FIND_OVERLAPS: Cost = Cost(50, 1); // two entries of the index
pub(crate) const TAKE_BATCH: Cost = Cost(40, 4); // overlap
pub(crate) const STORE_BATCH: Cost = Cost(60, 12); // pair
pub(crate) const UNIFY: Cost = Cost(20, 0);
pub(crate) const BUILD_REDEX: Cost = Cost(20, 3); // cell
pub(crate) const COMPARE: Cost = Cost(0, 4); // cell
pub(crate) const ESTIMATE: Cost = Cost(20, 0);
pub(crate) const COMPILE_PAIR: Cost = Cost(40, 3); // cell
pub(crate) const SCORE: Cost = Cost(20, 2); // cell
pub(crate) const BUILD_PAIR: Cost = Cost(200, 4); // cell

// Redundancy.
pub(crate) const JOIN: Cost = Cost(40, 2); // cell
pub(crate) const STEP_BELOW_PEAK: Cost = Cost(60, 4); // cell
pub(crate) const RECORD_JOINABLE: Cost = Cost(0, 40); // cell
pub(crate) const RETEST: Cost = Cost(2, 0);

// Conditions and goals.
pub(crate) const UNIFY_CONDITIONS: Cost = Cost(60, 0);
pub(crate) const ARRANGE: Cost = Cost(200, 10); // cell
pub(crate) const RANK_RULES: Cost = Cost(0, 10); // clause ever kept
pub(crate) const TAKE_REDUCT: Cost = Cost(100, 4); // cell
pub(crate) const ADD_REDUCT: Cost = Cost(60, 2); // cell

// Sums.
pub(crate) const SCORE_SUM: Cost = Cost(40, 4); // cell times summand
pub(crate) const READ_SUM: Cost = Cost(200, 6); // cell times summand
pub(crate) const APPLY_LAW: Cost = Cost(60, 2); // cell
pub(crate) const TRANSPOSE: Cost = Cost(400, 0);

// Hints.
pub(crate) const FIND_HINT: Cost = Cost(20, 3); // cell
pub(crate) const INDEX_HINT: Cost = Cost(100, 15); // cell
