//! Whether some renaming of the elements makes the tables smaller, read in the layout's order.
//!
//! Only the least tables of each isomorphism class are kept, and partial tables go as soon as a
//! renaming beats them: Read's and Faradžev's orderly generation. The renaming is built as the
//! comparison needs it. A value without a label takes the least that is free, so only arguments
//! branch, and automorphisms cut those branches as in McKay's nauty.

use unfail_logic::Interrupted;
use unfail_term::{Deadline, Sort};

use super::layout::{Entry, Layout, Place, Set, UNKNOWN, up_to};
use crate::Element;

const NONE: u32 = u32::MAX;

/// Some of the automorphisms that have been found, a bit for each.
type Automorphisms = u128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// A renaming makes the tables smaller, however they are filled.
    Beaten,
    /// None is known to. For full tables, none does.
    Unbeaten,
    /// None does, however they are filled.
    Rigid,
    Interrupted,
}

/// How the search among the renamings that extend the present one ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Finding {
    Nothing,
    Smaller,
    Automorphism,
    OutOfWork,
}

/// The tables in question.
pub(super) struct Subject<'a> {
    pub layout: &'a Layout,
    pub values: &'a [Element],
    /// How many entries at the start of the order are filled.
    pub filled: usize,
    pub deadline: &'a Deadline,
}

#[derive(Default)]
pub(super) struct Minimality {
    /// Values that entries are confined to, since any other would let a renaming win.
    pub restrictions: Vec<(Place, Set)>,
    pub work: u64,
    /// By point: the label of each element, and the element of each label.
    labels: Vec<Element>,
    elements: Vec<Element>,
    /// How many labels each sort has given out. They are always the least.
    given: Vec<u32>,
    /// The sort of each label, in the order in which they were given.
    trail: Vec<Sort>,
    /// By point: the automorphisms that fix it, and those with a lesser point in its cycle.
    fixing: Vec<Automorphisms>,
    lowering: Vec<Automorphisms>,
    automorphisms: u32,
    /// By point: a lesser point of its orbit, or else itself.
    orbits: Vec<u32>,
    /// Whether a renaming that moves something may yet win.
    is_open: bool,
    next_look: u64,
}

impl Minimality {
    /// For partial tables the test only saves time, so it gives up when it takes too long.
    pub fn test(&mut self, subject: &Subject) -> Verdict {
        let layout = subject.layout;
        let points = layout.sizes.iter().sum::<u32>();
        for by_point in [&mut self.labels, &mut self.elements] {
            by_point.clear();
            by_point.resize(points as usize, NONE);
        }
        for by_point in [&mut self.fixing, &mut self.lowering] {
            by_point.clear();
            by_point.resize(points as usize, 0);
        }
        self.orbits.clear();
        self.orbits.extend(0..points);
        self.given.clear();
        self.given.resize(layout.sizes.len(), 0);
        self.trail.clear();
        for (sort, _) in (0..).map(Sort).zip(&layout.is_movable).filter(|(_, movable)| !**movable) {
            (0..layout.sizes[sort.index()]).for_each(|element| self.give(layout, sort, element));
        }
        self.restrictions.clear();
        (self.automorphisms, self.is_open) = (0, false);
        self.next_look = self.work + 20_000 + 50 * layout.order.len() as u64;
        match self.compare(subject, 0, None) {
            Finding::Smaller => Verdict::Beaten,
            Finding::OutOfWork if subject.filled == layout.order.len() => Verdict::Interrupted,
            Finding::Nothing if !self.is_open => Verdict::Rigid,
            _ => Verdict::Unbeaten,
        }
    }

    /// The least renaming of full tables.
    pub fn least(
        layout: &Layout,
        mut values: Vec<Element>,
        deadline: &Deadline,
    ) -> Result<Vec<Element>, Interrupted> {
        let (mut minimality, filled) = (Minimality::default(), layout.order.len());
        while !deadline.expired() {
            match minimality.test(&Subject { layout, values: &values, filled, deadline }) {
                Verdict::Beaten => minimality.complete(layout),
                Verdict::Interrupted => break,
                Verdict::Unbeaten | Verdict::Rigid => return Ok(values),
            }
            let old = values.clone();
            for entry in &layout.order {
                values[entry.place as usize] = minimality.renamed(layout, entry, &old);
            }
        }
        Err(Interrupted)
    }

    #[inline]
    fn give(&mut self, layout: &Layout, sort: Sort, element: Element) {
        let (start, label) = (layout.starts[sort.index()], self.given[sort.index()]);
        self.labels[(start + element) as usize] = label;
        self.elements[(start + label) as usize] = element;
        self.given[sort.index()] += 1;
        self.trail.push(sort);
    }

    #[inline]
    fn take_back(&mut self, layout: &Layout, mark: usize) {
        for sort in self.trail.drain(mark..) {
            self.given[sort.index()] -= 1;
            let start = layout.starts[sort.index()];
            let label = (start + self.given[sort.index()]) as usize;
            self.labels[(start + self.elements[label]) as usize] = NONE;
            self.elements[label] = NONE;
        }
    }

    /// The place of the entry that the renaming takes to `entry`, or the sort of a label that it
    /// has yet to give.
    #[inline]
    fn source(&self, layout: &Layout, entry: &Entry) -> Result<Place, Sort> {
        layout.arguments(entry).iter().try_fold(entry.offset, |place, argument| {
            match self.elements[argument.point as usize] {
                NONE => Err(argument.sort),
                element => Ok(place + element * argument.stride),
            }
        })
    }

