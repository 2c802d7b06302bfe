//! Rounds a block's log-likelihood ratios to whole numbers.

use super::SyndromeStatistic;
use super::value_table::ValueTable;
use crate::analysis::counting::sum_law::SumSizes;
use crate::analysis::outcomes::{CosetMasses, tabulate};
use crate::error::{Error, Result};
use crate::limits::{
    MAX_STATISTIC, Resources, check_big_integer_work, check_fraction_bits, check_limit, two_to,
};
use crate::probability::Hypotheses;
use crate::scheme::Scheme;
use crate::support::bisection::bisect;
use crate::support::pair::Pair;

/// By default, the steps are the fewest that move no log-ratio by more than this.
const DEFAULT_ERROR: f64 = 0.004;

/// Where no steps do that, the default has up to this many levels. Few ratios make few terms in the
/// convolution, and so may have more levels at the same cost.
const DEFAULT_LEVELS: usize = 1024;
const MOST_DEFAULT_LEVELS: usize = 4096;

/// A tiny noise level spreads the ratios widely. The default then has the levels that this error needs,
/// because to merge ratios that are 2% apart can cost 2% of β.
const WIDE_RANGE_ERROR: f64 = 0.01;

/// Blocks of hundreds of bits have such long fractions that those steps may pass the limit on work. If
/// they are few, they get steps that move no log-ratio by more than this.
const LONG_BLOCK_ERROR: f64 = 0.02;
const FEW_BLOCKS: usize = 16;

/// Log-ratios this close differ only by rounding.
const TIE: f64 = 1e-10;

/// More ratios than this lie too densely for one step to suit them better than another.
const MAX_FITTED_RATIOS: usize = 4096;

/// Each syndrome has a float under each hypothesis.
const FLOAT_BYTES: f64 = 16.0;

impl SyndromeStatistic {
    /// The statistic whose table holds a block's log-likelihood ratio, rounded to a whole *score*.
    ///
    /// The log-ratios of independent blocks add, so a test on the summed score is close to the optimal
    /// decider, also where the blocks together are too long for
    /// [`OptimalModel`](crate::analysis::OptimalModel). Its errors from
    /// [`ExactModel::for_statistic`](super::ExactModel::for_statistic) are exactly its own.
    ///
    /// # Precision
    /// The scores divide the range of ln(P1 / P0) into equal steps. They are the fewest that move no
    /// log-ratio by more than 0.004. Where that takes over a thousand levels, a log-ratio may move by
    /// 0.01, and by 0.02 if a few long blocks would otherwise pass the limit on work.
    ///
    /// For up to 16 blocks with syndromes of up to 12 bits, the Type-II error is then within
    /// 2% of the optimum. That is a measured figure, and the manual's theory page says how it was
    /// found. A block with two distinct ratios loses nothing, and one block that a hypothesis rules
    /// out decides the test.
    ///
    /// ```
    /// use hypocode::analysis::SyndromeStatistic;
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::binning(LinearCode::bch(15, 7)?).repeated(16)?;
    /// let hypotheses = Hypotheses::new(0.05, 0.12)?;
    /// let scores = SyndromeStatistic::block_scores(&scheme, &hypotheses)?;
    /// let point = ExactModel::for_statistic(&scores)?.randomized_at(&hypotheses, 0.05)?;
    /// assert_eq!(format!("{:.3}", point.type_ii()), "0.0174");
    /// let _decider = point.decider(scores)?;
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`], with the number of levels that would fit, if the ROC of the summed
    /// score would be too large. [`Error::OverBudget`] if the tables of one block do not fit.
    pub fn block_scores(scheme: &Scheme, hypotheses: &Hypotheses) -> Result<Self> {
        Self::block_scores_with(scheme, hypotheses, None, &Resources::new())
    }

    /// [`block_scores`](Self::block_scores), with a budget, progress and cancelling, and with at most
    /// `levels` different scores if that is given.
    ///
    /// The ROC has about blocks × levels thresholds, so many blocks need fewer levels. Among the steps
    /// that `levels` allows, those that round best are taken.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`], and [`Error::InvalidArgument`] for fewer than two levels.
    pub fn block_scores_with(
        scheme: &Scheme,
        hypotheses: &Hypotheses,
        levels: Option<usize>,
        resources: &Resources,
    ) -> Result<Self> {
        if levels.is_some_and(|levels| levels < 2) {
            return Err(Error::invalid("levels", "scores need at least two"));
        }
        let what = "the number of levels";
        check_limit(what, levels.unwrap_or(0), MAX_STATISTIC, "use fewer")?;
        let syndrome_len = scheme.subcode().redundancy();
        let float_bytes = FLOAT_BYTES * two_to(syndrome_len);
        ValueTable::check_size(scheme, 1, float_bytes, resources)?;
        let mut fraction_bits = [0; 2];
        for (bits, level) in fraction_bits.iter_mut().zip(hypotheses.levels()) {
            *bits = check_fraction_bits(&level.lowest_terms().1, scheme.compared_len())?;
        }

        let masses = CosetMasses::whole(
            [scheme.quantizer(), scheme.subcode()],
            hypotheses.levels(),
            resources,
        )?;
        let [log_ratios, _] = tabulate(&masses, resources)?;
        drop(masses);
        let ratios = Ratios::new(&log_ratios);
        let check_size = |steps: usize| {
            let scores = ratios.scores(steps, scheme.block_count());
            scores.check_roc(scheme, fraction_bits, resources)?;
            ValueTable::check_size(scheme, scores.max_score(), float_bytes / 2.0, resources)
        };
        let mut steps = ratios.best_steps(levels, DEFAULT_ERROR, resources)?;
        if scheme.block_count() <= FEW_BLOCKS
            && matches!(check_size(steps), Err(Error::LimitExceeded { .. }))
        {
            steps = ratios.best_steps(levels, LONG_BLOCK_ERROR, resources)?;
        }
        if check_size(steps).is_err() {
            check_size(steps.min(1))?;
            let most_levels = bisect(1, steps, |steps| check_size(steps).is_err());
            check_limit(
                "the number of levels of the scores, for the work and memory that these blocks take,",
                steps + 1,
                most_levels,
                "give `block_scores_with` no more levels than that, or use fewer blocks",
            )?;
        }

        let scores = &ratios.scores(steps, scheme.block_count());
        let table = ValueTable::new(syndrome_len, scores.max_score(), resources, &|first| {
            let mut rest = log_ratios[first..].iter();
            Box::new(move || Ok(rest.next().map_or(0, |&log_ratio| scores.of(log_ratio))))
        })?;
        Self::new(scheme, table, scores.max_sum(), resources)
    }
}

