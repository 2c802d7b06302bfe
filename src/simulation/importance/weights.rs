//! Weighs the errors in a sample that mixes several proposals.
//!
//! A trial's weight is its true chance over Σ trialsᵢ · chanceᵢ, summed over the proposals. The
//! weights of the errors then add up to an unbiased estimate (Veach and Guibas's balance heuristic).

use super::proposal::{Cell, Centre, Proposal};
use super::trials::Sample;
use super::{ImportanceEstimate, ImportanceWarning};
use crate::probability::{Hypothesis, Probability};
use crate::simulation::Estimate;
use crate::support::logarithm::log_sum;

/// With a smaller effective sample, the variance is itself too uncertain for an interval.
const LEAST_EFFECTIVE_SAMPLE: f64 = 100.0;

/// The normal law has 2.5% of its mass beyond this many standard deviations.
const NORMAL_QUANTILE: f64 = 1.959_963_984_540_054;

/// An event that was not seen may, with 95% confidence, have this expected count.
const UNSEEN_EVENTS: f64 = 3.0;

/// Errors too light to matter when choosing a proposal are this far below the sum, in logarithm.
const NEGLIGIBLE: f64 = 30.0;

pub(super) struct Weights<'a> {
    proposals: &'a [Proposal],
    /// The logarithm of each proposal's trials.
    log_trials: Vec<f64>,
    trial_count: f64,
    truth: Proposal,
    errors: Vec<Errors>,
}

/// The errors in one cell.
struct Errors {
    cell: Cell,
    log_count: f64,
    log_weight: f64,
}

impl<'a> Weights<'a> {
    pub(super) fn new(
        proposals: &'a [Proposal],
        sample: &Sample,
        level: &Probability,
        truth: Hypothesis,
    ) -> Self {
        let mut weights = Self {
            proposals,
            log_trials: sample
                .trials
                .iter()
                .map(|&trials| libm::log(trials as f64))
                .collect(),
            trial_count: sample.trial_count() as f64,
            truth: Proposal::new(Centre::Word, level, proposals[0].len()),
            errors: Vec::new(),
        };
        let wrong = sample
            .verdicts
            .iter()
            .map(|(&cell, counts)| (cell, counts[1 - truth as usize]))
            .filter(|&(_, count)| count > 0);
        weights.errors = wrong
            .map(|(cell, count)| Errors {
                cell,
                log_count: libm::log(count as f64),
                log_weight: weights.log_weight(cell),
            })
            .filter(|errors| errors.log_weight > f64::NEG_INFINITY)
            .collect();
        weights
    }

    fn log_weight(&self, cell: Cell) -> f64 {
        self.log_weight_among(cell, |_| true)
    }

    /// The weight if only the proposals around some centres could draw this cell.
    fn log_weight_among(&self, cell: Cell, reaches: impl Fn(Centre) -> bool + Copy) -> f64 {
        let drawn = self
            .proposals
            .iter()
            .zip(&self.log_trials)
            .filter(move |(proposal, _)| reaches(proposal.centre))
            .map(|(proposal, log_trials)| log_trials + proposal.log_chance(cell));
        self.truth.log_chance(cell) - log_sum(drawn)
    }

    /// The logarithm of Σ weight^`power` over the errors.
    fn log_moment(&self, power: f64) -> f64 {
        log_sum(
            self.errors
                .iter()
                .map(|errors| errors.log_count + power * errors.log_weight),
        )
    }

    /// The index of the proposal under which the estimate would have the least variance.
    pub(super) fn best_proposal(&self) -> usize {
        let least = self.log_moment(1.0) - NEGLIGIBLE;
        let errors: Vec<&Errors> = self
            .errors
            .iter()
            .filter(|errors| errors.log_weight > least)
            .collect();
        let second_moment = |proposal: &Proposal| {
            // The trials that stay spread over all levels cap each weight at about what it is now.
            let weight = |errors: &Errors| {
                (self.truth.log_chance(errors.cell)
                    - proposal.log_chance(errors.cell)
                    - libm::log(self.trial_count))
                .min(errors.log_weight + 1.0)
            };
            log_sum(
                errors
                    .iter()
                    .map(|errors| errors.log_count + errors.log_weight + weight(errors)),
            )
        };
        let moments = self.proposals.iter().map(second_moment).enumerate();
        moments
            .min_by(|left, right| left.1.total_cmp(&right.1))
            .map_or(0, |(index, _)| index)
    }

