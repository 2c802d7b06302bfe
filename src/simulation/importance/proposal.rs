use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use crate::probability::Probability;
use crate::scheme::{Encoder, Scheme};
use crate::simulation::SymmetricSource;
use crate::support::logarithm::log_word_chances;

/// Levels are whole multiples of one over this, so that they are drawn and weighed exactly.
const LEVEL_SCALE: u32 = 1 << 24;

/// The word to which the noise is added to give y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Centre {
    /// x itself.
    Word,
    /// The sensor's codeword.
    Codeword,
    /// A codeword drawn uniformly from the bin.
    ///
    /// Only the trials in which it is the receiver's codeword count. Each y then arises in one way,
    /// and its chance needs no sum over the bin.
    Bin,
}

/// The distances of y from the centres. They fix the chance of a trial under every proposal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Cell {
    pub(super) from_word: usize,
    pub(super) from_codeword: usize,
    pub(super) from_bin: usize,
}

/// One way to draw y, given x.
pub(super) struct Proposal {
    pub(super) centre: Centre,
    pub(super) source: SymmetricSource,
    log_chances: Vec<f64>,
}

impl Proposal {
    pub(super) fn new(centre: Centre, level: &Probability, len: usize) -> Self {
        Self {
            centre,
            source: SymmetricSource::at(level),
            log_chances: log_word_chances(level, len),
        }
    }

    /// Levels from 0 to 1 whose mean noise weights lie one standard deviation apart, at each centre.
    pub(super) fn ladder(encoder: &dyn Encoder) -> Vec<Self> {
        let len = encoder.source_len();
        let rungs = (PI * (len as f64).sqrt()).ceil() as usize;
        let level = |rung: usize| {
            let sine = libm::sin(FRAC_PI_2 * (rung as f64 + 0.5) / rungs as f64);
            Probability::from_parts(
                ((sine * sine * f64::from(LEVEL_SCALE)) as u32).into(),
                LEVEL_SCALE.into(),
            )
        };
        let around =
            |centre, rungs| (0..rungs).map(move |rung| Self::new(centre, &level(rung), len));
        let mut ladder: Vec<Self> = around(Centre::Word, rungs).collect();
        if quantizing_scheme(encoder).is_some() {
            ladder.extend(around(Centre::Codeword, rungs));
        }
        if let Some(scheme) = binning_scheme(encoder) {
            let log_bin_size = (scheme.subcode().dimension() * scheme.block_count()) as f64 * LN_2;
            // Noise above a half would leave y nearer to another codeword.
            ladder.extend(around(Centre::Bin, rungs.div_ceil(2)).map(|mut proposal| {
                proposal
                    .log_chances
                    .iter_mut()
                    .for_each(|chance| *chance -= log_bin_size);
                proposal
            }));
        }
        ladder
    }

    /// The bits in x.
    pub(super) fn len(&self) -> usize {
        self.log_chances.len() - 1
    }

    /// The logarithm of the chance of one given y in `cell`.
    pub(super) fn log_chance(&self, cell: Cell) -> f64 {
        self.log_chances[match self.centre {
            Centre::Word => cell.from_word,
            Centre::Codeword => cell.from_codeword,
            Centre::Bin => cell.from_bin,
        }]
    }
}

/// The encoder as a built-in scheme, if its codeword can differ from x.
pub(super) fn quantizing_scheme(encoder: &dyn Encoder) -> Option<&Scheme> {
    encoder
        .as_scheme()
        .filter(|scheme| scheme.quantizer().redundancy() > 0)
}

/// The encoder as a built-in scheme, if its bins hold several codewords and can be searched.
pub(super) fn binning_scheme(encoder: &dyn Encoder) -> Option<&Scheme> {
    encoder
        .as_scheme()
        .filter(|scheme| scheme.subcode().dimension() > 0 && scheme.can_search_bins())
}

/// Whether words far apart may share a message, so that H0 may be accepted far from x.
pub(super) fn may_bin(encoder: &dyn Encoder) -> bool {
    encoder
        .as_scheme()
        .is_none_or(|scheme| scheme.subcode().dimension() > 0)
}
