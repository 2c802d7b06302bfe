//! Runs a scheme once over two recorded binary files, and prints the results as CSV.

mod support;

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgGroup, Parser};
use hypocode::code::SearchOptions;
use hypocode::io::Recording;
use hypocode::prelude::*;
use hypocode::simulation::NoiseEstimate;
use support::Machine;
use support::code_name::HELP;
use support::scheme_arguments::SchemeArguments;

/// Rows are printed about this many bytes at a time, since a recording can have millions.
const PRINTED_BYTES: usize = 1 << 16;

/// Cuts two binary files into words, runs a scheme on each pair, and prints the results as CSV.
///
/// Position i is bit i mod 8 of byte i / 8, and words follow one another with no padding.
#[derive(Parser)]
#[command(name = "recorded", after_help = HELP)]
#[command(group(ArgGroup::new("task").required(true)))]
struct Arguments {
    #[command(flatten)]
    scheme_arguments: SchemeArguments,
    /// Count the pairs whose distance is at most T
    #[arg(long, value_name = "T", group = "task")]
    threshold: Option<usize>,
    /// Estimate the noise level of each pair; for parities and truncation
    #[arg(long, group = "task")]
    estimate: bool,
    /// The sensor's bits
    x: PathBuf,
    /// The receiver's bits
    y: PathBuf,
    #[command(flatten)]
    machine: Machine,
}

fn main() -> ExitCode {
    support::exit(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> hypocode::Result<()> {
    let options = SearchOptions::new().memory_budget(arguments.machine.budget());
    let searches = [arguments.threshold.map(|_| options); 2];
    let scheme = arguments.scheme_arguments.build(searches)?;
    let word_len = scheme.source_len();
    let recording = Recording::open(&arguments.x, &arguments.y, word_len)?;
    let leftover_len = recording.leftover_len();

    match arguments.threshold {
        Some(threshold) => {
            let recording = recording.resources(arguments.machine.resources());
            let acceptance = recording.acceptance(&scheme, &scheme.decider(threshold))?;
            let interval = acceptance.interval();
            support::print(&format!(
                "words,accepted,acceptance,acceptance_lower,acceptance_upper\n{},{},{},{},{}\n",
                acceptance.trials(),
                acceptance.events(),
                acceptance.value(),
                interval.lower(),
                interval.upper()
            ))?;
        }
        None => print_estimates(&recording, &scheme)?,
    }
    if leftover_len > 0 {
        eprintln!(
            "note: the last {leftover_len} bits of each file are left out, because a word has \
             {word_len}"
        );
    }
    Ok(())
}

fn print_estimates(recording: &Recording, scheme: &Scheme) -> hypocode::Result<()> {
    let mut text = String::from("disagreements,p,p_lower,p_upper\n");
    // An interval takes far longer than a word, and many words share one.
    let mut rows = HashMap::new();
    for estimate in recording.noise_estimates(scheme)? {
        let row: &String = rows.entry(estimate?).or_insert_with_key(row);
        text += row;
        if text.len() >= PRINTED_BYTES {
            support::print(&std::mem::take(&mut text))?;
        }
    }
    support::print(&text)
}

fn row(estimate: &NoiseEstimate) -> String {
    let (disagreements, interval) = (estimate.disagreements().events(), estimate.interval());
    let (value, lower, upper) = (estimate.value(), interval.lower(), interval.upper());
    format!("{disagreements},{value},{lower},{upper}\n")
}
