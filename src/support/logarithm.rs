//! Sums and products of numbers that are held as logarithms, because they can pass the range of `f64`.
//!
//! The functions come from `libm`, because the standard library's are those of the operating system
//! and differ from one to another. `libm` does not promise the same bits on every platform or in
//! every release either, so the tests pin seeded results, where a change would show.

use crate::probability::Probability;

/// The logarithm of a sum, from the logarithms of its terms.
pub(crate) fn log_sum(terms: impl IntoIterator<Item = f64, IntoIter: Clone>) -> f64 {
    let terms = terms.into_iter();
    let largest = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    if largest.is_infinite() {
        return largest;
    }
    largest + libm::log(terms.map(|term| libm::exp(term - largest)).sum())
}

/// The logarithm of a difference, from the logarithms of its terms.
pub(crate) fn log_difference(larger: f64, smaller: f64) -> f64 {
    larger + libm::log(-libm::expm1(smaller - larger))
}

pub(crate) fn log_factorial(count: usize) -> f64 {
    libm::lgamma(count as f64 + 1.0)
}

/// Entry j is the logarithm of the chance of j events in `trials` independent trials.
pub(crate) fn log_binomial_law(chance: &Probability, trials: usize) -> Vec<f64> {
    let mut law = log_word_chances(chance, trials);
    for (events, entry) in law.iter_mut().enumerate() {
        *entry += log_factorial(trials) - log_factorial(events) - log_factorial(trials - events);
    }
    law
}

/// Entry w is the logarithm of the chance of one given noise word of `len` bits and weight w.
pub(crate) fn log_word_chances(level: &Probability, len: usize) -> Vec<f64> {
    let (log_flip, log_keep) = (level.ln(), level.complement().ln());
    let power = |logarithm: f64, exponent: usize| {
        if exponent == 0 {
            0.0
        } else {
            logarithm * exponent as f64
        }
    };
    (0..=len)
        .map(|weight| power(log_flip, weight) + power(log_keep, len - weight))
        .collect()
}
