use std::fmt;
use std::ops::RangeInclusive;

/// Why a search left some schemes out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SkipReason {
    /// Their exact errors would not fit the [`MemoryBudget`](crate::limits::MemoryBudget), or
    /// [`MAX_MODEL_SYNDROME_LEN`](crate::limits::MAX_MODEL_SYNDROME_LEN).
    Memory,
    /// Trying them, or finding their exact errors, would take too many of the evaluations.
    Cost,
}

/// Schemes that a search did not try, named by their sizes.
///
/// A scheme that observes n bits, quantizes them to m and sends k has a
/// [`subcode`](crate::scheme::Scheme::subcode) of redundancy r = n − m + k. Its tables have 2^r entries.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Skipped {
    pub(crate) subcode_redundancies: RangeInclusive<usize>,
    pub(crate) source_lens: RangeInclusive<usize>,
    pub(crate) reason: SkipReason,
    pub(crate) is_repeated: bool,
}

impl Skipped {
    pub(crate) fn new(
        subcode_redundancies: RangeInclusive<usize>,
        source_lens: RangeInclusive<usize>,
        reason: SkipReason,
    ) -> Self {
        Self {
            subcode_redundancies,
            source_lens,
            reason,
            is_repeated: false,
        }
    }

    /// The same sizes, as those of a block that is repeated.
    pub(crate) fn repeated(self) -> Self {
        Self {
            is_repeated: true,
            ..self
        }
    }

    /// The values of r left out.
    pub fn subcode_redundancies(&self) -> RangeInclusive<usize> {
        self.subcode_redundancies.clone()
    }

    /// The values of n at which they were left out.
    pub fn source_lens(&self) -> RangeInclusive<usize> {
        self.source_lens.clone()
    }

    /// Whether n and r are those of one block among several, and not of a whole scheme.
    pub fn is_repeated(&self) -> bool {
        self.is_repeated
    }

    /// What they would have taken too much of.
    pub fn reason(&self) -> SkipReason {
        self.reason
    }
}

impl fmt::Display for SkipReason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Memory => "memory",
            Self::Cost => "cost",
        })
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = |range: &RangeInclusive<usize>| match (range.start(), range.end()) {
            (first, last) if first == last => format!("= {first}"),
            (first, last) => format!("from {first} to {last}"),
        };
        write!(
            formatter,
            "skipped for {}: {} with n {} and n − m + k {}",
            self.reason,
            if self.is_repeated {
                "repeated blocks"
            } else {
                "schemes"
            },
            span(&self.source_lens),
            span(&self.subcode_redundancies)
        )
    }
}
