//! The result of a search over blocks.

use std::fmt;
use std::sync::Arc;

use crate::analysis::{ErrorProbabilities, LowerBound, LowerBoundPoint};
use crate::design::best_scheme::write_closing_lines;
use crate::design::problem::Problem;
use crate::design::receiver::{KeptReceiver, Receiver, Test};
use crate::design::{Candidate, Skipped};
use crate::error::Result;
use crate::limits::Resources;
use crate::probability::{Hypotheses, IntoJointLaw, Probability};
use crate::scheme::{Encoder, Scheme, Statistic, ThresholdDecider};
use crate::support::text_table::{digits, write_table};

/// The best scheme that a [`BlockSearch`](super::BlockSearch) found, and what to compare it with.
///
/// Every error in it is exact, for a randomized decider at the Type-I limit. Parities and a single
/// block have the optimal decider. Other repeated blocks have one that adds
/// [block scores](crate::analysis::SyndromeStatistic::block_scores), whose Type-II error is
/// within 3% of the optimum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockDesign {
    pub(crate) problem: Problem,
    pub(crate) max_source_len: usize,
    /// The schemes that beat the parities, the best first.
    pub(crate) found: Vec<Candidate>,
    /// Those of the first scheme found, if it has several blocks.
    pub(crate) score_levels: Option<usize>,
    pub(crate) parities: Candidate,
    pub(crate) truncation: Candidate,
    pub(crate) skipped: Vec<Skipped>,
    pub(crate) seed: u64,
    pub(crate) evaluations_used: u64,
    pub(crate) was_cancelled: bool,
    pub(crate) receiver: KeptReceiver,
}

impl BlockDesign {
    fn best(&self) -> &Candidate {
        self.found.first().unwrap_or(&self.parities)
    }

    /// The best scheme, with all its blocks. It may observe, and send, fewer bits than were allowed.
    ///
    /// To encode a word of all the bits that were allowed, call
    /// [`with_source_len`](Self::with_source_len) first. The scheme gives a
    /// [`NoiseEstimate`](crate::simulation::NoiseEstimate) only if it is the
    /// [`parities`](Self::parities), so take those if one message must do both jobs.
    pub fn scheme(&self) -> &Scheme {
        self.best().scheme()
    }

    /// The same design, whose scheme and decider take words of `source_len` bits.
    ///
    /// # Errors
    /// Those of [`Scheme::with_source_len`].
    pub fn with_source_len(&self, source_len: usize) -> Result<Self> {
        let mut design = self.clone();
        let best = design.found.first_mut().unwrap_or(&mut design.parities);
        best.scheme = best.scheme.with_source_len(source_len)?;
        Ok(design)
    }

    /// Both errors of the best scheme, with its [`decider`](Self::decider).
    pub fn errors(&self) -> &ErrorProbabilities {
        self.best().errors()
    }

    /// α, which the randomized decider makes equal to the limit.
    pub fn type_i(&self) -> &Probability {
        self.best().type_i()
    }

    /// β, which is never above that of the best [`parities`](Self::parities).
    pub fn type_ii(&self) -> &Probability {
        self.best().type_ii()
    }

    /// Builds the decider that has these errors, within the default memory budget.
    ///
    /// It is the same decider each time, also after the design is saved and loaded.
    ///
    /// # Errors
    /// [`Error::OverBudget`](crate::Error::OverBudget) if the search needed a larger budget.
    pub fn decider(&self) -> Result<ThresholdDecider<Arc<dyn Statistic>>> {
        self.decider_with(&Resources::new())
    }

