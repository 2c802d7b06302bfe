//! Words and matrices over GF(2).
//!
//! A word is a [`BitVec`](bitvec::vec::BitVec) or a [`BitSlice`](bitvec::slice::BitSlice).
//! Position 0 is its first element, and the leftmost character when it is written as text.

mod aligned;
mod block_parities;
mod blocks;
pub(crate) mod butterfly;
mod bytes;
mod elimination;
mod histogram;
mod linear_map;
mod matrix;
pub(crate) mod packed;
pub(crate) mod simd;
mod span;
mod syndrome_set;
mod word_list;

pub(crate) use aligned::Aligned;
pub(crate) use block_parities::BlockParities;
pub use bytes::{pack_bytes, unpack_bytes};
pub(crate) use elimination::Echelon;
pub(crate) use histogram::tally;
pub(crate) use linear_map::LinearMap;
pub use matrix::BitMatrix;
pub(crate) use matrix::check_sides;
pub(crate) use span::{Span, all_sums};
pub(crate) use syndrome_set::SyndromeSet;
pub(crate) use word_list::WordList;
