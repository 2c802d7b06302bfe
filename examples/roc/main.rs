//! Prints a scheme's errors at every threshold as CSV.

mod arguments;
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;

use arguments::Arguments;
use clap::Parser;
use hypocode::Error;
use hypocode::analysis::{
    LikelihoodRatio, LowerBound, Proposition2Approximation, Roc, SyndromeStatistic,
};
use hypocode::io::{Csv, Curve, Stored, save};
use hypocode::limits::Resources;
use hypocode::plot::Figure;
use hypocode::prelude::*;
use hypocode::scheme::TwoSensors;
use hypocode::simulation::{LeaderSample, Report};
use support::trials::{calibrated_deciders, check_finished, if_it_fits};

const SIMULATE_INSTEAD: &str = "--no-theory --trials N";

struct Job {
    arguments: Arguments,
    scheme: Scheme,
    hypotheses: Hypotheses,
    resources: Resources,
    curves: Vec<(&'static str, Curve)>,
    /// A failure after which the results are still worth printing.
    outcome: hypocode::Result<()>,
}

fn main() -> ExitCode {
    support::exit(run(Arguments::parse()))
}

fn run(arguments: Arguments) -> hypocode::Result<()> {
    if let Some(path) = &arguments.report {
        support::check_folder_of(path)?;
    }
    if let Some(path) = &arguments.plot {
        support::check_figure_path(path)?;
    }
    let limit = arguments.limit()?;
    let levels = arguments.at.iter().map(Probability::new);
    let levels = levels.collect::<hypocode::Result<Vec<Probability>>>()?;
    let mut job = Job {
        hypotheses: Hypotheses::new(&arguments.p0, &arguments.p1)?,
        scheme: arguments.scheme()?,
        resources: arguments.machine.resources(),
        arguments,
        curves: Vec::new(),
        outcome: Ok(()),
    };
    let sensors = if job.arguments.both {
        ", on both sides"
    } else {
        ""
    };
    let mut figure = Figure::new(format!("{}{sensors}; {}", job.scheme, job.hypotheses));
    let whole_roc = match &limit {
        None => job.distance_test().map(|()| None)?,
        Some(limit) if !levels.is_empty() => job.characteristic(limit, &levels).map(|()| None)?,
        Some(limit) if job.arguments.optimal.is_none() => job.threshold_test(limit)?,
        Some(limit) if job.arguments.no_theory && !job.arguments.both => {
            job.calibrated_optimum(limit).map(|()| None)?
        }
        Some(limit) => job.optimum(limit)?,
    };
    if let Some(roc) = whole_roc {
        figure = figure.curve("exact", &roc);
    }

    let mut csv = job
        .curves
        .iter()
        .fold(Csv::new(), |csv, (_, curve)| csv.curve(curve.clone()));
    if let Some(limit) = limit.filter(|_| job.arguments.lower_bound) {
        let (observed, sent) = (job.scheme.source_len(), job.scheme.message_len());
        let bound = LowerBound::new(observed, sent, &job.hypotheses)?;
        csv = csv.curve(&bound.at(limit)?);
        figure = figure.lower_bound("lower bound", &bound);
    }
    support::print(&csv.fractions(job.arguments.fractions).to_string())?;
    if let Some(path) = &job.arguments.plot {
        job.curves
            .into_iter()
            .fold(figure, |figure, (label, curve)| figure.curve(label, curve))
            .write(path)?;
    }
    job.outcome
}

impl Job {
    fn distance_test(&mut self) -> hypocode::Result<()> {
        let (scheme, hypotheses, resources) = (&self.scheme, &self.hypotheses, &self.resources);
        if !self.arguments.no_theory {
            let roc = (self
                .distance_model()
                .and_then(|model| model.roc(hypotheses)))
            .map_err(support::advise(SIMULATE_INSTEAD))?;
            self.curves.push(("exact", (&roc).into()));
        }
        if self.arguments.proposition_2 {
            let roc = Proposition2Approximation::new_with(scheme, resources)?
                .approximate_roc(hypotheses)?;
            self.curves
                .push(("Proposition 2, an approximation", (&roc).into()));
        }
        if let Some(trials) = self.arguments.leader_sample {
            let roc = LeaderSample::new_with(scheme, trials, self.arguments.seed, resources)?
                .estimated_roc(hypotheses)?;
            self.curves
                .push(("estimated from coset leaders", (&roc).into()));
        }
        let statistic = self.distance();
        self.simulate(|simulation, scheme| simulation.run_roc(scheme, &statistic))
    }

    fn distance(&self) -> Box<dyn Statistic> {
        let scheme = &self.scheme;
        if self.arguments.both {
            Box::new(TwoSensors::new(scheme.clone(), scheme.bin_distance()))
        } else {
            Box::new(scheme.distance())
        }
    }

    fn distance_model(&self) -> hypocode::Result<ExactModel> {
        if self.arguments.both {
            ExactModel::for_two_sensors_with(&self.scheme, &self.resources)
        } else {
            ExactModel::new_with(&self.scheme, &self.resources)
        }
    }

