use std::ops::Range;

use num_bigint::BigUint;
use rand::Rng;

use super::frequency::MISS;
use super::runner::{CHUNK_LEN, Experiment, Place, Runner, check_trials, total};
use super::{Estimate, EstimatedPoint, EstimatedRoc, Frequency};
use crate::analysis::{Roc, quantization_law};
use crate::code::combinatorics::binomials;
use crate::error::{Error, Result};
use crate::gf2::BitMatrix;
use crate::gf2::simd::InstructionSet;
use crate::limits::{MAX_BLOCK_LEN, Resources, check_limit, two_to};
use crate::probability::{Hypotheses, Probability};
use crate::random::{Lanes, Purpose};
use crate::scheme::Scheme;

/// Shares of the cosets are held to this many binary digits past one coset.
const SHARE_BITS: usize = 64;

/// Estimates the ROC of quantization when the quantizer's cosets are too many for a table.
///
/// It quantizes random words to estimate the coset-leader weights, and Proposition 1 then handles
/// the noise exactly. So errors far below one in `trials` still get an estimate. Weights within the
/// packing radius are known and not estimated. The intervals allow for weights that were never
/// drawn, which makes them wide where such weights could matter.
///
/// ```
/// use hypocode::prelude::*;
/// use hypocode::simulation::LeaderSample;
///
/// let scheme = Scheme::quantization(LinearCode::bch(63, 30)?);
/// let roc = LeaderSample::new(&scheme, 500, 1)?.estimated_roc(&Hypotheses::new(0.07, 0.45)?)?;
/// let type_ii = roc.points()[10].type_ii();
/// assert!(1e-7 < type_ii.interval().lower() && type_ii.interval().upper() < 1e-6);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LeaderSample {
    scheme: Scheme,
    packing_radius: usize,
    counts: Vec<u64>,
}

impl LeaderSample {
    /// Quantizes `trials` uniform blocks, drawn from `seed`.
    ///
    /// # Errors
    /// If the scheme bins, which Proposition 1 does not cover, if the trials are 0 or past
    /// [`MAX_TRIALS`](crate::limits::MAX_TRIALS), if all blocks together pass [`MAX_BLOCK_LEN`],
    /// or if the quantizer is out of reach of every search.
    pub fn new(scheme: &Scheme, trials: u64, seed: u64) -> Result<Self> {
        Self::new_with(scheme, trials, seed, &Resources::new())
    }

