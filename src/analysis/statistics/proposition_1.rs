//! The paper's Proposition 1, which is exact. It gives the law of the distance from y to the sensor's
//! codeword, which is the weight of the quantization error q plus the noise e.
//!
//! [`Proposition2Approximation`](crate::analysis::Proposition2Approximation) states both propositions.

use num_bigint::BigUint;
use num_traits::One;

use crate::analysis::counting::law::Noise;
use crate::analysis::counting::sum_law::SumLaw;
use crate::code::combinatorics::{add_each, convolve};
use crate::error::Result;
use crate::probability::{Denominator, Probability};

/// The law of the summed distance over `blocks` blocks of `length` bits, when q has weight γ with
/// a probability in proportion to `leader_weights[γ]`.
///
/// A bit where q is 0 has the generating function A = (1 − p) + p·z, and one where it is 1 has
/// B = p + (1 − p)·z. The proposition's sums are the coefficients of Σ E_γ · B^γ · A^(n − γ).
pub(crate) fn quantization_law(
    leader_weights: &[BigUint],
    length: usize,
    blocks: usize,
    level: &Probability,
) -> Result<SumLaw> {
    let noise = Noise::new(level, length * blocks)?;
    let (at_zero, at_one) = (
        [noise.keep.clone(), noise.flip.clone()],
        [noise.flip.clone(), noise.keep.clone()],
    );
    // Every term has the factor A^(n − ρ), for covering radius ρ. What is left has degree ρ.
    let radius = leader_weights.len() - 1;
    let (mut rest, mut power) = (vec![leader_weights[0].clone()], vec![BigUint::one()]);
    for count in &leader_weights[1..] {
        rest = convolve(&rest, &at_zero);
        power = convolve(&power, &at_one);
        add_each(&mut rest, power.iter().map(|term| count * term));
    }
    let factors = vec![(at_zero.into(), (length - radius) * blocks), (rest, blocks)];
    let denominator = Denominator::from_powers(&[
        (&noise.scale, length * blocks),
        (&leader_weights.iter().sum(), blocks),
    ]);
    Ok(SumLaw::new(factors, denominator, length * blocks))
}
