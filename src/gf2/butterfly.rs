//! Transforms of tables indexed by syndromes, which act on pairs of entries.
//!
//! Pairs are taken in one order, and without fused multiplication, on every CPU. So floats come
//! out the same everywhere.

use std::ops::{Add, Mul, Sub};

use fearless_simd::prelude::*;

use super::simd::{InstructionSet, dispatch, exchange_indices};
use crate::support::parallel;

/// Tables up to this size are transformed in one go, within the first-level cache.
const LEAF_BYTES: usize = 1 << 14;

/// Tables from this size on are shared among threads, in tasks of [`TASK_LEN`] entries.
const PARALLEL_BYTES: usize = 1 << 23;
const TASK_LEN: usize = 1 << 14;

/// A number, or a vector of numbers.
pub(crate) trait Arithmetic<T>:
    Copy + Add<Output = Self> + Add<T, Output = Self> + Sub<Output = Self> + Mul<T, Output = Self>
{
}

impl<T, V: Copy + Add<Output = V> + Add<T, Output = V> + Sub<Output = V> + Mul<T, Output = V>>
    Arithmetic<T> for V
{
}

/// A number that has a vector type.
pub(crate) trait Entry: Arithmetic<Self> + Send + Sync {
    type Vector<S: Simd>: SimdBase<S, Element = Self, ByteVector = S::u8s> + Arithmetic<Self>;
}

macro_rules! entries {
    ($($number:ty => $vector:ident),*) => {
        $(impl Entry for $number { type Vector<S: Simd> = S::$vector; })*
    };
}
entries!(i8 => i8s, i16 => i16s, i32 => i32s, i64 => i64s, f32 => f32s, f64 => f64s);

/// What happens to one pair of entries.
pub(crate) trait Butterfly<T>: Copy + Send + Sync {
    fn apply<V: Arithmetic<T>>(self, low: V, high: V) -> (V, V);
}

/// Sum and difference: over all bits, the Walsh-Hadamard transform.
#[derive(Clone, Copy)]
pub(crate) struct Hadamard;

impl<T> Butterfly<T> for Hadamard {
    #[inline(always)]
    fn apply<V: Arithmetic<T>>(self, low: V, high: V) -> (V, V) {
        (low + high, low - high)
    }
}

/// One noisy bit: the share `flip` of each entry's mass moves to the other.
#[derive(Clone, Copy)]
pub(crate) struct Mix<T> {
    pub(crate) keep: T,
    pub(crate) flip: T,
}

impl<T: Entry> Butterfly<T> for Mix<T> {
    #[inline(always)]
    fn apply<V: Arithmetic<T>>(self, low: V, high: V) -> (V, V) {
        (
            low * self.keep + high * self.flip,
            high * self.keep + low * self.flip,
        )
    }
}

/// Applies `butterfly` along each bit of the index, from the lowest. The length is a power of 2.
pub(crate) fn transform<T: Entry>(
    instruction_set: InstructionSet,
    table: &mut [T],
    butterfly: impl Butterfly<T>,
) {
    let leaf =
        |leaf: &mut [T]| dispatch!(instruction_set, simd => transform_leaf(simd, leaf, butterfly));
    in_eighths(
        instruction_set,
        table,
        butterfly,
        LEAF_BYTES / size_of::<T>(),
        &leaf,
    );
}

/// [`transform`] along only those bits of the index that number rows of `row_len` entries. A row
/// must fill the widest vector.
pub(crate) fn transform_columns<T: Entry>(
    instruction_set: InstructionSet,
    table: &mut [T],
    row_len: usize,
    butterfly: impl Butterfly<T>,
) {
    let leaf = |leaf: &mut [T]| dispatch!(instruction_set, simd => combine_rows(simd, leaf, row_len, butterfly));
    let leaf_len = (LEAF_BYTES / size_of::<T>()).max(4 * row_len);
    in_eighths(instruction_set, table, butterfly, leaf_len, &leaf);
}

