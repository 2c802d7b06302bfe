use serde::{Deserialize, Serialize};

use super::codes::SchemeRecord;
use super::fractions::{ErrorsRecord, Fraction};
use super::reports::Seed;
use super::{Record, invalid};
use crate::design::problem::Problem;
use crate::design::{BlockDesign, Candidate, Design, SkipReason, Skipped};
use crate::error::Result;
use crate::limits::{MAX_SOURCE_LEN, Resources};
use crate::probability::Hypotheses;
use crate::scheme::{Encoder, Scheme};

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
        Ok(Skipped::new(
            range(self.subcode_redundancies)?,
            range(self.source_lens)?,
            self.reason,
        ))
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

/// The errors of parities and of truncation are left out. They are quick to find again, while
/// their fractions can have a million digits.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct BlockDesignRecord {
    p0: Fraction,
    p1: Fraction,
    type_i_limit: Fraction,
    max_message_len: usize,
    max_source_len: usize,
    /// The schemes that beat the parities, the best first.
    found: Vec<CandidateRecord>,
    /// For the decider of the first of them, if it has several blocks.
    score_levels: Option<usize>,
    parities: ParitiesRecord,
    skipped_repeated_blocks: Vec<SkippedRecord>,
    skipped: Vec<SkippedRecord>,
    seed: Seed,
    evaluations_used: u64,
    was_cancelled: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ParitiesRecord {
    width: usize,
    count: usize,
    source_len: usize,
}

impl Record for BlockDesignRecord {
    type Value = BlockDesign;

    fn of(design: &BlockDesign) -> Result<Self> {
        let (repeated, whole) = design
            .skipped
            .iter()
            .cloned()
            .partition(Skipped::is_repeated);
        let parities = design.parities().scheme();
        Ok(Self {
            p0: Fraction::of(design.hypotheses().p0())?,
            p1: Fraction::of(design.hypotheses().p1())?,
            type_i_limit: Fraction::of(&design.problem.type_i_limit)?,
            max_message_len: design.truncation().scheme().message_len(),
            max_source_len: design.max_source_len,
            found: Record::of(&design.found)?,
            score_levels: design.score_levels,
            parities: ParitiesRecord {
                width: parities.quantizer().length(),
                count: parities.block_count(),
                source_len: parities.source_len(),
            },
            skipped_repeated_blocks: Record::of(&repeated)?,
            skipped: Record::of(&whole)?,
            seed: Seed::of(&design.seed())?,
            evaluations_used: design.evaluations_used(),
            was_cancelled: design.was_cancelled(),
        })
    }

    fn restore(self) -> Result<BlockDesign> {
        if self.max_message_len > self.max_source_len || self.max_source_len > MAX_SOURCE_LEN {
            return Err(invalid("no search has its numbers of bits"));
        }
        let hypotheses = Hypotheses::new(self.p0.restore()?, self.p1.restore()?)?;
        let problem = Problem::new(&hypotheses, self.type_i_limit.restore()?)?;
        let ParitiesRecord {
            width,
            count,
            source_len,
        } = self.parities;
        let parities = Scheme::parities(width, count)?.with_source_len(source_len)?;
        let repeated = self
            .skipped_repeated_blocks
            .restore()?
            .into_iter()
            .map(Skipped::repeated);
        let design = BlockDesign {
            max_source_len: self.max_source_len,
            found: self.found.restore()?,
            score_levels: self.score_levels,
            parities: problem.verify_parities(parities, &Resources::new())?,
            truncation: problem.truncation(self.max_message_len, &Resources::new())?,
            problem,
            skipped: repeated.chain(self.skipped.restore()?).collect(),
            seed: self.seed.restore()?,
            evaluations_used: self.evaluations_used,
            was_cancelled: self.was_cancelled,
            receiver: Default::default(),
        };
        check_blocks(&design).map(|()| design)
    }
}

/// What every search over blocks promises.
fn check_blocks(design: &BlockDesign) -> Result<()> {
    let ranking = || design.found.iter().chain([design.parities()]);
    let is_within_budget = |candidate: &Candidate| {
        candidate.scheme().message_len() <= design.truncation().scheme().message_len()
            && candidate.scheme().compared_len() <= design.max_source_len
    };
    if !ranking().all(is_within_budget) {
        return Err(invalid("a scheme sends or observes more bits than allowed"));
    }
    if ranking().any(|candidate| *candidate.type_i() != design.problem.type_i_limit) {
        return Err(invalid("a Type-I error differs from the design's limit"));
    }
    if !ranking().is_sorted_by_key(Candidate::type_ii) {
        return Err(invalid("its Type-II errors are out of order"));
    }
    let needs_scores = !design.found.is_empty() && design.scheme().block_count() > 1;
    if needs_scores != design.score_levels.is_some() {
        return Err(invalid(
            "only repeated blocks have score levels, and they must",
        ));
    }
    Ok(())
}
