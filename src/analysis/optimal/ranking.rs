//! What an optimal decider is made of, and what it does under another law.

use std::sync::{Arc, Mutex};

use bitvec::prelude::BitSlice;
use num_bigint::BigUint;

use crate::analysis::counting::law::{Law, Noise, SIDE_COUNT, side_of};
use crate::analysis::counting::pair_counts::{counts_in_sets, counts_in_sets_bytes};
use crate::analysis::likelihood::neutral_if_impossible;
use crate::analysis::outcomes::{Marks, Numbering, Receive, Sensors, Sizes, Subject};
use crate::analysis::roc::Origin;
use crate::analysis::{ExactModel, LikelihoodLevels, OperatingPoint, Syndromes};
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::limits::Resources;
use crate::probability::{JointHypotheses, JointLaw, Probability};
use crate::scheme::{Provenance, Scheme, Statistic};
use crate::support::pair::Pair;
use crate::support::parallel;

/// The encoders and the laws that a decider is for.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub(super) sensors: &'a Sensors,
    pub(super) hypotheses: &'a JointHypotheses,
    pub(super) resources: &'a Resources,
}

impl Problem<'_> {
    pub(super) fn subject(&self) -> Subject {
        Subject::new(self.sensors, self.hypotheses)
    }
}

/// The outcomes of one problem in the order of their likelihood ratios.
pub(super) struct Ranking {
    pub(super) sensors: Sensors,
    pub(super) hypotheses: JointHypotheses,
    resources: Resources,
    /// The rank of what the receiver sees.
    pub(super) statistic: Arc<dyn Statistic>,
    ranks: KeptRanks,
    /// The counts of the syndromes on each side of the last threshold that was asked about.
    last_counts: Mutex<Option<(usize, Arc<SideCounts>)>>,
}

/// The ranks as data, which can be counted again.
pub(super) enum KeptRanks {
    /// Those of a whole curve follow from each outcome's log-ratio.
    Curve {
        log_ratios: Arc<Vec<f64>>,
        levels: LikelihoodLevels,
        sizes: Sizes,
    },
    /// Those of one point.
    Marks(Arc<Marks>),
    /// The rank is a sum over blocks.
    Model(ExactModel),
}

/// Entry \[s\]\[j\] counts the pairs of a leader and a noise word of weight j on side s of a threshold.
type SideCounts = Vec<Vec<BigUint>>;

impl Ranking {
    pub(super) fn new(
        problem: Problem<'_>,
        statistic: Arc<dyn Statistic>,
        ranks: KeptRanks,
    ) -> Arc<Self> {
        Arc::new(Self {
            sensors: problem.sensors.clone(),
            hypotheses: problem.hypotheses.clone(),
            resources: problem.resources.for_later(),
            statistic,
            ranks,
            last_counts: Mutex::default(),
        })
    }

    /// The chance that the test at `point` accepts H0 under `law`.
    pub(super) fn acceptance(&self, point: &OperatingPoint, law: &JointLaw) -> Result<Probability> {
        point.check_origin(Origin::of(&self.statistic))?;
        let threshold = point.threshold();
        let sides = match &self.ranks {
            KeptRanks::Model(model) => return model.acceptance(point, law),
            KeptRanks::Marks(marks) => {
                let marks = || (Arc::clone(marks), Marks::REJECTED);
                let ranks = self.law_of_marks(&marks, Marks::BOUNDARY, law, 0.0)?;
                ranks.regrouped(
                    (0..SIDE_COUNT).map(|rank| side_of(threshold, rank)),
                    SIDE_COUNT,
                )
            }
            KeptRanks::Curve {
                log_ratios,
                levels,
                sizes,
            } => {
                let side = side_of_ratio(levels.cutoffs(), threshold);
                let marks = || {
                    let marks = Marks::from_fn(*sizes, |outcome| side(log_ratios[outcome]));
                    (Arc::new(marks), side(f64::NAN))
                };
                self.law_of_marks(&marks, threshold, law, size_of_val(&log_ratios[..]) as f64)?
            }
        };
        let mut sums = sides.into_cumulative();
        let [below, within] = [(); 2].map_both(|()| sums.next().unwrap_or_else(Probability::one));
        Ok(point.acceptance_at_threshold().interpolate(&below, &within))
    }