/// Transforms each eighth of `table`, down to parts of at most `leaf_len`, and then combines them.
fn in_eighths<T: Entry>(
    instruction_set: InstructionSet,
    table: &mut [T],
    butterfly: impl Butterfly<T>,
    leaf_len: usize,
    leaf: &(dyn Fn(&mut [T]) + Sync),
) {
    if table.len() <= leaf_len {
        return leaf(table);
    }
    let part_len = table.len() / 8;
    let descend = |part: &mut [T]| in_eighths(instruction_set, part, butterfly, leaf_len, leaf);
    let finish = |parts| dispatch!(instruction_set, simd => combine_eight(simd, parts, butterfly));
    if size_of_val(table) < PARALLEL_BYTES {
        table.chunks_mut(part_len).for_each(descend);
        return finish(eighths(table));
    }
    parallel::for_each(table.chunks_mut(part_len), descend);
    parallel::for_each(strips(table).into_iter(), finish);
}

/// Cuts `table` into tasks, each with the same stretch of every eighth.
fn strips<T>(table: &mut [T]) -> Vec<[&mut [T]; 8]> {
    let mut strips = Vec::new();
    strips.resize_with(table.len() / 8 / TASK_LEN, <[&mut [T]; 8]>::default);
    let count = strips.len();
    for (index, stretch) in table.chunks_mut(TASK_LEN).enumerate() {
        strips[index % count][index / count] = stretch;
    }
    strips
}

/// Applies `mix` to each pair of entries whose indices differ by `offset`, bitwise.
pub(crate) fn mix_pairs<T: Entry>(
    instruction_set: InstructionSet,
    table: &mut [T],
    offset: usize,
    mix: Mix<T>,
) {
    if offset == 0 {
        return;
    }
    let is_large = size_of_val(table) >= PARALLEL_BYTES;
    if !is_large || offset < TASK_LEN {
        let within = |tile: &mut [T]| dispatch!(instruction_set, simd => mix_within(simd, tile, offset, mix));
        return if is_large {
            parallel::for_each(table.chunks_mut(TASK_LEN), within)
        } else {
            within(table)
        };
    }
    let mut tiles: Vec<_> = table.chunks_mut(TASK_LEN).map(Some).collect();
    let indices = 0..tiles.len();
    let pair = |index: usize| {
        tiles[index]
            .take()
            .zip(tiles[index ^ (offset / TASK_LEN)].take())
    };
    parallel::for_each(indices.filter_map(pair), |(low, high)| {
        dispatch!(instruction_set, simd => mix_across(simd, low, high, offset % TASK_LEN, mix));
    });
}

#[inline(always)]
fn halves<T>(table: &mut [T]) -> [&mut [T]; 2] {
    let (low, high) = table.split_at_mut(table.len() / 2);
    let len = low.len();
    [low, &mut high[..len]]
}

#[inline(always)]
fn quarters<T>(table: &mut [T]) -> [&mut [T]; 4] {
    let [low, high] = halves(table);
    let ([a, b], [c, d]) = (halves(low), halves(high));
    [a, b, c, d]
}

#[inline(always)]
fn eighths<T>(table: &mut [T]) -> [&mut [T]; 8] {
    let [low, high] = halves(table);
    let ([a, b, c, d], [e, f, g, h]) = (quarters(low), quarters(high));
    [a, b, c, d, e, f, g, h]
}

#[inline(always)]
fn transform_leaf<S: Simd, T: Entry>(simd: S, table: &mut [T], butterfly: impl Butterfly<T>) {
    let lanes = T::Vector::<S>::LEN;
    if table.len() < 2 * lanes {
        for bit in 0..table.len().ilog2() {
            pair_singly(table, 1 << bit, butterfly);
        }
        return;
    }
    for pair in table.chunks_exact_mut(2 * lanes) {
        let (first, second) = pair.split_at_mut(lanes);
        let mut vectors = (
            T::Vector::<S>::from_slice(simd, first),
            T::Vector::<S>::from_slice(simd, second),
        );
        // Each round moves one bit of the lane's number out, to tell the two vectors apart.
        for bit in 0..lanes.ilog2() {
            let (low, high) = if const { S::u8s::LEN == 32 } {
                exchange(simd, vectors, size_of::<T>() << bit)
            } else {
                vectors.0.deinterleave(vectors.1)
            };
            vectors = butterfly.apply(low, high);
        }
        // One more round puts the bits back in order.
        vectors = vectors.0.deinterleave(vectors.1);
        vectors.0.store_slice(first);
        vectors.1.store_slice(second);
    }
    combine_rows(simd, table, lanes, butterfly);
}

