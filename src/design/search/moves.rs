//! The steps of the local search.

use crate::design::columns::{Column, Columns};
use crate::design::rng::SearchRng;

#[derive(Clone, Copy)]
enum Move {
    /// Adds this many other columns to one. Unlike a bit flip, that means the same in every basis.
    Add(usize),
    /// Replaces one column by the sum of this many others.
    Replace(usize),
    /// Redraws one column's part in the message, and leaves the quantizer alone.
    RedrawMessage,
    Redraw,
    /// Changes which leader wins a tie.
    Reorder,
    /// Adds a sum of the message's checks to the quantizer's, and leaves the subcode alone.
    Requantize,
    Remove,
    Repeat,
    Insert,
    /// Changes how often every column is repeated.
    Stretch,
}

/// Each move is listed as often as it should be tried. Those from [`QUANTIZER_MOVES`] on need a quantizer.
const MOVES: [Move; 24] = {
    use Move::*;
    [
        Add(1),
        Add(1),
        Add(1),
        Add(1),
        Add(2),
        Add(2),
        Add(2),
        Replace(1),
        Replace(1),
        Replace(1),
        Replace(2),
        Replace(3),
        Redraw,
        Remove,
        Remove,
        Repeat,
        Repeat,
        Insert,
        Stretch,
        RedrawMessage,
        RedrawMessage,
        Reorder,
        Requantize,
        Requantize,
    ]
};
const QUANTIZER_MOVES: usize = 19;

/// A scheme one step away, with at most `max_source_len` positions. Its checks may be dependent.
pub(super) fn neighbour(columns: &Columns, max_source_len: usize, rng: &mut SearchRng) -> Columns {
    let moves = match columns.quantizer_redundancy {
        0 => &MOVES[..QUANTIZER_MOVES],
        _ => &MOVES,
    };
    let (len, syndrome_len) = (columns.source_len(), columns.syndrome_len());
    let (room, message_mask) = (max_source_len - len, !columns.quantizer_mask());
    let sum = |count: usize, rng: &mut SearchRng| {
        (0..count).fold(0, |sum, _| sum ^ rng.pick(&columns.list).checks)
    };

    let mut next = columns.clone();
    let index = split(&mut next.list, rng);
    let column = &mut next.list[index];
    match *rng.pick(moves) {
        Move::Add(count) => column.checks ^= sum(count, rng),
        Move::Replace(count) => column.checks = sum(count, rng),
        Move::RedrawMessage => column.checks ^= rng.bits(syndrome_len) & message_mask,
        Move::Redraw => column.checks = rng.bits(syndrome_len),
        Move::Reorder => {
            let column = next.list.remove(index);
            next.list.insert(rng.below(next.list.len() + 1), column);
        }
        Move::Requantize => {
            let rows = rng.bits(syndrome_len) & message_mask;
            let change = column.checks & columns.quantizer_mask();
            add_rows(&mut next.list, rows, change);
        }
        Move::Remove => column.copies = 0,
        Move::Repeat => column.copies += rng.log_uniform(1, column.copies).min(room),
        Move::Insert => {
            let copies = column.copies.min(room);
            next.list.push(Column {
                checks: rng.bits(syndrome_len),
                copies,
            });
        }
        Move::Stretch => {
            let least = (len * 2 / 3).max(columns.list.len());
            next.stretch(rng.log_uniform(least, (2 * len).min(max_source_len)));
        }
    }
    next.tidy();
    next
}

/// Adds the sum of the checks in the set `rows` to each check in the set `targets`.
fn add_rows(list: &mut [Column], rows: u32, targets: u32) {
    for column in list {
        let sum = (column.checks & rows).count_ones() % 2;
        column.checks ^= sum * targets;
    }
}

/// Picks a column. Half the time, some of its copies are set apart and stand for it.
fn split(list: &mut Vec<Column>, rng: &mut SearchRng) -> usize {
    let index = rng.below(list.len());
    let Column { checks, copies } = list[index];
    if copies == 1 || rng.one_in(2) {
        return index;
    }
    let copies = rng.log_uniform(1, copies / 2);
    list[index].copies -= copies;
    list.insert(index + 1, Column { checks, copies });
    index + 1
}
