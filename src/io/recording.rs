//! Recorded pairs of words, which are read a piece at a time.

use std::fmt;
use std::fs::{self, File};
use std::io::{Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use bitvec::prelude::{BitSlice, BitVec};

use super::file::io_error;
use crate::error::{Error, Result, check_len};
use crate::gf2::{BitMatrix, pack_bytes};
use crate::limits::{MAX_SOURCE_LEN, MAX_TRIALS, Resources, check_limit};
use crate::scheme::{Decider, Encoder, Scheme};
use crate::simulation::{CHUNK_LEN, Frequency, NoiseEstimate, Pairs, Supply, count_acceptances};
use crate::support::pair::Pair;
use crate::support::parallel::lock;

/// Pairs of words (x, y) that were measured, on which any encoder and decider can be run.
///
/// Each pair is used once, so an interval reflects the number of pairs that there are. It assumes
/// that they are independent of each other. Files of any size are read 1,024 words at a time.
///
/// ```
/// use hypocode::io::Recording;
/// use hypocode::prelude::*;
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let [x_path, y_path] = ["x.bin", "y.bin"].map(|name| folder.path().join(name));
/// std::fs::write(&x_path, [0b0000_0000, 0b1111_1111]).unwrap();
/// std::fs::write(&y_path, [0b0110_0001, 0b1111_1111]).unwrap();
///
/// let scheme = Scheme::truncation(5)?;
/// let recording = Recording::open(&x_path, &y_path, scheme.source_len())?;
/// assert_eq!((recording.word_count(), recording.leftover_len()), (3, 1));
/// assert_eq!(recording.acceptance(&scheme, &scheme.decider(1))?.events(), 2);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone)]
pub struct Recording {
    tracks: Arc<[Track; 2]>,
    /// The bits in each track.
    len: u64,
    word_len: usize,
    seed: u64,
    resources: Resources,
}

/// All words of one side, packed without gaps.
struct Track {
    path: PathBuf,
    bytes: Mutex<Box<dyn Bytes>>,
}

trait Bytes: Read + Seek + Send {}

impl<T: Read + Seek + Send> Bytes for T {}

impl Recording {
    /// Cuts two binary files into words of `word_len` bits.
    ///
    /// Position i is bit i % 8 of byte i / 8, as in [`pack_bytes`], and words follow one another with
    /// no padding. A last part that is too short for a word is [left out](Self::leftover_len).
    ///
    /// # Errors
    /// [`Error::Io`] if a file cannot be read, and [`Error::InvalidArgument`] if one is empty, is
    /// not a regular file or holds no whole word, or if the two differ in length. Also if `word_len`
    /// is 0 or past [`MAX_SOURCE_LEN`].
    pub fn open(x: impl AsRef<Path>, y: impl AsRef<Path>, word_len: usize) -> Result<Self> {
        Self::open_paths(x.as_ref(), y.as_ref(), word_len)
    }

    fn open_paths(x: &Path, y: &Path, word_len: usize) -> Result<Self> {
        let ((x_track, x_bytes), (y_track, y_bytes)) = (Track::open(x)?, Track::open(y)?);
        if x_bytes != y_bytes {
            return Err(invalid(format!(
                "the files differ in length, since {} has {x_bytes} bytes and {} has {y_bytes}; \
                 cut both to the part that was recorded together",
                x.display(),
                y.display()
            )));
        }
        Self::new([x_track, y_track], x_bytes.saturating_mul(8), word_len)
    }

    /// Takes pairs that are in memory.
    ///
    /// # Errors
    /// [`Error::WrongLength`] if the words differ in length. Also if there are none, or if their
    /// length is 0 or past [`MAX_SOURCE_LEN`].
    pub fn from_pairs(
        pairs: impl IntoIterator<Item = (impl AsRef<BitSlice>, impl AsRef<BitSlice>)>,
    ) -> Result<Self> {
        let (mut sides, mut word_len) = ([BitVec::new(), BitVec::new()], None);
        for (x, y) in pairs {
            for (side, word) in sides.iter_mut().zip([x.as_ref(), y.as_ref()]) {
                check_len(
                    "a recorded word",
                    *word_len.get_or_insert(word.len()),
                    word.len(),
                )?;
                side.extend_from_bitslice(word);
            }
        }
        let word_len = word_len.ok_or_else(|| invalid("it is empty; give at least one pair"))?;
        let tracks = sides.each_ref().map_both(|side| Track::in_memory(side));
        Self::new(tracks, sides[0].len() as u64, word_len)
    }

    fn new(tracks: [Track; 2], len: u64, word_len: usize) -> Result<Self> {
        if word_len == 0 {
            return Err(invalid("its words have no bits; give them at least one"));
        }
        let what = "the number of bits in a word";
        check_limit(what, word_len, MAX_SOURCE_LEN, "use shorter words")?;
        if len < word_len as u64 {
            return Err(invalid(format!(
                "its {len} bits are too few for one word of {word_len}; use a shorter scheme, or \
                 record more"
            )));
        }
        let recording = Self {
            tracks: Arc::new(tracks),
            len,
            word_len,
            seed: 0,
            resources: Resources::new(),
        };
        check_limit(
            "the number of words",
            recording.word_count(),
            MAX_TRIALS,
            "use fewer",
        )?;
        Ok(recording)
    }

    /// Sets the seed of a randomized decider's coin. It is 0 by default.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets progress and cancelling for [`acceptance`](Self::acceptance).
    #[must_use]
    pub fn resources(self, resources: Resources) -> Self {
        Self { resources, ..self }
    }

    /// The number of pairs of whole words.
    pub fn word_count(&self) -> u64 {
        self.len / self.word_len as u64
    }

    /// The bits at the end of each file that are too few for a word.
    pub fn leftover_len(&self) -> usize {
        (self.len % self.word_len as u64) as usize
    }

    /// Encodes each x, and counts the pairs on which the decider accepts H0.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless the encoder takes words of this length, [`Error::Io`],
    /// [`Error::Cancelled`], and any error of the encoder or the decider.
    pub fn acceptance(&self, encoder: &dyn Encoder, decider: &dyn Decider) -> Result<Frequency> {
        check_len("a recorded word", encoder.source_len(), self.word_len)?;
        let (supply, words) = (
            Supply::Recorded(&|piece| self.read(piece)),
            0..self.word_count(),
        );
        let acceptance = count_acceptances(
            supply,
            (encoder, decider),
            words,
            self.seed,
            &self.resources,
        )?;
        self.resources.check_cancelled()?;
        Ok(acceptance)
    }

    /// The estimate of the noise level from each pair, in order.
    ///
    /// # Errors
    /// Those of [`NoiseEstimate::new`], at once. An item is an [`Error::Io`] if a piece cannot be
    /// read.
    pub fn noise_estimates(
        &self,
        scheme: &Scheme,
    ) -> Result<impl Iterator<Item = Result<NoiseEstimate>> + use<>> {
        let none = NoiseEstimate::from_disagreements(scheme, 0)?;
        check_len("a recorded word", scheme.source_len(), self.word_len)?;
        let (recording, scheme) = (self.clone(), scheme.clone());
        let distances = move |piece: u64| {
            let (x, y) = recording.read(piece)?;
            scheme.distances(&scheme.encode_batch(&x)?, &y)
        };
        let estimate = move |distance: usize| Ok(none.with_disagreements(distance));
        let pieces = 0..self.word_count().div_ceil(CHUNK_LEN);
        Ok(pieces
            .map(distances)
            .flat_map(move |distances| match distances {
                Ok(distances) => distances.into_iter().map(estimate).collect(),
                Err(error) => vec![Err(error)],
            }))
    }

    /// A whole piece has a multiple of 8 words, so each starts on a byte.
    fn read(&self, piece: u64) -> Result<Pairs> {
        let first = piece * CHUNK_LEN;
        let count = CHUNK_LEN.min(self.word_count() - first) as usize;
        let start = first * self.word_len as u64 / 8;
        let read = |side: usize| self.tracks[side].read(start, count, self.word_len);
        Ok((read(0)?, read(1)?))
    }
}

impl Track {
    /// Also gives the file's size in bytes.
    fn open(path: &Path) -> Result<(Self, u64)> {
        let failed = |cause| io_error("read", path, cause);
        // Opening a pipe could wait for ever, so this comes first.
        let metadata = fs::metadata(path).map_err(failed)?;
        let name = path.display();
        if !metadata.is_file() {
            return Err(invalid(format!(
                "{name} is not a regular file, so it has no length; save the bits in one"
            )));
        }
        if metadata.len() == 0 {
            return Err(invalid(format!(
                "{name} is empty; give a file of recorded bits"
            )));
        }
        let track = Self {
            path: path.to_owned(),
            bytes: Mutex::new(Box::new(File::open(path).map_err(failed)?)),
        };
        Ok((track, metadata.len()))
    }

    fn in_memory(bits: &BitSlice) -> Self {
        Self {
            path: PathBuf::new(),
            bytes: Mutex::new(Box::new(Cursor::new(pack_bytes(bits)))),
        }
    }

    /// `count` words, from byte `start` on.
    fn read(&self, start: u64, count: usize, word_len: usize) -> Result<BitMatrix> {
        let len = count * word_len;
        let mut limbs = vec![0_u64; len.div_ceil(64)];
        let target = &mut bytemuck::cast_slice_mut(&mut limbs)[..len.div_ceil(8)];
        let mut bytes = lock(&self.bytes);
        bytes
            .seek(SeekFrom::Start(start))
            .and_then(|_| bytes.read_exact(target))
            .map_err(|cause| io_error("read", &self.path, cause))?;
        drop(bytes);
        limbs
            .iter_mut()
            .for_each(|limb| *limb = u64::from_le(*limb));
        let bits = BitMatrix::from_limbs(64 * limbs.len(), limbs);
        Ok(bits
            .split_padded_rows(count, word_len, word_len)
            .into_owned())
    }
}

fn invalid(reason: impl Into<String>) -> Error {
    Error::invalid("recording", reason)
}

impl fmt::Debug for Recording {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Recording")
            .field("word_count", &self.word_count())
            .field("word_len", &self.word_len)
            .finish_non_exhaustive()
    }
}
