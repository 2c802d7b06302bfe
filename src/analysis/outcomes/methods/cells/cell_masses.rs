//! The masses of a message beside each y, or beside each message of y.
//!
//! `passes` spreads the words of one cell over every y. In floats, that ranks the outcomes. The
//! same passes modulo a few numbers then count each rank exactly.

use super::partition::Partition;
use super::residues::{Remainders, modulus_count};
use crate::analysis::counting::law::Law;
use crate::analysis::outcomes::parts::passes::{LOG_PASS_COST, PassLaw, Slice};
use crate::analysis::outcomes::{Masses, Ranks, Scale, Sizes, Wanted};
use crate::error::Result;
use crate::limits::{Resources, STEPS_PER_LIMB, Stage, check_fraction_bytes, two_to};
use crate::probability::{Denominator, Hypothesis, JointHypotheses, JointLaw, Probability};
use crate::support::pair::Pair;
use crate::support::parallel;

/// Tables of this many bits stay in the second-level and the third-level cache.
const LEAST_LOW_LEN: usize = 14;
const MOST_LOW_LEN: usize = 20;

/// Three sweeps under each of two laws usually find a point.
const FLOAT_PASSES: f64 = 6.0;

pub(super) struct CellMasses {
    x_cells: Partition,
    /// With a second sensor, the cell of each y. A slice is then all outcomes of one cell of x.
    y_cells: Option<Vec<u32>>,
    /// The bits of a word that one table of `passes` spans, and the others.
    low_len: usize,
    high_len: usize,
    hypotheses: JointHypotheses,
    sizes: Sizes,
}

impl CellMasses {
    /// `bytes` is the size of the partitions.
    pub(super) fn new(
        x_cells: Partition,
        y_cells: Option<&Partition>,
        bytes: f64,
        hypotheses: &JointHypotheses,
    ) -> Result<Self> {
        let (len, cell_count) = (x_cells.word_len(), x_cells.cell_count());
        // Each table starts from a whole cell, so it should be a few times as large.
        let cell_bits = len - cell_count.ilog2() as usize;
        let low_len = (cell_bits + 2).clamp(LEAST_LOW_LEN, MOST_LOW_LEN).min(len);
        let high_len = len - low_len;
        let (slice_count, slice_len, scratch_bytes) = match y_cells {
            None => (cell_count as f64 * two_to(high_len), 1 << low_len, 0.0),
            Some(y_cells) => (
                cell_count as f64,
                y_cells.cell_count(),
                8.0 * two_to(low_len),
            ),
        };
        Sizes::check_count(slice_count, slice_len)?;
        let pair_laws = hypotheses.laws().map_both(Law::of_pair);
        let scales = pair_laws.each_ref().map_both(|law| law.denominator.value());
        let entries = hypotheses.laws().into_iter().flat_map(JointLaw::entries);
        let log_entries = entries.map(Probability::ln).filter(|log| log.is_finite());
        let sizes = Sizes {
            slice_count: slice_count as usize,
            slice_len,
            least_log_mass: log_entries.fold(0.0, f64::min) * len as f64,
            bytes,
            scratch_bytes,
            fraction_bytes: check_fraction_bytes(scales, len)?,
        };
        Ok(Self {
            x_cells,
            y_cells: y_cells.map(Partition::cells_by_word),
            low_len,
            high_len,
            hypotheses: hypotheses.clone(),
            sizes,
        })
    }

    /// The work to find the outcomes' masses and to count their ranks.
    pub(super) fn steps(&self, wanted: Wanted) -> f64 {
        let len = self.x_cells.word_len();
        let float_passes = match self.sizes.scale() {
            Scale::Logarithmic if !self.sizes.suits_sweeps(wanted) => 2.0 * LOG_PASS_COST,
            _ => FLOAT_PASSES,
        };
        let moduli = total_moduli(&self.hypotheses, len) as f64;
        let remainder_limbs = self.sizes.usual_rank_count(wanted) * self.sizes.fraction_bytes / 8.0;
        pass_steps(self.x_cells.cell_count(), len) * (float_passes + moduli)
            + remainder_limbs * STEPS_PER_LIMB * moduli
    }