/// Cuts two vectors into pieces of `piece_len` bytes, and swaps the odd pieces of the first with the
/// even pieces of the second. On AVX2, which is slow to move lanes between a vector's halves, this
/// is cheaper than to deinterleave.
#[inline(always)]
fn exchange<S: Simd, V: SimdBase<S, ByteVector = S::u8s>>(
    simd: S,
    (first, second): (V, V),
    piece_len: usize,
) -> (V, V) {
    let (first, second) = (first.to_bytes(), second.to_bytes());
    let neighbours = exchange_indices(simd, piece_len);
    let is_odd = (neighbours & piece_len as u8).simd_eq(0);
    (
        V::from_bytes(is_odd.select(second.swizzle_dyn(neighbours), first)),
        V::from_bytes(is_odd.select(second, first.swizzle_dyn(neighbours))),
    )
}

/// Applies the butterflies between rows, three bits of their number in each pass where it can.
#[inline(always)]
fn combine_rows<S: Simd, T: Entry>(
    simd: S,
    table: &mut [T],
    mut row_len: usize,
    butterfly: impl Butterfly<T>,
) {
    while 8 * row_len <= table.len() {
        row_len *= 8;
        for rows in table.chunks_exact_mut(row_len) {
            combine_eight(simd, eighths(rows), butterfly);
        }
    }
    match table.len() / row_len {
        4 => combine_four(simd, quarters(table), butterfly),
        2 => combine_two(simd, halves(table), butterfly),
        _ => {}
    }
}

/// Defines a function that applies butterflies between the named parts, in the order of the pairs.
/// It loads and stores each entry once.
macro_rules! combine {
    ($name:ident, $count:literal, [$($part:ident),*], $(($low:ident, $high:ident)),*) => {
        #[inline(always)]
        fn $name<S: Simd, T: Entry>(simd: S, parts: [&mut [T]; $count], butterfly: impl Butterfly<T>) {
            let (lanes, len) = (T::Vector::<S>::LEN, parts[0].len());
            let [$($part),*] = parts;
            $(let $part = &mut $part[..len];)*
            for index in 0..len / lanes {
                $(let $part = &mut $part[index * lanes..][..lanes];)*
                $(let mut $part = (T::Vector::<S>::from_slice(simd, $part), $part);)*
                $(($low.0, $high.0) = butterfly.apply($low.0, $high.0);)*
                $($part.0.store_slice($part.1);)*
            }
        }
    };
}
combine! { combine_two, 2, [a, b], (a, b) }
combine! { combine_four, 4, [a, b, c, d], (a, b), (c, d), (a, c), (b, d) }
combine! {
    combine_eight, 8, [a, b, c, d, e, f, g, h],
    (a, b), (c, d), (e, f), (g, h),
    (a, c), (b, d), (e, g), (f, h),
    (a, e), (b, f), (c, g), (d, h)
}

#[inline(never)]
fn pair_singly<T: Entry>(table: &mut [T], offset: usize, butterfly: impl Butterfly<T>) {
    for low in (0..table.len()).filter(|&low| low < low ^ offset) {
        (table[low], table[low ^ offset]) = butterfly.apply(table[low], table[low ^ offset]);
    }
}

