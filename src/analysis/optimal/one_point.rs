//! One optimal point, without a table of every outcome's ratio.
//!
//! Sweeps over the outcomes narrow a window of ratios around the Type-I limit, until drawing lots
//! within the window costs next to nothing. A last sweep marks the outcomes below the window and in
//! it, and those two sets are counted exactly. The decider keeps the marks.

mod sweeps;
mod window;

use std::sync::Arc;

use super::ranking::{BatchStatistic, KeptRanks, Problem, Ranking};
use super::{OptimalDecider, OptimalModel};
use crate::analysis::Roc;
use crate::analysis::outcomes::{Locator, Marks, Masses, Outcomes, Ranks, Scale};
use crate::error::Result;
use crate::limits::Resources;
use crate::probability::Probability;
use sweeps::Sweeps;
use window::{Ratios, Window};

/// The share of the Type-II error that drawing lots may cost, judged in floats and then from the
/// exact masses. The first is smaller, so that rounding seldom asks for another round.
const ESTIMATED_TOLERANCE: f64 = 0.4 * OptimalModel::TOLERANCE;
const COUNTED_TOLERANCE: f64 = 0.5 * OptimalModel::TOLERANCE;

/// Each round leaves a doubt about the limit that is 10^13 times smaller, so few are ever needed.
const MAX_ROUNDS: usize = 8;

/// The outcomes whose masses underflow have a total mass below 10^−290. Misplacing them moves the
/// Type-II error by at most that over α, which is nothing if neither error has a logarithm below this.
const LEAST_ORDINARY_LOG: f64 = -300.0;

/// Whether the limit is so close to 0 or 1 that masses too small for a float can decide the point.
pub(super) fn is_extreme(type_i: &Probability) -> bool {
    type_i.ln().min(type_i.complement().ln()) < LEAST_ORDINARY_LOG
}

/// `None` if floats cannot settle the point, which then needs the whole curve.
pub(super) fn find(
    Outcomes { masses, locator }: Outcomes,
    type_i: &Probability,
    problem: Problem<'_>,
) -> Result<Option<OptimalDecider>> {
    let resources = problem.resources;
    let mut window = Window::everything(type_i);
    for _ in 0..MAX_ROUNDS {
        let (marked, marks) = narrow_and_mark(&*masses, window, resources)?;
        let sizes = masses.sizes();
        let laws = masses.count(
            Ranks::Marked {
                marks: &marks,
                start: 0,
            },
            &resources.holding(sizes.bytes + Marks::bytes(&sizes)),
        )?;
        let roc = Roc::from_laws(laws, Marks::REJECTED);
        let point = roc.randomized_at(type_i)?;

        // Rounding can put the limit just outside the window. The search then goes on from there.
        window = Window::of_rank(&marked, &roc, &point);
        let accepts_nothing = point.acceptance_at_threshold().is_zero();
        let is_settled =
            point.threshold() != Marks::REJECTED && window.is_settled(COUNTED_TOLERANCE);
        if !accepts_nothing && !is_settled {
            continue;
        }
        let is_tiny = !point.type_ii().is_zero() && point.type_ii().ln() < LEAST_ORDINARY_LOG;
        if is_tiny && sizes.scale() == Scale::Logarithmic {
            break;
        }
        let ranking = ranking(problem, (marked, marks), locator);
        return OptimalDecider::new(point, ranking).map(Some);
    }
    Ok(None)
}

fn narrow_and_mark(
    masses: &dyn Masses,
    mut window: Window,
    resources: &Resources,
) -> Result<(Ratios, Marks)> {
    let mut sweeps = Sweeps::new(masses, resources)?;
    // Each sweep narrows the window, and one that holds a single ratio is settled.
    loop {
        window = window.narrowed(&sweeps.histogram(&window)?);
        if window.is_settled(ESTIMATED_TOLERANCE) {
            return Ok((window.ratios(), sweeps.into_marks(window.ratios())?));
        }
    }
}

fn ranking(
    problem: Problem<'_>,
    (marked, marks): (Ratios, Marks),
    locator: Locator,
) -> Arc<Ranking> {
    // Stored reports hold this text, so it must never change.
    let Ratios { start, end } = marked;
    let describe = |subject| format!("marks {start:x}..{end:x} of the swept {subject}");
    let marks = Arc::new(marks);
    let ranks = KeptRanks::Marks(Arc::clone(&marks));
    let statistic = BatchStatistic {
        values: Arc::new(move |messages, y| {
            let outcomes = locator(messages, y)?.into_iter();
            Ok(outcomes.map(|outcome| marks.rank(outcome)).collect())
        }),
        max_value: Marks::REJECTED,
        identity: problem.subject().identity.map(describe),
        provenance: None,
    };
    Ranking::new(problem, Arc::new(statistic), ranks)
}

