//! Compares three deciders at noise levels that they were not made for.

mod support;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use hypocode::io::{Csv, Curve};
use hypocode::plot::Figure;
use hypocode::prelude::*;

const TYPE_I: &str = "0.05";

/// Prints the exact chance of accepting H0 at noise levels from 0 to 1/2, as CSV.
///
/// The deciders are those of truncation, of the paper's distance test and the optimal one for the
/// paper's encoder. Each gets 11 bits, and is made for 0.01 against 0.35 at a Type-I error of 0.05.
#[derive(Parser)]
#[command(name = "other_noise")]
struct Arguments {
    /// Also draw the three curves, as .svg or .tex
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

fn main() -> ExitCode {
    support::exit(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> hypocode::Result<()> {
    if let Some(path) = &arguments.plot {
        support::check_figure_path(path)?;
    }
    let hypotheses = Hypotheses::new("0.01", "0.35")?;
    let scheme =
        Scheme::quantize_binning(LinearCode::bch(31, 16)?, LinearCode::reed_muller(1, 4)?)?;
    let distance_test = |scheme: &Scheme| {
        let model = ExactModel::new(scheme)?;
        let point = model.randomized_at(&hypotheses, TYPE_I)?;
        characteristic(|level| model.acceptance_under(&point, level))
    };
    let best = OptimalModel::for_encoder(scheme.clone())?.decider_at(&hypotheses, TYPE_I)?;
    let curves = [
        ("truncation", distance_test(&Scheme::truncation(11)?)?),
        ("distance test", distance_test(&scheme)?),
        (
            "optimal decider",
            characteristic(|level| best.acceptance_under(level))?,
        ),
    ];

    let mut csv = Csv::new();
    let mut figure =
        Figure::new("11 bits sent, made for p0 = 0.01 and p1 = 0.35").down_to("0.001")?;
    for (label, curve) in curves {
        csv = csv.labelled_curve(label, curve.clone());
        figure = figure.curve(label, curve);
    }
    support::print(&csv.to_string())?;
    arguments
        .plot
        .iter()
        .try_for_each(|path| figure.write(path))
}

fn characteristic(
    acceptance: impl Fn(&Probability) -> hypocode::Result<Probability>,
) -> hypocode::Result<Curve> {
    let levels = (0..=50).map(|percent| Probability::new(format!("{percent}%")));
    let levels = levels.collect::<hypocode::Result<Vec<Probability>>>()?;
    let chances = levels.iter().map(acceptance);
    let chances = chances.collect::<hypocode::Result<Vec<Probability>>>()?;
    Curve::operating_characteristic(&levels, &chances)
}
