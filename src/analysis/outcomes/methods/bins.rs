//! The sums of two messages as outcomes, for one scheme on both sides under the paper's model.

use std::sync::Arc;

use crate::analysis::counting::two_sensors::BinSums;
use crate::analysis::outcomes::parts::symbol_counts::symbol_counts;
use crate::analysis::outcomes::{Outcomes, Request};
use crate::error::Result;
use crate::probability::Probability;
use crate::scheme::Scheme;

/// Blocks are independent, so only how many of them fall in each class matters.
pub(crate) fn bins(
    scheme: &Scheme,
    sums: &BinSums,
    [null, alternative]: [&Probability; 2],
    request: Request<'_>,
) -> Result<Outcomes> {
    let resources = &request.resources.holding(sums.bytes());
    let class_laws = [
        sums.class_law(null, resources)?,
        sums.class_law(alternative, resources)?,
    ];
    let (mut masses, numbers) = symbol_counts(&class_laws, scheme.block_count(), resources)?;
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