#[inline(always)]
fn mix_within<S: Simd, T: Entry>(simd: S, table: &mut [T], offset: usize, mix: Mix<T>) {
    let lanes = T::Vector::<S>::LEN;
    if table.len() < lanes {
        pair_singly(table, offset, mix);
    } else if offset < lanes {
        let bytes: S::u8s = exchange_indices(simd, offset * size_of::<T>());
        for entries in table.chunks_exact_mut(lanes) {
            let vector = T::Vector::<S>::from_slice(simd, entries);
            mix.apply(vector, vector.swizzle_dyn(bytes))
                .0
                .store_slice(entries);
        }
    } else {
        let half = 1 << offset.ilog2();
        for group in table.chunks_exact_mut(2 * half) {
            let (low, high) = group.split_at_mut(half);
            mix_across(simd, low, high, offset - half, mix);
        }
    }
}

/// Mixes `low[i]` with `high[i ^ offset]`.
#[inline(always)]
fn mix_across<S: Simd, T: Entry>(
    simd: S,
    low: &mut [T],
    high: &mut [T],
    offset: usize,
    mix: Mix<T>,
) {
    let lanes = T::Vector::<S>::LEN;
    let bytes: S::u8s = exchange_indices(simd, offset % lanes * size_of::<T>());
    for (index, first) in low.chunks_exact_mut(lanes).enumerate() {
        let second = &mut high[(index ^ (offset / lanes)) * lanes..][..lanes];
        let partner = T::Vector::<S>::from_slice(simd, second).swizzle_dyn(bytes);
        let mixed = mix.apply(T::Vector::<S>::from_slice(simd, first), partner);
        mixed.0.store_slice(first);
        mixed.1.swizzle_dyn(bytes).store_slice(second);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From one entry, through the leaves, to tables that are shared among threads.
    const INDEX_BITS: [u32; 8] = [0, 1, 3, 4, 5, 9, 13, 20];

    fn table(bits: u32) -> impl Iterator<Item = i32> {
        (0..1_u32 << bits).map(|index| (index.wrapping_mul(0x9e37_79b9) >> 24) as i32)
    }

    #[test]
    fn the_transform_is_its_definition_on_every_instruction_set() {
        for (bits, instruction_set) in INDEX_BITS.into_iter().flat_map(|bits| {
            InstructionSet::every()
                .into_iter()
                .map(move |instruction_set| (bits, instruction_set))
        }) {
            let (mut narrow, mut wide): (Vec<i32>, Vec<i64>) =
                table(bits).map(|entry| (entry, i64::from(entry))).unzip();
            transform(instruction_set, &mut narrow, Hadamard);
            transform(instruction_set, &mut wide, Hadamard);
            assert!(narrow.iter().map(|&entry| i64::from(entry)).eq(wide));
            for index in (0..1_u32 << bits).step_by((1 << bits) / 23 + 1) {
                let signed = |(entry, other): (i32, u32)| {
                    if (index & other).count_ones() % 2 == 0 {
                        entry
                    } else {
                        -entry
                    }
                };
                assert_eq!(
                    narrow[index as usize],
                    table(bits).zip(0..).map(signed).sum::<i32>()
                );
            }
        }
    }

    #[test]
    fn mixing_gives_the_same_floats_on_every_instruction_set() {
        let mix = Mix {
            keep: 0.7,
            flip: 0.3,
        };
        for bits in INDEX_BITS.into_iter().skip(1) {
            let offsets = [1, 0x5_4321, 0xf_fff6, 0x8_0000].map(|offset| offset % (1 << bits));
            let start: Vec<f64> = table(bits).map(f64::from).collect();
            let mut expected = start.clone();
            for offset in (0..bits)
                .map(|bit| 1 << bit)
                .chain(offsets)
                .filter(|&offset| offset > 0)
            {
                expected = (0..start.len())
                    .map(|index| expected[index] * 0.7 + expected[index ^ offset] * 0.3)
                    .collect();
            }
            for instruction_set in InstructionSet::every() {
                let mut found = start.clone();
                transform(instruction_set, &mut found, mix);
                offsets
                    .iter()
                    .for_each(|&offset| mix_pairs(instruction_set, &mut found, offset, mix));
                assert!(found == expected, "{bits} bits at {instruction_set:?}");
            }
        }
    }
}
