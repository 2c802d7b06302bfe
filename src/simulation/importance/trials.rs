use std::collections::BTreeMap;
use std::ops::Range;

use rand::Rng;

use super::proposal::{Cell, Centre, Proposal, binning_scheme, quantizing_scheme};
use crate::error::{Result, check_len};
use crate::gf2::BitMatrix;
use crate::gf2::simd::InstructionSet;
use crate::random::Lanes;
use crate::scheme::{Decider, Encoder, Scheme, encode_checked};
use crate::simulation::Source;
use crate::simulation::runner::{CHUNK_LEN, Experiment, Place, total};
use crate::support::pair::Pair;

/// Trials, counted by all that their weights depend on.
pub(super) struct Sample {
    /// How many came from each proposal.
    pub(super) trials: Vec<u64>,
    /// How many ended in each verdict.
    pub(super) verdicts: BTreeMap<Cell, [u64; 2]>,
}

impl Sample {
    pub(super) fn total<'a>(parts: impl Iterator<Item = &'a Self>) -> Self {
        let parts: Vec<&Self> = parts.collect();
        let mut verdicts = BTreeMap::<Cell, [u64; 2]>::new();
        for (&cell, counts) in parts.iter().flat_map(|part| &part.verdicts) {
            let sums = verdicts.entry(cell).or_default();
            *sums = [sums[0] + counts[0], sums[1] + counts[1]];
        }
        Self {
            trials: total(parts.iter().map(|part| &part.trials)),
            verdicts,
        }
    }

    pub(super) fn trial_count(&self) -> u64 {
        self.trials.iter().sum()
    }
}

/// Draws two samples. The streams are the proposals for the first, and then for the second.
pub(super) struct Tilted<'a> {
    pub(super) encoder: &'a dyn Encoder,
    pub(super) decider: &'a dyn Decider,
    pub(super) proposals: &'a [Proposal],
}

pub(super) struct Draws {
    x: BitMatrix,
    noise: BitMatrix,
    /// For [`Centre::Bin`], the subcode's words that lead from the sensor's codeword to the centre.
    offsets: Option<BitMatrix>,
}

impl Experiment for Tilted<'_> {
    type Tally = [Sample; 2];
    type Chunk = Draws;

    fn is_randomized(&self) -> bool {
        true
    }

    fn empty_tally(&self) -> [Sample; 2] {
        [(); 2].map_both(|()| Sample {
            trials: vec![0; self.proposals.len()],
            verdicts: BTreeMap::new(),
        })
    }

    fn draw(&self, place: Place, rng: &mut dyn Rng, _: Option<Draws>) -> Result<Draws> {
        let proposal = &self.proposals[place.stream % self.proposals.len()];
        let (x, y) =
            proposal
                .source
                .draw_batch(CHUNK_LEN as usize, self.encoder.source_len(), rng)?;
        let scheme = binning_scheme(self.encoder).filter(|_| proposal.centre == Centre::Bin);
        Ok(Draws {
            noise: y.plus(&x),
            x,
            offsets: scheme.map(|scheme| draw_offsets(scheme, rng)),
        })
    }

    fn observe(
        &self,
        stream: usize,
        draws: &Draws,
        rows: Range<usize>,
        rng: &mut dyn Rng,
        samples: &mut [Sample; 2],
    ) -> Result<()> {
        let (sample, proposal) = (
            &mut samples[stream / self.proposals.len()],
            stream % self.proposals.len(),
        );
        let x = &*draws.x.row_range(rows.clone());
        let offsets = draws
            .offsets
            .as_ref()
            .map(|offsets| offsets.row_range(rows.clone()));
        let codewords = match quantizing_scheme(self.encoder) {
            Some(scheme) => scheme.quantized(x)?,
            None => x.clone(),
        };
        let noise = draws.noise.row_range(rows).into_owned();
        let y = match (self.proposals[proposal].centre, &offsets) {
            (Centre::Word, _) => noise.plus(x),
            (_, None) => noise.plus(&codewords),
            (_, Some(offsets)) => noise.plus(&codewords).plus(offsets),
        };
        // A codeword has the message of x, and information sets settle it at once.
        let messages = encode_checked(self.encoder, &codewords)?;
        let verdicts = self.decider.decide_batch(&messages, &y, rng)?;
        check_len("the batch of results", x.row_count(), verdicts.len())?;

        let residuals = codewords.plus(&y);
        let nearest = match binning_scheme(self.encoder) {
            Some(scheme) => scheme.nearest_in_subcode(&residuals)?,
            None => BitMatrix::blank(x.row_count(), x.column_count()),
        };
        let [from_word, from_bin, from_codeword] =
            [y.plus(x), nearest.clone().plus(&residuals), residuals]
                .map(|words| words.row_weights(InstructionSet::current()));
        let counts = |&(row, _): &(usize, _)| {
            offsets
                .as_ref()
                .is_none_or(|offsets| offsets.packed_row(row) == nearest.packed_row(row))
        };
        for (row, verdict) in verdicts.into_iter().enumerate().filter(counts) {
            let cell = Cell {
                from_word: from_word[row],
                from_codeword: from_codeword[row],
                from_bin: from_bin[row],
            };
            sample.verdicts.entry(cell).or_default()[verdict as usize] += 1;
        }
        sample.trials[proposal] += x.row_count() as u64;
        Ok(())
    }
}

/// A uniform word of the subcode for each block of each trial.
fn draw_offsets(scheme: &Scheme, rng: &mut dyn Rng) -> BitMatrix {
    let (subcode, blocks) = (scheme.subcode(), scheme.block_count());
    let offsets = Lanes::seeded_by(rng)
        .uniform_words(
            InstructionSet::current(),
            CHUNK_LEN as usize * blocks,
            subcode.dimension(),
        )
        .multiply(subcode.generator());
    scheme.words(offsets)
}
