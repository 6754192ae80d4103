//! Whether some conditions hold an instance of each condition of an earlier goal.

use hashbrown::HashMap;
use unfail_term::{Equation, Matcher, TermExt};

use crate::preprocess::mix;

/// The search for a match gives up after so many tries.
const MAX_TRIES: u32 = 200;

/// A symbol with its place near the root. An instance of a condition has all of its features.
type Feature = u64;

/// Goals, each under one of its features and with a bit for each of the others.
#[derive(Default)]
pub(super) struct Subsumers(HashMap<Option<Feature>, Vec<(u128, Vec<Equation>)>>);

fn features(conditions: &[Equation]) -> Vec<Feature> {
    let mut features = Vec::new();
    let mut pending: Vec<_> =
        conditions.iter().flat_map(|it| [(1, &it.lhs[..], 0), (2, &it.rhs[..], 0)]).collect();
    while let Some((place, term, depth)) = pending.pop() {
        let Some(root) = term.root() else { continue };
        let feature = mix(place, root.0.into());
        features.push(feature);
        if depth < 3 {
            pending
                .extend(term.args().zip(0..).map(|(arg, at)| (mix(feature, at), arg, depth + 1)));
        }
    }
    features.sort_unstable();
    features.dedup();
    features
}

fn mask(features: &[Feature]) -> u128 {
    features.iter().fold(0, |mask, feature| mask | 1 << (feature % 128))
}

impl Subsumers {
    pub fn insert(&mut self, conditions: Vec<Equation>) {
        let features = features(&conditions);
        let rarest =
            features.iter().copied().min_by_key(|&it| self.0.get(&Some(it)).map_or(0, Vec::len));
        self.0.entry(rarest).or_default().push((mask(&features), conditions));
    }

    pub fn subsume(&self, conditions: &[Equation], work: &mut u64) -> bool {
        let features = features(conditions);
        let present = mask(&features);
        *work += 20 + 4 * features.len() as u64;
        features.into_iter().map(Some).chain([None]).filter_map(|it| self.0.get(&it)).any(|goals| {
            *work += goals.len() as u64 / 6;
            goals.iter().any(|(needed, goal)| {
                // A longer goal could subsume its own resolvents.
                needed & !present == 0 && goal.len() <= conditions.len() && {
                    let mut tries = MAX_TRIES;
                    let found = embeds(goal, conditions, &Matcher::default(), &mut tries);
                    *work += 4 + 3 * u64::from(MAX_TRIES - tries);
                    found
                }
            })
        })
    }
}

fn embeds<'a>(
    general: &[Equation],
    special: &'a [Equation],
    matcher: &Matcher<'a>,
    tries: &mut u32,
) -> bool {
    let Some((first, rest)) = general.split_first() else { return true };
    special.iter().filter(|it| it.sort == first.sort).any(|it| {
        let Some(left) = tries.checked_sub(1) else { return false };
        let mut matcher = matcher.clone();
        *tries = left;
        matcher.extend(&first.lhs, &it.lhs)
            && matcher.extend(&first.rhs, &it.rhs)
            && embeds(rest, special, &matcher, tries)
    })
}
