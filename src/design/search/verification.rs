//! Finds the exact errors of the shortlist, and ranks it by them.

use super::{MAX_RUNNERS_UP, SchemeSearch};
use crate::design::columns::Columns;
use crate::design::cost::{verification_allowance, verification_cost};
use crate::design::{Candidate, Design, SkipReason, Skipped};
use crate::error::{Error, Result};
use crate::scheme::Encoder;
use crate::support::sorting::sort_by;

/// Verifies the first scheme, and the others while that is cheap. Those that turn out not to fit
/// the memory budget are added to `skipped`. After a cancel it takes the first that is quick.
pub(super) fn verify(
    search: &SchemeSearch,
    evaluations: u64,
    shortlist: &[Columns],
    skipped: &mut Vec<Skipped>,
) -> Result<Vec<Candidate>> {
    let resources = &search.effort.resources;
    let mut spare = verification_allowance(evaluations) / 4;
    let mut verified = Vec::new();
    for columns in shortlist {
        let (syndrome_len, source_len) = (columns.syndrome_len(), columns.source_len());
        if !verified.is_empty() {
            let cost = verification_cost(&search.problem, syndrome_len, source_len);
            if cost > spare || resources.is_cancelled() {
                continue;
            }
            spare -= cost;
        }
        match search.problem.verify(columns.to_scheme()?, resources) {
            Ok(candidate) => verified.push(candidate),
            // The room that the fractions take is known only once the ratios are ranked.
            Err(Error::OverBudget { .. }) => skipped.push(Skipped::new(
                syndrome_len..=syndrome_len,
                source_len..=source_len,
                SkipReason::Memory,
            )),
            Err(Error::Cancelled) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(verified)
}

/// Sets the design's best scheme and its runners-up. Of two with equal errors, the smaller wins.
pub(super) fn rank(mut candidates: Vec<Candidate>, design: &mut Design) {
    candidates.insert(0, design.truncation.clone());
    sort_by(&mut candidates, |left, right| {
        let by_error = left.type_ii().cmp(right.type_ii());
        by_error.then(sizes(left).cmp(&sizes(right)))
    });
    design.best = candidates.remove(0);

    let mut sizes_listed = vec![sizes(&design.best), sizes(&design.truncation)];
    for candidate in candidates {
        if !sizes_listed.contains(&sizes(&candidate)) {
            sizes_listed.push(sizes(&candidate));
            design.runners_up.push(candidate);
        }
    }
    design.runners_up.truncate(MAX_RUNNERS_UP);
}

/// The bits observed, the bits in a syndrome, and the bits sent.
fn sizes(candidate: &Candidate) -> [usize; 3] {
    let scheme = candidate.scheme();
    [
        scheme.source_len(),
        scheme.subcode().redundancy(),
        scheme.message_len(),
    ]
}
