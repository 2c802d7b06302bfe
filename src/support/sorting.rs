//! A stable sort that is compiled once.
//!
//! The standard library compiles its whole sort again for each comparison, which is slow to build.
//! This one calls the comparison through a pointer, so it is for lists whose speed does not matter.

use std::cmp::Ordering;

pub(crate) fn sort_by<T>(list: &mut Vec<T>, compare: impl Fn(&T, &T) -> Ordering) {
    let order = sorted_indices(list.len(), &|left, right| {
        compare(&list[left], &list[right])
    });
    let mut items: Vec<Option<T>> = list.drain(..).map(Some).collect();
    list.extend(order.into_iter().filter_map(|index| items[index].take()));
}

pub(crate) fn sort_by_key<T, K: Ord>(list: &mut Vec<T>, key: impl Fn(&T) -> K) {
    sort_by(list, |left, right| key(left).cmp(&key(right)));
}

fn sorted_indices(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..len).collect();
    indices.sort_by(|&left, &right| compare(left, right));
    indices
}
