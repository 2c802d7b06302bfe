use bitvec::prelude::{BitSlice, BitVec};

use super::{Encoder, Form, Scheme};
use crate::error::{Error, Result, check_len};
use crate::gf2::BitMatrix;
use crate::limits::{MAX_SOURCE_LEN, check_limit};

/// Lets any encoder take a longer word, and ignore the bits past its own.
///
/// A built-in scheme needs no wrapper: [`Scheme::with_source_len`] lengthens its deciders too.
///
/// Use it to compare encoders at one length. When the two laws give y different marginals, the
/// extra bits of y are evidence, and the optimal decider uses them.
///
/// ```
/// use hypocode::prelude::*;
/// use hypocode::scheme::Padded;
/// use hypocode::JointHypotheses;
///
/// let laws = JointHypotheses::new("0.2:0.03", "0.2:0.35")?;
/// for (source_len, type_ii) in [(6, "0.260"), (16, "0.140")] {
///     let encoder = Padded::new(Scheme::truncation(6)?, source_len)?;
///     let best = OptimalModel::for_encoder(encoder)?.decider_at(&laws, 0.05)?;
///     assert_eq!(format!("{:.3}", best.type_ii()), type_ii);
/// }
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Padded<E> {
    encoder: E,
    source_len: usize,
    /// The same encoder as a built-in scheme, where there is one.
    scheme: Option<Scheme>,
}

impl<E: Encoder> Padded<E> {
    /// Gives `encoder` the first bits of a word of `source_len` bits.
    ///
    /// # Errors
    /// If `source_len` is below the encoder's own, or past [`MAX_SOURCE_LEN`].
    pub fn new(encoder: E, source_len: usize) -> Result<Self> {
        let own_len = encoder.source_len();
        if source_len < own_len {
            let reason = format!(
                "{source_len} is below the {own_len} bits that the encoder reads; give at least \
                 that many"
            );
            return Err(Error::invalid("length", reason));
        }
        let what = "the number of bits in a word";
        check_limit(what, source_len, MAX_SOURCE_LEN, "use a shorter word")?;
        // Seeded importance sampling depends on whether this is a scheme, so the rule must stay.
        let scheme = match encoder.as_scheme() {
            Some(scheme) if scheme.block_count() == 1 => Some(scheme.with_block_len(source_len)?),
            scheme => scheme.filter(|_| source_len == own_len).cloned(),
        };
        Ok(Self {
            encoder,
            source_len,
            scheme,
        })
    }
}

impl<E: Encoder> Encoder for Padded<E> {
    fn source_len(&self) -> usize {
        self.source_len
    }

    fn message_len(&self) -> usize {
        self.encoder.message_len()
    }

    fn encode(&self, x: &BitSlice) -> Result<BitVec> {
        check_len("x", self.source_len, x.len())?;
        self.encoder.encode(&x[..self.encoder.source_len()])
    }

    fn encode_batch(&self, x: &BitMatrix) -> Result<BitMatrix> {
        check_len("x", self.source_len, x.column_count())?;
        let read = x.split_rows(1, self.encoder.source_len());
        self.encoder.encode_batch(&read)
    }

    fn identity(&self) -> Option<String> {
        if let Some(scheme) = &self.scheme {
            return scheme.identity();
        }
        let encoder = self.encoder.identity()?;
        if self.source_len == self.encoder.source_len() {
            return Some(encoder);
        }
        Some(format!("{encoder}, on a word of {} bits", self.source_len))
    }

    fn as_scheme(&self) -> Option<&Scheme> {
        self.scheme.as_ref()
    }

    fn form_for_exact_methods(&self) -> Form {
        self.encoder.form_for_exact_methods()
    }
}
