//! Searches for the best scheme under a budget of bits, and prints it as JSON.

mod support;

use std::process::ExitCode;

use clap::Parser;
use hypocode::design::{BlockSearch, Candidate, SchemeSearch, Skipped};
use hypocode::prelude::*;
use serde_json::{Value, json};

/// Searches for the scheme with the least Type-II error, and prints it as JSON.
///
/// The errors are exact, for the randomized optimal decider, or with repeated blocks for one within
/// 3% of it. Ctrl-C prints the best so far.
#[derive(Parser)]
#[command(name = "design", allow_negative_numbers = true)]
struct Arguments {
    /// The most bits that the sensor may send
    #[arg(long, value_name = "K")]
    bits: usize,
    /// The most bits that it may observe
    #[arg(long, value_name = "N")]
    max_length: usize,
    /// The noise level under H0
    #[arg(long, value_name = "P")]
    p0: String,
    /// The noise level under H1
    #[arg(long, value_name = "P")]
    p1: String,
    /// The limit on the Type-I error
    #[arg(long, value_name = "A")]
    type_i: String,
    /// Also try parities and repeated blocks, on up to 65,536 bits; the generators describe one block
    #[arg(long)]
    blocks: bool,
    /// The seed of the search
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The most evaluations; the default grows with K and N, to 20 million, or 30 with --blocks
    #[arg(long, value_name = "COUNT")]
    evaluations: Option<u64>,
    /// Print a table in place of JSON
    #[arg(long)]
    table: bool,
    #[command(flatten)]
    machine: support::Machine,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    support::exit(match arguments.blocks {
        true => search_blocks(&arguments),
        false => search_one_block(&arguments),
    })
}

fn search_blocks(arguments: &Arguments) -> hypocode::Result<()> {
    let hypotheses = Hypotheses::new(&arguments.p0, &arguments.p1)?;
    let mut search = BlockSearch::new(
        arguments.bits,
        arguments.max_length,
        &hypotheses,
        &arguments.type_i,
    )?
    .seed(arguments.seed)
    .resources(arguments.machine.resources());
    if let Some(evaluations) = arguments.evaluations {
        search = search.evaluations(evaluations);
    }
    let design = search.run()?;
    if arguments.table {
        return support::print(&format!("{design}\n"));
    }

    // It is null where the fractions of so long a word would pass their limit.
    let uncompressed = design.uncompressed().ok();
    let figures = json!({
        "blocks": design.scheme().block_count(),
        "type_i": design.type_i().to_f64(),
        "type_ii": design.type_ii().to_f64(),
        "type_ii_lower_bound": design.lower_bound().type_ii().to_f64(),
        "truncation_type_ii": design.truncation().type_ii().to_f64(),
        "uncompressed_type_ii": uncompressed.map(|all| all.type_ii().to_f64()),
        "seed": design.seed(),
        "evaluations_used": design.evaluations_used(),
        "cancelled": design.was_cancelled(),
    });
    if design.type_ii().to_f64() == 0.0 && *design.type_ii() != Probability::zero() {
        eprintln!(
            "note: the Type-II error is {:.6}, which is too small for a JSON number",
            design.type_ii()
        );
    }
    print(
        figures,
        design.scheme(),
        design.runners_up(),
        design.skipped(),
    )
}

fn search_one_block(arguments: &Arguments) -> hypocode::Result<()> {
    let hypotheses = Hypotheses::new(&arguments.p0, &arguments.p1)?;
    let mut search = SchemeSearch::new(
        arguments.bits,
        arguments.max_length,
        &hypotheses,
        &arguments.type_i,
    )?
    .seed(arguments.seed)
    .resources(arguments.machine.resources());
    if let Some(evaluations) = arguments.evaluations {
        search = search.evaluations(evaluations);
    }
    let design = search.run()?;
    if let Some(parities) = design.better_parities() {
        eprintln!(
            "note: {} plain parities of {} bits do better, with a Type-II error of {:.4}; use --blocks",
            parities.scheme().block_count(),
            parities.scheme().block_len(),
            parities.type_ii()
        );
    }
    if arguments.table {
        return support::print(&format!("{design}\n"));
    }

    let loses = |other: &&Candidate| other.type_ii() > design.truncation().type_ii();
    for other in design.runners_up().iter().filter(loses) {
        eprintln!(
            "note: the runner-up {} is worse than truncation",
            other.scheme()
        );
    }
    let figures = json!({
        "type_i": design.type_i().to_f64(),
        "type_ii": design.type_ii().to_f64(),
        "type_ii_lower_bound": design.lower_bound().type_ii().to_f64(),
        "truncation_type_ii": design.truncation().type_ii().to_f64(),
        "uncompressed_type_ii": design.uncompressed().type_ii().to_f64(),
        "seed": design.seed(),
        "evaluations_used": design.evaluations_used(),
        "cancelled": design.was_cancelled(),
    });
    print(
        figures,
        design.scheme(),
        design.runners_up(),
        design.skipped(),
    )
}

/// Adds the schemes to a design's figures, and prints them all.
fn print(
    mut result: Value,
    scheme: &Scheme,
    runners_up: &[Candidate],
    skipped: &[Skipped],
) -> hypocode::Result<()> {
    let runner_up = |other: &Candidate| {
        let (scheme, type_ii) = (other.scheme().to_string(), other.type_ii().to_f64());
        json!({ "scheme": scheme, "type_ii": type_ii })
    };
    result["scheme"] = scheme.to_string().into();
    result["quantizer_generator"] = scheme.quantizer().generator().to_row_strings().into();
    result["binning_generator"] = scheme.binning_code().generator().to_row_strings().into();
    result["runners_up"] = runners_up.iter().map(runner_up).collect();
    result["skipped"] = skipped.iter().map(ToString::to_string).collect();
    support::print(&format!("{result:#}\n"))
}
