//! Words packed into 64-bit limbs: position i is bit i % 64 of limb i / 64, and spare bits are 0.

use bitvec::field::BitField;
use bitvec::prelude::{BitSlice, BitVec};

/// The limbs that hold `len` bits. An empty word has one too, so that a row is never empty.
pub(crate) fn limb_count(len: usize) -> usize {
    len.div_ceil(64).max(1)
}

/// The lowest `len` bits, up to 64.
#[inline(always)]
pub(crate) fn low_mask(len: usize) -> u64 {
    if len >= 64 { u64::MAX } else { (1 << len) - 1 }
}

pub(crate) fn pack(word: &BitSlice, limbs: &mut [u64]) {
    for (limb, bits) in limbs.iter_mut().zip(word.chunks(64)) {
        *limb = bits.load_le();
    }
}

pub(crate) fn unpack(limbs: &[u64], len: usize) -> BitVec {
    let mut word = BitVec::repeat(false, len);
    for (bits, &limb) in word.chunks_mut(64).zip(limbs) {
        bits.store_le(limb);
    }
    word
}

#[inline(always)]
pub(crate) fn bit(limbs: &[u64], position: usize) -> bool {
    limbs[position / 64] >> (position % 64) & 1 == 1
}

#[inline(always)]
pub(crate) fn flip(limbs: &mut [u64], position: usize) {
    limbs[position / 64] ^= 1 << (position % 64);
}

#[inline(always)]
pub(crate) fn add(sum: &mut [u64], term: &[u64]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum ^= term;
    }
}

#[inline(always)]
pub(crate) fn weight(limbs: &[u64]) -> usize {
    limbs.iter().map(|limb| limb.count_ones() as usize).sum()
}

/// Whether the words share an even number of ones.
pub(crate) fn are_orthogonal(left: &[u64], right: &[u64]) -> bool {
    let limbs = left.iter().zip(right);
    let overlap = limbs.fold(0, |sum, (left, right)| sum ^ (left & right));
    overlap.count_ones().is_multiple_of(2)
}

/// The positions that hold a 1, in order.
pub(crate) fn ones(limbs: &[u64]) -> impl Iterator<Item = usize> + '_ {
    limbs.iter().enumerate().flat_map(|(index, &limb)| {
        let mut rest = limb;
        std::iter::from_fn(move || {
            let offset = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(64 * index + offset)
        })
    })
}

/// The tie rule: lighter words come first, then the one whose list of positions sorts first.
#[inline(always)]
pub(crate) fn precedes(left: &[u64], right: &[u64]) -> bool {
    let (left_weight, right_weight) = (weight(left), weight(right));
    if left_weight != right_weight {
        return left_weight < right_weight;
    }
    sorts_first(left, right)
}

/// Whether the first position at which the words differ is a 1 of `left`.
#[inline(always)]
pub(crate) fn sorts_first(left: &[u64], right: &[u64]) -> bool {
    let difference = left.iter().zip(right).find(|(left, right)| left != right);
    difference.is_some_and(|(left, right)| left >> (left ^ right).trailing_zeros() & 1 == 1)
}

/// Adds `len` bits of `source`, from position `from` on, to `target` from position `to` on.
#[inline(always)]
pub(crate) fn add_range(target: &mut [u64], to: usize, source: &[u64], from: usize, len: usize) {
    let mut done = 0;
    while done < len {
        let (read, write) = (from + done, to + done);
        let step = (len - done).min(64 - read % 64).min(64 - write % 64);
        target[write / 64] ^= (source[read / 64] >> (read % 64) & low_mask(step)) << (write % 64);
        done += step;
    }
}

/// The 64 bits from position `from` on. Those past the last limb are 0.
#[inline(always)]
pub(crate) fn window(limbs: &[u64], from: usize) -> u64 {
    let next = limbs.get(from / 64 + 1).copied().unwrap_or(0);
    ((u128::from(next) << 64 | u128::from(limbs[from / 64])) >> (from % 64)) as u64
}

/// Writes a word from position 0 on, in short pieces that gather in a register.
pub(crate) struct Writer<'a> {
    limbs: std::slice::IterMut<'a, u64>,
    pending: u64,
    pending_len: usize,
}

impl<'a> Writer<'a> {
    #[inline(always)]
    pub(crate) fn new(limbs: &'a mut [u64]) -> Self {
        Self {
            limbs: limbs.iter_mut(),
            pending: 0,
            pending_len: 0,
        }
    }

    /// Appends `len` bits, up to 64. The higher ones of `bits` must be 0.
    #[inline(always)]
    pub(crate) fn push(&mut self, bits: u64, len: usize) {
        let offset = self.pending_len;
        self.pending |= bits << offset;
        self.pending_len += len;
        if self.pending_len >= 64 {
            self.flush();
            // Two shifts, because one of 64 places would overflow.
            self.pending = bits >> 1 >> (63 - offset);
            self.pending_len -= 64;
        }
    }

    /// Writes the limb in hand. Call it once, after the last piece.
    #[inline(always)]
    pub(crate) fn flush(&mut self) {
        if let Some(limb) = self.limbs.next() {
            *limb = self.pending;
        }
    }
}