    /// [`decider`](Self::decider), with a budget, progress and cancelling.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn decider_with(
        &self,
        resources: &Resources,
    ) -> Result<ThresholdDecider<Arc<dyn Statistic>>> {
        self.build_receiver(resources)?.decider()
    }

    /// The exact chance that the [`decider`](Self::decider) accepts H0 if the truth is `law`.
    ///
    /// The first call builds the decider within the default memory budget, and the design keeps it.
    ///
    /// # Errors
    /// Those of `decider`, and of
    /// [`ExactModel::acceptance_under`](crate::analysis::ExactModel::acceptance_under).
    pub fn acceptance_under(&self, law: impl IntoJointLaw) -> Result<Probability> {
        let law = law.into_joint_law()?;
        let build = || self.build_receiver(&Resources::new());
        self.receiver.get_or_build(&build)?.acceptance_under(&law)
    }

    fn build_receiver(&self, resources: &Resources) -> Result<Receiver> {
        let (problem, scheme) = (&self.problem, self.scheme());
        match self.score_levels {
            Some(levels) => problem.scored_receiver(scheme, levels, resources),
            None if self.found.is_empty() => problem.parities_receiver(scheme, resources),
            None => {
                let (test, point) = problem.optimal_point(scheme, resources)?;
                let test = Test::Optimal(test);
                Ok(Receiver { point, test })
            }
        }
    }

    /// Up to four more schemes that beat the best parities, by rising Type-II error.
    pub fn runners_up(&self) -> &[Candidate] {
        self.found.get(1..).unwrap_or_default()
    }

    /// The baseline to beat: the best parities of any width. A width of 1 is truncation.
    ///
    /// The widths are compared in floating point, and the narrower wins a tie in about ten digits.
    pub fn parities(&self) -> &Candidate {
        &self.parities
    }

    /// Truncation to as many bits as may be sent.
    pub fn truncation(&self) -> &Candidate {
        &self.truncation
    }

    /// A receiver that sees every bit that may be observed. No scheme does better.
    ///
    /// It is computed on each call, which for the longest words can take seconds.
    ///
    /// # Errors
    /// If its fractions would pass [`MAX_FRACTION_BITS`](crate::limits::MAX_FRACTION_BITS).
    pub fn uncompressed(&self) -> Result<Candidate> {
        self.problem
            .truncation(self.max_source_len, &Resources::new())
    }

    /// A Type-II error that no scheme within the budget of bits can go below. See [`LowerBound`].
    pub fn lower_bound(&self) -> LowerBoundPoint {
        let message_len = self.truncation.scheme().message_len();
        LowerBound::within_limit(self.max_source_len, message_len, self.hypotheses())
            .point(self.problem.type_i_limit.clone())
    }

    /// The schemes that were too large to try.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// The hypotheses that it was designed for.
    pub fn hypotheses(&self) -> &Hypotheses {
        &self.problem.hypotheses
    }

    /// The seed of the search.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// How many of its evaluations the search used.
    pub fn evaluations_used(&self) -> u64 {
        self.evaluations_used
    }

    /// Whether the search was cancelled, so that this is only its best until then.
    pub fn was_cancelled(&self) -> bool {
        self.was_cancelled
    }
}

impl fmt::Display for BlockDesign {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        writeln!(
            formatter,
            "{}, Type I {:.digits$}",
            self.hypotheses(),
            self.type_i()
        )?;
        let row = |(role, candidate): (&str, &Candidate)| {
            let scheme = candidate.scheme();
            [
                role.to_owned(),
                match scheme.parity_width() {
                    Some(1) => "truncation".to_owned(),
                    Some(_) => "parities".to_owned(),
                    None => scheme.kind().to_string(),
                },
                scheme.block_count().to_string(),
                scheme.quantizer().length().to_string(),
                scheme.quantizer().dimension().to_string(),
                scheme.binning_code().redundancy().to_string(),
                format!("{:.digits$}", candidate.type_ii()),
            ]
        };
        let mut rows = vec![("best", self.best())];
        rows.extend(self.runners_up().iter().map(|other| ("runner-up", other)));
        rows.push(("yardstick", &self.parities));
        rows.push(("yardstick", &self.truncation));
        let header = ["", "kind", "blocks", "n", "m", "k", "Type II"];
        write_table(formatter, header, rows.into_iter().map(row))?;
        let (taken, sent) = (self.scheme().source_len(), self.scheme().message_len());
        write!(
            formatter,
            "\neach block reads n bits, quantizes them to m and sends k; the best \
             takes {taken} bits and sends {sent}"
        )?;
        write!(formatter, "\nlower bound: {:.digits$}", self.lower_bound())?;
        let cancelled_after = self.was_cancelled.then_some(self.evaluations_used);
        write_closing_lines(formatter, &self.skipped, cancelled_after)
    }
}