/// What the rounding needs to know of a block's log-ratios.
struct Ratios {
    /// The least finite one, and the distance to the greatest.
    least: f64,
    range: f64,
    /// The distinct finite ones as shares of the range, unless they are too many.
    shares: Option<Vec<f64>>,
    /// Whether some syndrome is impossible under H0, and whether one is under H1 alone.
    rules_out: [bool; 2],
}

impl Ratios {
    fn new(log_ratios: &[f64]) -> Self {
        let finite = || log_ratios.iter().copied().filter(|ratio| ratio.is_finite());
        let least = finite().reduce(f64::min).unwrap_or(0.0);
        let range = finite().fold(least, f64::max) - least;
        let mut distinct = Vec::new();
        let are_few = finite().all(|log_ratio| {
            let ties = libm::round((log_ratio - least) / TIE) as u64;
            if let Err(place) = distinct.binary_search(&ties) {
                distinct.insert(place, ties);
            }
            distinct.len() <= MAX_FITTED_RATIOS
        });
        let share = |ties: u64| ties as f64 * TIE / range;
        let is_null_out = |&log_ratio: &f64| log_ratio.is_nan() || log_ratio == f64::INFINITY;
        Self {
            least,
            range,
            shares: are_few.then(|| distinct.into_iter().map(share).collect()),
            rules_out: [
                log_ratios.iter().any(is_null_out),
                log_ratios.contains(&f64::NEG_INFINITY),
            ],
        }
    }

    fn count(&self) -> usize {
        self.shares.as_ref().map_or(usize::MAX, Vec::len)
    }

