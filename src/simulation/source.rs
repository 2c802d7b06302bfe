use std::sync::Arc;

use bitvec::prelude::BitVec;
use rand::Rng;

use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, check_sides};
use crate::probability::{IntoProbability, JointLaw, Probability};
use crate::random::{Coin, Lanes};
use crate::scheme::forward_through_pointers;

/// Draws the sensor's word x and the receiver's word y, as they are under one hypothesis.
///
/// One method makes a source. Give two to [`Simulation::with_sources`](super::Simulation::with_sources).
///
/// Do not make a source that picks its pairs from a recording. The intervals would shrink with the
/// number of trials, although the recording holds no more evidence than before, so they would be
/// too narrow. [`Recording`](crate::io::Recording) uses each pair once.
///
/// ```
/// use hypocode::prelude::*;
///
/// /// Flips one run of three bits.
/// struct Burst;
///
/// impl Source for Burst {
///     fn draw(&self, len: usize, rng: &mut dyn Rng) -> hypocode::Result<(BitVec, BitVec)> {
///         let x: BitVec = (0..len).map(|_| rng.next_u32() % 2 == 1).collect();
///         let start = rng.next_u32() as usize % len;
///         let y = (0..len).map(|i| x[i] ^ (start..start + 3).contains(&i)).collect();
///         Ok((x, y))
///     }
/// }
/// ```
pub trait Source: Send + Sync {
    /// One pair (x, y), where x has `len` bits. All randomness must come from `rng`.
    ///
    /// # Errors
    /// Use [`Error::custom`](crate::Error::custom) in your own.
    fn draw(&self, len: usize, rng: &mut dyn Rng) -> Result<(BitVec, BitVec)>;

    /// `count` independent pairs, one in each row. Override it only for speed.
    ///
    /// # Errors
    /// Those of [`draw`](Self::draw) and of [`BitMatrix::from_rows`].
    fn draw_batch(
        &self,
        count: usize,
        len: usize,
        rng: &mut dyn Rng,
    ) -> Result<(BitMatrix, BitMatrix)> {
        check_sides(count, len)?;
        let (x, y): (Vec<BitVec>, Vec<BitVec>) = (0..count)
            .map(|_| self.draw(len, rng))
            .collect::<Result<_>>()?;
        Ok((BitMatrix::from_rows(x)?, BitMatrix::from_rows(y)?))
    }

    /// As for [`Encoder::identity`](crate::scheme::Encoder::identity).
    fn identity(&self) -> Option<String> {
        None
    }

    /// [`draw_batch`](Self::draw_batch), in the memory of an earlier batch if there is one. Fresh
    /// pages for long words would cost as much as drawing them.
    #[doc(hidden)]
    fn draw_batch_over_spent_one(
        &self,
        count: usize,
        len: usize,
        rng: &mut dyn Rng,
        _spent: Option<Pairs>,
    ) -> Result<Pairs> {
        self.draw_batch(count, len, rng)
    }
}

/// A batch of x, and the batch of y.
pub(crate) type Pairs = (BitMatrix, BitMatrix);

forward_through_pointers!(Source {
    fn draw(len: usize, rng: &mut dyn Rng) -> Result<(BitVec, BitVec)>;
    fn draw_batch(count: usize, len: usize, rng: &mut dyn Rng) -> Result<(BitMatrix, BitMatrix)>;
    fn identity() -> Option<String>;
    fn draw_batch_over_spent_one(count: usize, len: usize, rng: &mut dyn Rng, spent: Option<Pairs>) -> Result<Pairs>;
});

/// The paper's source: x is uniform, and each bit of y differs from it with one probability.
///
/// # Precision
/// The probability is rounded down to 128 binary digits.
#[derive(Clone, Debug)]
pub struct SymmetricSource {
    level: Probability,
    coin: Coin,
}

impl SymmetricSource {
    /// The source with this noise level.
    ///
    /// # Errors
    /// Those of [`Probability::new`].
    pub fn new(level: impl IntoProbability) -> Result<Self> {
        Ok(Self::at(&level.into_probability()?))
    }

