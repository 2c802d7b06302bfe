//! The built-in schemes: how they are made, and what they are made of.

mod coding;
mod message_table;
mod nested_codes;
mod structure;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use super::{Distance, Encoder, ThresholdDecider};
use crate::code::{LinearCode, NearestSearch, SearchOptions};
use crate::error::{Error, Result};
use crate::gf2::BlockParities;
use crate::limits::{MAX_BLOCK_LEN, MAX_SOURCE_LEN, check_limit};
use nested_codes::NestedCodes;

/// Which constructor made a [`Scheme`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SchemeKind {
    /// [`Scheme::truncation`].
    Truncation,
    /// [`Scheme::quantization`].
    Quantization,
    /// [`Scheme::binning`].
    Binning,
    /// [`Scheme::quantize_binning`].
    QuantizeBinning,
}

/// A scheme built from linear codes. It is an [`Encoder`], and gives its own deciders.
///
/// Every kind works the same way. The sensor moves x to the nearest codeword of a *quantizer*, and
/// sends the syndrome of that codeword's information word under a *binning code*. The message
/// names a *bin* of codewords, and the receiver measures the [`Distance`] from y to the bin.
///
/// | Kind | Quantizer | Binning code | Message |
/// |---|---|---|---|
/// | truncation | full | zero | the first bits of x |
/// | quantization | any | zero | the information word |
/// | binning | full | any | the syndrome of x |
/// | quantize-binning | any | any | the information word's syndrome |
///
/// [`parities`](Self::parities) are a case of binning that suits long words.
///
/// Making a scheme builds no large table, and a clone is cheap.
///
/// ```
/// use hypocode::prelude::*;
///
/// let scheme = Scheme::quantize_binning(LinearCode::bch(31, 16)?, LinearCode::reed_muller(1, 4)?)?;
/// let x = BitVec::repeat(true, 31);
/// let message = scheme.encode(&x)?;
/// assert_eq!(message.len(), 11);
///
/// let mut y = x.clone();
/// y.set(4, false);
/// assert_eq!(scheme.distance().evaluate(&message, &y)?, 1);
/// assert_eq!(scheme.receiver_codeword(&message, &y)?, x);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone)]
pub struct Scheme {
    kind: SchemeKind,
    codes: Arc<NestedCodes>,
    block_len: usize,
    block_count: usize,
    /// The bits after the last block. A lone block takes them into its own length.
    trailing_len: usize,
    /// Built on first use, for these blocks.
    block_parities: Arc<OnceLock<Option<BlockParities>>>,
}

impl Scheme {
    /// Sends `message_len` bits of x as they are.
    ///
    /// For k bits, the distance is the weight of x + y, and P(T = t) = C(k, t) · p^t · (1 − p)^(k−t).
    /// It observes just those bits. To take a longer x, add
    /// [`with_source_len`](Self::with_source_len).
    ///
    /// ```
    /// use hypocode::bitvec::prelude::*;
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::truncation(3)?;
    /// let message = scheme.encode(bits![1, 0, 1])?;
    /// assert_eq!(message, bits![1, 0, 1]);
    /// assert_eq!(scheme.distance().evaluate(&message, bits![1, 1, 0])?, 2);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `message_len` is 0 or past [`MAX_BLOCK_LEN`].
    pub fn truncation(message_len: usize) -> Result<Self> {
        if message_len == 0 {
            return Err(Error::invalid(
                "truncation",
                "it must keep at least one bit",
            ));
        }
        check_limit(
            "the number of bits kept",
            message_len,
            MAX_BLOCK_LEN,
            "keep fewer",
        )?;
        let full = LinearCode::all_words(message_len);
        Ok(Self::new(SchemeKind::Truncation, full.clone(), full.dual()))
    }