    /// The law of the side of `threshold` on which the rank lies. `marks` gives those sides as marks,
    /// with the side of what both hypotheses rule out.
    fn law_of_marks(
        &self,
        marks: &dyn Fn() -> (Arc<Marks>, usize),
        threshold: usize,
        law: &JointLaw,
        held_bytes: f64,
    ) -> Result<Law> {
        let (sensors, resources) = (&self.sensors, &self.resources.holding(held_bytes));
        let is_covered = match sensors.numbering(&self.hypotheses)? {
            Numbering::Syndromes(scheme) => match scheme.noise_level_under(law) {
                Some(noise_level) => {
                    let length = scheme.compared_len();
                    let noise = Noise::new(&noise_level, length)?;
                    let counts = self.side_counts(&scheme, marks, threshold, resources)?;
                    let leader_bits = scheme.quantizer().redundancy() * scheme.block_count();
                    return Ok(noise.law(&counts, length, leader_bits));
                }
                None => false,
            },
            Numbering::SumsOfBins => law.symmetric_noise_level().is_some(),
            Numbering::ForAnyLaw => true,
        };
        if is_covered {
            let (marks, impossible_side) = marks();
            let resources = &resources.holding(marks.held_bytes());
            return sensors.law_of_marks(
                (&marks, impossible_side),
                &self.hypotheses,
                law,
                resources,
            );
        }
        let sides = |first: &BitMatrix, second: &BitMatrix| {
            let ranks = self.statistic.evaluate_batch(first, second)?.into_iter();
            Ok(ranks.map(|rank| side_of(threshold, rank)).collect())
        };
        sensors.law_by_listing(&sides, SIDE_COUNT, law, resources)
    }

    /// They do not depend on the noise level, so a whole operating characteristic counts them once.
    fn side_counts(
        &self,
        scheme: &Scheme,
        marks: &dyn Fn() -> (Arc<Marks>, usize),
        threshold: usize,
        resources: &Resources,
    ) -> Result<Arc<SideCounts>> {
        let kept = parallel::lock(&self.last_counts).clone();
        if let Some((_, counts)) = kept.filter(|(counted, _)| *counted == threshold) {
            return Ok(counts);
        }
        let ([quantizer, subcode], (marks, _)) = (scheme.joined_codes()?, marks());
        let bytes = marks.held_bytes()
            + Syndromes::bytes(&quantizer)
            + counts_in_sets_bytes(subcode.redundancy());
        let budget = resources.budget();
        budget.check(
            "counting the decider's syndromes",
            bytes,
            "simulate the decider",
        )?;
        let syndromes = Syndromes::new(&quantizer, &subcode, resources)?;
        let spare_bytes = budget.holding(bytes).spare_bytes();
        let counts = Arc::new(counts_in_sets(
            &syndromes,
            &marks.sets,
            spare_bytes,
            resources,
        )?);
        *parallel::lock(&self.last_counts) = Some((threshold, Arc::clone(&counts)));
        Ok(counts)
    }
}

/// The side of `threshold` on which a log-ratio's rank lies. A rank counts the cutoffs below.
fn side_of_ratio(cutoffs: &[f64], threshold: usize) -> impl Fn(f64) -> usize {
    let below = threshold.checked_sub(1).map(|rank| cutoffs[rank]);
    let above = cutoffs.get(threshold).copied();
    move |log_ratio| {
        let is_past = |cutoff: f64| cutoff < neutral_if_impossible(log_ratio);
        usize::from(below.is_none_or(is_past)) + usize::from(above.is_some_and(is_past))
    }
}

/// A statistic that is given by its values on a batch.
pub(super) struct BatchStatistic {
    pub(super) values: Receive<usize>,
    pub(super) max_value: usize,
    pub(super) identity: Option<String>,
    pub(super) provenance: Option<Provenance>,
}

impl Statistic for BatchStatistic {
    fn max_value(&self) -> usize {
        self.max_value
    }

    fn evaluate(&self, message: &BitSlice, y: &BitSlice) -> Result<usize> {
        Ok(self.evaluate_batch(&BitMatrix::from_word(message), &BitMatrix::from_word(y))?[0])
    }

    fn evaluate_batch(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<usize>> {
        (self.values)(messages, y)
    }

    fn identity(&self) -> Option<String> {
        self.identity.clone()
    }

    fn provenance_for_rocs(&self) -> Option<Provenance> {
        self.provenance
    }
}
