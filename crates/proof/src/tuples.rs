//! Counting through tuples of elements.

use crate::Element;

/// Every tuple below the given sizes, in lexicographic order, which is the order of a table.
#[derive(Clone, Debug, Default)]
pub struct Tuples {
    low: Vec<Element>,
    high: Vec<Element>,
    current: Vec<Element>,
    started: bool,
    done: bool,
}

impl Tuples {
    pub fn new(sizes: &[u32]) -> Tuples {
        Tuples::between(vec![0; sizes.len()], sizes.to_vec())
    }

    fn between(low: Vec<Element>, high: Vec<Element>) -> Tuples {
        let done = low.iter().zip(&high).any(|(low, high)| low >= high);
        Tuples { current: low.clone(), low, high, started: false, done }
    }

    /// The tuples below `new` that are not below `old`, in blocks. `None` stands for no tuples,
    /// not even the empty one.
    pub fn added(old: Option<&[u32]>, new: &[u32]) -> Vec<Tuples> {
        let Some(old) = old else { return vec![Tuples::new(new)] };
        let with_first_new_element_at = |place: usize| {
            let mut low = vec![0; new.len()];
            low[place] = old[place];
            Tuples::between(low, [&old[..place], &new[place..]].concat())
        };
        (0..new.len()).map(with_first_new_element_at).filter(|block| !block.done).collect()
    }

    /// The tuple that [`advance`](Self::advance) gave last.
    pub fn current(&self) -> &[Element] {
        &self.current
    }

    /// The next tuple. It is lent, so this is not an `Iterator`.
    #[inline]
    pub fn advance(&mut self) -> Option<&[Element]> {
        if self.done {
            return None;
        }
        if !std::mem::replace(&mut self.started, true) {
            return Some(&self.current);
        }
        for place in (0..self.current.len()).rev() {
            self.current[place] += 1;
            if self.current[place] < self.high[place] {
                return Some(&self.current);
            }
            self.current[place] = self.low[place];
        }
        self.done = true;
        None
    }
}

/// The number of tuples below `sizes`, or `u64::MAX` if there are more.
pub fn count(sizes: impl IntoIterator<Item = u32>) -> u64 {
    sizes.into_iter().fold(1, |product, size| product.saturating_mul(size.into()))
}

/// The place of `tuple` in lexicographic order.
#[inline]
pub fn rank(sizes: &[u32], tuple: impl IntoIterator<Item = Element>) -> usize {
    sizes.iter().zip(tuple).fold(0, |rank, (&size, at)| rank * size as usize + at as usize)
}
