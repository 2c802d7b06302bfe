use std::fmt;

use crate::probability::format_float;
use crate::simulation::{Ending, Estimate};
use crate::support::pair::Pair;
use crate::support::text_table::{digits, write_table};

/// Why an importance-sampling estimate cannot be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImportanceWarning {
    /// No trial gave an error that can occur at the true noise level.
    NoErrorSeen,
    /// The effective sample size is below 100: a few trials carry the estimate.
    SmallEffectiveSample,
    /// Errors with likelier noise, too rare to have been drawn, could outweigh all those seen.
    UnseenErrorsMayDominate,
}

impl fmt::Display for ImportanceWarning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::NoErrorSeen => "no error was seen",
            Self::SmallEffectiveSample => "a few trials carry the estimate",
            Self::UnseenErrorsMayDominate => "errors that were not drawn could outweigh those seen",
        })
    }
}

/// The estimate of one error, and how far to trust it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImportanceEstimate {
    pub(crate) estimate: Estimate,
    pub(crate) effective_sample_size: f64,
    pub(crate) noise_level: f64,
    pub(crate) warning: Option<ImportanceWarning>,
}

impl ImportanceEstimate {
    /// The estimate. Its interval rests on the normal approximation, widened for errors that
    /// could have been missed. Under a [`warning`](Self::warning) the interval is all of [0, 1].
    pub fn estimate(&self) -> Estimate {
        self.estimate
    }

    /// (Σ w)² / Σ w² over the errors: the count that would give this precision in a plain simulation.
    pub fn effective_sample_size(&self) -> f64 {
        self.effective_sample_size
    }

    /// The level at which most trials were drawn, around x or around a codeword.
    pub fn noise_level(&self) -> f64 {
        self.noise_level
    }

    /// Why not to trust the estimate, if there is a reason. More trials may remove it.
    pub fn warning(&self) -> Option<ImportanceWarning> {
        self.warning
    }
}

/// What [`ImportanceSampling`](super::ImportanceSampling) estimated.
#[derive(Clone, Debug, PartialEq)]
pub struct ImportanceReport {
    pub(crate) errors: [ImportanceEstimate; 2],
    pub(crate) ending: Ending,
}

impl ImportanceReport {
    /// The chance of rejecting H0 when it is true.
    pub fn type_i(&self) -> &ImportanceEstimate {
        &self.errors[0]
    }

    /// The chance of accepting H0 when H1 is true.
    pub fn type_ii(&self) -> &ImportanceEstimate {
        &self.errors[1]
    }

    /// Why the run ended.
    pub fn ending(&self) -> Ending {
        self.ending
    }
}

impl fmt::Display for ImportanceReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        let row = |(name, error): (&str, &ImportanceEstimate)| {
            [
                name.into(),
                format!("{:.digits$}", error.estimate),
                format!("{:.0}", error.effective_sample_size),
                format_float(error.noise_level, Some(3)),
                error
                    .warning
                    .map_or("none".into(), |warning| format!("do not trust: {warning}")),
            ]
        };
        let cancelled = if self.ending == Ending::Cancelled {
            ", cancelled"
        } else {
            ""
        };
        writeln!(
            formatter,
            "Estimated by importance sampling{cancelled}; 95% intervals"
        )?;
        let header = [
            "error",
            "estimate",
            "effective sample",
            "noise level",
            "warning",
        ];
        write_table(
            formatter,
            header,
            [("Type I", self.type_i()), ("Type II", self.type_ii())].map_both(row),
        )
    }
}
