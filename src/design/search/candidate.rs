use std::cmp::Ordering;

use super::size_classes::Shape;
use crate::design::anneal::Found;
use crate::design::columns::Columns;

/// A scheme that the search is still working on. Its Type-II error is only an estimate.
#[derive(Clone, Debug)]
pub(super) struct EstimatedCandidate {
    pub(super) shape: Shape,
    pub(super) found: Found<Columns>,
}

impl EstimatedCandidate {
    pub(super) fn columns(&self) -> &Columns {
        &self.found.state
    }

    pub(super) fn by_estimate(&self, other: &Self) -> Ordering {
        self.found.by_estimate(&other.found)
    }

    /// Whether it is better by more than rounding.
    pub(super) fn beats(&self, other: &Self) -> bool {
        self.found.beats(&other.found)
    }
}
