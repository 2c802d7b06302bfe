//! A small number for each syndrome of a block, and the exact counts of each number.

use num_bigint::BigUint;

use crate::analysis::Syndromes;
use crate::analysis::counting::pair_counts::{counts_in_sets, counts_in_sets_bytes};
use crate::error::Result;
use crate::gf2::{SyndromeSet, packed};
use crate::limits::{Resources, STEPS_PER_LIMB, check_work, two_to};
use crate::scheme::{Scheme, fingerprint};
use crate::support::parallel;

const ADVICE: &str =
    "use fewer values or a shorter syndrome, or implement `Statistic` and simulate it";

/// A thread fills this many limbs at a time. They are few, because the function may be slow.
const FILLED_LIMBS: usize = 64;

/// Other passes over the table look for a cancel after this many limbs.
const PIECE_LIMBS: usize = 1 << 14;

/// Each round of counting transforms the leaders again, which more sets than this would not save.
const MAX_HELD_SETS: usize = 32;

/// Vectors and popcounts make a stage of a transform cost this share of a step for each syndrome.
const STAGE_COST: f64 = 0.25;

/// What a count takes beside its digits.
const COUNT_BYTES: f64 = 48.0;

/// Values are packed side by side in limbs, each in a power of 2 of bits.
pub(super) struct ValueTable {
    limbs: Vec<u64>,
    syndrome_len: usize,
    max_value: usize,
    value_bits: usize,
}

impl ValueTable {
    /// Refuses a table that could not be counted while `other_bytes` are held, and gives the bytes
    /// that its counting needs at least.
    pub(super) fn check_size(
        scheme: &Scheme,
        max_value: usize,
        other_bytes: f64,
        resources: &Resources,
    ) -> Result<f64> {
        let (quantizer, subcode) = (scheme.quantizer(), scheme.subcode());
        let (length, syndrome_len) = (subcode.length() as f64, subcode.redundancy());
        let taken_values = two_to(syndrome_len).min(max_value as f64 + 1.0);
        let table_bytes = two_to(syndrome_len) * value_bits(max_value) as f64 / 8.0;
        let count_bytes = taken_values * (length + 1.0) * (length / 4.0 + COUNT_BYTES)
            + (max_value + 1) as f64 * COUNT_BYTES;
        let counting_bytes =
            SyndromeSet::bytes(syndrome_len) + counts_in_sets_bytes(syndrome_len) + count_bytes;
        let bytes = table_bytes + counting_bytes.max(other_bytes);
        Syndromes::check_size(
            quantizer,
            subcode,
            ("a statistic on the syndrome", bytes),
            resources.budget(),
            ADVICE,
        )?;
        // Each value takes a transform, and a Krawtchouk polynomial for each weight that occurs.
        let polynomials = two_to(syndrome_len).min(length + 1.0);
        let polynomial_steps = polynomials * length * (length / 64.0).ceil() * STEPS_PER_LIMB;
        let transform_steps = STAGE_COST * syndrome_len as f64 * two_to(syndrome_len);
        check_work(taken_values * (transform_steps + polynomial_steps))
            .map_err(|error| error.with_advice(ADVICE))?;
        Ok(bytes + Syndromes::bytes(quantizer))
    }

    /// `values_from` gives a function that returns the values of consecutive syndromes, from the
    /// given one on. None may pass `max_value`.
    pub(super) fn new<'a>(
        syndrome_len: usize,
        max_value: usize,
        resources: &Resources,
        values_from: &(dyn Fn(usize) -> Box<dyn FnMut() -> Result<usize> + 'a> + Sync),
    ) -> Result<Self> {
        let (count, value_bits) = (1_usize << syndrome_len, value_bits(max_value));
        let limb_values = count.min(64 / value_bits);
        let mut limbs = vec![0; count / limb_values];
        let stage = resources.stage("filling the table of syndromes", count as u64);
        let pieces = limbs.chunks_mut(FILLED_LIMBS).enumerate();
        parallel::try_for_each(pieces, |(piece, limbs)| {
            let mut next_value = values_from(piece * FILLED_LIMBS * limb_values);
            for limb in limbs.iter_mut() {
                for place in 0..limb_values {
                    resources.check_cancelled()?;
                    *limb |= (next_value()? as u64) << (place * value_bits);
                }
            }
            stage.try_advance((limbs.len() * limb_values) as u64)
        })?;
        Ok(Self {
            limbs,
            syndrome_len,
            max_value,
            value_bits,
        })
    }

