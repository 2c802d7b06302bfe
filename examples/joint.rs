//! Prints the optimal errors of any encoder, or of two, under any two laws as CSV.

mod support;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, value_parser};
use hypocode::analysis::{ErrorProbabilities, LikelihoodRatio};
use hypocode::io::{Csv, Curve};
use hypocode::limits::{MAX_TRIALS, Resources};
use hypocode::plot::Figure;
use hypocode::prelude::*;
use hypocode::scheme::{Padded, TwoSensors};
use hypocode::simulation::DeciderReport;
use support::encoder_name::{self, EncoderName};
use support::trials::{calibrated_deciders, check_finished, if_it_fits};
use support::{Machine, code_name};

const LAW_HELP: &str = "LAW is a noise level (0.03), the chance of a 1 in x and a noise level \
                        (0.2:0.03), or P(x, y) for 00, 01, 10 and 11 (0.6:0.05:0.05:0.3)";

/// Prints the errors of the randomized optimal decider under any two laws as CSV.
#[derive(Parser)]
#[command(name = "joint", allow_negative_numbers = true)]
#[command(after_help = [LAW_HELP, encoder_name::HELP, code_name::HELP].join("\n\n"))]
struct Arguments {
    /// The law of a pair of bits under H0
    #[arg(long, value_name = "LAW", allow_hyphen_values = true)]
    law0: String,
    /// The law under H1
    #[arg(long, value_name = "LAW", allow_hyphen_values = true)]
    law1: String,
    /// The encoder of x
    #[arg(long, value_name = "ENCODER")]
    x: EncoderName,
    /// The encoder of y. Without it, the decider sees all of y
    #[arg(long, value_name = "ENCODER")]
    y: Option<EncoderName>,
    /// The bits in each word, if more than the longer encoder reads
    #[arg(long, value_name = "N")]
    length: Option<usize>,
    /// The Type-I error of a row; repeat it for more rows
    #[arg(long, value_name = "A", required = true)]
    type_i: Vec<String>,
    /// Print the exact chance that the decider for one --type-i accepts H0 under this law; repeat it
    /// for more rows
    #[arg(long, value_name = "LAW", allow_hyphen_values = true, conflicts_with_all = ["trials", "no_theory", "plot"])]
    at: Vec<String>,

    /// Print exact errors as fractions
    #[arg(long)]
    fractions: bool,
    /// Leave the exact errors out. The decider of one built-in scheme is then calibrated by
    /// simulation, which reaches past the exact limits
    #[arg(long, requires = "trials")]
    no_theory: bool,
    /// Add a simulation of N trials under each hypothesis
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=MAX_TRIALS))]
    trials: Option<u64>,
    /// The seed of every row's simulation
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Also draw the ROC, or the rows' points if the whole ROC is out of reach, as SVG or, for
    /// FILE.tex, with pgfplots
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    machine: Machine,
}

struct Job {
    arguments: Arguments,
    hypotheses: JointHypotheses,
    x: Padded<Arc<dyn Encoder>>,
    y: Option<Padded<Arc<dyn Encoder>>>,
    resources: Resources,
}

#[derive(Default)]
struct Rows {
    exact: Vec<ErrorProbabilities>,
    simulated: Vec<DeciderReport>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if !arguments.at.is_empty() && arguments.type_i.len() > 1 {
        let message = "--at describes one decider, so give --type-i once";
        Arguments::command()
            .error(ErrorKind::ArgumentConflict, message)
            .exit();
    }
    support::exit(run(arguments))
}

fn run(arguments: Arguments) -> hypocode::Result<()> {
    if let Some(path) = &arguments.plot {
        support::check_figure_path(path)?;
    }
    let limits = arguments.type_i.iter().map(Probability::new);
    let limits = limits.collect::<hypocode::Result<Vec<Probability>>>()?;
    let job = Job::new(arguments)?;
    let model = job.model()?;
    if !job.arguments.at.is_empty() {
        return support::print(&job.acceptances(&model, &limits[0])?);
    }
    let rows = match job.x.as_scheme() {
        Some(scheme) if job.arguments.no_theory && job.y.is_none() => {
            job.calibrated_rows(scheme, &limits)?
        }
        _ => job.exact_rows(&model, &limits)?,
    };

    let mut curves = Vec::new();
    if !job.arguments.no_theory {
        curves.push(("exact", Curve::from_iter(&rows.exact)));
    }
    if job.arguments.trials.is_some() {
        curves.push(("simulated", Curve::from_iter(&rows.simulated)));
    }
    let csv = (curves.iter()).fold(Csv::new(), |csv, (_, curve)| csv.curve(curve.clone()));
    support::print(&csv.fractions(job.arguments.fractions).to_string())?;
    rows.simulated.iter().try_for_each(check_finished)?;

    let Some(path) = &job.arguments.plot else {
        return Ok(());
    };
    let mut figure = Figure::new(job.hypotheses.to_string());
    if !job.arguments.no_theory
        && let Some(roc) = if_it_fits(model.joint_roc(&job.hypotheses))?
    {
        figure = figure.curve("exact", &roc);
    }
    let figure =
        (curves.into_iter()).fold(figure, |figure, (label, curve)| figure.curve(label, curve));
    figure.write(path)
}