    /// Sends the information word of the codeword nearest to x.
    ///
    /// With G the generator, the message is the u for which x + uG has the least weight. The distance
    /// is the weight of y + uG. This is the paper's quantization scheme.
    ///
    /// ```
    /// use hypocode::bitvec::prelude::*;
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::quantization(LinearCode::hamming(7)?);
    /// let message = scheme.encode(bits![0, 1, 1, 1, 0, 1, 1])?; // the codeword is 0111001
    /// assert_eq!(message, bits![1, 0, 0, 1]);
    /// assert_eq!(scheme.distance().evaluate(&message, bits![0, 0, 1, 1, 0, 1, 1])?, 2);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    pub fn quantization(quantizer: LinearCode) -> Self {
        let zero = LinearCode::all_words(quantizer.dimension()).dual();
        Self::new(SchemeKind::Quantization, quantizer, zero)
    }

    /// Sends the syndrome of x.
    ///
    /// With H the parity-check matrix, the message is Hx. The distance is the least weight of a word
    /// whose syndrome is Hx + Hy.
    ///
    /// ```
    /// use hypocode::bitvec::prelude::*;
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::binning(LinearCode::hamming(7)?);
    /// let message = scheme.encode(bits![0, 1, 1, 1, 0, 1, 1])?;
    /// assert_eq!(message, bits![1, 1, 1]);
    /// assert_eq!(scheme.distance().evaluate(&message, bits![0, 0, 1, 1, 0, 1, 1])?, 1);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    pub fn binning(binning_code: LinearCode) -> Self {
        Self::new(
            SchemeKind::Binning,
            LinearCode::all_words(binning_code.length()),
            binning_code,
        )
    }

    /// Quantizes x, and sends the syndrome of the information word.
    ///
    /// With uG the quantizer's codeword nearest to x, and H the binning code's parity-check matrix,
    /// the message is Hu. The distance is the least weight of y + vG over the words v with Hv = Hu.
    /// This is the paper's quantize-binning scheme.
    ///
    /// To bin by a parity-check matrix, pass [`LinearCode::from_parity_check`]: the message is then
    /// that matrix, less any redundant rows, times the information word.
    ///
    /// ```
    /// use hypocode::bitvec::prelude::*;
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::quantize_binning(LinearCode::hamming(7)?, LinearCode::repetition(4)?)?;
    /// let message = scheme.encode(bits![0, 1, 1, 1, 0, 1, 1])?; // the bin is 0111001 and 1000110
    /// assert_eq!(message, bits![0, 1, 1]);
    /// assert_eq!(scheme.distance().evaluate(&message, bits![1, 0, 0, 0, 1, 1, 1])?, 1);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::BinningLength`] unless the binning code's length is the quantizer's dimension.
    pub fn quantize_binning(quantizer: LinearCode, binning_code: LinearCode) -> Result<Self> {
        if binning_code.length() != quantizer.dimension() {
            return Err(Error::BinningLength {
                expected: quantizer.dimension(),
                found: binning_code.length(),
            });
        }
        Ok(Self::new(
            SchemeKind::QuantizeBinning,
            quantizer,
            binning_code,
        ))
    }

    /// Sends the parities of `count` consecutive groups of `width` bits each.
    ///
    /// It is binning by the [single-parity-check code](LinearCode::single_parity_check) on `count`
    /// blocks. The distance is the number of parities in which x and y disagree. That number is
    /// binomial, since each parity disagrees with chance (1 − (1 − 2p)^width) / 2.
    ///
    /// ```
    /// use hypocode::bitvec::prelude::*;
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::parities(3, 2)?;
    /// let message = scheme.encode(bits![1, 1, 0, 0, 1, 0])?;
    /// assert_eq!(message, bits![0, 1]);
    /// assert_eq!(scheme.distance().evaluate(&message, bits![1, 1, 1, 0, 1, 0])?, 1);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either number is 0, `width` is past [`MAX_BLOCK_LEN`], or all groups pass
    /// [`MAX_SOURCE_LEN`].
    pub fn parities(width: usize, count: usize) -> Result<Self> {
        if width == 0 || count == 0 {
            let reason = format!(
                "the width is {width} and the count is {count}; send at least one parity, of at \
                 least one bit"
            );
            return Err(Error::invalid("parities", reason));
        }
        let advice = "use fewer or narrower parities";
        let what = "the number of bits in all parities";
        check_limit(what, width.saturating_mul(count), MAX_SOURCE_LEN, advice)?;
        let what = "the width of a parity";
        check_limit(what, width, MAX_BLOCK_LEN, "use narrower parities")?;
        Self::binning(LinearCode::single_parity_check(width)?).repeated(count)
    }

    fn new(kind: SchemeKind, quantizer: LinearCode, binning: LinearCode) -> Self {
        Self {
            kind,
            block_len: quantizer.length(),
            block_count: 1,
            trailing_len: 0,
            block_parities: Arc::default(),
            codes: Arc::new(NestedCodes::new(quantizer, binning)),
        }
    }

    /// Takes `block_len` bits of x and y for each block, so that schemes of different lengths can
    /// share one source.
    ///
    /// The encoder and the distance ignore the bits past the quantizer's length. The optimal decider
    /// uses those of y, if the two laws give y different marginals. The word ends with the last
    /// block.
    ///
    /// # Errors
    /// If `block_len` is below the quantizer's length, or all blocks pass [`MAX_SOURCE_LEN`].
    pub fn with_block_len(&self, block_len: usize) -> Result<Self> {
        let used = self.quantizer().length();
        if block_len < used {
            return Err(Error::invalid(
                "block length",
                format!("{block_len} is below the {used} bits that the scheme uses"),
            ));
        }
        self.with_blocks(block_len, self.block_count)
    }

    /// Takes words of `source_len` bits, whose first bits hold the blocks. So do its deciders.
    ///
    /// The bits after the last block are ignored, just as [`with_block_len`](Self::with_block_len)
    /// describes. For one block the two calls are the same.
    ///
    /// ```
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::parities(6, 32)?.with_source_len(1_000)?;
    /// let x = BitVec::repeat(false, 1_000);
    /// let y: BitVec = (0..1_000).map(|position| position >= 191).collect();
    /// assert_eq!(scheme.distance().evaluate(&scheme.encode(&x)?, &y)?, 1);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `source_len` is too short for the blocks, or past [`MAX_SOURCE_LEN`].
    pub fn with_source_len(&self, source_len: usize) -> Result<Self> {
        let what = "the number of bits in a word";
        check_limit(what, source_len, MAX_SOURCE_LEN, "use a shorter word")?;
        let needed = match self.block_count {
            1 => self.quantizer().length(),
            count => self.block_len * count,
        };
        if source_len < needed {
            let reason = format!(
                "{source_len} is below the {needed} bits that the scheme uses; give at least that \
                 many"
            );
            return Err(Error::invalid("length", reason));
        }
        if self.block_count == 1 {
            return self.with_block_len(source_len);
        }
        Ok(Self {
            trailing_len: source_len - needed,
            ..self.clone()
        })
    }

    /// Runs the scheme on `times` consecutive pieces of x. Messages are joined, and distances add.
    ///
    /// # Errors
    /// If `times` is 0, if all blocks pass [`MAX_SOURCE_LEN`], or if
    /// [`with_source_len`](Self::with_source_len) has put bits after several blocks.
    pub fn repeated(&self, times: usize) -> Result<Self> {
        if times == 0 {
            return Err(Error::invalid(
                "number of blocks",
                "there must be at least one",
            ));
        }
        if times == 1 {
            return Ok(self.clone());
        }
        if self.trailing_len > 0 {
            return Err(Error::invalid(
                "scheme to repeat",
                "unread bits follow its blocks; repeat it first, and then call `with_source_len`",
            ));
        }
        self.with_blocks(self.block_len, self.block_count.saturating_mul(times))
    }

    fn with_blocks(&self, block_len: usize, block_count: usize) -> Result<Self> {
        let source_len = block_len.saturating_mul(block_count);
        check_limit(
            "the number of bits in all blocks",
            source_len,
            MAX_SOURCE_LEN,
            "use fewer or shorter blocks",
        )?;
        Ok(Self {
            block_len,
            block_count,
            trailing_len: 0,
            block_parities: Arc::default(),
            ..self.clone()
        })
    }

    /// Chooses how the sensor finds the nearest codeword. Results do not change.
    ///
    /// # Errors
    /// Those of [`NearestSearch::new`].
    pub fn with_quantizer_search(&self, options: SearchOptions) -> Result<Self> {
        let mut scheme = self.clone();
        Arc::make_mut(&mut scheme.codes).quantizer_search =
            Some(NearestSearch::new(self.quantizer(), options)?);
        Ok(scheme)
    }

    /// Chooses how the receiver finds the nearest codeword in a bin. Results do not change.
    ///
    /// # Errors
    /// Those of [`NearestSearch::new`].
    pub fn with_receiver_search(&self, options: SearchOptions) -> Result<Self> {
        let mut scheme = self.clone();
        Arc::make_mut(&mut scheme.codes).receiver_search =
            Some(NearestSearch::new(self.subcode(), options)?);
        Ok(scheme)
    }

    /// The constructor that made it.
    pub fn kind(&self) -> SchemeKind {
        self.kind
    }

    /// The code to which each block of x is quantized.
    pub fn quantizer(&self) -> &LinearCode {
        &self.codes.quantizer
    }

    /// The code whose syndrome is sent. Its length is the quantizer's dimension.
    pub fn binning_code(&self) -> &LinearCode {
        &self.codes.binning
    }

    /// The quantizer's codewords whose message is all zeros. Its cosets are the bins.
    pub fn subcode(&self) -> &LinearCode {
        &self.codes.subcode
    }

    /// The bits of x in each block.
    pub fn block_len(&self) -> usize {
        self.block_len
    }

    /// The number of blocks.
    pub fn block_count(&self) -> usize {
        self.block_count
    }

    /// The paper's statistic: the distance from y to the bin that the message names.
    pub fn distance(&self) -> Distance {
        Distance::new(self.clone())
    }

    /// The paper's test: accept H0 when the distance is at most `threshold`.
    pub fn decider(&self, threshold: usize) -> ThresholdDecider<Distance> {
        ThresholdDecider::new(self.distance(), threshold)
    }

    fn definition(&self) -> (SchemeKind, [usize; 3], [&LinearCode; 2]) {
        (
            self.kind,
            [self.block_len, self.block_count, self.trailing_len],
            [self.quantizer(), self.binning_code()],
        )
    }
}