    pub(super) fn max_value(&self) -> usize {
        self.max_value
    }

    pub(super) fn value(&self, syndrome: usize) -> usize {
        let bit = syndrome as u64 * self.value_bits as u64;
        let limb = self.limbs[(bit / 64) as usize];
        (limb >> (bit % 64) & packed::low_mask(self.value_bits)) as usize
    }

    /// Stored reports hold this text, so it must never change.
    pub(super) fn fingerprint(&self, resources: &Resources) -> Result<String> {
        let of_piece = |limbs: &[u64]| {
            resources.check_cancelled()?;
            Ok(fingerprint(limbs.iter().copied()))
        };
        let pieces = parallel::map(self.limbs.chunks(PIECE_LIMBS), of_piece);
        let text: String = pieces.into_iter().collect::<Result<String>>()?;
        Ok(fingerprint(text.bytes().map(u64::from)))
    }

    /// Entry \[t\]\[j\] counts the pairs of a leader and a noise word of weight j that give the value t.
    /// A value that no syndrome has gets an empty row.
    pub(super) fn counts(
        &self,
        scheme: &Scheme,
        resources: &Resources,
    ) -> Result<Vec<Vec<BigUint>>> {
        let least_bytes = Self::check_size(scheme, self.max_value, 0.0, resources)?;
        let mut is_taken = vec![false; self.max_value + 1];
        self.for_each(resources, |_, value| is_taken[value] = true)?;
        let taken: Vec<usize> = (0..=self.max_value)
            .filter(|&value| is_taken[value])
            .collect();

        // Half of the spare memory holds more sets at once, and the rest buys threads.
        let spare_bytes = resources.budget().bytes() as f64 - least_bytes;
        let set_bytes = SyndromeSet::bytes(self.syndrome_len);
        let more_sets = ((spare_bytes / 2.0 / set_bytes) as usize).min(MAX_HELD_SETS - 1);
        let spare_bytes = spare_bytes - more_sets as f64 * set_bytes;

        let syndromes = Syndromes::new(scheme.quantizer(), scheme.subcode(), resources)?;
        let mut counts = vec![Vec::new(); self.max_value + 1];
        for values in taken.chunks(1 + more_sets) {
            let sets = self.sets_of(values, resources)?;
            let rows = counts_in_sets(&syndromes, &sets, spare_bytes, resources)?;
            for (&value, row) in values.iter().zip(rows) {
                counts[value] = row;
            }
        }
        counts.truncate(taken[taken.len() - 1] + 1);
        Ok(counts)
    }

    /// The syndromes that have each of `values`, which are all that are taken within their range.
    fn sets_of(&self, values: &[usize], resources: &Resources) -> Result<Vec<SyndromeSet>> {
        let (first, last) = (values[0], values[values.len() - 1]);
        let mut set_of = vec![0; last - first + 1];
        let mut sets = Vec::new();
        for &value in values {
            set_of[value - first] = sets.len();
            sets.push(SyndromeSet::new(self.syndrome_len, []));
        }
        let mut limbs: Vec<&mut [u64]> = sets.iter_mut().map(SyndromeSet::limbs_mut).collect();
        self.for_each(resources, |syndrome, value| {
            if let Some(&set) = set_of.get(value.wrapping_sub(first)) {
                packed::flip(limbs[set], syndrome);
            }
        })?;
        Ok(sets)
    }

    /// Calls `visit` with each syndrome and its value.
    fn for_each(&self, resources: &Resources, mut visit: impl FnMut(usize, usize)) -> Result<()> {
        let (count, piece_len) = (1_usize << self.syndrome_len, 64 * PIECE_LIMBS);
        for start in (0..count).step_by(piece_len) {
            resources.check_cancelled()?;
            for syndrome in start..count.min(start + piece_len) {
                visit(syndrome, self.value(syndrome));
            }
        }
        Ok(())
    }
}

fn value_bits(max_value: usize) -> usize {
    (max_value.max(1).ilog2() as usize + 1).next_power_of_two()
}
