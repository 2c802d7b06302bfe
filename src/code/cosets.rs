//! The cosets of a code, and the weights of their leaders.

use num_bigint::BigUint;

use super::LinearCode;
use super::combinatorics::{binomials, convolve};
use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, Echelon, SyndromeSet};
use crate::limits::Resources;
use crate::support::sorting::sort_by_key;

/// Numbers the cosets of a code by syndromes under a systematic parity check, which must have
/// fewer than 64 rows.
#[derive(Clone, Debug)]
pub(crate) struct Cosets {
    /// The parity checks. Position `checks.pivots[i]` has the syndrome 2^i.
    pub(crate) checks: Echelon,
    /// Row i is the syndrome of position i, so a word times this matrix is its syndrome.
    pub(crate) columns: BitMatrix,
}

impl Cosets {
    pub(crate) fn new(parity_check: &BitMatrix) -> Self {
        Self::from_checks(parity_check.echelon(0..parity_check.column_count()))
    }

    /// Takes the pivots from the last positions, where [`new`](Self::new) takes the first.
    pub(crate) fn with_last_pivots(parity_check: &BitMatrix) -> Self {
        let Echelon { basis, mut pivots } =
            parity_check.echelon((0..parity_check.column_count()).rev());
        pivots.reverse();
        let basis = basis.select_rows((0..pivots.len()).rev());
        Self::from_checks(Echelon { basis, pivots })
    }

    fn from_checks(checks: Echelon) -> Self {
        Self {
            columns: checks.basis.transpose(),
            checks,
        }
    }

    pub(crate) fn length(&self) -> usize {
        self.columns.row_count()
    }

    pub(crate) fn syndrome_len(&self) -> usize {
        self.columns.column_count()
    }

    /// Row i is the word of weight 1 that has the syndrome 2^i.
    pub(crate) fn pivot_words(&self) -> BitMatrix {
        let mut words = BitMatrix::blank(self.syndrome_len(), self.length());
        for (row, &pivot) in self.checks.pivots.iter().enumerate() {
            words.flip(row, pivot);
        }
        words
    }

    /// The positions without a pivot, each with its syndrome.
    pub(crate) fn free_positions(&self) -> impl Iterator<Item = (usize, usize)> {
        let positions = self.checks.free_columns().into_iter();
        positions.map(|position| (position, self.columns.limbs()[position] as usize))
    }
}

/// The syndromes of the words up to each weight, found one radius at a time.
pub(crate) struct Balls {
    columns: Vec<u64>,
    coset_count: u64,
    /// The size of each ball so far.
    sizes: Vec<u64>,
}

impl Balls {
    /// Starts at radius 0, whose ball holds the syndrome 0 alone.
    pub(crate) fn new(cosets: &Cosets) -> Self {
        let mut columns = cosets.columns.limbs().to_vec();
        sort_by_key(&mut columns, |&column| column);
        columns.dedup();
        Self {
            columns,
            coset_count: 1 << cosets.syndrome_len(),
            sizes: vec![1],
        }
    }

    pub(crate) fn radius(&self) -> usize {
        self.sizes.len() - 1
    }

    fn size(&self) -> u64 {
        self.sizes[self.radius()]
    }

    pub(crate) fn cover_everything(&self) -> bool {
        self.size() == self.coset_count
    }

    /// Makes `next` the ball that follows `current`, and returns how many syndromes it adds.
    pub(crate) fn grow(
        &mut self,
        instruction_set: InstructionSet,
        current: &SyndromeSet,
        next: &mut SyndromeSet,
        resources: &Resources,
    ) -> Result<u64> {
        let before = self.size();
        let size = next.grow_from(instruction_set, current, before, &self.columns, resources)?;
        self.sizes.push(size);
        Ok(size - before)
    }

    pub(crate) fn leader_weights(&self) -> Vec<BigUint> {
        let added = self.sizes.windows(2).map(|pair| pair[1] - pair[0]);
        std::iter::once(1).chain(added).map(Into::into).collect()
    }
}

impl LinearCode {
    /// How many cosets have each least weight, from 0 to the covering radius.
    ///
    /// These are the paper's E_γ. The table takes two bits for each coset.
    ///
    /// ```
    /// let code = hypocode::code::LinearCode::golay(23)?;
    /// assert_eq!(code.coset_leader_weight_distribution()?, [1_u32, 23, 253, 1771].map(Into::into));
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OverBudget`](crate::Error::OverBudget) if the table does not fit.
    pub fn coset_leader_weight_distribution(&self) -> Result<Vec<BigUint>> {
        self.coset_leader_weight_distribution_with(&Resources::new())
    }

    /// [`coset_leader_weight_distribution`](Self::coset_leader_weight_distribution), with a
    /// budget, progress and cancelling.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn coset_leader_weight_distribution_with(
        &self,
        resources: &Resources,
    ) -> Result<Vec<BigUint>> {
        // A position that is 0 in every codeword passes into the leader as it is, and needs no table.
        let is_live = |&position: &usize| {
            (0..self.dimension()).any(|row| self.generator().entry(row, position))
        };
        let live: Vec<usize> = (0..self.length()).filter(is_live).collect();
        let syndrome_len = live.len() - self.dimension();
        let advice = "estimate the weights with `simulation::LeaderSample`";
        resources.budget().check(
            "the table of cosets",
            2.0 * SyndromeSet::bytes(syndrome_len),
            advice,
        )?;

        let mut balls = Balls::new(&Cosets::new(&self.parity_check().select_columns(&live)));
        let mut current = SyndromeSet::new(syndrome_len, [0]);
        let mut next = SyndromeSet::new(syndrome_len, []);
        let stage = resources.stage("weighing cosets", balls.coset_count - 1);
        while !balls.cover_everything() {
            let added = balls.grow(InstructionSet::current(), &current, &mut next, resources)?;
            stage.try_advance(added)?;
            std::mem::swap(&mut current, &mut next);
        }
        Ok(convolve(
            &balls.leader_weights(),
            &binomials(self.length() - live.len()),
        ))
    }

    /// The greatest distance from any word to the code.
    ///
    /// # Errors
    /// Those of [`coset_leader_weight_distribution`](Self::coset_leader_weight_distribution).
    pub fn covering_radius(&self) -> Result<usize> {
        Ok(self.coset_leader_weight_distribution()?.len() - 1)
    }
}