    /// The distance or the summed score, with its model.
    fn statistic(&self) -> hypocode::Result<(ExactModel, Box<dyn Statistic>)> {
        let (scheme, resources) = (&self.scheme, &self.resources);
        if self.arguments.scores.is_none() {
            let advise = support::advise("--no-theory --trials N, without --type-i");
            return Ok((self.distance_model().map_err(advise)?, self.distance()));
        }
        // Without a quantizer, the two messages give the very syndrome that y would.
        if self.arguments.both && scheme.quantizer().redundancy() > 0 {
            return Err(Error::custom(
                "block scores need all of y if the scheme quantizes; use --optimal with --both",
            ));
        }
        let levels = self.arguments.levels;
        let scores =
            SyndromeStatistic::block_scores_with(scheme, &self.hypotheses, levels, resources)
                .map_err(support::advise("fewer --levels, or --type-i"))?;
        Ok((
            ExactModel::for_statistic_with(&scores, resources)?,
            Box::new(scores),
        ))
    }

    /// Returns the whole ROC for the figure, if it was computed.
    fn threshold_test(&mut self, limit: &Probability) -> hypocode::Result<Option<Roc>> {
        let (model, statistic) = self.statistic()?;
        let point = model.randomized_at(&self.hypotheses, limit)?;
        let shows_theory = !self.arguments.no_theory;
        if shows_theory {
            self.curves.push(("exact", (&point).into()));
        }
        let decider = point.decider(statistic)?;
        self.simulate(|simulation, scheme| simulation.run(scheme, &decider))?;
        if !shows_theory || self.arguments.plot.is_none() || self.outcome.is_err() {
            return Ok(None);
        }
        if_it_fits(model.roc(&self.hypotheses))
    }

    fn characteristic(
        &mut self,
        limit: &Probability,
        levels: &[Probability],
    ) -> hypocode::Result<()> {
        let acceptances: hypocode::Result<Vec<Probability>> = if self.arguments.optimal.is_some() {
            let best = (self.optimal_model()?.decider_at(&self.hypotheses, limit))
                .map_err(support::advise("--scores or --type-i"))?;
            levels
                .iter()
                .map(|level| best.acceptance_under(level))
                .collect()
        } else {
            let (model, _) = self.statistic()?;
            let point = model.randomized_at(&self.hypotheses, limit)?;
            levels
                .iter()
                .map(|level| model.acceptance_under(&point, level))
                .collect()
        };
        let curve = Curve::operating_characteristic(levels, acceptances?)?;
        self.curves.push(("exact", curve));
        Ok(())
    }

    fn optimal_model(&self) -> hypocode::Result<OptimalModel> {
        let model = if self.arguments.both {
            OptimalModel::for_two_sensors(self.scheme.clone(), self.scheme.clone())?
        } else {
            OptimalModel::for_encoder(self.scheme.clone())?
        };
        Ok(model.resources(self.resources.clone()))
    }

    /// Returns the whole optimal ROC for the figure, if it was computed.
    fn optimum(&mut self, limit: &Probability) -> hypocode::Result<Option<Roc>> {
        let model = self.optimal_model()?;
        // Seeded counts and stored shards are those of the whole ROC's decider, where that fits.
        let wants_roc = self.arguments.trials.is_some() || self.arguments.plot.is_some();
        let test = if wants_roc {
            if_it_fits(model.test(&self.hypotheses))?
        } else {
            None
        };

        let (errors, decider): (_, Box<dyn Decider>) = match &test {
            Some(test) => {
                let point = test.roc().randomized_at(limit)?;
                (
                    point.errors().clone(),
                    Box::new(point.decider(test.clone())?),
                )
            }
            None => {
                let way_on = if self.arguments.both {
                    "the distance test, without --optimal"
                } else {
                    SIMULATE_INSTEAD
                };
                let decider =
                    (model.decider_at(&self.hypotheses, limit)).map_err(support::advise(way_on))?;
                (decider.errors().clone(), Box::new(decider))
            }
        };
        let decider: Box<dyn Decider> = if self.arguments.both {
            Box::new(TwoSensors::new(self.scheme.clone(), decider))
        } else {
            decider
        };
        let shows_theory = !self.arguments.no_theory;
        if shows_theory {
            self.curves.push(("exact", (&errors).into()));
        }
        self.simulate(|simulation, scheme| simulation.run(scheme, &decider))?;
        Ok(test.filter(|_| shows_theory).map(|test| test.roc().clone()))
    }

    fn calibrated_optimum(&mut self, limit: &Probability) -> hypocode::Result<()> {
        let ratio = LikelihoodRatio::new_with(&self.scheme, &self.hypotheses, &self.resources)?;
        let run = (self.arguments.trials.unwrap_or(0), self.arguments.seed);
        let limits = std::slice::from_ref(limit);
        let deciders = calibrated_deciders(&self.scheme, &ratio, self.simulation(), run, limits)?;
        self.simulate(|simulation, scheme| simulation.run(scheme, &deciders[0]))
    }

    fn simulation(&self) -> Simulation {
        Simulation::new(&self.hypotheses)
            .seed(self.arguments.seed)
            .resources(self.resources.clone())
    }

    fn simulate<K>(
        &mut self,
        run: impl Fn(&Simulation, &Scheme) -> hypocode::Result<Report<K>>,
    ) -> hypocode::Result<()>
    where
        Report<K>: Stored,
        Curve: for<'a> From<&'a Report<K>>,
    {
        let Some(trials) = self.arguments.trials else {
            return Ok(());
        };
        let report = run(
            &self
                .simulation()
                .trials(trials)
                .shard(self.arguments.shard.unwrap_or_default()),
            &self.scheme,
        )?;
        self.curves.push(("simulated", (&report).into()));
        let saved = (self.arguments.report.as_ref()).map_or(Ok(()), |path| save(path, &report));
        self.outcome = saved.and_then(|()| check_finished(&report));
        Ok(())
    }
}
