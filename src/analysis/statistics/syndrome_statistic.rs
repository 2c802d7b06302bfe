use std::fmt;
use std::sync::Arc;

use bitvec::prelude::{BitSlice, BitVec};
use num_bigint::BigUint;

use super::value_table::ValueTable;
use crate::analysis::counting::SyndromeNumbers;
use crate::code::Cosets;
use crate::error::{Error, Result};
use crate::gf2::{BitMatrix, packed};
use crate::limits::{MAX_STATISTIC, Resources, check_limit};
use crate::scheme::{Provenance, Scheme, Statistic};

type Function<'a> = dyn Fn(&BitSlice) -> Result<usize> + Sync + 'a;

/// A statistic that gives each block a small number by its syndrome, and adds up those numbers.
///
/// From the message and y, the receiver finds the coset of the scheme's [subcode](Scheme::subcode)
/// that holds the quantization error plus the noise. Under the paper's model it can learn nothing
/// more, so every sensible decider is a function of that coset. The distance is the least weight in
/// it. This type is a table with any other number for each coset: one of [your own](Self::from_fn),
/// or a [block score](Self::block_scores). Small values speak for H0, and clones share the table.
///
/// [`ExactModel::for_statistic`](super::ExactModel::for_statistic) gives its exact errors at all noise
/// levels.
#[derive(Clone)]
pub struct SyndromeStatistic {
    scheme: Scheme,
    numbers: Arc<SyndromeNumbers>,
    table: Arc<ValueTable>,
    fingerprint: String,
    /// Any larger sum counts as this one.
    max_value: usize,
}

impl SyndromeStatistic {
    /// Calls `function` on one word of each coset of a block, and keeps its values.
    ///
    /// The distances from y to the codewords of its bin are the weights of that word plus each
    /// codeword of the subcode, which [`Scheme::bin_codewords`] lists for the message of all zeros.
    ///
    /// The word is the one of its coset that is 0 outside r positions: the first ones whose columns
    /// in the subcode's parity-check matrix are independent. The calls come from several threads, in
    /// any order, and all before this returns. Later decisions look up the table, so the errors are
    /// exact even if the function would give another value for another word of the coset.
    ///
    /// ```
    /// use hypocode::analysis::SyndromeStatistic;
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::quantize_binning(LinearCode::hamming(7)?, LinearCode::repetition(4)?)?;
    /// let subcode = scheme.bin_codewords(&BitVec::repeat(false, 3))?;
    /// let distance = SyndromeStatistic::from_fn(&scheme, 7, |word| {
    ///     let weights = subcode.iter().map(|codeword| (codeword.clone() ^ word).count_ones());
    ///     Ok(weights.min().unwrap_or(0))
    /// })?;
    ///
    /// let hypotheses = Hypotheses::new(0.03, 0.35)?;
    /// let roc = ExactModel::for_statistic(&distance)?.roc(&hypotheses)?;
    /// assert_eq!(roc, ExactModel::new(&scheme)?.roc(&hypotheses)?);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a value above `max_value`, which bounds that of one block, and
    /// [`Error::Custom`] if the function fails. Both name the word. [`Error::OverBudget`] and
    /// [`Error::LimitExceeded`] come before the first call, if the table or its exact model would be
    /// too large.
    pub fn from_fn(
        scheme: &Scheme,
        max_value: usize,
        function: impl Fn(&BitSlice) -> Result<usize> + Sync,
    ) -> Result<Self> {
        Self::from_fn_with(scheme, max_value, function, &Resources::new())
    }