    pub(super) fn at(level: &Probability) -> Self {
        Self {
            level: level.clone(),
            coin: Coin::new(level),
        }
    }

    /// The chance that a bit of y differs from that of x.
    pub fn noise_level(&self) -> &Probability {
        &self.level
    }
}

impl Source for SymmetricSource {
    fn draw(&self, len: usize, rng: &mut dyn Rng) -> Result<(BitVec, BitVec)> {
        let (x, y) = self.draw_batch(1, len, rng)?;
        Ok((x.word(0), y.word(0)))
    }

    fn draw_batch(
        &self,
        count: usize,
        len: usize,
        rng: &mut dyn Rng,
    ) -> Result<(BitMatrix, BitMatrix)> {
        self.draw_batch_over_spent_one(count, len, rng, None)
    }

    fn draw_batch_over_spent_one(
        &self,
        count: usize,
        len: usize,
        rng: &mut dyn Rng,
        spent: Option<Pairs>,
    ) -> Result<Pairs> {
        draw_words(Coin::FAIR, (self.coin, None), [count, len], rng, spent)
    }

    fn identity(&self) -> Option<String> {
        Some(format!("noise level {}", self.level.to_fraction()))
    }
}

/// # Precision
/// P(x = 1), and the chance that y differs from each value of x, are rounded down to 128 binary
/// digits. The paper's model gives the same words as a [`SymmetricSource`], and has its identity.
impl Source for JointLaw {
    fn draw(&self, len: usize, rng: &mut dyn Rng) -> Result<(BitVec, BitVec)> {
        let (x, y) = self.draw_batch(1, len, rng)?;
        Ok((x.word(0), y.word(0)))
    }

    fn draw_batch(
        &self,
        count: usize,
        len: usize,
        rng: &mut dyn Rng,
    ) -> Result<(BitMatrix, BitMatrix)> {
        self.draw_batch_over_spent_one(count, len, rng, None)
    }

    fn draw_batch_over_spent_one(
        &self,
        count: usize,
        len: usize,
        rng: &mut dyn Rng,
        spent: Option<Pairs>,
    ) -> Result<Pairs> {
        let [zero_to_one, one_to_zero] = self.flips();
        let flip_of_ones = (one_to_zero != zero_to_one).then(|| Coin::new(one_to_zero));
        let flips = (Coin::new(zero_to_one), flip_of_ones);
        draw_words(Coin::new(self.bias()), flips, [count, len], rng, spent)
    }

    fn identity(&self) -> Option<String> {
        match self.symmetric_noise_level() {
            Some(noise_level) => SymmetricSource::at(noise_level).identity(),
            None => Some(format!("law {}", self.identity_text())),
        }
    }
}

/// Draws x with `bias`, and then the noise with `flip`. The ones of x may have a flip of their own.
fn draw_words(
    bias: Coin,
    (flip, flip_of_ones): (Coin, Option<Coin>),
    [count, len]: [usize; 2],
    rng: &mut dyn Rng,
    spent: Option<Pairs>,
) -> Result<Pairs> {
    check_sides(count, len)?;
    let mut lanes = Lanes::seeded_by(rng);
    let mut draw = |coin: Coin, spent: Option<BitMatrix>| {
        let fits = |words: &BitMatrix| (words.row_count(), words.column_count()) == (count, len);
        let mut words = spent
            .filter(fits)
            .unwrap_or_else(|| BitMatrix::blank(count, len));
        lanes.redraw(InstructionSet::current(), coin, &mut words);
        words
    };
    let (spent_x, spent_y) = spent.unzip();
    let x = draw(bias, spent_x);
    let mut noise = draw(flip, spent_y);
    if let Some(noise_on_ones) = flip_of_ones.map(|flip| draw(flip, None)) {
        let at_ones = x.limbs().iter().zip(noise_on_ones.limbs());
        for (noise, (x, noise_on_ones)) in noise.limbs_mut().iter_mut().zip(at_ones) {
            *noise = *noise & !x | noise_on_ones & x;
        }
    }
    let y = noise.plus(&x);
    Ok((x, y))
}