    /// [`new`](Self::new), with progress and cancelling. A cancelled sample keeps what it has drawn.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn new_with(
        scheme: &Scheme,
        trials: u64,
        seed: u64,
        resources: &Resources,
    ) -> Result<Self> {
        check_trials(trials)?;
        if scheme.subcode().dimension() > 0 {
            return Err(Error::invalid(
                "scheme",
                "leader weights fix the errors only without binning; use `ImportanceSampling`",
            ));
        }
        let what = "the number of bits in all blocks of a leader sample";
        let advice = "use fewer blocks, or a `Simulation`";
        check_limit(what, scheme.compared_len(), MAX_BLOCK_LEN, advice)?;
        let (experiment, stage) = (
            Quantizing(scheme),
            resources.stage("sampling coset leaders", trials),
        );
        let mut runner = Runner::new(&experiment, seed, Purpose::LeaderSample, &stage);
        runner.run(std::iter::once(0..trials))?;
        Ok(Self {
            scheme: scheme.clone(),
            packing_radius: scheme.quantizer().packing_radius_lower_bound()?,
            counts: total(runner.tallies()),
        })
    }

    /// How often each weight was drawn, from 0 to the quantizer's redundancy.
    pub fn frequencies(&self) -> Vec<Frequency> {
        let trials = self.counts.iter().sum();
        self.counts
            .iter()
            .map(|&events| Frequency { events, trials })
            .collect()
    }

    /// The estimated errors of the distance test at every threshold.
    ///
    /// # Errors
    /// If the fractions would pass [`MAX_FRACTION_BITS`](crate::limits::MAX_FRACTION_BITS).
    pub fn estimated_roc(&self, hypotheses: &Hypotheses) -> Result<EstimatedRoc> {
        let roc = |shares: Vec<f64>| {
            let (weights, length) = (
                self.leader_weights(&shares),
                self.scheme.quantizer().length(),
            );
            let law = |level: &Probability| {
                quantization_law(&weights, length, self.scheme.block_count(), level)?
                    .listed(&Resources::new())
            };
            Ok::<_, Error>(Roc::from_laws(
                [law(hypotheses.p0())?, law(hypotheses.p1())?],
                self.scheme.compared_len(),
            ))
        };
        let [seen, heaviest, lightest] = self.cumulative_shares().map(roc);
        let rocs = [seen?, heaviest?, lightest?];
        // Each error moves one way with the leaders' weights, so the extreme laws give its ends.
        let estimate = |[value, first, second]: [f64; 3]| {
            Estimate::from_logarithms(value, first.min(second), first.max(second))
        };
        let point = |threshold: usize| EstimatedPoint {
            threshold,
            type_i: estimate(
                rocs.each_ref()
                    .map(|roc| roc.points()[threshold].type_i().ln()),
            ),
            type_ii: estimate(
                rocs.each_ref()
                    .map(|roc| roc.points()[threshold].type_ii().ln()),
            ),
        };
        Ok(EstimatedRoc {
            points: (0..=self.scheme.compared_len()).map(point).collect(),
        })
    }

    /// Of the leaders past the packing radius, the share up to each weight: as seen, at least and at most.
    fn cumulative_shares(&self) -> [Vec<f64>; 3] {
        let counts = &self.counts[self.packing_radius + 1..];
        let mut seen = Frequency {
            events: 0,
            trials: counts.iter().sum(),
        };
        let mut shares = [Vec::new(), Vec::new(), Vec::new()];
        let mut covering_radius = self.counts.len() - 1;
        for (weight, count) in (self.packing_radius + 1..).zip(counts) {
            if weight >= covering_radius {
                break;
            }
            seen.events += count;
            let interval = seen.interval_missing(MISS / counts.len() as f64);
            let value = if seen.trials == 0 { 1.0 } else { seen.value() };
            shares
                .iter_mut()
                .zip([value, interval.lower(), interval.upper()])
                .for_each(|(shares, share)| shares.push(share));
            // More than half of a group, added to itself, gives the whole group.
            if interval.lower() > 0.5 {
                covering_radius = covering_radius.min(2 * weight);
            }
        }
        shares
    }

    /// Leader weights in proportion to these shares, with no more at a weight than there are words.
    fn leader_weights(&self, shares: &[f64]) -> Vec<BigUint> {
        let quantizer = self.scheme.quantizer();
        let mut spheres = binomials(quantizer.length())
            .into_iter()
            .map(|words| words << SHARE_BITS);
        let mut weights: Vec<BigUint> = spheres.by_ref().take(self.packing_radius + 1).collect();
        let rest = (BigUint::from(1_u8) << (quantizer.redundancy() + SHARE_BITS))
            - weights.iter().sum::<BigUint>();
        let (mut placed, mut room) = (BigUint::ZERO, BigUint::ZERO);
        let mut shares = shares.iter();
        while placed < rest {
            let share = (shares.next().unwrap_or(&1.0) * two_to(SHARE_BITS)) as u128;
            room += spheres.next().unwrap_or_default();
            let reached = ((&rest * share) >> SHARE_BITS).min(room.clone());
            weights.push(&reached - placed);
            placed = reached;
        }
        weights
    }
}

/// Counts the weights of the quantization errors of single blocks.
struct Quantizing<'a>(&'a Scheme);

impl Experiment for Quantizing<'_> {
    type Tally = Vec<u64>;
    type Chunk = BitMatrix;

    fn is_randomized(&self) -> bool {
        false
    }

    fn empty_tally(&self) -> Vec<u64> {
        vec![0; self.0.quantizer().redundancy() + 1]
    }

    fn draw(&self, _: Place, rng: &mut dyn Rng, _: Option<BitMatrix>) -> Result<BitMatrix> {
        let length = self.0.quantizer().length();
        Ok(Lanes::seeded_by(rng).uniform_words(
            InstructionSet::current(),
            CHUNK_LEN as usize,
            length,
        ))
    }

    fn observe(
        &self,
        _: usize,
        x: &BitMatrix,
        rows: Range<usize>,
        _: &mut dyn Rng,
        counts: &mut Vec<u64>,
    ) -> Result<()> {
        self.0
            .quantization_errors(&x.row_range(rows))?
            .row_weights(InstructionSet::current())
            .into_iter()
            .for_each(|weight| counts[weight] += 1);
        Ok(())
    }
}