    /// A lower bound on [`steps`](Self::steps), for use before the cells are listed.
    pub(super) fn least_steps(cell_count: usize, len: usize, hypotheses: &JointHypotheses) -> f64 {
        pass_steps(cell_count, len) * (FLOAT_PASSES + total_moduli(hypotheses, len) as f64)
    }

    fn fill(
        &self,
        slice: usize,
        pass_law: PassLaw,
        masses: &mut [f64],
        resources: &Resources,
    ) -> Result<()> {
        let part = |high_bits: usize| Slice {
            low_len: self.low_len,
            high_len: self.high_len,
            high_bits: high_bits as u64,
        };
        let Some(y_cells) = &self.y_cells else {
            let (cell, high_bits) = (slice >> self.high_len, slice % (1 << self.high_len));
            pass_law.spread(self.x_cells.cell(cell), part(high_bits), masses);
            return Ok(());
        };
        masses.fill(pass_law.zero());
        let mut table = vec![0.0; 1 << self.low_len];
        for (high_bits, y_cells) in y_cells.chunks(table.len()).enumerate() {
            pass_law.spread(self.x_cells.cell(slice), part(high_bits), &mut table);
            for (&mass, &y_cell) in table.iter().zip(y_cells) {
                masses[y_cell as usize] = pass_law.add(masses[y_cell as usize], mass);
            }
            resources.check_cancelled()?;
        }
        Ok(())
    }

    /// Numbers that are congruent to the mass of each rank.
    fn sum_residues(
        &self,
        pass_law: PassLaw,
        ranks: Ranks<'_>,
        stage: &Stage<'_>,
        resources: &Resources,
    ) -> Result<Vec<i128>> {
        let Sizes {
            slice_count,
            slice_len,
            scratch_bytes,
            ..
        } = self.sizes;
        let share_bytes = 8.0 * slice_len as f64 + 16.0 * ranks.count() as f64 + scratch_bytes;
        let shares = resources
            .budget()
            .thread_count(share_bytes)
            .min(slice_count);
        parallel::try_sum(shares, ranks.count(), &|share, sums| {
            let mut residues = vec![0.0; slice_len];
            for slice in (share..slice_count).step_by(shares) {
                self.fill(slice, pass_law, &mut residues, resources)?;
                let ranks = ranks.skip(slice * slice_len);
                ranks.add_up(&residues, |residue| residue as i64, sums);
                stage.try_advance(1)?;
            }
            Ok(())
        })
    }
}

impl Masses for CellMasses {
    fn sizes(&self) -> Sizes {
        self.sizes
    }

    fn write_floats(
        &self,
        slice: usize,
        truth: Hypothesis,
        scale: Scale,
        masses: &mut [f64],
        resources: &Resources,
    ) -> Result<()> {
        let pass_law = PassLaw::new(self.hypotheses.law(truth).entries(), scale);
        self.fill(slice, pass_law, masses, resources)
    }

    fn count(&self, ranks: Ranks<'_>, resources: &Resources) -> Result<[Law; 2]> {
        let most_steps =
            total_moduli(&self.hypotheses, self.x_cells.word_len()) * self.sizes.slice_count as u64;
        let stage = resources.stage("summing exact errors", most_steps);
        let law = |truth: Hypothesis| -> Result<Law> {
            let pair = Law::of_pair(self.hypotheses.law(truth));
            let scale = pair.denominator.value();
            let denominator = Denominator::from_powers(&[(scale, self.x_cells.word_len())]);
            let mut masses = Remainders::new(&pair, ranks.count());
            while let Some(pass_law) = masses.next_law(&pair, denominator.value()) {
                masses.learn(&self.sum_residues(pass_law, ranks, &stage, resources)?);
            }
            Ok(Law {
                masses: masses.into_numbers(),
                denominator,
            })
        };
        Ok([law(Hypothesis::H0)?, law(Hypothesis::H1)?])
    }
}

fn pass_steps(cell_count: usize, len: usize) -> f64 {
    cell_count as f64 * two_to(len) * len as f64
}

fn total_moduli(hypotheses: &JointHypotheses, len: usize) -> u64 {
    let count = |law: &JointLaw| modulus_count(&Law::of_pair(law), len);
    hypotheses.laws().map_both(count).iter().sum()
}
