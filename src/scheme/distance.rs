//! The distance to a bin: from y for one sensor, and from y's bin for two.

use bitvec::prelude::BitSlice;

use super::{Provenance, Scheme, Statistic};
use crate::error::Result;
use crate::gf2::BitMatrix;

/// The Hamming distance from y to the nearest codeword in the message's bin, summed over blocks.
///
/// This is the paper's statistic. Get it from [`Scheme::distance`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Distance {
    scheme: Scheme,
}

impl Distance {
    pub(super) fn new(scheme: Scheme) -> Self {
        Self { scheme }
    }
}

impl Statistic for Distance {
    fn max_value(&self) -> usize {
        self.scheme.compared_len()
    }

    fn evaluate(&self, message: &BitSlice, y: &BitSlice) -> Result<usize> {
        Ok(self.evaluate_batch(&BitMatrix::from_word(message), &BitMatrix::from_word(y))?[0])
    }

    fn evaluate_batch(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<usize>> {
        self.scheme.distances(messages, y)
    }

    fn identity(&self) -> Option<String> {
        Some(format!("distance for {}", self.scheme.identity_text()))
    }

    fn provenance_for_rocs(&self) -> Option<Provenance> {
        Some(self.scheme.provenance())
    }
}

/// The Hamming distance between the bins that two sensors name, summed over blocks.
///
/// It takes the message from x and the message from y. Get it from [`Scheme::bin_distance`], and its
/// exact errors from [`ExactModel::for_two_sensors`](crate::analysis::ExactModel::for_two_sensors).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BinDistance {
    scheme: Scheme,
}

impl Scheme {
    /// The statistic for two sensors that both use this scheme: the distance between their bins.
    pub fn bin_distance(&self) -> BinDistance {
        BinDistance {
            scheme: self.clone(),
        }
    }
}

impl Statistic for BinDistance {
    fn max_value(&self) -> usize {
        self.scheme.compared_len()
    }

    fn evaluate(&self, from_x: &BitSlice, from_y: &BitSlice) -> Result<usize> {
        Ok(self.evaluate_batch(&BitMatrix::from_word(from_x), &BitMatrix::from_word(from_y))?[0])
    }

    fn evaluate_batch(&self, from_x: &BitMatrix, from_y: &BitMatrix) -> Result<Vec<usize>> {
        self.scheme.bin_distances(from_x, from_y)
    }

    fn identity(&self) -> Option<String> {
        let scheme = self.scheme.identity_text();
        Some(format!("distance between the bins of {scheme}"))
    }

    fn provenance_for_rocs(&self) -> Option<Provenance> {
        // With one linear map on both sides, this is the distance that one sensor gives.
        let one_sensor = self.scheme.provenance();
        Some(if self.scheme.is_linear() {
            one_sensor
        } else {
            Provenance::of(("two sensors", one_sensor))
        })
    }
}
