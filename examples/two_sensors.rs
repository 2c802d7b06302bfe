//! Compares encoders for two sensors at one length, each pair with its optimal decider.

mod support;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use hypocode::JointHypotheses;
use hypocode::plot::Figure;
use hypocode::prelude::*;
use hypocode::scheme::WeightEncoder;

/// The bits that each sensor observes.
const LENGTH: usize = 15;
const TYPE_I: &str = "0.05";

/// The figure shows the encoders that send at most this many bits.
const MOST_BITS_DRAWN: usize = 4;

/// Prints the Type-II errors of several encoders for two sensors as CSV.
///
/// Each sensor observes 15 bits, and the Type-I error is 0.05. The laws are 0.01 against 0.35 with
/// equal marginals, and 0.2:0.01 against 0.5:0.35 with different ones.
#[derive(Parser)]
#[command(name = "two_sensors")]
struct Arguments {
    /// Also write the ROCs of the shortest messages, under different marginals, as .svg or .tex
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

struct Pair {
    name: String,
    /// The bits that each sensor sends.
    bits: usize,
    model: OptimalModel,
}

fn main() -> ExitCode {
    support::exit(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> hypocode::Result<()> {
    if let Some(path) = &arguments.plot {
        support::check_figure_path(path)?;
    }
    let equal = JointHypotheses::new("0.01", "0.35")?;
    let different = JointHypotheses::new("0.2:0.01", "0.5:0.35")?;

    let mut pairs = vec![best_votes(&equal)?, best_votes(&different)?];
    pairs.push(Pair::on_both_sides("weight", WeightEncoder::new(LENGTH)?)?);
    for scheme in schemes()? {
        let scheme = scheme.with_block_len(LENGTH)?;
        pairs.push(Pair::on_both_sides(scheme.kind(), scheme)?);
    }

    let mut table =
        String::from("encoder,bits,type_ii_equal_marginals,type_ii_different_marginals\n");
    for pair in &pairs {
        let (first, second) = (pair.type_ii(&equal)?, pair.type_ii(&different)?);
        table += &format!("{},{},{first:.4},{second:.4}\n", pair.name, pair.bits);
    }
    support::print(&table)?;

    let Some(path) = &arguments.plot else {
        return Ok(());
    };
    let mut figure = Figure::new("Two sensors, with different marginals").down_to("0.001")?;
    // The first votes were chosen for the other laws.
    for pair in pairs[1..]
        .iter()
        .filter(|pair| pair.bits <= MOST_BITS_DRAWN)
    {
        figure = figure.curve(&pair.name, &pair.model.joint_roc(&different)?);
    }
    figure.write(path)
}

/// Each kind of scheme with 4 bits sent and with 8, and then all of x.
fn schemes() -> hypocode::Result<[Scheme; 9]> {
    Ok([
        Scheme::truncation(4)?,
        Scheme::binning(LinearCode::hamming(15)?),
        Scheme::quantization(LinearCode::simplex(15)?),
        Scheme::quantize_binning(LinearCode::bch(15, 7)?, LinearCode::simplex(7)?)?,
        Scheme::truncation(8)?,
        Scheme::binning(LinearCode::bch(15, 7)?),
        Scheme::quantization(LinearCode::bch(15, 7)?.dual()),
        Scheme::quantize_binning(LinearCode::hamming(15)?, LinearCode::lexicode(11, 6)?)?,
        Scheme::truncation(LENGTH)?,
    ])
}

/// Tries every pair of thresholds, and keeps the first of least Type-II error.
fn best_votes(laws: &JointHypotheses) -> hypocode::Result<Pair> {
    let mut best = Pair::of_votes(0, 0)?;
    let mut least = Probability::one();
    for x_threshold in 0..LENGTH {
        for y_threshold in 0..LENGTH {
            let pair = Pair::of_votes(x_threshold, y_threshold)?;
            let type_ii = pair.type_ii(laws)?;
            if type_ii < least {
                (best, least) = (pair, type_ii);
            }
        }
    }
    Ok(best)
}

impl Pair {
    fn on_both_sides(
        name: impl ToString,
        encoder: impl Encoder + Clone + 'static,
    ) -> hypocode::Result<Self> {
        Ok(Self {
            name: name.to_string(),
            bits: encoder.message_len(),
            model: OptimalModel::for_two_sensors(encoder.clone(), encoder)?,
        })
    }

    fn of_votes(x_threshold: usize, y_threshold: usize) -> hypocode::Result<Self> {
        Ok(Self {
            name: format!("votes above {x_threshold} and {y_threshold}"),
            bits: 1,
            model: OptimalModel::for_two_sensors(
                WeightEncoder::vote(LENGTH, x_threshold)?,
                WeightEncoder::vote(LENGTH, y_threshold)?,
            )?,
        })
    }

    fn type_ii(&self, laws: &JointHypotheses) -> hypocode::Result<Probability> {
        let decider = self.model.decider_at(laws, TYPE_I)?;
        Ok(decider.errors().type_ii().clone())
    }
}
