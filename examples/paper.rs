//! Reruns both experiments of the paper, and draws their figures.

mod support;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use hypocode::analysis::{ExponentBounds, Proposition2Approximation, Roc};
use hypocode::num_traits::ToPrimitive;
use hypocode::plot::Figure;
use hypocode::prelude::*;
use hypocode::simulation::RocReport;

const TYPE_I_ERRORS: [&str; 8] = ["0.9", "0.5", "0.1", "0.05", "0.01", "1e-3", "1e-4", "1e-6"];

/// Tables show the thresholds at which both errors are at least this.
const LEAST_SHOWN: f64 = 1e-5;

/// Reruns both experiments of the paper, and draws their figures.
#[derive(Parser)]
#[command(name = "paper")]
struct Arguments {
    /// Trials under each hypothesis, for each curve
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    trials: u64,
    /// The seed of the simulations
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// The folder for the two figures
    #[arg(long, value_name = "FOLDER", default_value = ".")]
    output: PathBuf,
    /// Write the figures as pgfplots pictures for LaTeX, in place of SVG
    #[arg(long)]
    tex: bool,
    #[command(flatten)]
    machine: support::Machine,
}

struct Experiment {
    title: &'static str,
    file: &'static str,
    scheme: Scheme,
    p0: [&'static str; 2],
    p1: &'static str,
}

fn main() -> ExitCode {
    support::exit(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> hypocode::Result<()> {
    let bch = LinearCode::bch(31, 16)?;
    let experiments = [
        Experiment {
            title: "BCH(31,16) against 16-bit truncation",
            file: "quantization",
            scheme: Scheme::quantization(bch.clone()),
            p0: ["0.07", "0.1"],
            p1: "0.5",
        },
        Experiment {
            title: "BCH(31,16) with RM(1,4) against 11-bit truncation",
            file: "quantize_binning",
            scheme: Scheme::quantize_binning(bch, LinearCode::reed_muller(1, 4)?)?,
            p0: ["0.01", "0.03"],
            p1: "0.35",
        },
    ];
    let ending = if arguments.tex { "tex" } else { "svg" };
    let resources = arguments.machine.resources();
    for Experiment {
        title,
        file,
        scheme,
        p0,
        p1,
    } in experiments
    {
        let path = arguments.output.join(file).with_extension(ending);
        support::check_folder_of(&path)?;
        let truncation =
            Scheme::truncation(scheme.message_len())?.with_block_len(scheme.source_len())?;
        let models = [
            ExactModel::new_with(&scheme, &resources)?,
            ExactModel::new(&truncation)?,
        ];
        let mut figure = Figure::new(format!("{title}, p1 = {p1}")).down_to(1e-5)?;
        let approximation = (scheme.subcode().dimension() > 0)
            .then(|| Proposition2Approximation::new(&scheme))
            .transpose()?;
        let mut lines = Vec::new();
        for p0 in p0 {
            let hypotheses = Hypotheses::new(p0, p1)?;
            let simulation = Simulation::new(&hypotheses)
                .trials(arguments.trials)
                .seed(arguments.seed)
                .resources(resources.clone());
            let rocs = [models[0].roc(&hypotheses)?, models[1].roc(&hypotheses)?];
            lines.push(format!("== {title}; {hypotheses} =="));
            for (scheme, roc) in [&scheme, &truncation].into_iter().zip(&rocs) {
                let report = simulation.run_roc(scheme, &scheme.distance())?;
                let label = format!("{}, p0 = {p0}", scheme.kind());
                figure = figure.curve(&label, roc).curve(&label, &report);
                lines.extend(theory_beside_simulation(scheme, roc, &report));
            }
            lines.extend(at_equal_type_i(&scheme, &rocs)?);
            if let Some(approximation) = &approximation {
                lines.extend(on_binning(
                    &scheme,
                    approximation,
                    &hypotheses,
                    &simulation,
                    &rocs[0],
                )?);
            }
        }
        figure.write(&path)?;
        support::print(&format!(
            "{}\nWrote {}\n\n",
            lines.join("\n"),
            path.display()
        ))?;
    }
    Ok(())
}

fn theory_beside_simulation(scheme: &Scheme, roc: &Roc, report: &RocReport) -> Vec<String> {
    let mut lines = vec![
        format!(
            "\n{scheme}, rate {:.3}, {} trials with 95% intervals",
            scheme.rate(),
            report.trials(Hypothesis::H0)
        ),
        format!(
            "threshold {:>10} {:>34} {:>10} {:>34}",
            "Type I", "simulated", "Type II", "simulated"
        ),
    ];
    for (exact, simulated) in roc.points().iter().zip(report.points()) {
        if exact.type_i().min(exact.type_ii()).to_f64() >= LEAST_SHOWN {
            lines.push(format!(
                "{:>9} {:>10.4} {:>34.4} {:>10.4} {:>34.4}",
                exact.threshold(),
                exact.type_i(),
                simulated.type_i(),
                exact.type_ii(),
                simulated.type_ii()
            ));
        }
    }
    lines
}

fn at_equal_type_i(
    scheme: &Scheme,
    [coded, truncated]: &[Roc; 2],
) -> hypocode::Result<Vec<String>> {
    let mut lines = vec![
        "\nExact Type-II errors at equal Type-I error, by randomized tests".into(),
        format!(
            "{:>9} {:>17} {:>11}  lower",
            "Type I",
            scheme.kind(),
            "truncation"
        ),
    ];
    for type_i in TYPE_I_ERRORS {
        let (coded, truncated) = (
            coded.randomized_at(type_i)?,
            truncated.randomized_at(type_i)?,
        );
        let winner = if coded.type_ii() < truncated.type_ii() {
            scheme.kind().to_string()
        } else {
            "truncation".into()
        };
        lines.push(format!(
            "{type_i:>9} {:>17.4} {:>11.4}  {winner}",
            coded.type_ii(),
            truncated.type_ii()
        ));
    }
    lines.push(String::new());
    Ok(lines)
}

fn on_binning(
    scheme: &Scheme,
    approximation: &Proposition2Approximation,
    hypotheses: &Hypotheses,
    simulation: &Simulation,
    roc: &Roc,
) -> hypocode::Result<Vec<String>> {
    let mut lines = vec![
        "The paper's Proposition 2 is an approximation".into(),
        format!(
            "threshold {:>10} {:>14} {:>10} {:>14}",
            "Type I", "Proposition 2", "Type II", "Proposition 2"
        ),
    ];
    let approximation = approximation.approximate_roc(hypotheses)?;
    for threshold in [5, 6, 7, 13] {
        let (exact, approximate) = (&roc.points()[threshold], &approximation.points()[threshold]);
        lines.push(format!(
            "{threshold:>9} {:>10.6} {:>14.6} {:>10.6} {:>14.6}",
            exact.type_i().to_f64(),
            approximate
                .approximate_type_i()
                .to_f64()
                .unwrap_or(f64::NAN),
            exact.type_ii().to_f64(),
            approximate
                .approximate_type_ii()
                .to_f64()
                .unwrap_or(f64::NAN),
        ));
    }
    let binning_error = simulation
        .run_binning(scheme)?
        .binning_error(Hypothesis::H0);
    let bounds = ExponentBounds::new(hypotheses, scheme.rate())?;
    lines.push(format!(
        "\nUnder H0 the receiver picks a wrong codeword with frequency {binning_error:.4}"
    ));
    lines.push(format!(
        "Error exponents at this rate, in bits: quantize-binning at least {:.4}, quantization \
         {:.4}, truncation {:.4}, all of x {:.4}\n",
        bounds.quantize_binning(),
        bounds.quantization(),
        bounds.truncation(),
        bounds.centralized(),
    ));
    Ok(lines)
}
