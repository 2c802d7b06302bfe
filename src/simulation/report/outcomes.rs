//! The reports whose trials have two outcomes.

use std::fmt;

use super::{Report, kind};
use crate::probability::Hypothesis;
use crate::simulation::Frequency;
use crate::support::pair::Pair;
use crate::support::text_table::{digits, write_table};

/// The errors of one decider, from [`Simulation::run`](crate::simulation::Simulation::run).
pub type DeciderReport = Report<kind::Verdicts>;

/// The binning errors of a scheme, from [`Simulation::run_binning`](crate::simulation::Simulation::run_binning).
pub type BinningReport = Report<kind::Codewords>;

impl DeciderReport {
    /// How often H0 was rejected when it was true.
    pub fn type_i(&self) -> Frequency {
        self.frequency(Hypothesis::H0, Hypothesis::H1 as usize)
    }

    /// How often H0 was accepted when H1 was true.
    pub fn type_ii(&self) -> Frequency {
        self.frequency(Hypothesis::H1, Hypothesis::H0 as usize)
    }
}

impl BinningReport {
    /// How often, under one hypothesis, the receiver picked a codeword other than the sensor's.
    pub fn binning_error(&self, truth: Hypothesis) -> Frequency {
        self.frequency(truth, 1)
    }
}

impl fmt::Display for DeciderReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_errors(
            formatter,
            [("Type I", self.type_i()), ("Type II", self.type_ii())],
        )
    }
}

impl fmt::Display for BinningReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [null, alternative] = Hypothesis::BOTH.map_both(|truth| self.binning_error(truth));
        self.write_errors(
            formatter,
            [("binning, H0", null), ("binning, H1", alternative)],
        )
    }
}

impl<K> Report<K> {
    fn write_errors(
        &self,
        formatter: &mut fmt::Formatter<'_>,
        errors: [(&str, Frequency); 2],
    ) -> fmt::Result {
        let digits = digits(formatter);
        let row = |(name, frequency): (&str, Frequency)| {
            [
                name.into(),
                frequency.events().to_string(),
                format!("{frequency:.digits$}"),
            ]
        };
        self.write_heading(formatter)?;
        write_table(
            formatter,
            ["error", "count", "frequency"],
            errors.map_both(row),
        )
    }
}
