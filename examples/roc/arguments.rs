use std::path::PathBuf;

use clap::{ArgGroup, Parser, value_parser};
use hypocode::code::SearchOptions;
use hypocode::limits::MAX_TRIALS;
use hypocode::prelude::*;
use hypocode::simulation::Shard;

use crate::support::Machine;
use crate::support::code_name::HELP;
use crate::support::scheme_arguments::SchemeArguments;

/// Prints a scheme's errors at every threshold as CSV.
#[derive(Parser)]
#[command(name = "roc", after_help = HELP, allow_negative_numbers = true)]
#[command(group(ArgGroup::new("without_theory").multiple(true)))]
#[command(group(ArgGroup::new("point").conflicts_with_all(["proposition_2", "leader_sample"])))]
pub struct Arguments {
    /// The noise level under H0, such as 0.03, 3/100 or 3%
    #[arg(long, value_name = "P")]
    pub p0: String,
    /// The noise level under H1
    #[arg(long, value_name = "P")]
    pub p1: String,

    #[command(flatten)]
    scheme_arguments: SchemeArguments,
    /// Encode y with the same scheme, and test the distance between the two bins
    #[arg(long, conflicts_with_all = ["proposition_2", "leader_sample"])]
    pub both: bool,

    /// Print exact errors as fractions
    #[arg(long)]
    pub fractions: bool,
    /// Add the paper's Proposition 2, an approximation
    #[arg(long, group = "without_theory")]
    pub proposition_2: bool,
    /// Add estimates from N sampled coset leaders; for quantization
    #[arg(long, value_name = "N", group = "without_theory")]
    pub leader_sample: Option<u64>,
    /// Build no model, and leave the exact errors out
    #[arg(long, requires = "without_theory")]
    pub no_theory: bool,
    /// Print one row, for the randomized distance test whose Type-I error is ALPHA
    #[arg(long, value_name = "ALPHA", group = "point")]
    pub type_i: Option<String>,
    /// Print one row, for the randomized test on the summed scores of the blocks
    #[arg(long, value_name = "ALPHA", group = "point")]
    pub scores: Option<String>,
    /// Give a block at most N different scores
    #[arg(long, value_name = "N", requires = "scores", conflicts_with_all = ["type_i", "optimal"])]
    pub levels: Option<usize>,
    /// Print one row, for the randomized optimal decider at this Type-I limit. With --no-theory
    /// and one sensor, it is calibrated by simulation, which reaches past the exact limits
    #[arg(long, value_name = "ALPHA", group = "point")]
    pub optimal: Option<String>,
    /// Print the exact chance that the decider accepts H0 at this noise level; repeat it for more rows
    #[arg(long, value_name = "P", requires = "point", conflicts_with_all = ["trials", "no_theory", "lower_bound"])]
    pub at: Vec<String>,
    /// Add a Type-II error that no scheme with as many bits observed and sent can go below
    #[arg(long, requires = "point")]
    pub lower_bound: bool,

    /// Add a simulation of N trials under each hypothesis
    #[arg(long, value_name = "N", group = "without_theory", value_parser = value_parser!(u64).range(1..=MAX_TRIALS))]
    pub trials: Option<u64>,
    /// The seed of the simulation
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Run share I, from 0, of N of the trials
    #[arg(long, value_name = "I/N", requires = "report")]
    pub shard: Option<Shard>,
    /// Save the simulation's report as JSON
    #[arg(long, value_name = "FILE", requires = "trials")]
    pub report: Option<PathBuf>,

    /// Also draw the ROC, or the rows of --at, as SVG or, for FILE.tex, with pgfplots
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub machine: Machine,
}

impl Arguments {
    /// The Type-I error of the one decider that is asked for.
    pub fn limit(&self) -> hypocode::Result<Option<Probability>> {
        let limits = [&self.type_i, &self.scores, &self.optimal];
        limits
            .into_iter()
            .flatten()
            .next()
            .map(Probability::new)
            .transpose()
    }

    pub fn scheme(&self) -> hypocode::Result<Scheme> {
        let options = SearchOptions::new().memory_budget(self.machine.budget());
        let sensor = (self.trials.is_some() || self.leader_sample.is_some()).then_some(options);
        let receiver = sensor.filter(|_| self.optimal.is_none() && self.scores.is_none());
        self.scheme_arguments.build([sensor, receiver])
    }
}
