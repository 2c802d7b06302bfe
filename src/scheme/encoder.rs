use bitvec::prelude::{BitSlice, BitVec};

use super::{Scheme, WeightEncoder};
use crate::error::{Result, check_len};
use crate::gf2::BitMatrix;

/// The sensor: turns its word x into a short message. It never sees y.
///
/// The message must depend on x alone. Three methods make an encoder:
///
/// ```
/// use hypocode::prelude::*;
///
/// /// Sends the majority of each three bits.
/// struct Majority;
///
/// impl Encoder for Majority {
///     fn source_len(&self) -> usize { 9 }
///     fn message_len(&self) -> usize { 3 }
///     fn encode(&self, x: &BitSlice) -> hypocode::Result<BitVec> {
///         Ok(x.chunks(3).map(|group| group.count_ones() >= 2).collect())
///     }
/// }
/// assert_eq!(Majority.rate(), 1.0 / 3.0);
/// ```
pub trait Encoder: Send + Sync {
    /// The number of bits in x.
    fn source_len(&self) -> usize;

    /// The number of bits in every message.
    fn message_len(&self) -> usize;

    /// The message for `x`.
    ///
    /// # Errors
    /// [`Error::WrongLength`](crate::Error::WrongLength) from built-in encoders, unless `x` has
    /// [`source_len`](Self::source_len) bits. Use [`Error::custom`](crate::Error::custom) in your own.
    fn encode(&self, x: &BitSlice) -> Result<BitVec>;

    /// The bits sent for each bit observed.
    fn rate(&self) -> f64 {
        self.message_len() as f64 / self.source_len() as f64
    }

    /// The message for each row of `x`. Override it only for speed.
    ///
    /// # Errors
    /// Those of [`encode`](Self::encode), and [`Error::WrongLength`](crate::Error::WrongLength) if
    /// a message does not have [`message_len`](Self::message_len) bits.
    fn encode_batch(&self, x: &BitMatrix) -> Result<BitMatrix> {
        check_len("x", self.source_len(), x.column_count())?;
        BitMatrix::try_from_rows(x.rows().map(|x| {
            let message = self.encode(&x)?;
            check_len("the encoder's message", self.message_len(), message.len()).map(|()| message)
        }))
    }

    /// A text that differs between any two encoders that behave differently.
    ///
    /// Only a sharded simulation needs it, to refuse shards of another run.
    fn identity(&self) -> Option<String> {
        None
    }

    /// The built-in scheme that this encoder is, if any.
    ///
    /// Importance sampling and the optimal decider use its codes, so it must encode as this does.
    fn as_scheme(&self) -> Option<&Scheme> {
        None
    }

    #[doc(hidden)]
    fn form_for_exact_methods(&self) -> Form {
        match self.as_scheme() {
            Some(scheme) => Form::Scheme(scheme.clone()),
            None => Form::Function(self.source_len()),
        }
    }
}

/// The structure of an encoder, which decides the cheapest exact method for it.
///
/// It describes the first bits of the encoder's word, and the encoder ignores any others. No other
/// crate can name this type, so none can claim a structure.
#[derive(Clone, Debug)]
pub enum Form {
    /// A built-in scheme.
    Scheme(Scheme),
    /// The weight, or a vote on it.
    Weight(WeightEncoder),
    /// Any function of this many bits.
    Function(usize),
}

impl Form {
    /// The positions on which the message may depend, in rising order.
    pub(crate) fn positions(&self) -> Vec<usize> {
        match self {
            Self::Scheme(scheme) => scheme.compared_positions(),
            Self::Weight(encoder) => (0..encoder.source_len()).collect(),
            Self::Function(len) => (0..*len).collect(),
        }
    }
}