    /// [`from_fn`](Self::from_fn), with a budget, progress and cancelling.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn from_fn_with(
        scheme: &Scheme,
        max_value: usize,
        function: impl Fn(&BitSlice) -> Result<usize> + Sync,
        resources: &Resources,
    ) -> Result<Self> {
        Self::tabulate(scheme, max_value, &function, resources)
    }

    fn tabulate(
        scheme: &Scheme,
        max_value: usize,
        function: &Function<'_>,
        resources: &Resources,
    ) -> Result<Self> {
        let max_sum = max_value.saturating_mul(scheme.block_count());
        let what = "the statistic's largest value over all blocks";
        check_limit(what, max_sum, MAX_STATISTIC, "round it to fewer values")?;
        ValueTable::check_size(scheme, max_value, 0.0, resources)?;

        let cosets = &Cosets::new(scheme.subcode().parity_check());
        let table = ValueTable::new(cosets.syndrome_len(), max_value, resources, &|first| {
            let mut words = CosetWords::before(first, cosets);
            Box::new(move || checked_value(function, words.next(), max_value))
        })?;
        Self::new(scheme, table, max_sum, resources)
    }

    pub(super) fn new(
        scheme: &Scheme,
        table: ValueTable,
        max_value: usize,
        resources: &Resources,
    ) -> Result<Self> {
        let cosets = Cosets::new(scheme.subcode().parity_check());
        Ok(Self {
            scheme: scheme.clone(),
            numbers: Arc::new(SyndromeNumbers::new(&cosets)),
            fingerprint: table.fingerprint(resources)?,
            table: Arc::new(table),
            max_value,
        })
    }

    pub(super) fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    pub(super) fn one_block(&self) -> Result<Self> {
        Ok(Self {
            scheme: self.scheme.one_block()?,
            max_value: self.table.max_value(),
            ..self.clone()
        })
    }

    pub(super) fn counts(&self, resources: &Resources) -> Result<Vec<Vec<BigUint>>> {
        self.table.counts(&self.scheme, resources)
    }
}

fn checked_value(function: &Function<'_>, word: &BitSlice, max_value: usize) -> Result<usize> {
    let text = || BitMatrix::from_word(word).to_row_strings().concat();
    match function(word) {
        Ok(value) if value <= max_value => Ok(value),
        Ok(value) => Err(Error::invalid(
            "statistic",
            format!(
                "it gave {value} for the word {}, but its `max_value` is {max_value}; raise that",
                text()
            ),
        )),
        Err(Error::Cancelled) => Err(Error::Cancelled),
        Err(cause) => Err(Error::custom(format!(
            "the statistic's function failed on the word {}: {cause}",
            text()
        ))),
    }
}

/// The words that hold consecutive syndromes on the pivots, and 0 elsewhere.
struct CosetWords<'a> {
    pivots: &'a [usize],
    word: BitVec,
    /// The syndrome of `word`, and the one that comes next.
    held: usize,
    next: usize,
}

impl<'a> CosetWords<'a> {
    fn before(first: usize, cosets: &'a Cosets) -> Self {
        Self {
            pivots: &cosets.checks.pivots,
            word: BitVec::repeat(false, cosets.length()),
            held: 0,
            next: first,
        }
    }

    fn next(&mut self) -> &BitSlice {
        let (elements, bits) = (self.word.as_raw_mut_slice(), usize::BITS as usize);
        for changed in packed::ones(&[(self.held ^ self.next) as u64]) {
            let position = self.pivots[changed];
            elements[position / bits] ^= 1 << (position % bits);
        }
        (self.held, self.next) = (self.next, self.next + 1);
        &self.word
    }
}

impl Statistic for SyndromeStatistic {
    fn max_value(&self) -> usize {
        self.max_value
    }

    fn evaluate(&self, message: &BitSlice, y: &BitSlice) -> Result<usize> {
        Ok(self.evaluate_batch(&BitMatrix::from_word(message), &BitMatrix::from_word(y))?[0])
    }

    fn evaluate_batch(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<usize>> {
        let syndromes = self.numbers.of(&self.scheme.residuals(messages, y)?);
        let values = syndromes.map(|syndrome| self.table.value(syndrome) as u64);
        let sums = self.scheme.sum_blocks(values.collect()).into_iter();
        Ok(sums
            .map(|sum| sum.min(self.max_value as u64) as usize)
            .collect())
    }

    /// Stored reports hold this text, so it must never change.
    fn identity(&self) -> Option<String> {
        Some(format!(
            "table {} of values up to {}, summed up to {}, for {}",
            self.fingerprint,
            self.table.max_value(),
            self.max_value,
            self.scheme.identity_text()
        ))
    }

    fn provenance_for_rocs(&self) -> Option<Provenance> {
        let table = (&self.fingerprint, self.table.max_value());
        let blocks = (self.scheme.provenance(), self.scheme.block_count());
        Some(Provenance::of((table, blocks)))
    }
}

impl fmt::Debug for SyndromeStatistic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("SyndromeStatistic");
        fields
            .field("scheme", &self.scheme)
            .field("max_value", &self.max_value)
            .finish_non_exhaustive()
    }
}
