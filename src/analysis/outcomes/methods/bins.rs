//! The sums of two messages as outcomes, for one scheme on both sides under the paper's model.

use std::sync::Arc;

use crate::analysis::counting::two_sensors::BinSums;
use crate::analysis::outcomes::parts::symbol_counts::symbol_counts;
use crate::analysis::outcomes::{Outcomes, Request};
use crate::error::Result;
use crate::probability::JointLaw;
use crate::scheme::Scheme;

/// Blocks are independent, so only how many of them fall in each class matters.
pub(crate) fn bins(scheme: &Scheme, sums: &BinSums, request: Request<'_>) -> Result<Outcomes> {
    let (mut masses, numbers) = request.holding(sums.bytes(), |request| {
        let class_law = |law: &JointLaw| sums.class_law(&law.disagreement(), request.resources);
        symbol_counts(&class_law, scheme.block_count(), request)
    })?;
    masses.count_beside(sums.bytes());
    let (scheme, classes) = (scheme.clone(), sums.classes().to_vec());
    Ok(Outcomes {
        masses: Box::new(masses),
        locator: Arc::new(move |from_x, from_y| {
            let sums = scheme.message_sums(from_x, from_y)?;
            let occurrences: Vec<(usize, usize)> = (sums.limbs().iter())
                .map(|&sum| (classes[sum as usize], 1))
                .collect();
            let trials = occurrences.chunks(scheme.block_count());
            Ok(trials.map(|blocks| numbers.of(blocks)).collect())
        }),
    })
}
