//! Words of thousands of bits: parities, estimates of the noise level, and recordings.

mod noise_estimates;
mod recordings;
mod schemes;
mod simulation;

use hypocode::prelude::*;
use hypocode::rand::SeedableRng;
use hypocode::rand::rngs::ChaCha8Rng;
use hypocode::simulation::SymmetricSource;

/// A uniform x, and a y that differs from it at this noise level.
fn pair(len: usize, noise_level: &str, seed: u64) -> (BitVec, BitVec) {
    let source = SymmetricSource::new(noise_level).unwrap();
    source
        .draw(len, &mut ChaCha8Rng::seed_from_u64(seed))
        .unwrap()
}

/// The chance of each number of disagreements among `count` parities.
fn disagreement_law(width: usize, count: usize, noise_level: f64) -> Vec<f64> {
    let chance = (1.0 - (1.0 - 2.0 * noise_level).powi(width as i32)) / 2.0;
    let mut law = vec![0.0; count + 1];
    law[0] = 1.0;
    for _ in 0..count {
        for events in (0..count).rev() {
            law[events + 1] += law[events] * chance;
            law[events] *= 1.0 - chance;
        }
    }
    law
}
