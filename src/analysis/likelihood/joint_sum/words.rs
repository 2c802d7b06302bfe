//! Visits each word that gives the message. Its term needs only the weights of x, y and x + y.

use crate::code::{Cosets, leader_table};
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, Span, packed};
use crate::probability::{JointHypotheses, Probability};
use crate::scheme::Scheme;
use crate::support::logarithm::log_sum;

pub(super) struct WordSum {
    /// The words that give the message 0.
    words: Span,
    length: usize,
    log_laws: [[f64; 4]; 2],
}

impl WordSum {
    pub(super) fn new(scheme: &Scheme, hypotheses: &JointHypotheses) -> Self {
        let leaders = leader_table(&Cosets::new(scheme.quantizer().parity_check()));
        Self {
            words: Span::around(leaders, scheme.subcode().generator()),
            length: scheme.quantizer().length(),
            log_laws: hypotheses
                .laws()
                .map(|law| law.entries().each_ref().map(Probability::ln)),
        }
    }

    /// The log-ratio of each block, from one codeword of its bin and its y.
    pub(super) fn log_ratios(&self, codewords: &BitMatrix, y: &BitMatrix) -> Vec<f64> {
        let mut tally = Tally::new(self.length);
        let log_ratio = |(codeword, y): (&[u64], &[u64])| {
            self.count_words(codeword, y, &mut tally);
            let types = tally.take_joint_types(packed::weight(y));
            let [null, alternative] = self.log_laws.map(|law| log_likelihood(&types, law));
            alternative - null
        };
        codewords
            .packed_rows()
            .zip(y.packed_rows())
            .map(log_ratio)
            .collect()
    }

    fn count_words(&self, codeword: &[u64], y: &[u64], tally: &mut Tally) {
        let instruction_set = InstructionSet::current();
        let mut residual = codeword.to_vec();
        packed::add(&mut residual, y);
        let [mut weights, mut distances] = [(); 2].map(|()| vec![0; self.words.list.len()]);
        for offset in 0..self.words.offset_count() {
            self.words
                .distances(instruction_set, codeword, offset, &mut weights);
            self.words
                .distances(instruction_set, &residual, offset, &mut distances);
            for (&weight, &distance) in weights.iter().zip(&distances) {
                tally.add(weight.into(), distance.into());
            }
        }
    }
}

/// Counts words by their weight and their distance from y.
struct Tally {
    length: usize,
    counts: Vec<u64>,
    /// The entries of `counts` that are not 0, which for a long code are very few.
    used: Vec<usize>,
}

impl Tally {
    fn new(length: usize) -> Self {
        Self {
            length,
            counts: vec![0; (length + 1) * (length + 1)],
            used: Vec::new(),
        }
    }

    fn add(&mut self, weight: usize, distance: usize) {
        let index = weight * (self.length + 1) + distance;
        if self.counts[index] == 0 {
            self.used.push(index);
        }
        self.counts[index] += 1;
    }

    /// Each joint type that was seen, with the logarithm of its count. The tally is left empty.
    fn take_joint_types(&mut self, y_weight: usize) -> Vec<([usize; 4], f64)> {
        let joint_type = |index: usize| {
            let (weight, distance) = (index / (self.length + 1), index % (self.length + 1));
            let both = (weight + y_weight - distance) / 2;
            let joint_type = [
                self.length - both - distance,
                y_weight - both,
                weight - both,
                both,
            ];
            (
                joint_type,
                libm::log(std::mem::take(&mut self.counts[index]) as f64),
            )
        };
        self.used.drain(..).map(joint_type).collect()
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