impl Job {
    fn new(arguments: Arguments) -> hypocode::Result<Self> {
        let hypotheses = JointHypotheses::new(&arguments.law0, &arguments.law1)?;
        let x = arguments.x.build()?;
        let y = arguments.y.as_ref().map(EncoderName::build).transpose()?;
        let longer = x.source_len().max(y.as_ref().map_or(0, |y| y.source_len()));
        let len = arguments.length.unwrap_or(longer);
        Ok(Self {
            hypotheses,
            x: Padded::new(x, len)?,
            y: y.map(|y| Padded::new(y, len)).transpose()?,
            resources: arguments.machine.resources(),
            arguments,
        })
    }

    fn model(&self) -> hypocode::Result<OptimalModel> {
        let model = match self.y.clone() {
            None => OptimalModel::for_encoder(self.x.clone())?,
            Some(y) => OptimalModel::for_two_sensors(self.x.clone(), y)?,
        };
        Ok(model.resources(self.resources.clone()))
    }

    /// The CSV for `--at`, with each law as it was typed.
    fn acceptances(&self, model: &OptimalModel, limit: &Probability) -> hypocode::Result<String> {
        let laws = self.arguments.at.iter().map(|text| text.parse());
        let laws = laws.collect::<hypocode::Result<Vec<JointLaw>>>()?;
        let advise = support::advise("a smaller encoder");
        let best = model.decider_at(&self.hypotheses, limit).map_err(&advise)?;
        let mut csv = String::from("law,acceptance\n");
        for (text, law) in self.arguments.at.iter().zip(laws) {
            let acceptance = best.acceptance_under(law).map_err(&advise)?;
            let acceptance = if self.arguments.fractions {
                acceptance.to_fraction().to_string()
            } else {
                acceptance.to_string()
            };
            // A decimal comma would split the cell.
            csv += &format!("{},{acceptance}\n", text.trim().replace(',', "."));
        }
        Ok(csv)
    }

    fn exact_rows(&self, model: &OptimalModel, limits: &[Probability]) -> hypocode::Result<Rows> {
        let can_calibrate = self.x.as_scheme().is_some() && self.y.is_none();
        let way_on = if can_calibrate {
            "--no-theory --trials N"
        } else {
            "a smaller encoder"
        };
        let mut rows = Rows::default();
        for limit in limits {
            let decider =
                (model.decider_at(&self.hypotheses, limit)).map_err(support::advise(way_on))?;
            rows.exact.push(decider.errors().clone());
            let report = match &self.y {
                None => self.simulate(&decider)?,
                Some(y) => self.simulate(&TwoSensors::new(y, decider))?,
            };
            rows.simulated.extend(report);
            if rows.is_cancelled() {
                break;
            }
        }
        Ok(rows)
    }

    fn calibrated_rows(&self, scheme: &Scheme, limits: &[Probability]) -> hypocode::Result<Rows> {
        let ratio = LikelihoodRatio::joint_with(scheme, &self.hypotheses, &self.resources)?;
        let run = (self.arguments.trials.unwrap_or(0), self.arguments.seed);
        let mut rows = Rows::default();
        for decider in calibrated_deciders(scheme, &ratio, self.simulation(), run, limits)? {
            rows.simulated.extend(self.simulate(&decider)?);
            if rows.is_cancelled() {
                break;
            }
        }
        Ok(rows)
    }

    fn simulation(&self) -> Simulation {
        Simulation::joint(&self.hypotheses).resources(self.resources.clone())
    }

    fn simulate(&self, decider: &dyn Decider) -> hypocode::Result<Option<DeciderReport>> {
        let simulation = self.simulation().seed(self.arguments.seed);
        let run = |trials| simulation.trials(trials).run(&self.x, decider);
        self.arguments.trials.map(run).transpose()
    }
}

impl Rows {
    fn is_cancelled(&self) -> bool {
        self.simulated
            .iter()
            .any(|report| check_finished(report).is_err())
    }
}
