//! Any short encoder: an outcome is a message with the bits of y, or with y's message.

mod cell_masses;
mod partition;
mod residues;

use std::sync::Arc;

use crate::analysis::outcomes::observation::{Observation, RevealedBits};
use crate::analysis::outcomes::{Locator, Masses, Outcomes, Request, number_pairs};
use crate::error::Result;
use crate::gf2::{BitMatrix, LinearMap};
use crate::limits::{MAX_TABLE_SOURCE_LEN, Resources, check_limit, check_work};
use crate::scheme::Encoder;
use cell_masses::CellMasses;
use partition::{Partition, placement};

/// A message of x with the bits of y at x's positions. The caller will count them `copies` times.
pub(crate) fn cells_beside_bits(
    x: &Observation,
    y_bits: &RevealedBits,
    copies: usize,
    request: Request<'_>,
) -> Result<Outcomes> {
    let len = x.positions.len();
    let bytes = check_size(&[x], &x.positions, request)?;
    let x_cells = Partition::new(&*x.encoder, &x.positions, request.resources)?;
    let x_messages = x_cells.messages();
    let masses = CellMasses::new(x_cells, None, bytes, request.hypotheses)?;
    check_work(copies as f64 * masses.steps(request.wanted))?;

    let gather = LinearMap::new(placement(&x.positions, y_bits.word_len).transpose());
    let y_bits = y_bits.clone();
    let locator: Locator = Arc::new(move |from_x, from_y| {
        let y = gather.apply(&y_bits.words(from_y));
        let y = y.limbs().iter().map(|&word| word as usize).collect();
        Ok(number_pairs(x_messages.cells(from_x), y, 1 << len))
    });
    Ok(Outcomes {
        masses: Box::new(masses),
        locator,
    })
}

/// A message of x with a message of y.
pub(crate) fn cells_beside_cells(
    [x, y]: [&Observation; 2],
    request: Request<'_>,
) -> Result<Outcomes> {
    let word_len = x.encoder.source_len().max(y.encoder.source_len());
    let is_read = |&position: &usize| x.reads(position) || y.reads(position);
    let positions: Vec<usize> = (0..word_len).filter(is_read).collect();
    let bytes = check_size(&[x, y], &positions, request)?;
    let x_cells = Partition::new(&*x.encoder, &positions, request.resources)?;
    let y_cells = Partition::new(&*y.encoder, &positions, request.resources)?;
    // The work grows with the cells of the first side alone.
    if y_cells.cell_count() < x_cells.cell_count() {
        return request
            .with_sides_exchanged(|request| two_partitions(y_cells, &x_cells, bytes, request));
    }
    two_partitions(x_cells, &y_cells, bytes, request)
}

fn two_partitions(
    x_cells: Partition,
    y_cells: &Partition,
    bytes: f64,
    request: Request<'_>,
) -> Result<Outcomes> {
    let (x_messages, y_messages) = (x_cells.messages(), y_cells.messages());
    let masses = CellMasses::new(x_cells, Some(y_cells), bytes, request.hypotheses)?;
    check_work(masses.steps(request.wanted))?;
    let row_len = masses.sizes().slice_len;
    Ok(Outcomes {
        masses: Box::new(masses),
        locator: Arc::new(move |from_x, from_y| {
            let (x, y) = (x_messages.cells(from_x), y_messages.cells(from_y));
            Ok(number_pairs(x, y, row_len))
        }),
    })
}

/// Each message that an encoder gives on the words that are 0 outside `positions`.
pub(crate) fn messages_on(
    encoder: &dyn Encoder,
    positions: &[usize],
    resources: &Resources,
) -> Result<BitMatrix> {
    let bytes = Partition::bytes(encoder, positions.len());
    resources
        .budget()
        .check("the list of words", bytes, "simulate")?;
    Ok(Partition::new(encoder, positions, resources)?
        .messages()
        .rows()
        .clone())
}

/// Refuses, before the words are listed, what is sure to be too large. Gives the size of the lists.
fn check_size(sides: &[&Observation], positions: &[usize], request: Request<'_>) -> Result<f64> {
    let len = positions.len();
    let what = "the number of bits whose words the exact method for this encoder must list";
    let advice = match sides {
        [_] => "simulate a decider, such as `analysis::LikelihoodRatio` for a built-in scheme",
        _ => "read fewer bits, or simulate a decider of your own or `scheme.bin_distance()`",
    };
    check_limit(what, len, MAX_TABLE_SOURCE_LEN, advice)?;
    let bytes = sides
        .iter()
        .map(|side| Partition::bytes(&*side.encoder, len))
        .sum();
    let budget = request.resources.budget();
    let mut cell_count = usize::MAX;
    for side in sides {
        cell_count = cell_count.min(Partition::least_cell_count(&*side.encoder, positions)?);
    }
    let limits = check_work(CellMasses::least_steps(cell_count, len, request.hypotheses));
    budget.check_with_limits("the list of words", bytes, advice, limits)?;
    Ok(bytes)
}
