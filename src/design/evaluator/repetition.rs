//! The optimal decider's Type-II error on a block that is repeated m times, in floating point.
//!
//! The blocks' log-likelihood ratios x = ln(P1 / P0) add. The plain method convolves the law of x
//! m times under each hypothesis, rejects the largest sums until α is spent, and adds up the rest.
//!
//! Both errors lie in far tails, which a coarse grid blurs and a float may not even hold. So this
//! convolves the *tilted* law Q = P0 · e^(s·x) / M(s), where M(s) makes it sum to 1, and the tilt s
//! moves its bulk to the threshold. The sum's laws are then Q · M^m · e^(−s·x) under H0, and that
//! times e^x under H1. The tiny factor M^m stays a logarithm, and Q needs only a few dozen points.

use super::boundary::Estimate;
use crate::design::columns::Columns;
use crate::limits::two_to;
use crate::probability::Probability;
use crate::support::pair::Pair;

/// The points of the grid while searching. Errors are then good to a few percent.
const COARSE: usize = 48;

/// The points of the grid for judging a result, which is then good to about a part in 1,000.
const FINE: usize = 4_096;

/// The syndromes are merged into this many groups of close ratios for each point of the grid.
const GROUPS_PER_POINT: usize = 3;

/// Each end of a tilted law loses up to this much mass, to keep the grid on the bulk.
const TRIMMED_MASS: f64 = 1e-6;

/// A tilt will do if it puts the threshold within about this many standard deviations of the mean.
const TILT_TOLERANCE: f64 = 0.25;
const MAX_TILT_STEPS: usize = 30;

/// Estimates are a root of the Type-II error, chosen to keep their logarithm near minus this.
const TYPICAL_LOGARITHM: f64 = 5.0;

/// The objective of a search over blocks: each is repeated as often as the budget of bits allows.
#[derive(Clone, Copy)]
pub(in crate::design) struct Repetition {
    message_len: usize,
    source_len: usize,
    log_type_i: f64,
    /// About how many standard deviations above its mean the sum passes with chance α.
    deviations: f64,
    /// An estimate holds this root of the Type-II error, which cannot underflow.
    root: f64,
    grid_len: usize,
}

/// A value of the log-likelihood ratio, and its probability.
#[derive(Clone, Copy)]
struct Atom {
    ratio: f64,
    mass: f64,
}

impl Repetition {
    /// `known_type_ii` is that of any good scheme, and is not 0.
    pub(in crate::design) fn new(
        message_len: usize,
        source_len: usize,
        type_i: &Probability,
        known_type_ii: &Probability,
    ) -> Self {
        // This is Pólya's approximation of the normal law, solved for the deviation.
        let log_spread = libm::log(4.0) + type_i.ln() + type_i.complement().ln();
        let deviations = (-std::f64::consts::FRAC_PI_2 * log_spread.min(0.0)).sqrt();
        Self {
            message_len,
            source_len,
            log_type_i: type_i.ln(),
            deviations: if type_i.is_above_half() {
                0.0
            } else {
                deviations
            },
            root: (-known_type_ii.ln() / TYPICAL_LOGARITHM).max(1.0),
            grid_len: COARSE,
        }
    }

    /// The same objective on the fine grid.
    pub(in crate::design) fn refined(self) -> Self {
        Self {
            grid_len: FINE,
            ..self
        }
    }

    pub(in crate::design) fn block_count(&self, block: &Columns) -> usize {
        // A step of the search may leave a block with no columns.
        let block_len = block.source_len().max(1);
        (self.message_len / block.message_len).min(self.source_len / block_len)
    }

    pub(in crate::design) fn log_type_ii(&self, estimate: Estimate) -> f64 {
        libm::log(estimate.type_ii) * self.root
    }

    /// What an estimate costs beside the block's tables, in evaluations.
    pub(in crate::design) fn cost(&self, block: &Columns) -> u64 {
        let doublings = self.block_count(block).max(1).ilog2();
        2 + u64::from(doublings) + (two_to(block.syndrome_len()) / 800.0) as u64
    }

