//! Visits each word that gives the message. Its term needs only the weights of x, y and x + y.

use crate::analysis::likelihood::bin_words;
use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, Span, packed};
use crate::limits::{Resources, two_to};
use crate::probability::{JointHypotheses, Probability};
use crate::scheme::Scheme;
use crate::support::logarithm::log_sum;
use crate::support::pair::Pair;

pub(super) struct WordSum {
    /// The words that give the message 0.
    words: Span,
    length: usize,
    log_laws: [[f64; 4]; 2],
}

impl WordSum {
    /// The most that a thread's tally takes, for up to 2^`word_bits` words.
    pub(super) fn table_bytes(length: usize, word_bits: usize) -> f64 {
        let row_len = (length + 1) as f64;
        8.0 * row_len * row_len.min(two_to(word_bits) + 1.0)
    }

    pub(super) fn new(
        scheme: &Scheme,
        hypotheses: &JointHypotheses,
        resources: &Resources,
    ) -> Result<Self> {
        Ok(Self {
            words: bin_words::list(scheme, resources)?,
            length: scheme.quantizer().length(),
            log_laws: hypotheses
                .laws()
                .map_both(|law| law.entries().each_ref().map(Probability::ln)),
        })
    }

    /// The log-ratio of each block, from one codeword of its bin and its y.
    pub(super) fn log_ratios(&self, codewords: &BitMatrix, y: &BitMatrix) -> Result<Vec<f64>> {
        let (mut tally, resources) = (Tally::new(self.length), Resources::lent());
        let log_ratio = |(codeword, y): (&[u64], &[u64])| {
            self.count_words(codeword, y, &mut tally, &resources)?;
            let types = tally.take_joint_types(packed::weight(y));
            let [null, alternative] = self.log_laws.map_both(|law| log_likelihood(&types, law));
            Ok(alternative - null)
        };
        codewords
            .packed_rows()
            .zip(y.packed_rows())
            .map(log_ratio)
            .collect()
    }

    fn count_words(
        &self,
        codeword: &[u64],
        y: &[u64],
        tally: &mut Tally,
        resources: &Resources,
    ) -> Result<()> {
        let instruction_set = InstructionSet::current();
        let mut residual = codeword.to_vec();
        packed::add(&mut residual, y);
        let [mut weights, mut distances] = [(); 2].map_both(|()| vec![0; self.words.list.len()]);
        for offset in 0..self.words.offset_count() {
            self.words
                .distances(instruction_set, codeword, offset, &mut weights);
            self.words
                .distances(instruction_set, &residual, offset, &mut distances);
            for (&weight, &distance) in weights.iter().zip(&distances) {
                tally.add(weight.into(), distance.into());
            }
            resources.check_cancelled()?;
        }
        Ok(())
    }
}

/// Counts words by their weight and their distance from y.
struct Tally {
    length: usize,
    /// Where each weight's row starts in `counts`. Weights not yet seen share the first, which stays 0.
    row_starts: Vec<usize>,
    counts: Vec<u64>,
    /// The weights and distances whose counts are not 0, which for a long code are very few.
    used: Vec<(usize, usize)>,
}

impl Tally {
    fn new(length: usize) -> Self {
        Self {
            length,
            row_starts: vec![0; length + 1],
            counts: vec![0; length + 1],
            used: Vec::new(),
        }
    }

    fn add(&mut self, weight: usize, distance: usize) {
        let count = &mut self.counts[self.row_starts[weight] + distance];
        if *count > 0 {
            *count += 1;
            return;
        }
        if self.row_starts[weight] == 0 {
            self.row_starts[weight] = self.counts.len();
            self.counts.resize(self.counts.len() + self.length + 1, 0);
        }
        self.counts[self.row_starts[weight] + distance] = 1;
        self.used.push((weight, distance));
    }

    /// Each joint type that was seen, with the logarithm of its count. The tally is left empty.
    fn take_joint_types(&mut self, y_weight: usize) -> Vec<([usize; 4], f64)> {
        let joint_type = |&(weight, distance): &(usize, usize)| {
            let both = (weight + y_weight - distance) / 2;
            let joint_type = [
                self.length - both - distance,
                y_weight - both,
                weight - both,
                both,
            ];
            let count = self.counts[self.row_starts[weight] + distance];
            (joint_type, libm::log(count as f64))
        };
        let types = self.used.iter().map(joint_type).collect();
        for (weight, _) in self.used.drain(..) {
            self.row_starts[weight] = 0;
        }
        self.counts.truncate(self.length + 1);
        types
    }
}

fn log_likelihood(types: &[([usize; 4], f64)], log_law: [f64; 4]) -> f64 {
    log_sum(types.iter().map(|(joint_type, log_count)| {
        let present = joint_type
            .iter()
            .zip(log_law)
            .filter(|&(&times, _)| times > 0);
        log_count + present.map(|(&times, log)| times as f64 * log).sum::<f64>()
    }))
}
