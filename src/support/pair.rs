//! The same step on two things, such as the two hypotheses.
//!
//! The standard `map` of an array compiles a dozen helper functions for each closure, which is slow
//! to build. Pairs are everywhere in this crate, and need none of them.

pub(crate) trait Pair<T> {
    /// Applies `step` to the first, and then to the second.
    fn map_both<U>(self, step: impl FnMut(T) -> U) -> [U; 2];
}

impl<T> Pair<T> for [T; 2] {
    fn map_both<U>(self, mut step: impl FnMut(T) -> U) -> [U; 2] {
        let [first, second] = self;
        [step(first), step(second)]
    }
}
