//! The syndromes of a built-in scheme as outcomes, under the paper's model.

mod coset_masses;
mod digits;

use std::sync::Arc;

use crate::analysis::outcomes::observation::RevealedBits;
use crate::analysis::outcomes::{Locator, Outcomes, Request};
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::probability::Probability;
use crate::scheme::{Encoder, Scheme};
pub(crate) use coset_masses::CosetMasses;

/// The message and y give the syndrome of the quantization error plus the noise.
pub(crate) fn cosets_beside_bits(
    scheme: &Scheme,
    y_bits: &RevealedBits,
    noise_levels: [&Probability; 2],
    request: Request<'_>,
) -> Result<Outcomes> {
    let y_bits = y_bits.clone();
    cosets(
        scheme,
        noise_levels,
        request,
        move |scheme, from_x, from_y| {
            let y = y_bits.words(from_y);
            scheme.residuals(from_x, &y.split_rows(1, scheme.source_len()))
        },
    )
}

/// With one linear map on both sides, the two messages sum to that of the noise.
pub(crate) fn cosets_of_sum(
    scheme: &Scheme,
    noise_levels: [&Probability; 2],
    request: Request<'_>,
) -> Result<Outcomes> {
    cosets(scheme, noise_levels, request, |scheme, from_x, from_y| {
        Ok(scheme.representatives(&scheme.message_sums(from_x, from_y)?))
    })
}

/// `residuals` gives, for each block, a word whose syndrome is the outcome.
fn cosets(
    scheme: &Scheme,
    noise_levels: [&Probability; 2],
    request: Request<'_>,
    residuals: impl Fn(&Scheme, &BitMatrix, &BitMatrix) -> Result<BitMatrix> + Send + Sync + 'static,
) -> Result<Outcomes> {
    let masses = CosetMasses::new(scheme, noise_levels, request.wanted, request.resources)?;
    let (scheme, numbers) = (scheme.clone(), masses.numbers());
    let locator: Locator = Arc::new(move |from_x, from_y| {
        let words = residuals(&scheme, from_x, from_y)?.join_rows(scheme.block_count());
        Ok(numbers.of(&words).collect())
    });
    Ok(Outcomes {
        masses: Box::new(masses),
        locator,
    })
}
