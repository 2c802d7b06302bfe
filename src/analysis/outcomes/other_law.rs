//! The law of what a receiver makes of its outcomes, under one law that it was not made for.

use num_bigint::BigUint;

use super::methods::cells::messages_on;
use super::{Marks, Outcomes, PIECE_LEN, Ranks, Request, Sensors, Wanted};
use crate::analysis::Law;
use crate::error::Result;
use crate::gf2::{BitMatrix, packed};
use crate::limits::Resources;
use crate::probability::{JointHypotheses, JointLaw};

/// A value for each row of a batch, from the message and y or y's message.
type Values<'a> = &'a dyn Fn(&BitMatrix, &BitMatrix) -> Result<Vec<usize>>;

const SIMULATE: &str = "estimate the chance under this law with `Simulation::acceptance_under`";

impl Sensors {
    /// The law of the marks that were set under `hypotheses`, whose method must cover `law` too.
    ///
    /// The outcomes keep their numbers. All that `hypotheses` rule out gets `impossible_rank`.
    pub(crate) fn law_of_marks(
        &self,
        (marks, impossible_rank): (&Marks, usize),
        hypotheses: &JointHypotheses,
        law: &JointLaw,
        resources: &Resources,
    ) -> Result<Law> {
        let masses = self.outcomes_under(law, hypotheses, resources)?.masses;
        let resources = &resources.holding(masses.sizes().bytes);
        let [mut law, _] = masses.count(Ranks::Marked { marks, start: 0 }, resources)?;
        let numbered: BigUint = law.masses.iter().sum();
        law.masses[impossible_rank] += law.denominator.value() - numbered;
        Ok(law)
    }

    /// The law of values below `count`, for a law outside the paper's model, by trying every pair of
    /// messages. The values must ignore the bits that only a side that loses nothing reveals.
    pub(crate) fn law_by_listing(
        &self,
        values: Values<'_>,
        count: usize,
        law: &JointLaw,
        resources: &Resources,
    ) -> Result<Law> {
        self.list_and_count(values, count, law, resources)
            .map_err(|error| error.with_advice(SIMULATE))
    }

    fn list_and_count(
        &self,
        values: Values<'_>,
        count: usize,
        law: &JointLaw,
        resources: &Resources,
    ) -> Result<Law> {
        // Under the paper's model those bits tell nothing, so this numbering leaves them out.
        let papers_model = &JointHypotheses::new("0", "1/2")?;
        let Outcomes { masses, locator } = self.outcomes_under(law, papers_model, resources)?;
        let sizes = masses.sizes();
        let bytes = sizes.bytes
            + (size_of::<u32>() * sizes.outcome_count()) as f64
            + count as f64 * (2.0 * sizes.fraction_bytes + 64.0);
        resources
            .budget()
            .check("the value of each outcome", bytes, SIMULATE)?;
        let resources = &resources.holding(bytes);

        let [x, y] = self.sides(papers_model)?;
        let positions = if x.bits.is_some() {
            &y.positions
        } else {
            &x.positions
        };
        let from_x = messages_on(&*x.encoder, positions, resources)?;
        let from_y = messages_on(&*y.encoder, positions, resources)?;
        let mut ranks = vec![0; sizes.outcome_count()];
        let stage = resources.stage("trying every outcome", from_x.row_count() as u64);
        let received_len = self.received_len();
        let piece_len = PIECE_LEN / packed::limb_count(received_len).max(1);
        for message in 0..from_x.row_count() {
            for start in (0..from_y.row_count()).step_by(piece_len) {
                let second = from_y
                    .row_range(start..from_y.row_count().min(start + piece_len))
                    .into_owned()
                    .join_padded_rows(1, received_len);
                let first = from_x.select_rows(std::iter::repeat_n(message, second.row_count()));
                let pairs = locator(&first, &second)?.into_iter();
                for (outcome, value) in pairs.zip(values(&first, &second)?) {
                    ranks[outcome] = value as u32;
                }
                resources.check_cancelled()?;
            }
            stage.try_advance(1)?;
        }
        let ranks = &ranks;
        let [law, _] = masses.count(Ranks::Listed { ranks, count }, resources)?;
        Ok(law)
    }

    fn outcomes_under(
        &self,
        law: &JointLaw,
        numbered_for: &JointHypotheses,
        resources: &Resources,
    ) -> Result<Outcomes> {
        self.outcomes(Request {
            hypotheses: &JointHypotheses::beside_noiseless(law),
            numbered_for: Some(numbered_for),
            wanted: Wanted::Point { is_extreme: false },
            resources,
        })
    }
}