    fn heaviest(&self) -> Option<&Errors> {
        self.errors
            .iter()
            .max_by(|left, right| left.log_weight.total_cmp(&right.log_weight))
    }

    /// Whether the heaviest error has more than half of its bits flipped.
    pub(super) fn rests_on_heavy_noise(&self) -> bool {
        self.heaviest()
            .is_some_and(|errors| 2 * errors.cell.from_word > self.truth.len())
    }

    /// The weight that an error would have, at most, one flipped bit away from the heaviest one seen.
    fn log_unseen_weight(&self) -> f64 {
        let Some(heaviest) = self.heaviest() else {
            return f64::NEG_INFINITY;
        };
        let steps = |distance: usize| {
            [
                distance.saturating_sub(1),
                self.truth.len().min(distance + 1),
            ]
        };
        let cell = heaviest.cell;
        let cells = steps(cell.from_word).into_iter().flat_map(|from_word| {
            let others = steps(cell.from_codeword)
                .into_iter()
                .zip(steps(cell.from_bin));
            others.map(move |(from_codeword, from_bin)| Cell {
                from_word,
                from_codeword,
                from_bin,
            })
        });
        cells
            .map(|cell| self.log_weight(cell))
            .fold(heaviest.log_weight, f64::max)
    }

    /// The most that an error could weigh around another word of the bin, at any distance from x.
    ///
    /// Such errors form islands, of which those seen around the sensor's codeword give no hint.
    fn log_island_weight(&self) -> f64 {
        let farthest = self.errors.iter().map(|errors| errors.cell.from_bin).max();
        let weight = |from_word| {
            let cell = Cell {
                from_word,
                from_codeword: 0,
                from_bin: farthest.unwrap_or(0),
            };
            self.log_weight_among(cell, |centre| centre != Centre::Codeword)
        };
        (0..=self.truth.len())
            .map(weight)
            .fold(f64::NEG_INFINITY, f64::max)
    }

    pub(super) fn estimate(&self, chosen: &Proposal, may_have_islands: bool) -> ImportanceEstimate {
        let log_value = self.log_moment(1.0);
        let effective_sample_size = if self.errors.is_empty() {
            0.0
        } else {
            libm::exp(2.0 * log_value - self.log_moment(2.0))
        };
        // Both are shares of the estimate.
        let margin = NORMAL_QUANTILE
            * (1.0 / effective_sample_size - 1.0 / self.trial_count)
                .max(0.0)
                .sqrt();
        let mut log_unseen_weight = self.log_unseen_weight();
        if may_have_islands {
            log_unseen_weight = log_unseen_weight.max(self.log_island_weight());
        }
        let unseen = UNSEEN_EVENTS * libm::exp(log_unseen_weight - log_value);
        let warning = match () {
            () if self.errors.is_empty() => Some(ImportanceWarning::NoErrorSeen),
            () if effective_sample_size < LEAST_EFFECTIVE_SAMPLE => {
                Some(ImportanceWarning::SmallEffectiveSample)
            }
            () if unseen > 1.0 => Some(ImportanceWarning::UnseenErrorsMayDominate),
            () => None,
        };
        let (lower, upper) = match warning {
            Some(_) => (f64::NEG_INFINITY, 0.0),
            None => (
                log_value + libm::log1p(-margin - UNSEEN_EVENTS / self.trial_count),
                log_value + libm::log1p(margin + unseen),
            ),
        };
        ImportanceEstimate {
            estimate: Estimate::from_logarithms(log_value, lower, upper),
            effective_sample_size,
            noise_level: chosen.source.noise_level().to_f64(),
            warning,
        }
    }
}
