//! Counts every pair (x, y) by its result and its joint type, which fixes its chance under any law.

use std::collections::BTreeMap;
use std::sync::Mutex;

use num_bigint::BigUint;
use num_traits::Pow;

use crate::analysis::counting::law::Law;
use crate::code::combinatorics::add_each;
use crate::error::{Result, check_len};
use crate::gf2::{BitMatrix, all_sums};
use crate::limits::{MAX_EXHAUSTIVE_LEN, Resources, check_fraction_bits, check_limit};
use crate::probability::{Denominator, JointLaw};
use crate::scheme::{Encoder, encode_checked};
use crate::support::parallel;

/// The pairs that have one result and one weight w of y.
///
/// Entry a · (w + 1) + b counts those where x has a ones beside y's zeros and b beside its ones.
type Counts = Vec<u32>;

#[derive(Clone, Debug)]
pub(super) struct JointTypes<T> {
    len: usize,
    /// By the result and the weight of y.
    counts: BTreeMap<(T, usize), Counts>,
}

impl<T: Ord + Send> JointTypes<T> {
    /// `results` takes one message, repeated, and every y.
    pub(super) fn new(
        encoder: &dyn Encoder,
        resources: &Resources,
        results: &(dyn Fn(&BitMatrix, &BitMatrix) -> Result<Vec<T>> + Sync),
    ) -> Result<Self> {
        let len = encoder.source_len();
        let what = "the number of source bits to enumerate";
        check_limit(what, len, MAX_EXHAUSTIVE_LEN, "simulate the scheme")?;
        let words = all_sums(&BitMatrix::identity(len));
        let messages = encode_checked(encoder, &words)?;
        let cells = cells(&messages);
        let weights: Vec<usize> = (0..words.row_count())
            .map(|word| word.count_ones() as usize)
            .collect();

        let total = Mutex::new(BTreeMap::new());
        let stage = resources.stage("enumerating", words.row_count() as u64);
        parallel::try_for_each(cells.iter(), |cell| {
            let message = messages.select_rows(std::iter::repeat_n(cell[0], words.row_count()));
            let results = results(&message, &words)?;
            check_len("the batch of results", words.row_count(), results.len())?;
            let mut part: BTreeMap<(T, usize), Counts> = BTreeMap::new();
            for (y, result) in results.into_iter().enumerate() {
                let row_len = weights[y] + 1;
                let empty = || vec![0; (len - weights[y] + 1) * row_len];
                let counts = part.entry((result, weights[y])).or_insert_with(empty);
                for &x in cell {
                    counts[weights[x & !y] * row_len + weights[x & y]] += 1;
                }
            }
            merge(&mut parallel::lock(&total), part);
            stage.try_advance(cell.len() as u64)
        })?;
        let counts = std::mem::take(&mut *parallel::lock(&total));
        Ok(Self { len, counts })
    }

    /// The results that come up, in order, each once for every weight of y that goes with it.
    pub(super) fn results(&self) -> impl Iterator<Item = &T> {
        self.counts.keys().map(|(result, _)| result)
    }

    /// The chance of each entry of [`results`](Self::results).
    pub(super) fn law(&self, law: &JointLaw) -> Result<Law> {
        let pair = Law::of_pair(law);
        check_fraction_bits(pair.denominator.value(), self.len)?;
        let chances: Vec<Vec<BigUint>> = (0..=self.len)
            .map(|y_weight| type_chances(&pair.masses, self.len, y_weight))
            .collect();
        let mass = |((_, y_weight), counts): (&(T, usize), &Counts)| {
            let terms = counts
                .iter()
                .zip(&chances[*y_weight])
                .filter(|&(&count, _)| count > 0);
            terms.map(|(&count, chance)| chance * count).sum()
        };
        Ok(Law {
            masses: self.counts.iter().map(mass).collect(),
            denominator: Denominator::from_powers(&[(pair.denominator.value(), self.len)]),
        })
    }
}

/// The words that share each message.
fn cells(messages: &BitMatrix) -> Vec<Vec<usize>> {
    let mut cells: BTreeMap<&[u64], Vec<usize>> = BTreeMap::new();
    for (word, message) in messages.packed_rows().enumerate() {
        cells.entry(message).or_default().push(word);
    }
    cells.into_values().collect()
}

fn merge<K: Ord>(total: &mut BTreeMap<K, Counts>, part: BTreeMap<K, Counts>) {
    for (key, counts) in part {
        let sums = total.entry(key).or_insert_with(|| vec![0; counts.len()]);
        add_each(sums, counts);
    }
}

/// The chance of one pair of each joint type, in the order of [`Counts`].
fn type_chances(pair: &[BigUint], len: usize, y_weight: usize) -> Vec<BigUint> {
    let mut chances = Vec::new();
    for x_only in 0..=len - y_weight {
        for both in 0..=y_weight {
            let joint_type = [len - y_weight - x_only, y_weight - both, x_only, both];
            let powers = pair
                .iter()
                .zip(joint_type)
                .map(|(mass, times)| Pow::pow(mass, times));
            chances.push(powers.product());
        }
    }
    chances
}