    /// The number of steps across the range whose worst rounding is least. If the levels are not
    /// given, the fewest that reach `default_error` are enough.
    fn best_steps(
        &self,
        levels: Option<usize>,
        default_error: f64,
        resources: &Resources,
    ) -> Result<usize> {
        if self.range == 0.0 {
            return Ok(0);
        }
        let affordable = DEFAULT_LEVELS * DEFAULT_LEVELS / self.count();
        let needed = ((self.range / (2.0 * WIDE_RANGE_ERROR)) as usize + 2).min(MAX_STATISTIC);
        let (levels, small_enough) = match levels {
            Some(levels) => (levels, 10.0 * TIE),
            None => (
                affordable
                    .clamp(DEFAULT_LEVELS, MOST_DEFAULT_LEVELS)
                    .max(needed),
                default_error,
            ),
        };
        let (mut best_steps, mut least_error) = (1, f64::INFINITY);
        for steps in 1..levels {
            resources.check_cancelled()?;
            let error = self.worst_rounding(steps, least_error);
            if error < least_error {
                (best_steps, least_error) = (steps, error);
            }
            if error <= small_enough {
                break;
            }
        }
        Ok(best_steps)
    }

    /// The most by which these steps move a log-ratio. It gives up once that reaches `enough`.
    fn worst_rounding(&self, steps: usize, enough: f64) -> f64 {
        let step = self.range / steps as f64;
        let Some(shares) = &self.shares else {
            return step / 2.0;
        };
        let mut worst = 0.0_f64;
        for share in shares {
            let place = share * steps as f64;
            worst = worst.max((place - libm::round(place)).abs() * step);
            if worst >= enough {
                break;
            }
        }
        worst
    }

    fn scores(&self, steps: usize, blocks: usize) -> Scores<'_> {
        // One block that rules out H1 must bring the sum below that of any blocks that do not.
        let least_finite = match self.rules_out[1] {
            true => (blocks - 1).saturating_mul(steps).saturating_add(1),
            false => 0,
        };
        Scores {
            ratios: self,
            steps,
            blocks,
            least_finite,
        }
    }
}

/// One way to round. A block that rules out H1 scores 0, and one that rules out H0 the largest sum.
struct Scores<'a> {
    ratios: &'a Ratios,
    steps: usize,
    blocks: usize,
    least_finite: usize,
}

impl Scores<'_> {
    fn of(&self, log_ratio: f64) -> usize {
        if log_ratio == f64::NEG_INFINITY {
            0
        } else if !log_ratio.is_finite() {
            self.max_sum()
        } else if self.steps == 0 {
            self.least_finite
        } else {
            let share = (log_ratio - self.ratios.least) / self.ratios.range;
            self.least_finite + libm::round(share * self.steps as f64) as usize
        }
    }

    fn max_score(&self) -> usize {
        match self.ratios.rules_out[0] {
            true => self.max_sum(),
            false => self.least_finite + self.steps,
        }
    }

    fn max_sum(&self) -> usize {
        let finite = (self.least_finite.saturating_add(self.steps)).saturating_mul(self.blocks);
        finite.saturating_add(self.ratios.rules_out[0].into())
    }

    /// Refuses what the exact model would refuse. `fraction_bits` are those of the two noise levels.
    fn check_roc(
        &self,
        scheme: &Scheme,
        fraction_bits: [u64; 2],
        resources: &Resources,
    ) -> Result<()> {
        let (max_value, advice) = (self.max_sum(), "use fewer blocks");
        check_limit("the largest summed score", max_value, MAX_STATISTIC, advice)?;
        let leader_bits = (scheme.quantizer().redundancy() * self.blocks) as u64;
        let infinite_count = self
            .ratios
            .rules_out
            .iter()
            .filter(|&&is_out| is_out)
            .count();
        let score_count = self.ratios.count().min(self.steps + 1) + infinite_count;
        let is_summed = usize::from(self.blocks > 1);
        let sizes = fraction_bits.map_both(|bits| SumSizes {
            max_value,
            mass_count: max_value + 1,
            held_count: is_summed * (self.max_score() + 1),
            product_count: is_summed * score_count,
            short_bits: (bits + leader_bits) / self.blocks as u64 + 1,
            long_bits: bits + leader_bits + 1,
        });
        check_big_integer_work(sizes.iter().map(SumSizes::limb_steps).sum())?;
        let bytes = sizes.iter().map(SumSizes::roc_bytes).sum();
        resources
            .budget()
            .check("the ROC of the scores", bytes, advice)
    }
}
