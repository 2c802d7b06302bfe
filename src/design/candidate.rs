use std::fmt;

use crate::analysis::ErrorProbabilities;
use crate::probability::Probability;
use crate::scheme::Scheme;
use crate::support::text_table::digits;

/// A scheme, with the exact errors of its randomized optimal decider.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub(crate) scheme: Scheme,
    pub(crate) errors: ErrorProbabilities,
}

impl Candidate {
    /// The scheme.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// Both errors.
    pub fn errors(&self) -> &ErrorProbabilities {
        &self.errors
    }

    /// α, which the randomized decider makes equal to the limit.
    pub fn type_i(&self) -> &Probability {
        self.errors.type_i()
    }

    /// β: the chance of accepting H0 when H1 is true.
    pub fn type_ii(&self) -> &Probability {
        self.errors.type_ii()
    }
}

impl fmt::Display for Candidate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        write!(formatter, "{}: {:.digits$}", self.scheme, self.errors)
    }
}
