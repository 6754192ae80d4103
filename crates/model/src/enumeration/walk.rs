//! A depth-first walk through the partial tables that are the least of their kind.

use unfail_logic::Interrupted;
use unfail_term::Deadline;

use super::law::Law;
use super::layout::{Layout, Place, Set, UNKNOWN};
use super::minimality::{Minimality, Subject, Verdict};
use super::propagation::{Mark, Tables};
use crate::Model;

/// A part of the tree: the values to try at each of the first choices. What is chosen next depends
/// on the earlier values alone, so any walk can follow it.
pub(super) type Branch = Vec<Set>;

struct Choice {
    place: Place,
    taken: Set,
    left: Set,
    mark: Mark,
    /// How many entries at the start of the order were filled.
    filled: usize,
    /// Whether all tables below are the least of their kind.
    is_rigid: bool,
}

#[derive(Default)]
pub(super) struct Walk {
    /// Set up with the first branch.
    tables: Option<(Tables, Mark)>,
    minimality: Minimality,
    branch: Branch,
    is_at_root: bool,
    choices: Vec<Choice>,
}

impl Walk {
    pub fn start(&mut self, branch: Branch) {
        (self.branch, self.is_at_root) = (branch, true);
    }

    pub fn is_idle(&self) -> bool {
        !self.is_at_root && self.choices.is_empty()
    }

    pub fn work(&self) -> u64 {
        self.minimality.work + self.tables.as_ref().map_or(0, |(tables, _)| tables.work)
    }

    /// Gives away the untried values nearest to the root.
    pub fn split(&mut self) -> Option<Branch> {
        let (_, above) = self.choices.split_last_mut()?;
        let depth = above.iter().position(|choice| choice.left != 0)?;
        let left = std::mem::take(&mut above[depth].left);
        Some(above[..depth].iter().map(|choice| choice.taken).chain([left]).collect())
    }

    /// Goes on until the tables are full, the branch ends, or `quantum` more work is done.
    pub fn advance(
        &mut self,
        (layout, laws): (&Layout, &[Law]),
        quantum: u64,
        deadline: &Deadline,
    ) -> Result<Option<Model>, Interrupted> {
        if self.tables.is_none() {
            self.tables = Tables::new(layout, laws, deadline)?.map(|tables| {
                let root = tables.mark();
                (tables, root)
            });
        }
        let limit = self.work() + quantum;
        let Some((tables, root)) = &mut self.tables else {
            self.is_at_root = false;
            return Ok(None);
        };
        'nodes: while tables.work + self.minimality.work < limit {
            let (mut filled, mut is_rigid) = (0, false);
            if std::mem::take(&mut self.is_at_root) {
                tables.undo(*root);
            } else {
                while self.choices.pop_if(|choice| choice.left == 0).is_some() {}
                let Some(choice) = self.choices.last_mut() else { break };
                choice.taken = choice.left & choice.left.wrapping_neg();
                choice.left ^= choice.taken;
                (filled, is_rigid) = (choice.filled, choice.is_rigid);
                tables.undo(choice.mark);
                tables.work += 10;
                let chosen = tables.restrict(choice.place, choice.taken);
                if chosen.and_then(|()| tables.propagate(layout, laws)).is_err() {
                    continue;
                }
            }
            // The test can fill the next entry, and must then be made again.
            let first_empty = loop {
                let is_filled =
                    |at: usize| tables.values[layout.order[at].place as usize] != UNKNOWN;
                while filled < layout.order.len() && is_filled(filled) {
                    filled += 1;
                }
                let next = layout.order.get(filled).map(|entry| entry.place);
                if is_rigid {
                    break next;
                }
                let subject = Subject { layout, values: &tables.values, filled, deadline };
                match self.minimality.test(&subject) {
                    Verdict::Beaten => continue 'nodes,
                    Verdict::Interrupted => return Err(Interrupted),
                    Verdict::Rigid => is_rigid = true,
                    Verdict::Unbeaten => {}
                }
                let mut restrictions = self.minimality.restrictions.iter();
                let restricted = restrictions.try_for_each(|&(at, set)| tables.restrict(at, set));
                if restricted.and_then(|()| tables.propagate(layout, laws)).is_err() {
                    continue 'nodes;
                } else if next.is_none_or(|place| tables.values[place as usize] == UNKNOWN) {
                    break next;
                } else if deadline.expired() {
                    return Err(Interrupted);
                }
            };
            let Some(mut place) = first_empty else {
                return Ok(Some(layout.model(&tables.values)));
            };
            if is_rigid {
                place = tightest(layout, filled, tables).unwrap_or(place);
            }
            let wanted = self.branch.get(self.choices.len()).unwrap_or(&Set::MAX);
            let (left, mark) = (tables.domains[place as usize] & wanted, tables.mark());
            self.choices.push(Choice { place, taken: 0, left, mark, filled, is_rigid });
        }
        Ok(None)
    }
}

/// The empty entry with the fewest values. With no symmetry left to break, any may come next.
fn tightest(layout: &Layout, filled: usize, tables: &mut Tables) -> Option<Place> {
    let places = layout.order[filled..].iter().map(|entry| entry.place);
    tables.work += places.len() as u64 / 4;
    (places.filter(|&place| tables.values[place as usize] == UNKNOWN))
        .min_by_key(|&place| tables.domains[place as usize].count_ones())
}
