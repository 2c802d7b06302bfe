//! Pairs of weights or votes as outcomes.
//!
//! Given that x has a ones among the c positions that both sides read, the weight of y has the
//! generating function (P00 + P01 · z)^(c − a) · (P10 + P11 · z)^a. Each further bit of y multiplies
//! it by that of y's marginal.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::analysis::counting::law::Law;
use crate::analysis::counting::polynomial::product_of_powers;
use crate::analysis::outcomes::observation::{Mask, RevealedBits};
use crate::analysis::outcomes::parts::listed::ListedMasses;
use crate::analysis::outcomes::{IMPOSSIBLE, Locator, Outcomes, Request, number_pairs};
use crate::code::combinatorics::binomials;
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::limits::check_fraction_bytes;
use crate::probability::Denominator;
use crate::scheme::{Encoder, WeightEncoder};
use crate::support::pair::Pair;

/// A term of a row takes about this many products of a long integer and a short one.
const PRODUCTS_PER_TERM: f64 = 8.0;

/// The short integer is a product of one entry from each factor of the generating function.
const FACTORS: u64 = 3;

pub(crate) fn two_weights([x, y]: [WeightEncoder; 2], request: Request<'_>) -> Result<Outcomes> {
    if x.source_len() > y.source_len() {
        return request.with_sides_exchanged(|request| two_weights([y, x], request));
    }
    Ok(Outcomes {
        masses: Box::new(masses([x, y], request)?),
        locator: Arc::new(move |from_x, from_y| {
            Ok(number_pairs(
                numbers(x, from_x),
                numbers(y, from_y),
                message_count(y),
            ))
        }),
    })
}

/// By symmetry, the weight of y at the `shared` positions is as good as its bits there.
pub(crate) fn weight_beside_bits(
    x: WeightEncoder,
    y_bits: &RevealedBits,
    shared: &[usize],
    request: Request<'_>,
) -> Result<Outcomes> {
    let (y, mask, y_bits) = (
        WeightEncoder::new(shared.len())?,
        Mask::new(shared),
        y_bits.clone(),
    );
    let Outcomes { masses, locator } = two_weights([x, y], request)?;
    let locator: Locator = Arc::new(move |from_x, from_y| {
        let words = y_bits.words(from_y);
        let weights = words.packed_rows().map(|word| mask.weight(word) as u64);
        locator(
            from_x,
            &BitMatrix::from_limbs(y.message_len(), weights.collect()),
        )
    });
    Ok(Outcomes { masses, locator })
}

/// Each message as a number. One that the encoder never sends is impossible.
fn numbers(encoder: WeightEncoder, messages: &BitMatrix) -> Vec<usize> {
    let number = |&message: &u64| match message as usize {
        number if number < message_count(encoder) => number,
        _ => IMPOSSIBLE,
    };
    messages.limbs().iter().map(number).collect()
}

/// How many messages the encoder has. They are the numbers from 0 up.
fn message_count(encoder: WeightEncoder) -> usize {
    encoder.message_for(encoder.source_len()) + 1
}

/// The outcome of the messages a and b is a · `message_count(y)` + b. x must read no more than y.
fn masses([x, y]: [WeightEncoder; 2], request: Request<'_>) -> Result<ListedMasses> {
    let (shared_len, len) = (x.source_len(), y.source_len());
    let pair_laws = request.hypotheses.laws().map_both(Law::of_pair);
    let scales = pair_laws.each_ref().map_both(|law| law.denominator.value());
    let fraction_bytes = check_fraction_bytes(scales, len)?;
    let (mut row_bytes, mut steps) = (0.0_f64, 0.0);
    for scale in scales {
        let [long, short] =
            [len as u64, FACTORS].map_both(|power| (scale.bits() * power).div_ceil(64) as f64);
        steps += shared_len as f64 * len as f64 * PRODUCTS_PER_TERM * long * short;
        // Each row is then multiplied by a binomial coefficient.
        steps += shared_len as f64 * (message_count(y) * shared_len.div_ceil(64)) as f64 * long;
        row_bytes = row_bytes.max(8.0 * long * len as f64);
    }
    let budget = request.resources.budget().holding(row_bytes);
    let outcome_count = message_count(x) as f64 * message_count(y) as f64;
    ListedMasses::check_size(outcome_count, fraction_bytes, steps, budget)?;

    let stage = (request.resources).stage("summing joint types", 2 * (shared_len as u64 + 1));
    let law = |pair: &Law| -> Result<Law> {
        let (beside_zero, beside_one) = pair.masses.split_at(2);
        let marginal = [0, 1].map_both(|bit| &beside_zero[bit] + &beside_one[bit]);
        let mut masses = vec![BigUint::zero(); outcome_count as usize];
        for (x_weight, words) in binomials(shared_len).into_iter().enumerate() {
            let factors = [
                (beside_zero, shared_len - x_weight),
                (beside_one, x_weight),
                (&marginal[..], len - shared_len),
            ];
            let row = &mut masses[x.message_for(x_weight) * message_count(y)..];
            for (message, mass) in by_message(&factors, y).into_iter().enumerate() {
                row[message] += mass * &words;
            }
            stage.try_advance(1)?;
        }
        Ok(Law {
            masses,
            denominator: Denominator::from_powers(&[(pair.denominator.value(), len)]),
        })
    };
    Ok(ListedMasses::new([
        law(&pair_laws[0])?,
        law(&pair_laws[1])?,
    ]))
}

/// The coefficients of a product of powers, summed by the message that each weight gives.
fn by_message(factors: &[(&[BigUint], usize)], encoder: WeightEncoder) -> Vec<BigUint> {
    let mut sums = vec![BigUint::zero(); message_count(encoder)];
    let is_zero = |&(polynomial, exponent): &(&[BigUint], usize)| {
        exponent > 0 && polynomial.iter().all(Zero::is_zero)
    };
    if !factors.iter().any(is_zero) {
        for (weight, mass) in product_of_powers(factors).enumerate() {
            sums[encoder.message_for(weight)] += mass;
        }
    }
    sums
}