/// Schemes are equal when their kinds, codes, blocks and lengths are. Search methods do not count.
impl PartialEq for Scheme {
    fn eq(&self, other: &Self) -> bool {
        self.definition() == other.definition()
    }
}

impl Eq for Scheme {}

impl Hash for Scheme {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.definition().hash(state);
    }
}

impl fmt::Display for SchemeKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Truncation => "truncation",
            Self::Quantization => "quantization",
            Self::Binning => "binning",
            Self::QuantizeBinning => "quantize-binning",
        })
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.block_count;
        match self.parity_width().filter(|_| count > 1) {
            Some(1) => return formatter.pad(&format!("truncation to {count} bits")),
            Some(width) => return formatter.pad(&format!("{count} parities of {width} bits")),
            None => {}
        }
        let (quantizer, binning) = (self.quantizer(), self.binning_code());
        let mut text = match self.kind {
            SchemeKind::Truncation => format!(
                "truncation to {} bits",
                self.message_len() / self.block_count
            ),
            SchemeKind::Quantization => format!("quantization by a {quantizer}"),
            SchemeKind::Binning => format!("binning by a {binning}"),
            SchemeKind::QuantizeBinning => {
                format!("quantize-binning by a {quantizer} and a {binning}")
            }
        };
        if self.block_count > 1 {
            text += &format!(", in {} blocks", self.block_count);
        }
        formatter.pad(&text)
    }
}

impl fmt::Debug for Scheme {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Scheme")
            .field("kind", &self.kind)
            .field("quantizer", self.quantizer())
            .field("binning_code", self.binning_code())
            .field("block_len", &self.block_len)
            .field("block_count", &self.block_count)
            .field("source_len", &self.source_len())
            .finish_non_exhaustive()
    }
}
