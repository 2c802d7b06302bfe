//! Bits that reach the receiver as they are, so that only their type matters.

use std::sync::Arc;

use crate::analysis::Law;
use crate::analysis::outcomes::observation::{Mask, RevealedBits};
use crate::analysis::outcomes::parts::listed::ListedMasses;
use crate::analysis::outcomes::parts::symbol_counts::symbol_counts;
use crate::analysis::outcomes::{Locator, Outcomes, Request};
use crate::error::Result;
use crate::support::pair::Pair;

/// How many of the `shared` positions hold 00, 01, 10 and 11.
pub(crate) fn joint_types(
    bits: [&RevealedBits; 2],
    shared: &[usize],
    request: Request<'_>,
) -> Result<Outcomes> {
    let (len, mask, [x_bits, y_bits]) = (
        shared.len(),
        Mask::new(shared),
        bits.map_both(RevealedBits::clone),
    );
    let (masses, numbers) = symbol_counts(&|law| Ok(Law::of_pair(law)), len, request)?;
    let locator: Locator = Arc::new(move |from_x, from_y| {
        let (x, y) = (x_bits.words(from_x), y_bits.words(from_y));
        let differences = x.clone().plus(&y);
        let number = |row: usize| {
            let [x, y, differing] =
                [&x, &y, &differences].map(|words| mask.weight(words.packed_row(row)));
            let both = (x + y - differing) / 2;
            numbers.of(&[
                (0b00, len - both - differing),
                (0b01, y - both),
                (0b10, x - both),
                (0b11, both),
            ])
        };
        Ok((0..x.row_count()).map(number).collect())
    });
    Ok(Outcomes {
        masses: Box::new(masses),
        locator,
    })
}

/// The weight of y at `positions`, which x's encoder does not read.
pub(crate) fn unshared_bits(
    y_bits: &RevealedBits,
    positions: &[usize],
    request: Request<'_>,
) -> Result<(ListedMasses, Locator)> {
    let (len, mask, y_bits) = (positions.len(), Mask::new(positions), y_bits.clone());
    let (masses, numbers) = symbol_counts(&|law| Ok(Law::of_y(law)), len, request)?;
    let locator: Locator = Arc::new(move |_, from_y| {
        let number = |y: &[u64]| {
            let weight = mask.weight(y);
            numbers.of(&[(0, len - weight), (1, weight)])
        };
        Ok(y_bits.words(from_y).packed_rows().map(number).collect())
    });
    Ok((masses, locator))
}
