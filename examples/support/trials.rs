//! What `roc` and `joint` share when they simulate an optimal decider.

use hypocode::Error;
use hypocode::analysis::{LikelihoodLevels, LikelihoodRatio};
use hypocode::prelude::*;
use hypocode::scheme::ThresholdDecider;
use hypocode::simulation::{Ending, Report};

/// Every shard repeats the calibration, so it is kept short.
const MAX_CALIBRATION_TRIALS: u64 = 1_000_000;

/// The likelihood-ratio decider for each Type-I limit, calibrated on trials of another seed.
pub fn calibrated_deciders(
    scheme: &Scheme,
    ratio: &LikelihoodRatio,
    simulation: Simulation,
    (trials, seed): (u64, u64),
    limits: &[Probability],
) -> hypocode::Result<Vec<ThresholdDecider<LikelihoodLevels>>> {
    let statistic = ratio.fine_levels();
    let calibration = simulation
        .trials(trials.min(MAX_CALIBRATION_TRIALS))
        .seed(!seed)
        .run_roc(scheme, &statistic)?;
    let decider = |limit| calibration.calibrated_decider(statistic.clone(), limit);
    limits.iter().map(decider).collect()
}

/// A cancelled run still prints its results, and then fails with this error.
pub fn check_finished<K>(report: &Report<K>) -> hypocode::Result<()> {
    if report.ending() != Ending::Cancelled {
        return Ok(());
    }
    let [null, alternative] = Hypothesis::BOTH.map(|truth| report.trials(truth));
    Err(Error::custom(format!(
        "cancelled; the results are from {null} trials under H0 and {alternative} under H1"
    )))
}

/// `None` in place of a whole ROC that is past the memory budget or a fixed limit.
pub fn if_it_fits<T>(result: hypocode::Result<T>) -> hypocode::Result<Option<T>> {
    match result {
        Err(Error::OverBudget { .. } | Error::LimitExceeded { .. }) => Ok(None),
        result => result.map(Some),
    }
}
