use std::cmp::Ordering::{self, Equal, Greater, Less};

use unfail_order::multiset::{Partition, dershowitz_manna};

const SIZE: usize = 4;
/// `below[x][y]` says x < y.
type Order = [[bool; SIZE]; SIZE];
type Counts = [usize; SIZE];

/// Every strict partial order on four elements.
fn orders() -> Vec<Order> {
    let all = (0..1u32 << 16)
        .map(|bits| std::array::from_fn(|x| std::array::from_fn(|y| bits >> (4 * x + y) & 1 == 1)));
    let triples = || (0..64).map(|n| (n / 16, n / 4 % 4, n % 4));
    all.filter(|o: &Order| {
        triples().all(|(x, y, z)| !o[x][x] && (o[x][z] || !(o[x][y] && o[y][z])))
    })
    .collect()
}

/// Every multiset with at most two copies of each element, and at most `most` in all.
fn multisets(most: usize) -> Vec<Counts> {
    let all = (0..81).map(|n| [n % 3, n / 3 % 3, n / 9 % 3, n / 27]);
    all.filter(|counts| counts.iter().sum::<usize>() <= most).collect()
}

fn list(counts: Counts) -> Vec<usize> {
    (0..SIZE).flat_map(|x| std::iter::repeat_n(x, counts[x])).collect()
}

fn comparing(below: &Order) -> impl Fn(&usize, &usize) -> Option<Ordering> + Copy {
    |&x, &y| {
        [(x == y, Equal), (below[x][y], Less), (below[y][x], Greater)]
            .iter()
            .find(|c| c.0)
            .map(|c| c.1)
    }
}

/// Definition 2.4: M = (N - X) + Y, where X is not empty and dominates Y.
fn by_replacement(below: &Order, all: &[Counts], m: Counts, n: Counts) -> bool {
    all.iter().any(|x| {
        let removable = (0..SIZE).all(|e| x[e] <= n[e] && n[e] - x[e] <= m[e]);
        let dominated =
            |y: usize| m[y] == n[y] - x[y] || (0..SIZE).any(|e| x[e] > 0 && below[y][e]);
        *x != [0; SIZE] && removable && (0..SIZE).all(dominated)
    })
}

/// Definition 2.5, of Huet and Oppen.
fn by_counts(below: &Order, m: Counts, n: Counts) -> bool {
    m != n && (0..SIZE).all(|y| m[y] <= n[y] || (0..SIZE).any(|x| below[y][x] && m[x] < n[x]))
}

#[test]
fn the_algorithm_agrees_with_both_definitions_on_every_order_of_four_elements() {
    let (orders, all) = (orders(), multisets(4));
    assert_eq!((orders.len(), all.len()), (219, 50));
    for below in &orders {
        for (&m, &n) in all.iter().flat_map(|m| all.iter().map(move |n| (m, n))) {
            let result = dershowitz_manna(&list(m), &list(n), comparing(below));
            assert_eq!(
                result == Some(Less),
                by_replacement(below, &all, m, n),
                "{below:?} {m:?} {n:?}"
            );
            assert_eq!(result == Some(Less), by_counts(below, m, n));
            assert_eq!(result == Some(Greater), by_counts(below, n, m));
            assert_eq!(result == Some(Equal), m == n);
        }
    }
}

/// Lemmas 3.4 and 3.8.
#[test]
fn both_partition_orderings_contain_that_of_dershowitz_and_manna() {
    let all = multisets(3);
    for below in &orders() {
        for (&m, &n) in all.iter().flat_map(|m| all.iter().map(move |n| (m, n))) {
            for partition in [Partition::Multisets, Partition::Sets]
                .into_iter()
                .filter(|_| by_counts(below, m, n))
            {
                assert_eq!(partition.compare(&list(m), &list(n), comparing(below)), Some(Less));
            }
        }
    }
}

/// The order on characters that these ascending chains give. They must be closed already.
fn chains(text: &'static str) -> impl Fn(&u8, &u8) -> Option<Ordering> + Copy {
    move |x, y| {
        let within = |chain: &str| Some(chain.find(*x as char)?.cmp(&chain.find(*y as char)?));
        if x == y { Some(Equal) } else { text.split(' ').find_map(within) }
    }
}

fn layers(partition: Partition, multiset: &[u8], order: &'static str) -> Vec<String> {
    let text = |mut layer: Vec<&u8>| {
        layer.sort();
        layer.into_iter().map(|&x| x as char).collect()
    };
    partition.layers(multiset, chains(order)).into_iter().map(text).collect()
}

#[test]
fn examples_3_1_and_3_5_have_these_layers() {
    assert_eq!(layers(Partition::Multisets, b"aa22b11", "ab 12"), ["22b", "11aa"]);
    assert_eq!(layers(Partition::Sets, b"aa22b11", "ab 12"), ["2b", "2a", "1a", "1"]);
    // The multiset of figure 1.
    let figure = "eca fca fda fdb";
    assert_eq!(layers(Partition::Multisets, b"aabbbccdeff", figure), ["aabbb", "ccd", "eff"]);
}

#[test]
fn example_3_3_is_beyond_dershowitz_and_manna_and_is_reversed_by_a_larger_order() {
    assert_eq!(dershowitz_manna(b"1ab", b"11b", chains("ab")), None);
    assert_eq!(Partition::Multisets.compare(b"1ab", b"11b", chains("ab")), Some(Less));
    assert_eq!(Partition::Multisets.compare(b"1ab", b"11b", chains("1ab")), Some(Greater));
}

#[test]
fn example_3_7_is_beyond_dershowitz_and_manna_and_is_reversed_by_a_larger_order() {
    assert_eq!(dershowitz_manna(b"bb", b"ab", chains("")), None);
    assert_eq!(Partition::Sets.compare(b"bb", b"ab", chains("")), Some(Less));
    assert_eq!(Partition::Sets.compare(b"bb", b"ab", chains("ab")), Some(Greater));
}

#[test]
fn neither_partition_ordering_contains_the_other() {
    assert_eq!(Partition::Sets.compare(b"1ab", b"11b", chains("ab")), None);
    assert_eq!(Partition::Sets.compare(b"bb", b"1b", chains("ab")), Some(Less));
    assert_eq!(Partition::Multisets.compare(b"bb", b"1b", chains("ab")), None);
}
