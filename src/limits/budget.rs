use std::fmt;

use crate::error::{ByteSize, Error, Result};
use crate::support::parallel;

/// No table passes 1 TiB whatever the budget, which keeps index arithmetic from overflowing.
const MOST_BYTES: f64 = ((1_u64 << 40) as f64).min(isize::MAX as f64);

/// Results of this size are quick to compute, and no burden beside any budget.
pub(super) const SMALL_BYTES: f64 = (1 << 20) as f64;

/// The most memory that the tables of one computation may take. The default is 2 GiB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MemoryBudget {
    bytes: u64,
    /// What the earlier steps of a computation still hold.
    held_bytes: u64,
}

impl MemoryBudget {
    /// A budget in bytes.
    pub const fn from_bytes(bytes: u64) -> Self {
        Self {
            bytes,
            held_bytes: 0,
        }
    }

    /// A budget in units of 2^20 bytes.
    pub const fn from_mebibytes(mebibytes: u64) -> Self {
        Self::from_bytes(mebibytes.saturating_mul(1 << 20))
    }

    /// The budget in bytes.
    pub const fn bytes(self) -> u64 {
        self.bytes
    }

    /// The budget for a step that runs while tables of `bytes` are kept.
    pub(crate) fn holding(self, bytes: f64) -> Self {
        let held_bytes = self.held_bytes.saturating_add(bytes as u64);
        Self { held_bytes, ..self }
    }

    /// What is not yet held. It is negative past the budget.
    pub(crate) fn spare_bytes(self) -> f64 {
        MOST_BYTES.min(self.bytes as f64) - self.held_bytes as f64
    }

    pub(crate) fn allows(self, needed_bytes: f64) -> bool {
        needed_bytes <= self.spare_bytes()
    }

    /// As many of the pool's threads as have room for `bytes_each`, and at least one.
    pub(crate) fn thread_count(self, bytes_each: f64) -> usize {
        ((self.spare_bytes() / bytes_each) as usize).clamp(1, parallel::thread_count())
    }

    /// Refuses tables that do not fit beside what is held.
    pub(crate) fn check(
        self,
        what: &'static str,
        needed_bytes: f64,
        advice: &'static str,
    ) -> Result<()> {
        self.check_with_limits(what, needed_bytes, advice, Ok(()))
    }

    /// [`check`](Self::check) for results and tallies, which are usually too small to count as tables.
    pub(crate) fn check_if_large(
        self,
        what: &'static str,
        needed_bytes: f64,
        advice: &'static str,
    ) -> Result<()> {
        if self.allows(needed_bytes - SMALL_BYTES) {
            return Ok(());
        }
        self.check(what, needed_bytes, advice)
    }

    /// [`check`](Self::check) for work that fixed limits bound too. `limits` is their verdict, which
    /// comes second, and also tells whether a larger budget is worth advising.
    pub(crate) fn check_with_limits(
        self,
        what: &'static str,
        needed_bytes: f64,
        advice: &'static str,
        limits: Result<()>,
    ) -> Result<()> {
        if self.allows(needed_bytes) {
            return limits;
        }
        let needed_bytes = needed_bytes + self.held_bytes as f64;
        Err(Error::OverBudget {
            what,
            needed_bytes,
            budget_bytes: self.bytes.min(MOST_BYTES as u64),
            larger_budget_helps: limits.is_ok() && needed_bytes <= MOST_BYTES,
            advice,
        })
    }
}

impl Default for MemoryBudget {
    fn default() -> Self {
        Self::from_mebibytes(2048)
    }
}

impl fmt::Display for MemoryBudget {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        ByteSize(self.bytes as f64).fmt(formatter)
    }
}

/// 2^`exponent` as a float, for sizes and costs that may be far too large for an integer.
pub(crate) fn two_to(exponent: usize) -> f64 {
    libm::exp2(exponent as f64)
}