    /// Compares the renamed tables with the tables, from position `from` of the order on. `usable`
    /// are the automorphisms that fix each labelled element, or `None` while nothing has moved.
    fn compare(&mut self, of: &Subject, from: usize, usable: Option<Automorphisms>) -> Finding {
        let layout = of.layout;
        for (at, entry) in (from..).zip(&layout.order[from..]) {
            self.work += 1;
            let source = match self.source(layout, entry) {
                Ok(source) => source,
                Err(sort) => return self.branch(of, at, sort, usable),
            };
            let (value, own) = (of.values[source as usize], of.values[entry.place as usize]);
            let free = self.given[entry.sort.index()];
            let label = match value {
                UNKNOWN => free,
                _ => free.min(self.labels[(entry.start + value) as usize]),
            };
            if at == of.filled {
                self.restrictions.push((entry.place, up_to(label)));
                break;
            } else if value == UNKNOWN && label >= own {
                let lesser = &self.elements[entry.start as usize..][..own as usize];
                let allowed = lesser.iter().fold(Set::MAX, |set, element| set & !(1 << element));
                self.restrictions.extend((own > 0).then_some((source, allowed)));
                self.is_open = true;
                return Finding::Nothing;
            } else if label > own {
                return Finding::Nothing;
            } else if label == free && value != UNKNOWN {
                self.give(layout, entry.sort, value);
            }
            if label < own {
                return Finding::Smaller;
            }
        }
        self.is_open |= usable.is_some() || self.trail.len() < self.labels.len();
        if usable.is_none() {
            return Finding::Nothing;
        }
        self.complete(layout);
        let differs = |entry: &Entry| {
            let own = of.values[entry.place as usize];
            own != UNKNOWN && self.renamed(layout, entry, of.values) != own
        };
        let rest = &layout.order[of.filled..];
        let difference = rest.iter().position(differs);
        self.work += (self.labels.len() + difference.unwrap_or(rest.len()) / 2) as u64;
        if difference.is_some() {
            return Finding::Nothing;
        }
        self.record(layout);
        Finding::Automorphism
    }

    /// Tries the next label of `sort` on each element that has none.
    fn branch(
        &mut self,
        of: &Subject,
        at: usize,
        sort: Sort,
        usable: Option<Automorphisms>,
    ) -> Finding {
        if self.work >= self.next_look {
            if of.filled < of.layout.order.len() || of.deadline.expired() {
                return Finding::OutOfWork;
            }
            self.next_look = self.work + 100_000;
        }
        let (start, label) = (of.layout.starts[sort.index()], self.given[sort.index()]);
        let mark = self.trail.len();
        for element in 0..of.layout.sizes[sort.index()] {
            let point = (start + element) as usize;
            let is_covered = match usable {
                None => self.orbits[point] != point as u32,
                Some(usable) => usable & self.lowering[point] != 0,
            };
            if self.labels[point] != NONE || is_covered {
                continue;
            }
            let narrowed = match usable {
                None if element == label => None,
                _ => Some(usable.unwrap_or(Automorphisms::MAX) & self.fixing[point]),
            };
            self.give(of.layout, sort, element);
            match self.compare(of, at, narrowed) {
                Finding::Nothing => {}
                // What is left below this choice mirrors what lay below the identity.
                Finding::Automorphism if usable.is_none() => {}
                finding => return finding,
            }
            self.take_back(of.layout, mark);
        }
        Finding::Nothing
    }

    /// Gives out the remaining labels, each to the element of its own number if that is free.
    fn complete(&mut self, layout: &Layout) {
        for (index, (&start, &size)) in layout.starts.iter().zip(&layout.sizes).enumerate() {
            for label in self.given[index]..size {
                let mut element = label;
                // Otherwise it closes the chain that starts there.
                while let Some(&next) =
                    self.labels.get((start + element) as usize).filter(|&&next| next != NONE)
                {
                    element = next;
                }
                self.give(layout, Sort(index as u32), element);
            }
        }
    }

    /// The value of `entry` after a renaming that is complete.
    #[inline]
    fn renamed(&self, layout: &Layout, entry: &Entry, values: &[Element]) -> Element {
        match self.source(layout, entry).map_or(UNKNOWN, |source| values[source as usize]) {
            UNKNOWN => UNKNOWN,
            value => self.labels[(entry.start + value) as usize],
        }
    }

    /// Notes that the renaming is an automorphism.
    fn record(&mut self, layout: &Layout) {
        let bit = Automorphisms::checked_shl(1, self.automorphisms).unwrap_or(0);
        self.automorphisms += 1;
        for (&start, &size) in layout.starts.iter().zip(&layout.sizes) {
            for point in start..start + size {
                let next = |point: u32| start + self.labels[point as usize];
                let mut other = next(point);
                if other == point {
                    self.fixing[point as usize] |= bit;
                    continue;
                }
                while other > point {
                    other = next(other);
                }
                if other < point {
                    self.lowering[point as usize] |= bit;
                    let [a, b] = [point, other].map(|mut point| {
                        while self.orbits[point as usize] != point {
                            point = self.orbits[point as usize];
                        }
                        point
                    });
                    self.orbits[a.max(b) as usize] = a.min(b);
                }
            }
        }
    }
}
