//! Picks the cheapest exact method for a pair of encoders.

use std::sync::Arc;

use super::methods::bins::bins;
use super::methods::cells::{cells_beside_bits, cells_beside_cells};
use super::methods::cosets::{cosets_beside_bits, cosets_of_sum};
use super::methods::truncation::{joint_types, unshared_bits};
use super::methods::weights::{two_weights, weight_beside_bits};
use super::observation::{Observation, RevealedBits};
use super::{Locator, Masses, Outcomes, Request, Sensors, swapped};
use crate::error::{Result, check_len};
use crate::probability::{JointHypotheses, Probability};
use crate::scheme::{Form, Scheme, WeightEncoder, check_pairs};

impl Sensors {
    pub(crate) fn outcomes(&self, request: Request<'_>) -> Result<Outcomes> {
        let [x, y] = &self.sides(request.numbered_for.unwrap_or(request.hypotheses))?;
        let Outcomes { masses, locator } = if are_reversed(x, y) {
            request.with_sides_exchanged(|request| self.build(y, x, request))?
        } else {
            self.build(x, y, request)?
        };
        let (x_len, y_len) = (x.encoder.message_len(), self.received_len());
        let second = if self.y.is_some() {
            "y's message, which `TwoSensors` makes from y,"
        } else {
            "y"
        };
        let shortening = (y.encoder.message_len() < y_len).then(|| Arc::clone(&y.encoder));
        let locator: Locator = Arc::new(move |from_x, from_y| {
            check_len("the message", x_len, from_x.column_count())?;
            check_len(second, y_len, from_y.column_count())?;
            check_pairs(from_x, from_y)?;
            match &shortening {
                Some(encoder) => locator(from_x, &encoder.encode_batch(from_y)?),
                None => locator(from_x, from_y),
            }
        });
        Ok(Outcomes { masses, locator })
    }

    /// What the outcomes under these laws are.
    pub(crate) fn numbering(&self, hypotheses: &JointHypotheses) -> Result<Numbering> {
        let [x, y] = &self.sides(hypotheses)?;
        let [x, y] = if are_reversed(x, y) { [y, x] } else { [x, y] };
        Ok(match choose(x, y, hypotheses.symmetric_noise_levels()) {
            Method::Syndromes(scheme, ..) | Method::SumOfSyndromes(scheme, _) => {
                Numbering::Syndromes(scheme.clone())
            }
            Method::SumOfBins(_) => Numbering::SumsOfBins,
            _ => Numbering::ForAnyLaw,
        })
    }

    fn build(&self, x: &Observation, y: &Observation, request: Request<'_>) -> Result<Outcomes> {
        let ((shared, x_only), (_, y_only)) = (x.split_by(y), y.split_by(x));
        // Of the bits that only one side reveals, the weight is all that matters.
        let with_y_tail = |head: Outcomes, y_bits: &RevealedBits| {
            let bytes = head.masses.sizes().bytes;
            let tail = request.holding(bytes, |request| unshared_bits(y_bits, &y_only, request))?;
            head.times(tail, request.wanted)
        };
        let is_symmetric = |laws: &JointHypotheses| laws.symmetric_noise_levels().is_some();
        let noise_levels = (request.hypotheses.symmetric_noise_levels())
            .filter(|_| request.numbered_for.is_none_or(is_symmetric));
        match choose(x, y, noise_levels) {
            Method::Syndromes(scheme, y_bits, noise_levels) => {
                cosets_beside_bits(scheme, y_bits, noise_levels, request)
            }
            Method::SumOfSyndromes(scheme, noise_levels) => {
                cosets_of_sum(scheme, noise_levels, request)
            }
            Method::SumOfBins(scheme) => {
                bins(scheme, self.bin_sums(scheme, request.resources)?, request)
            }
            Method::JointTypes(x_bits, y_bits) => {
                let (x_tail, locator) =
                    request.transposed(|request| unshared_bits(x_bits, &x_only, request))?;
                let types = |request: Request<'_>| joint_types([x_bits, y_bits], &shared, request);
                let types = request.holding(x_tail.sizes().bytes, types)?;
                with_y_tail(
                    types.times((x_tail, swapped(locator)), request.wanted)?,
                    y_bits,
                )
            }
            Method::WeightBesideBits(x, y_bits) => {
                with_y_tail(weight_beside_bits(x, y_bits, &shared, request)?, y_bits)
            }
            Method::TwoWeights(x, y) => two_weights([x, y], request),
            Method::CellsBesideBits(y_bits) => {
                let tail = unshared_bits(y_bits, &y_only, request)?;
                let (copies, bytes) = (tail.0.sizes().outcome_count(), tail.0.sizes().bytes);
                let cells = |request: Request<'_>| cells_beside_bits(x, y_bits, copies, request);
                request.holding(bytes, cells)?.times(tail, request.wanted)
            }
            Method::CellsBesideCells => cells_beside_cells([x, y], request),
        }
    }
}

/// The kinds of outcome, by the laws under which they can be counted.
pub(crate) enum Numbering {
    /// Those of this scheme, under the paper's model. Without a quantizer, under any law.
    Syndromes(Scheme),
    /// Under the paper's model.
    SumsOfBins,
    ForAnyLaw,
}

/// If only one side loses nothing, the methods expect it to be y.
fn are_reversed(x: &Observation, y: &Observation) -> bool {
    x.bits.is_some() && y.bits.is_none()
}

/// The exact methods. The first three need the paper's model.
enum Method<'a> {
    Syndromes(&'a Scheme, &'a RevealedBits, [&'a Probability; 2]),
    SumOfSyndromes(&'a Scheme, [&'a Probability; 2]),
    SumOfBins(&'a Scheme),
    JointTypes(&'a RevealedBits, &'a RevealedBits),
    WeightBesideBits(WeightEncoder, &'a RevealedBits),
    TwoWeights(WeightEncoder, WeightEncoder),
    CellsBesideBits(&'a RevealedBits),
    CellsBesideCells,
}

/// The first method that applies, from the cheapest to the one that covers everything.
fn choose<'a>(
    x: &'a Observation,
    y: &'a Observation,
    noise_levels: Option<[&'a Probability; 2]>,
) -> Method<'a> {
    match (&x.bits, &x.form, &y.bits, &y.form) {
        (Some(x_bits), _, Some(y_bits), _) => return Method::JointTypes(x_bits, y_bits),
        (_, Form::Weight(x), Some(y_bits), _) => return Method::WeightBesideBits(*x, y_bits),
        (_, Form::Weight(x), _, Form::Weight(y)) => return Method::TwoWeights(*x, *y),
        _ => {}
    }
    let reads_all_of_x = x.positions.iter().all(|&position| y.reads(position));
    let covering_bits = y.bits.as_ref().filter(|_| reads_all_of_x);
    if let (Form::Scheme(scheme), Some(noise_levels)) = (&x.form, noise_levels) {
        if let Some(y_bits) = covering_bits {
            return Method::Syndromes(scheme, y_bits, noise_levels);
        }
        if matches!(&y.form, Form::Scheme(other) if other.sends_the_same_as(scheme)) {
            return if scheme.is_linear() {
                Method::SumOfSyndromes(scheme, noise_levels)
            } else {
                Method::SumOfBins(scheme)
            };
        }
    }
    covering_bits.map_or(Method::CellsBesideCells, Method::CellsBesideBits)
}