/// Users reach the sweeps only past two million outcomes. Here they run on problems that are small
/// enough to enumerate, at the limits where rounding is most likely to mislead them.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::outcomes::{Request, Sensors, Wanted};
    use crate::analysis::{ErrorModel, ExhaustiveDeciderModel};
    use crate::code::LinearCode;
    use crate::probability::JointHypotheses;
    use crate::scheme::{Encoder, Padded, Scheme, TableEncoder};

    fn check(encoder: Arc<dyn Encoder>, null: &str, alternative: &str) {
        let hypotheses = &JointHypotheses::new(null, alternative).unwrap();
        let roc = OptimalModel::for_encoder(encoder.clone())
            .unwrap()
            .joint_roc(hypotheses)
            .unwrap();
        let mut limits = ["0", "1e-400", "1e-20", "0.05", "1"]
            .map(|limit| Probability::new(limit).unwrap())
            .to_vec();
        let hair = Probability::new("1e-40").unwrap();
        for corner in roc.points().iter().step_by(roc.points().len().div_ceil(4)) {
            let ends = [
                Probability::zero(),
                corner.type_i().clone(),
                Probability::one(),
            ];
            limits.extend(ends.map(|end| hair.interpolate(corner.type_i(), &end)));
        }

        let (sensors, resources) = (
            Sensors::new(encoder.clone(), None).unwrap(),
            &Resources::new(),
        );
        for limit in limits {
            let request = Request {
                hypotheses,
                numbered_for: None,
                wanted: Wanted::Point { is_extreme: false },
                resources,
            };
            let problem = Problem {
                sensors: &sensors,
                hypotheses,
                resources,
            };
            let outcomes = sensors.outcomes(request).unwrap();
            let may_underflow = outcomes.masses.sizes().scale() == Scale::Logarithmic;
            if may_underflow && is_extreme(&limit) {
                continue;
            }
            let optimum = roc.randomized_at(&limit).unwrap();
            let Some(decider) = find(outcomes, &limit, problem).unwrap() else {
                assert!(may_underflow && optimum.type_ii().ln() < LEAST_ORDINARY_LOG);
                continue;
            };
            let enumerated = ExhaustiveDeciderModel::new(&encoder, &decider).unwrap();
            assert_eq!(
                decider.errors(),
                &enumerated.joint_errors(hypotheses).unwrap()
            );
            assert_eq!(decider.errors().type_i(), &limit);
            for law in ["0.1", "0.1:0.2:0.3:0.4", "0:0.5:0.5:0"] {
                assert_eq!(
                    decider.acceptance_under(law).unwrap(),
                    enumerated.acceptance_under(law).unwrap()
                );
            }
            let found = decider.type_ii();
            let is_optimal =
                found == optimum.type_ii() || (found.ln() - optimum.type_ii().ln()).abs() < 1e-6;
            assert!(is_optimal, "{found} against {optimum}");
        }
    }

    #[test]
    fn sweeps_find_the_optimum_and_count_what_they_marked() {
        let table = TableEncoder::from_fn(6, 2, |x| x * x / 7 % 3).unwrap();
        let scheme = Scheme::quantization(LinearCode::random(6, 2, 1).unwrap());
        check(
            Arc::new(Padded::new(table.clone(), 7).unwrap()),
            "0.2:0.03",
            "0.2:0.35",
        );
        check(Arc::new(table.clone()), "0.5:0:0.05:0.45", "0.5:0.2:0:0.3");
        check(Arc::new(table.clone()), "1e-20:1e-20", "0.5");
        check(Arc::new(table.clone()), "0.2:1e-80", "0.3:0.35");
        check(Arc::new(table), "0.2:0.35", "1e-80:1e-80");
        check(
            Arc::new(Padded::new(Scheme::truncation(3).unwrap(), 5).unwrap()),
            "0.2:0.03",
            "0.4:0.2:0.15:0.25",
        );
        check(Arc::new(scheme.clone()), "1e-200", "0.4");
        check(Arc::new(scheme.clone()), "1e-30", "0.4");
        check(Arc::new(scheme), "1", "0");
    }
}
