//! The two ways to hold the rank of each outcome.

use crate::analysis::outcomes::Sizes;
use crate::gf2::{SyndromeSet, packed};
use crate::support::pair::Pair;

/// The ranks of one operating point, at two bits for each outcome.
///
/// Rank 0 is accepted, rank 1 is the boundary where the decider draws lots, and rank 2 is rejected.
pub(crate) struct Marks {
    /// The outcomes of rank 0, and those of rank 1. Each slice starts at a new limb.
    pub(crate) sets: [SyndromeSet; 2],
    sizes: Sizes,
}

impl Marks {
    pub(crate) const BOUNDARY: usize = 1;
    pub(crate) const REJECTED: usize = 2;

    pub(crate) fn bytes(sizes: &Sizes) -> f64 {
        2.0 * SyndromeSet::bytes(index_len(sizes))
    }

    pub(crate) fn all_rejected(sizes: Sizes) -> Self {
        Self {
            sets: [(); 2].map_both(|()| SyndromeSet::new(index_len(&sizes), [])),
            sizes,
        }
    }

    /// The marks that give each outcome its rank.
    pub(crate) fn from_fn(sizes: Sizes, rank: impl Fn(usize) -> usize) -> Self {
        let mut marks = Self::all_rejected(sizes);
        let [accepted, boundary] = marks.sets.each_mut().map_both(SyndromeSet::limbs_mut);
        for slice in 0..sizes.slice_count {
            let first_bit = slice * sizes.slice_len.next_multiple_of(64);
            for place in 0..sizes.slice_len {
                match rank(slice * sizes.slice_len + place) {
                    Self::REJECTED => {}
                    Self::BOUNDARY => packed::flip(boundary, first_bit + place),
                    _ => packed::flip(accepted, first_bit + place),
                }
            }
        }
        marks
    }

    pub(crate) fn held_bytes(&self) -> f64 {
        Self::bytes(&self.sizes)
    }

    /// An impossible outcome is rejected.
    pub(crate) fn rank(&self, outcome: usize) -> usize {
        if outcome >= self.sizes.outcome_count() {
            return Self::REJECTED;
        }
        let bit = self.bit_of(outcome);
        let holds = |set: &SyndromeSet| packed::bit(set.limbs(), bit);
        self.sets.iter().position(holds).unwrap_or(Self::REJECTED)
    }

    fn bit_of(&self, outcome: usize) -> usize {
        let slice_len = self.sizes.slice_len;
        outcome / slice_len * slice_len.next_multiple_of(64) + outcome % slice_len
    }
}

fn index_len(sizes: &Sizes) -> usize {
    let bit_count = sizes.slice_count * sizes.slice_len.next_multiple_of(64);
    bit_count.next_power_of_two().ilog2() as usize
}

#[derive(Clone, Copy)]
pub(crate) enum Ranks<'a> {
    /// Each outcome's rank, which is below `count`.
    Listed { ranks: &'a [u32], count: usize },
    /// The marks from outcome `start` on.
    Marked { marks: &'a Marks, start: usize },
}

impl Ranks<'_> {
    pub(crate) fn count(&self) -> usize {
        match *self {
            Self::Listed { count, .. } => count,
            Self::Marked { .. } => Marks::REJECTED + 1,
        }
    }

    /// The ranks without the first `skipped` outcomes.
    pub(crate) fn skip(self, skipped: usize) -> Self {
        match self {
            Self::Listed { ranks, count } => Self::Listed {
                ranks: &ranks[skipped..],
                count,
            },
            Self::Marked { marks, start } => Self::Marked {
                marks,
                start: start + skipped,
            },
        }
    }

    pub(crate) fn of(&self, outcome: usize) -> usize {
        match *self {
            Self::Listed { ranks, .. } => ranks[outcome] as usize,
            Self::Marked { marks, start } => marks.rank(start + outcome),
        }
    }

    /// Adds the value of each of the first outcomes to the sum for its rank.
    ///
    /// With marks, the values must be those of one slice, and a value must fit 57 bits.
    pub(crate) fn add_up<T: Copy>(
        &self,
        values: &[T],
        whole: impl Fn(T) -> i64,
        sums: &mut [i128],
    ) {
        match *self {
            Self::Listed { ranks, .. } => {
                for (&value, &rank) in values.iter().zip(ranks) {
                    sums[rank as usize] += i128::from(whole(value));
                }
            }
            Self::Marked { marks, start } => {
                for (values, limb) in values.chunks(64).zip(marks.bit_of(start) / 64..) {
                    let all: i64 = values.iter().map(|&value| whole(value)).sum();
                    let [accepted, boundary]: [i64; 2] = marks.sets.each_ref().map_both(|set| {
                        let members = packed::ones(&set.limbs()[limb..=limb]);
                        members.map(|member| whole(values[member])).sum()
                    });
                    let by_rank = [accepted, boundary, all - accepted - boundary];
                    for (sum, term) in sums.iter_mut().zip(by_rank) {
                        *sum += i128::from(term);
                    }
                }
            }
        }
    }
}
