//! The distance between two bins, for each sum d of their messages.
//!
//! It is the least weight of a codeword that has the message d. Those codewords are one coset of the
//! subcode, so a small subcode is simply scanned.
//!
//! For a large one, take the polynomials of `two_sensors` with 1 in place of each F_a(b)². Up to a
//! factor, that of d is then the chance that the noise is a codeword with the message d. The least
//! weight is the lowest power of p in it, which is how often it vanishes at 1 − 2p = 1. So the
//! distances cost less than the sums that they go with, however hard the subcode is to search.

use num_bigint::BigInt;
use num_traits::{CheckedAdd, Zero};

use super::{message_duals, transform_each_weight};
use crate::code::{NearestSearch, SearchMethod, SearchOptions};
use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, Span};
use crate::limits::Resources;
use crate::scheme::Scheme;
use crate::support::parallel;

/// A batch of a scan compares about 2 to this power words, in at most `MAX_BATCH_LEN` bins.
const BATCH_WORK_BITS: usize = 22;
const MAX_BATCH_LEN: usize = 256;

const STAGE: &str = "measuring bins";

/// The distance for each d. It is at most the subcode's redundancy, so it fits a byte.
pub(super) fn bin_distances(scheme: &Scheme, resources: &Resources) -> Result<Vec<u8>> {
    if scheme.subcode().dimension() <= scheme.quantizer().redundancy() {
        by_scan(scheme, resources)
    } else {
        by_duals(scheme, resources)
    }
}

fn by_scan(scheme: &Scheme, resources: &Resources) -> Result<Vec<u8>> {
    let (subcode, message_len) = (scheme.subcode(), scheme.binning_code().redundancy());
    let search = NearestSearch::new(subcode, SearchOptions::new().method(SearchMethod::Scan))?;
    let batch_len = MAX_BATCH_LEN.min(1 << BATCH_WORK_BITS.saturating_sub(subcode.dimension()));
    let mut distances = vec![0; 1 << message_len];
    let stage = resources.stage(STAGE, distances.len() as u64);
    for (batch, first) in distances
        .chunks_mut(batch_len)
        .zip((0..).step_by(batch_len))
    {
        let sums = BitMatrix::from_limbs(message_len, (first..).take(batch.len()).collect());
        let found = search.distances(InstructionSet::current(), &scheme.representatives(&sums))?;
        for (distance, found) in batch.iter_mut().zip(found) {
            *distance = found as u8;
        }
        stage.try_advance(batch.len() as u64)?;
    }
    Ok(distances)
}

fn by_duals(scheme: &Scheme, resources: &Resources) -> Result<Vec<u8>> {
    let length = scheme.quantizer().length();
    let quantizer_duals = Span::new(scheme.quantizer().parity_check());
    let message_duals = message_duals(scheme);
    let mut table = vec![0; message_duals.row_count() * (length + 1)];
    let stage = resources.stage(STAGE, message_duals.row_count() as u64);
    let rows = table
        .chunks_mut(length + 1)
        .zip(message_duals.packed_rows());
    parallel::try_for_each(rows, |(row, word)| {
        let (offsets, counts) = (
            0..quantizer_duals.offset_count(),
            bytemuck::cast_slice_mut(row),
        );
        quantizer_duals.count_by_distance(InstructionSet::current(), word, offsets, counts);
        stage.try_advance(1)
    })?;
    transform_each_weight(&mut table, length, resources)?;

    let distance = |row: &[i64]| {
        resources.check_cancelled()?;
        let order = order_at_one::<i128>(row).or_else(|| order_at_one::<BigInt>(row));
        Ok(order.expect("every message has a codeword"))
    };
    table.chunks(length + 1).map(distance).collect()
}

/// How often 1 − z divides a polynomial in z that is not 0, or `None` if `T` overflows.
fn order_at_one<T: From<i64> + CheckedAdd + Zero>(polynomial: &[i64]) -> Option<u8> {
    let mut coefficients: Vec<T> = polynomial.iter().map(|&value| value.into()).collect();
    for order in 0..u8::MAX {
        // The last running sum is the value at 1. If it is 0, the others are the quotient.
        for index in 1..coefficients.len() {
            coefficients[index] = coefficients[index].checked_add(&coefficients[index - 1])?;
        }
        if !coefficients.pop()?.is_zero() {
            return Some(order);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::LinearCode;

    #[test]
    fn a_scan_and_the_duals_give_the_same_distances() {
        for seed in 0..60 {
            let (dimension, checks) = (1 + seed % 12, seed % 7);
            let quantizer = LinearCode::random(dimension + checks, dimension, seed as u64).unwrap();
            let binning = LinearCode::random(dimension, seed / 5 % dimension, 1).unwrap();
            let scheme = Scheme::quantize_binning(quantizer, binning).unwrap();
            let resources = &Resources::new();
            assert_eq!(
                by_scan(&scheme, resources).unwrap(),
                by_duals(&scheme, resources).unwrap()
            );
        }
    }

    #[test]
    fn an_order_that_overflows_machine_integers_is_found_in_big_ones() {
        // (1 − z^100)^20 vanishes 20 times, and leaves a quotient of 100^20 at 1.
        let mut polynomial = vec![0; 2001];
        polynomial[0] = 1;
        for _ in 0..20 {
            for index in (100..polynomial.len()).rev() {
                polynomial[index] -= polynomial[index - 100];
            }
        }
        assert_eq!(order_at_one::<i128>(&polynomial), None);
        assert_eq!(order_at_one::<BigInt>(&polynomial), Some(20));
    }
}
