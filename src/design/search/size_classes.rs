//! Which sizes of scheme the memory and the evaluations allow.

use std::ops::RangeInclusive;

use super::{SchemeSearch, SizeClass};
use crate::design::cost::{Size, verification_allowance, verification_cost};
use crate::design::evaluator::Precision;
use crate::design::{SkipReason, Skipped};
use crate::support::bisection::bisect;

/// A size class is tried if the evaluations would pay for this many of its shortest scheme.
const LEAST_TRIES: u64 = 150;

/// With fewer tries than this at the full message length, shorter messages are tried too.
const AMPLE_TRIES: u64 = 3_000;
const MAX_SHORTER_MESSAGES: usize = 4;

impl SizeClass {
    /// The size of its shortest scheme.
    fn least_size(self) -> Size {
        Size {
            message_len: self.message_len,
            quantizer_redundancy: self.quantizer_redundancy,
            column_count: self.syndrome_len(),
        }
    }
}

pub(super) struct Plan {
    /// The largest first, which keeps the threads busy to the end.
    pub(super) classes: Vec<SizeClass>,
    pub(super) skipped: Vec<Skipped>,
}

impl Plan {
    pub(super) fn new(search: &SchemeSearch, precision: Precision, evaluations: u64) -> Self {
        let planner = Planner {
            search,
            precision,
            evaluations,
        };
        let fitting = (1..=search.max_source_len)
            .take_while(|&syndrome_len| search.fits_memory(syndrome_len, search.message_len))
            .count();
        let mut classes: Vec<SizeClass> = (1..=fitting)
            .map_while(|syndrome_len| planner.affordable_class(syndrome_len))
            .collect();
        let affordable = classes.len();
        classes.drain(..planner.first_worth_trying(&classes));
        let skipped = planner.skipped(&classes, affordable, fitting);
        classes.reverse();
        Self { classes, skipped }
    }
}

struct Planner<'a> {
    search: &'a SchemeSearch,
    precision: Precision,
    evaluations: u64,
}

impl Planner<'_> {
    /// The size class with this many checks, if the evaluations pay for trying it and for verifying it.
    fn affordable_class(&self, syndrome_len: usize) -> Option<SizeClass> {
        let allowance = verification_allowance(self.evaluations);
        let max_source_len = bisect(syndrome_len - 1, self.search.max_source_len + 1, |len| {
            verification_cost(&self.search.problem, syndrome_len, len) > allowance
        }) - 1;
        let message_len = self.search.message_len.min(syndrome_len);
        let class = SizeClass {
            message_len,
            quantizer_redundancy: syndrome_len - message_len,
            max_source_len,
        };
        (max_source_len >= syndrome_len && self.tries(class) >= LEAST_TRIES).then_some(class)
    }

    /// How many estimates of the size class's shortest scheme the evaluations pay for.
    fn tries(&self, class: SizeClass) -> u64 {
        self.evaluations / class.least_size().estimate_cost(self.precision)
    }

    /// The index of the shortest message to try, among size classes that go from the smallest up.
    ///
    /// A shorter message can win only by being searched longer, or by observing more.
    fn first_worth_trying(&self, classes: &[SizeClass]) -> usize {
        let without_quantizer = self.search.message_len.min(classes.len());
        let is_ample = |&class: &SizeClass| {
            self.tries(class) >= AMPLE_TRIES && class.max_source_len == self.search.max_source_len
        };
        let last_ample = classes[..without_quantizer].iter().rposition(is_ample);
        let earliest = without_quantizer.saturating_sub(MAX_SHORTER_MESSAGES + 1);
        last_ample.unwrap_or(0).max(earliest)
    }

    /// The sizes left out, when syndromes are affordable up to one length and fit up to another.
    fn skipped(&self, classes: &[SizeClass], affordable: usize, fitting: usize) -> Vec<Skipped> {
        let longest = self.search.max_source_len;
        let mut skipped = Vec::new();
        let mut skip = |subcode_redundancies: RangeInclusive<usize>, shortest: usize, reason| {
            if !subcode_redundancies.is_empty() && shortest <= longest {
                skipped.push(Skipped::new(
                    subcode_redundancies,
                    shortest..=longest,
                    reason,
                ));
            }
        };
        for class in classes {
            let len = class.syndrome_len();
            skip(len..=len, class.max_source_len + 1, SkipReason::Cost);
        }
        skip(affordable + 1..=fitting, affordable + 1, SkipReason::Cost);
        skip(fitting + 1..=longest, fitting + 1, SkipReason::Memory);
        skipped
    }
}
