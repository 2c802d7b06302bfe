//! The words x that give one message, over which a likelihood is summed.

use crate::analysis::Syndromes;
use crate::code::{Cosets, leader_table};
use crate::error::Result;
use crate::gf2::Span;
use crate::limits::{MAX_SEARCH_WORK_EXPONENT, MemoryBudget, Resources, check_limit};
use crate::scheme::Scheme;

pub(super) const USE_DISTANCE: &str = "use the distance test";

/// The words that give the message 0: each leader plus each word of the subcode.
pub(super) fn list(scheme: &Scheme, resources: &Resources) -> Result<Span> {
    let leaders = leader_table(&Cosets::new(scheme.quantizer().parity_check()), resources)?;
    Ok(Span::around(leaders, scheme.subcode().generator()))
}

/// What it takes to list the leaders.
pub(super) fn bytes(scheme: &Scheme) -> f64 {
    2.0 * Syndromes::bytes(scheme.quantizer())
}

/// log2 of the work to visit them all.
pub(super) fn work_exponent(scheme: &Scheme) -> usize {
    let limb_bits = scheme.quantizer().generator().stride().ilog2() as usize;
    scheme.quantizer().redundancy() + scheme.subcode().dimension() + limb_bits
}

/// Refuses a sum that would take too long for each decision.
pub(super) fn check_work(exponent: usize, advice: &'static str) -> Result<()> {
    let what = "log2 of the work for one likelihood ratio without a table";
    check_limit(what, exponent, MAX_SEARCH_WORK_EXPONENT, advice)
}

/// Refuses leaders that do not fit. `limits` tells whether a larger budget would give an answer.
pub(super) fn check_size(scheme: &Scheme, budget: MemoryBudget, limits: Result<()>) -> Result<()> {
    let what = "the list of the quantizer's coset leaders";
    budget.check_with_limits(what, bytes(scheme), USE_DISTANCE, limits)
}