    /// The estimate, unless it is above the bar. Its slope is the tilt. Each table sums to `total`,
    /// and an entry of at most `floor` stands for 0.
    pub(super) fn estimate<T: Copy + Into<f64>>(
        &self,
        block: &Columns,
        tables: [&[T]; 2],
        [floor, total]: [f64; 2],
        bar: Estimate,
    ) -> Option<Estimate> {
        let blocks = self.block_count(block);
        // Syndromes that H0 all but rules out are always rejected, so their ratios can be left out.
        let negligible = 1e-4 * libm::exp(self.log_type_i) / (blocks * tables[0].len()) as f64;
        let least = floor.max(negligible * total);
        let null = group_by_ratio(tables, least, GROUPS_PER_POINT * self.grid_len);
        let (tilted, tilt, log_scale) = self.tilted(&null, blocks, bar.slope);
        let sum = sum_of_copies(trimmed(&tilted), blocks, self.grid_len);
        let log_type_ii = self.log_accepted(&sum, tilt, blocks as f64 * log_scale)?;
        let type_ii = libm::exp(log_type_ii / self.root);
        (type_ii <= bar.type_ii).then_some(Estimate {
            type_ii,
            slope: tilt,
        })
    }

    /// The law Q, its tilt s, and ln M(s). The bisection starts at `tilt`, which usually does.
    fn tilted(&self, null: &[Atom], blocks: usize, mut tilt: f64) -> (Vec<Atom>, f64, f64) {
        let (mut low, mut high, mut steps) = (0.0, 1.0, 0);
        loop {
            let weigh = |&Atom { ratio, mass }: &Atom| Atom {
                ratio,
                mass: mass * libm::exp(tilt * ratio),
            };
            let mut law: Vec<Atom> = null.iter().map(weigh).collect();
            let scale: f64 = law.iter().map(|atom| atom.mass).sum();
            law.iter_mut().for_each(|atom| atom.mass /= scale);
            let mean: f64 = law.iter().map(|atom| atom.mass * atom.ratio).sum();
            // For a normal law, the divergence of Q from P0 is half the square of the shift.
            let divergence = blocks as f64 * (tilt * mean - libm::log(scale));
            let excess = (2.0 * divergence.max(0.0)).sqrt() - self.deviations;
            *(if excess < 0.0 { &mut low } else { &mut high }) = tilt;
            steps += 1;
            if excess.abs() < TILT_TOLERANCE || low > 0.99 || steps == MAX_TILT_STEPS {
                return (law, tilt, libm::log(scale));
            }
            tilt = (low + high) / 2.0;
        }
    }

    /// Rejects from the top of the tilted law until α is spent, and gives ln P1 of the rest.
    fn log_accepted(&self, sum: &[Atom], tilt: f64, log_scale: f64) -> Option<f64> {
        let mut unspent = 1.0;
        for (index, &Atom { ratio, mass }) in sum.iter().enumerate().rev() {
            let share_of_type_i = mass * libm::exp(log_scale - tilt * ratio - self.log_type_i);
            if share_of_type_i > unspent {
                let weigh =
                    |atom: &Atom| atom.mass * libm::exp((1.0 - tilt) * (atom.ratio - ratio));
                let below: f64 = sum[..index].iter().map(weigh).sum();
                let accepted = below + mass * (1.0 - unspent / share_of_type_i);
                return Some(log_scale + (1.0 - tilt) * ratio + libm::log(accepted));
            }
            unspent -= share_of_type_i;
        }
        None
    }
}

