use serde::{Deserialize, Serialize};

use super::codes::SchemeRecord;
use super::fractions::{ErrorsRecord, Fraction};
use super::reports::Seed;
use super::{Record, invalid};
use crate::design::problem::Problem;
use crate::design::{Candidate, Design, SkipReason, Skipped};
use crate::error::Result;
use crate::probability::Hypotheses;
use crate::scheme::Encoder;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CandidateRecord {
    scheme: SchemeRecord,
    errors: ErrorsRecord,
}

impl Record for CandidateRecord {
    type Value = Candidate;

    fn of(candidate: &Candidate) -> Result<Self> {
        Ok(Self {
            scheme: SchemeRecord::of(candidate.scheme())?,
            errors: ErrorsRecord::of(candidate.errors())?,
        })
    }

    fn restore(self) -> Result<Candidate> {
        Ok(Candidate {
            scheme: self.scheme.restore()?,
            errors: self.errors.restore()?,
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "SkipReason", rename_all = "snake_case")]
enum ReasonRecord {
    Memory,
    Cost,
}

/// Each range is its first and last value.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SkippedRecord {
    subcode_redundancies: (usize, usize),
    source_lens: (usize, usize),
    #[serde(with = "ReasonRecord")]
    reason: SkipReason,
}

impl Record for SkippedRecord {
    type Value = Skipped;

    fn of(skipped: &Skipped) -> Result<Self> {
        Ok(Self {
            subcode_redundancies: skipped.subcode_redundancies().into_inner(),
            source_lens: skipped.source_lens().into_inner(),
            reason: skipped.reason(),
        })
    }

    fn restore(self) -> Result<Skipped> {
        let range = |(first, last)| {
            (first <= last)
                .then_some(first..=last)
                .ok_or_else(|| invalid("a range of skipped schemes is empty"))
        };
        Ok(Skipped {
            subcode_redundancies: range(self.subcode_redundancies)?,
            source_lens: range(self.source_lens)?,
            reason: self.reason,
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DesignRecord {
    p0: Fraction,
    p1: Fraction,
    type_i_limit: Fraction,
    best: CandidateRecord,
    runners_up: Vec<CandidateRecord>,
    truncation: CandidateRecord,
    uncompressed: CandidateRecord,
    skipped: Vec<SkippedRecord>,
    seed: Seed,
    evaluations_used: u64,
    was_cancelled: bool,
}

impl Record for DesignRecord {
    type Value = Design;

    fn of(design: &Design) -> Result<Self> {
        Ok(Self {
            p0: Fraction::of(design.hypotheses().p0())?,
            p1: Fraction::of(design.hypotheses().p1())?,
            type_i_limit: Fraction::of(&design.problem.type_i_limit)?,
            best: CandidateRecord::of(&design.best)?,
            runners_up: Record::of(&design.runners_up)?,
            truncation: CandidateRecord::of(design.truncation())?,
            uncompressed: CandidateRecord::of(design.uncompressed())?,
            skipped: Record::of(&design.skipped)?,
            seed: Seed::of(&design.seed())?,
            evaluations_used: design.evaluations_used(),
            was_cancelled: design.was_cancelled(),
        })
    }

    fn restore(self) -> Result<Design> {
        let hypotheses = Hypotheses::new(self.p0.restore()?, self.p1.restore()?)?;
        let design = Design {
            problem: Problem::new(&hypotheses, self.type_i_limit.restore()?)?,
            best: self.best.restore()?,
            runners_up: self.runners_up.restore()?,
            truncation: self.truncation.restore()?,
            uncompressed: self.uncompressed.restore()?,
            skipped: self.skipped.restore()?,
            seed: self.seed.restore()?,
            evaluations_used: self.evaluations_used,
            was_cancelled: self.was_cancelled,
        };
        check(&design).map(|()| design)
    }
}

/// What every search promises. The errors are not computed again, since that can take seconds.
fn check(design: &Design) -> Result<()> {
    let (truncation, uncompressed) = (design.truncation(), design.uncompressed());
    let found = || std::iter::once(&design.best).chain(design.runners_up());
    let is_within_budget = |candidate: &Candidate| {
        candidate.scheme().message_len() <= truncation.scheme().message_len()
            && candidate.scheme().source_len() <= uncompressed.scheme().source_len()
    };
    if !found().all(is_within_budget) {
        return Err(invalid(
            "a scheme sends or observes more bits than its yardsticks",
        ));
    }
    if found()
        .chain([truncation, uncompressed])
        .any(|candidate| *candidate.type_i() != design.problem.type_i_limit)
    {
        return Err(invalid("a Type-I error differs from the design's limit"));
    }
    let ranking = std::iter::once(uncompressed).chain(found());
    if !ranking.is_sorted_by_key(Candidate::type_ii) || design.type_ii() > truncation.type_ii() {
        return Err(invalid("its Type-II errors are out of order"));
    }
    Ok(())
}
