//! Counts every pair (x, y) by its result and its joint type, which fixes its chance under any law.

use std::collections::BTreeMap;
use std::sync::Mutex;

use num_bigint::BigUint;
use num_traits::Pow;

use crate::analysis::counting::law::Law;
use crate::code::combinatorics::add_each;
use crate::error::{Result, check_len};
use crate::gf2::{BitMatrix, all_sums};
use crate::limits::{
    MAX_EXHAUSTIVE_LEN, MemoryBudget, Resources, check_fraction_bytes, check_limit, roc_bytes,
};
use crate::probability::{Denominator, JointHypotheses, JointLaw};
use crate::scheme::{Encoder, encode_checked};
use crate::support::pair::Pair;
use crate::support::parallel;
use crate::support::sorting::sort_by_key;

const FEWER_VALUES: &str = "use fewer distinct values, or simulate the scheme";

/// The pairs that have one result and one weight w of y.
///
/// Entry a · (w + 1) + b counts those where x has a ones beside y's zeros and b beside its ones.
type Counts = Vec<u32>;

#[derive(Clone, Debug)]
pub(super) struct JointTypes<T> {
    len: usize,
    /// By the result and the weight of y.
    counts: BTreeMap<(T, usize), Counts>,
    /// What is left of the budget beside the counts.
    budget: MemoryBudget,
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
        let advice = "simulate the scheme, or for a built-in one use `SyndromeStatistic::from_fn`";
        check_limit(what, len, MAX_EXHAUSTIVE_LEN, advice)?;
        let words = all_sums(&BitMatrix::identity(len));
        let messages = encode_checked(encoder, &words)?;
        let cells = cells(&messages);
        let weights: Vec<usize> = (0..words.row_count())
            .map(|word| word.count_ones() as usize)
            .collect();

        let total = Mutex::new((BTreeMap::new(), 0.0));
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
            let bytes = {
                let (counts, bytes) = &mut *parallel::lock(&total);
                let added = merge(counts, part);
                *bytes += added;
                // Each thread may hold as many new counts again.
                *bytes + added * parallel::thread_count() as f64
            };
            // Only the user's function can tell how many results there are.
            let what = "the counts of the pairs that have been tried so far";
            resources
                .budget()
                .check_if_large(what, bytes, FEWER_VALUES)?;
            stage.try_advance(cell.len() as u64)
        })?;
        let (counts, bytes) = std::mem::take(&mut *parallel::lock(&total));
        let budget = resources.budget().holding(bytes);
        Ok(Self {
            len,
            counts,
            budget,
        })
    }

    /// Refuses laws whose masses, with a ROC of `point_count` points, do not fit beside the counts.
    pub(super) fn check_size(
        &self,
        hypotheses: &JointHypotheses,
        point_count: usize,
    ) -> Result<()> {
        let pairs = hypotheses.laws().map_both(Law::of_pair);
        let fraction_bytes = check_fraction_bytes(
            pairs.each_ref().map_both(|pair| pair.denominator.value()),
            self.len,
        )?;
        let mass_bytes = fraction_bytes + size_of::<[BigUint; 2]>() as f64;
        let law_bytes = (self.counts.len() + point_count) as f64 * mass_bytes;
        let bytes = law_bytes.max(roc_bytes(point_count, fraction_bytes));
        self.budget
            .check_if_large("the exact errors", bytes, FEWER_VALUES)
    }

    /// The results that come up, in order, each once for every weight of y that goes with it.
    pub(super) fn results(&self) -> impl Iterator<Item = &T> {
        self.counts.keys().map(|(result, _)| result)
    }

    /// The chance of each entry of [`results`](Self::results).
    pub(super) fn law(&self, law: &JointLaw) -> Law {
        let pair = Law::of_pair(law);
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
        Law {
            masses: self.counts.iter().map(mass).collect(),
            denominator: Denominator::from_powers(&[(pair.denominator.value(), self.len)]),
        }
    }
}

/// The words that share each message.
fn cells(messages: &BitMatrix) -> Vec<Vec<usize>> {
    let mut words: Vec<usize> = (0..messages.row_count()).collect();
    sort_by_key(&mut words, |&word| messages.packed_row(word));
    let cells =
        words.chunk_by(|&left, &right| messages.packed_row(left) == messages.packed_row(right));
    cells.map(<[usize]>::to_vec).collect()
}

/// Gives the bytes by which `total` grows. The nodes of a tree are about half full.
fn merge<K: Ord>(total: &mut BTreeMap<K, Counts>, part: BTreeMap<K, Counts>) -> f64 {
    let mut bytes = 0;
    for (key, counts) in part {
        let sums = total.entry(key).or_insert_with(|| {
            bytes += 2 * size_of::<(K, Counts)>() + size_of_val(&counts[..]);
            vec![0; counts.len()]
        });
        add_each(sums, counts);
    }
    bytes as f64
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