/// The law of the ratio under H0, by rising ratio, without the syndromes of mass up to `least`.
fn group_by_ratio<T: Copy + Into<f64>>(
    [null, alternative]: [&[T]; 2],
    least: f64,
    group_count: usize,
) -> Vec<Atom> {
    let pairs = || {
        null.iter()
            .zip(alternative)
            .map(|(&null, &other)| [null.into(), other.into()])
    };
    // The bits of a float rise nearly as its logarithm does, and cost nothing.
    let key = |[null, alternative]: [f64; 2]| ((alternative / null).to_bits() >> 32) as u32;
    let is_kept = |pair: &[f64; 2]| pair[0] > least;
    let keys = pairs().filter(is_kept).map(key);
    let (first, last) = keys.fold((u32::MAX, 0), |(first, last), key| {
        (first.min(key), last.max(key))
    });
    let groups_per_key = group_count as f64 / (f64::from(last.saturating_sub(first)) + 1.0);

    // The last group holds what is left out.
    let mut groups = vec![[0.0; 2]; group_count + 1];
    for pair in pairs() {
        let index = match is_kept(&pair) {
            true => (f64::from(key(pair) - first) * groups_per_key) as u32 as usize,
            false => group_count,
        };
        groups[index] = [groups[index][0] + pair[0], groups[index][1] + pair[1]];
    }
    // Rounding in the tables must not grow with the number of blocks.
    let totals = [0, 1].map_both(|truth| groups.iter().map(|group| group[truth]).sum::<f64>());
    let atom = |&[null, alternative]: &[f64; 2]| Atom {
        ratio: libm::log(alternative / null * (totals[0] / totals[1])),
        mass: null / totals[0],
    };
    groups[..group_count]
        .iter()
        .filter(|group| group[0] > 0.0)
        .map(atom)
        .collect()
}

/// The law of the sum of `count` copies, by doubling. Each doubling starts from a fresh grid.
fn sum_of_copies(one: &[Atom], count: usize, grid_len: usize) -> Vec<Atom> {
    let span = |law: &[Atom]| law[law.len() - 1].ratio - law[0].ratio;
    let mut sum = one.to_vec();
    for bit in (0..count.ilog2()).rev() {
        let half = trimmed(&sum);
        let step = span(half).max(span(one)).max(1e-12) / (grid_len - 1) as f64;
        let on_grid = spread(half, step);
        let (mut masses, mut start) = (convolve(&on_grid, &on_grid), 2.0 * half[0].ratio);
        if (count >> bit) & 1 == 1 {
            (masses, start) = (convolve(&spread(one, step), &masses), start + one[0].ratio);
        }
        let atom = |(index, mass): (usize, f64)| Atom {
            ratio: start + index as f64 * step,
            mass,
        };
        sum = masses.into_iter().enumerate().map(atom).collect();
        sum.retain(|atom| atom.mass > 0.0);
    }
    sum
}

fn trimmed(law: &[Atom]) -> &[Atom] {
    let passes_the_tail = || {
        let mut tail = 0.0;
        move |atom: &Atom| {
            tail += atom.mass;
            tail > TRIMMED_MASS
        }
    };
    let first = law.iter().position(passes_the_tail()).unwrap_or(0);
    let last = law.iter().rposition(passes_the_tail()).unwrap_or(first);
    &law[first..=last]
}

/// Shares each atom between its two neighbours on a grid that starts at the first. Means are kept.
fn spread(law: &[Atom], step: f64) -> Vec<f64> {
    let place = |atom: &Atom| (atom.ratio - law[0].ratio) / step;
    let last = place(&law[law.len() - 1]) as usize;
    let mut masses = vec![0.0; last + 2];
    for atom in law {
        let index = (place(atom) as usize).min(last);
        let upper_share = place(atom) - index as f64;
        masses[index] += atom.mass * (1.0 - upper_share);
        masses[index + 1] += atom.mass * upper_share;
    }
    masses
}

fn convolve(left: &[f64], right: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; left.len() + right.len() - 1];
    for (shift, &factor) in left.iter().enumerate().filter(|(_, factor)| **factor > 0.0) {
        for (sum, &mass) in product[shift..].iter_mut().zip(right) {
            *sum += factor * mass;
        }
    }
    product
}
