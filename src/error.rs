//! The one error type of the crate.

mod byte_size;
mod matrix_file;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use byte_size::ByteSize;
pub use matrix_file::{MatrixFault, MatrixFileError};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request was refused. Each message names the cause and the way out.
///
/// Match on the variants; the wording of the messages may improve between releases.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is not a probability.
    #[error(
        "`{input}` is not a probability: {reason}; write a value from 0 to 1, such as 0.03, \
         3/100, 3e-2 or 3%"
    )]
    #[non_exhaustive]
    InvalidProbability {
        /// The start of what was given.
        input: String,
        /// What is wrong with it.
        reason: &'static str,
    },

    /// The noise level of H0 is not below that of H1.
    #[error("p0 = {p0} must be below p1 = {p1}; H0 is the hypothesis with less noise")]
    #[non_exhaustive]
    UnorderedHypotheses {
        /// The level given for H0.
        p0: String,
        /// The level given for H1.
        p1: String,
    },

    /// A word, message, row or batch has the wrong length.
    #[error("{what} has length {found}, but must have length {expected}")]
    #[non_exhaustive]
    WrongLength {
        /// What was measured.
        what: &'static str,
        /// The length that fits.
        expected: usize,
        /// The length given.
        found: usize,
    },

    /// A generator matrix has a row that adds nothing to those above it.
    #[error(
        "row {row} of the generator (counting from 0) is zero or a sum of earlier rows; remove \
         it, or reduce the matrix with `BitMatrix::independent_rows`"
    )]
    #[non_exhaustive]
    DependentRow {
        /// The first such row, counting from 0.
        row: usize,
    },

    /// A family of codes has no member with these parameters.
    #[error("there is no {family} code with {parameters}; {advice}")]
    #[non_exhaustive]
    NoSuchCode {
        /// The family's name.
        family: &'static str,
        /// What was asked for.
        parameters: String,
        /// The nearest members, or the rule that members obey.
        advice: String,
    },

    /// The binning code does not fit the quantizer.
    #[error(
        "the binning code has length {found}, but must have the quantizer's dimension, \
         {expected}, as its length; choose another code, or shorten, puncture or extend this one"
    )]
    #[non_exhaustive]
    BinningLength {
        /// The quantizer's dimension.
        expected: usize,
        /// The binning code's length.
        found: usize,
    },

    /// An argument is out of its range, or conflicts with another.
    #[error("invalid {what}: {reason}")]
    #[non_exhaustive]
    InvalidArgument {
        /// The argument.
        what: &'static str,
        /// What is wrong, and what would be accepted.
        reason: String,
    },

    /// A request is past one of the fixed [`limits`](crate::limits).
    #[error("{what} is {found}, past the limit of {limit}; {advice}")]
    #[non_exhaustive]
    LimitExceeded {
        /// The quantity that is too large.
        what: &'static str,
        /// Its value.
        found: u64,
        /// The largest value allowed.
        limit: u64,
        /// What to do instead.
        advice: &'static str,
    },

    /// A table would not fit the [`MemoryBudget`](crate::limits::MemoryBudget).
    #[error("{what} would need {}, over the memory budget of {}{}{advice}", ByteSize(*needed_bytes), ByteSize(*budget_bytes as f64), budget_advice(*larger_budget_helps))]
    #[non_exhaustive]
    OverBudget {
        /// The table.
        what: &'static str,
        /// Its size, as a float because it can pass any integer type.
        needed_bytes: f64,
        /// The budget in force.
        budget_bytes: u64,
        /// False if the work is also past a fixed limit, which would refuse it under any budget.
        larger_budget_helps: bool,
        /// What to do instead.
        advice: &'static str,
    },

    /// The nearest codeword cannot be found in reasonable time and memory.
    #[error(
        "nearest-codeword search in a ({length},{dimension}) code is out of reach: {reason}; use \
         a shorter code and repeat it over several blocks"
    )]
    #[non_exhaustive]
    SearchOutOfReach {
        /// The code's length.
        length: usize,
        /// The code's dimension.
        dimension: usize,
        /// What each method would cost.
        reason: String,
    },

    /// Nothing on offer meets the given limits on the errors.
    #[error("the error limits cannot be met: {reason}")]
    #[non_exhaustive]
    Unattainable {
        /// How far off the best candidate is, and what to relax.
        reason: String,
    },

    /// Exact errors were asked of a decider that draws random numbers and does not state its odds.
    #[error(
        "the decider draws random numbers, so its exact errors are unknown; implement \
         `Decider::acceptance_probability` for it"
    )]
    UnknownRandomization,

    /// Two reports belong to different runs.
    #[error(
        "the reports differ in their {what} ({first} against {second}); merge only shards of one \
         run"
    )]
    #[non_exhaustive]
    ShardMismatch {
        /// The setting that differs.
        what: &'static str,
        /// Its value in the first report.
        first: String,
        /// Its value in the other.
        second: String,
    },

    /// A shard was given twice.
    #[error("shard {index} is given twice; give each shard once")]
    #[non_exhaustive]
    DuplicateShard {
        /// The shard, counting from 0.
        index: u32,
    },

    /// Some shards of a run are absent.
    #[error(
        "missing shards: {} (of {count}, counting from 0); run them and merge again",
        ranges(missing)
    )]
    #[non_exhaustive]
    MissingShards {
        /// The absent shards, in order.
        missing: Vec<u32>,
        /// How many shards the run has.
        count: u32,
    },

    /// A shard ended before its last trial.
    #[error("shard {index} ended before its last trial; run it again")]
    #[non_exhaustive]
    UnfinishedShard {
        /// The shard, counting from 0.
        index: u32,
    },

    /// A JSON file is damaged, or is not what was asked for.
    #[error("cannot load this JSON: {reason}; check that it is the right file, or save it again")]
    #[non_exhaustive]
    InvalidJson {
        /// What is wrong, and where.
        reason: String,
    },

    /// A JSON file was saved by a later release.
    #[error(
        "the file has format version {found}, and this release reads up to version {supported}; \
         update hypocode"
    )]
    #[non_exhaustive]
    NewerVersion {
        /// The file's version.
        found: u64,
        /// The latest version known here.
        supported: u64,
    },

    /// The caller cancelled work that has no partial result.
    #[error("the work was cancelled")]
    Cancelled,

    /// A file could not be read or written.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// `read` or `write`.
        action: &'static str,
        /// The file.
        path: PathBuf,
        /// What the operating system said.
        cause: Arc<std::io::Error>,
    },

    /// A file or a text does not hold exactly one binary matrix.
    #[error(transparent)]
    MatrixFile(#[from] MatrixFileError),

    /// A user's own encoder, decider, statistic, source or model failed.
    #[error(transparent)]
    Custom(Arc<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Wraps a message or another error, for use in your own implementations of the traits.
    pub fn custom(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Custom(cause.into().into())
    }

    /// Whether the work was refused for its size.
    pub(crate) fn is_too_large(&self) -> bool {
        matches!(self, Self::OverBudget { .. } | Self::LimitExceeded { .. })
    }

    /// Gives such a refusal the way out that suits the caller.
    pub(crate) fn with_advice(mut self, way_out: &'static str) -> Self {
        if let Self::OverBudget { advice, .. } | Self::LimitExceeded { advice, .. } = &mut self {
            *advice = way_out;
        }
        self
    }

    #[cold]
    pub(crate) fn invalid(what: &'static str, reason: impl Into<String>) -> Self {
        Self::InvalidArgument {
            what,
            reason: reason.into(),
        }
    }
}

pub(crate) fn check_len(what: &'static str, expected: usize, found: usize) -> Result<()> {
    if expected == found {
        Ok(())
    } else {
        Err(Error::WrongLength {
            what,
            expected,
            found,
        })
    }
}

fn budget_advice(larger_budget_helps: bool) -> &'static str {
    if larger_budget_helps {
        "; raise the budget, or "
    } else {
        ", and is past a fixed limit too; "
    }
}

/// Lists sorted numbers as `1,4-6`, which a job scheduler takes as it is.
fn ranges(numbers: &[u32]) -> String {
    let runs = numbers
        .chunk_by(|left, right| left + 1 == *right)
        .map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
    runs.collect::<Vec<_>>().join(",")
}
