//! The weights of a code's words.

use num_bigint::BigUint;
use num_traits::Zero;

use super::LinearCode;
use super::combinatorics::macwilliams;
use super::search::InformationSets;
use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, Span};
use crate::limits::{MAX_ENUMERATED_DIMENSION, Resources, check_limit};
use crate::support::parallel;

/// Offsets of a span that one task counts.
const TASK_OFFSETS: u64 = 256;

/// Up to this dimension, counting all weights takes a few milliseconds.
const QUICK_DIMENSION: usize = 24;

impl LinearCode {
    /// How many codewords have each weight from 0 to the length.
    ///
    /// It enumerates the code or its dual, whichever is smaller.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`](crate::Error::LimitExceeded) if both the dimension and the
    /// redundancy are past [`MAX_ENUMERATED_DIMENSION`].
    pub fn weight_distribution(&self) -> Result<Vec<BigUint>> {
        self.weight_distribution_with(&Resources::new())
    }

    /// [`weight_distribution`](Self::weight_distribution), with progress and cancelling.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn weight_distribution_with(&self, resources: &Resources) -> Result<Vec<BigUint>> {
        let what = "the smaller of the code's dimension and redundancy";
        let smaller = self.dimension().min(self.redundancy());
        check_limit(
            what,
            smaller,
            MAX_ENUMERATED_DIMENSION,
            "weights can be counted only for smaller codes",
        )?;
        if smaller == self.dimension() {
            let counts = count_weights(self.generator(), resources)?;
            Ok(counts.into_iter().map(Into::into).collect())
        } else {
            let dual_counts = count_weights(self.parity_check(), resources)?;
            let sums = dual_counts.into_iter().map(Into::into).collect();
            macwilliams(sums, smaller, resources)
        }
    }

    /// The least weight of a nonzero codeword, or `None` for the zero code.
    ///
    /// # Errors
    /// Those of [`weight_distribution`](Self::weight_distribution), if a short search through
    /// information sets does not settle it first.
    pub fn minimum_distance(&self) -> Result<Option<usize>> {
        if self.dimension().min(self.redundancy()) > QUICK_DIMENSION {
            let bounds = InformationSets::new(self.generator()).minimum_distance_bounds();
            if bounds.start() == bounds.end() {
                return Ok(Some(*bounds.start()));
            }
        }
        let weights = self.weight_distribution()?;
        Ok((1..weights.len()).find(|&weight| !weights[weight].is_zero()))
    }

    /// A weight up to which every word leads its coset: the packing radius, if that is quick to find.
    pub(crate) fn packing_radius_lower_bound(&self) -> Result<usize> {
        if self.dimension().min(self.redundancy()) > QUICK_DIMENSION {
            let bounds = InformationSets::new(self.generator()).minimum_distance_bounds();
            return Ok(bounds.start().saturating_sub(1) / 2);
        }
        Ok(self
            .minimum_distance()?
            .map_or(self.length(), |distance| (distance - 1) / 2))
    }
}

/// How many sums of the rows of `basis` have each weight.
pub(crate) fn count_weights(basis: &BitMatrix, resources: &Resources) -> Result<Vec<u64>> {
    let (span, zero) = (Span::new(basis), vec![0; basis.stride()]);
    let tasks = span.offset_count().div_ceil(TASK_OFFSETS);
    let stage = resources.stage("counting weights", tasks);
    parallel::try_sum(tasks as usize, basis.column_count() + 1, &|task, counts| {
        let first = task as u64 * TASK_OFFSETS;
        let offsets = first..span.offset_count().min(first + TASK_OFFSETS);
        span.count_by_distance(InstructionSet::current(), &zero, offsets, counts);
        stage.try_advance(1)
    })
}
