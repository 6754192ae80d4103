//! Internal to Unfail: reduction orderings.
