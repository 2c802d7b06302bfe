//! Exact nearest-codeword search.

mod best;
mod information_sets;
mod plan;
mod scan;
mod short_code;
mod syndrome_table;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use bitvec::prelude::{BitSlice, BitVec};

use super::LinearCode;
use crate::error::{Result, check_len};
use crate::gf2::BitMatrix;
use crate::gf2::simd::InstructionSet;
use crate::limits::Resources;
use crate::support::parallel;
pub(super) use information_sets::InformationSets;
pub use plan::{SearchMethod, SearchOptions};
use scan::Scan;
use syndrome_table::SyndromeTable;
pub(crate) use syndrome_table::leader_table;

/// Finds the codeword nearest to any word, however far away it is.
///
/// Among nearest codewords it takes the one whose error pattern has the lexicographically first
/// list of positions. Every [`SearchMethod`] gives that same word. Tables are built on first use,
/// and clones share them.
///
/// ```
/// use hypocode::bitvec::prelude::*;
/// use hypocode::code::{LinearCode, NearestSearch, SearchMethod, SearchOptions};
///
/// let code = LinearCode::repetition(4)?;
/// let search = NearestSearch::new(&code, SearchOptions::new().method(SearchMethod::Scan))?;
/// // Both codewords are 2 away. The errors {0, 1} sort before {2, 3}.
/// assert_eq!(search.nearest_codeword(bits![0, 0, 1, 1])?, bits![1, 1, 1, 1]);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone)]
pub struct NearestSearch(Arc<Shared>);

struct Shared {
    generator: BitMatrix,
    parity_check: BitMatrix,
    method: SearchMethod,
    /// Built on one thread: a rayon task that waits here could be stolen by the builder itself.
    engine: OnceLock<Engine>,
    /// Held while the engine is built, which a cancelled simulation can give up.
    building: Mutex<()>,
}

enum Engine {
    /// Every word is a codeword, so no method has anything to find.
    FullCode,
    /// The only codeword is 0.
    ZeroCode,
    Table(SyndromeTable),
    Scan(Scan),
    InformationSets(InformationSets),
}

impl NearestSearch {
    /// Chooses the cheapest method that fits the budget, unless `options` names one.
    ///
    /// # Errors
    /// [`Error::SearchOutOfReach`](crate::Error::SearchOutOfReach) if no allowed method is
    /// practical, and [`Error::OverBudget`](crate::Error::OverBudget) if a table was asked for and
    /// does not fit.
    pub fn new(code: &LinearCode, options: SearchOptions) -> Result<Self> {
        Ok(Self(Arc::new(Shared {
            method: plan::choose(code, options)?,
            generator: code.generator().clone(),
            parity_check: code.parity_check().clone(),
            engine: OnceLock::new(),
            building: Mutex::new(()),
        })))
    }

    /// The method in use.
    pub fn method(&self) -> SearchMethod {
        self.0.method
    }

    /// The codeword nearest to `word`.
    ///
    /// # Errors
    /// [`Error::WrongLength`](crate::Error::WrongLength) unless `word` has the code's length.
    /// [`Error::SearchOutOfReach`](crate::Error::SearchOutOfReach) if information sets meet a word
    /// far costlier than was foreseen.
    pub fn nearest_codeword(&self, word: &BitSlice) -> Result<BitVec> {
        check_len("the word", self.0.generator.column_count(), word.len())?;
        let word = BitMatrix::from_word(word);
        Ok(self
            .leaders(InstructionSet::current(), &word)?
            .plus(&word)
            .word(0))
    }

    /// The leader of each word's coset: the word plus its nearest codeword.
    pub(crate) fn leaders(
        &self,
        instruction_set: InstructionSet,
        words: &BitMatrix,
    ) -> Result<BitMatrix> {
        match self.engine()? {
            Engine::FullCode => Ok(BitMatrix::blank(words.row_count(), words.column_count())),
            Engine::ZeroCode => Ok(words.clone()),
            Engine::Table(table) => Ok(table.leaders(words)),
            Engine::Scan(scan) => Ok(scan.leaders(instruction_set, words)),
            Engine::InformationSets(sets) => sets.leaders(instruction_set, words),
        }
    }

    /// Each word's distance from the code.
    pub(crate) fn distances(
        &self,
        instruction_set: InstructionSet,
        words: &BitMatrix,
    ) -> Result<Vec<usize>> {
        Ok(match self.engine()? {
            Engine::ZeroCode => words.row_weights(instruction_set),
            Engine::Scan(Scan {
                short_code: Some(short_code),
                ..
            }) => short_code.distances(instruction_set, words),
            _ => self
                .leaders(instruction_set, words)?
                .row_weights(instruction_set),
        })
    }

    fn engine(&self) -> Result<&Engine> {
        let _turn = self
            .0
            .engine
            .get()
            .is_none()
            .then(|| parallel::lock(&self.0.building));
        if let Some(engine) = self.0.engine.get() {
            return Ok(engine);
        }
        let engine = match self.0.method {
            _ if self.0.parity_check.row_count() == 0 => Engine::FullCode,
            _ if self.0.generator.row_count() == 0 => Engine::ZeroCode,
            SearchMethod::SyndromeTable => Engine::Table(SyndromeTable::new(
                &self.0.parity_check,
                &Resources::lent(),
            )?),
            SearchMethod::Scan => Engine::Scan(Scan::new(&self.0.generator)),
            SearchMethod::InformationSets => {
                Engine::InformationSets(InformationSets::new(&self.0.generator))
            }
        };
        Ok(self.0.engine.get_or_init(|| engine))
    }
}

impl fmt::Debug for NearestSearch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("NearestSearch")
            .field("method", &self.0.method)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gf2::{all_sums, packed};
    use crate::random::{Lanes, Purpose, generator};

    #[test]
    fn information_sets_agree_with_a_scan_where_their_lists_have_buckets() {
        let code = LinearCode::random(54, 21, 1).unwrap();
        let mut lanes = Lanes::seeded_by(&mut generator(1, Purpose::Trials, 0, 0));
        let words = lanes.uniform_words(InstructionSet::current(), 200, code.length());
        let [scanned, searched] =
            [SearchMethod::Scan, SearchMethod::InformationSets].map(|method| {
                let search =
                    NearestSearch::new(&code, SearchOptions::new().method(method)).unwrap();
                search.leaders(InstructionSet::current(), &words).unwrap()
            });
        assert_eq!(scanned, searched);
    }

    #[test]
    fn every_instruction_set_finds_the_first_of_the_nearest_words() {
        let shapes = [
            (5, 0),
            (7, 1),
            (31, 5),
            (32, 10),
            (33, 3),
            (40, 14),
            (64, 9),
            (70, 12),
            (130, 4),
            (600, 7),
        ];
        for (length, dimension) in shapes {
            let code = LinearCode::random(length, dimension, 1).unwrap();
            let codewords = all_sums(code.generator());
            let mut lanes = Lanes::seeded_by(&mut generator(1, Purpose::Trials, 0, 0));
            let mut words = lanes.uniform_words(InstructionSet::portable(), 300, length);
            // A codeword, and the word farthest from 0.
            words.push_row(codewords.packed_row(codewords.row_count() - 1));
            words.push_row(BitMatrix::tabulate(1, length, |_, _| true).limbs());

            let (mut leaders, mut weights) = (BitMatrix::blank(0, length), Vec::new());
            for word in words.packed_rows() {
                let error = |codeword: &[u64]| -> Vec<u64> {
                    word.iter().zip(codeword).map(|(a, b)| a ^ b).collect()
                };
                let weight = |error: &Vec<u64>| {
                    error
                        .iter()
                        .map(|limb| limb.count_ones() as usize)
                        .sum::<usize>()
                };
                let errors: Vec<_> = codewords.packed_rows().map(error).collect();
                let least = errors.iter().map(weight).min().unwrap();
                let lightest = errors.iter().filter(|error| weight(error) == least);
                leaders.push_row(
                    lightest
                        .min_by_key(|error| packed::ones(error).collect::<Vec<_>>())
                        .unwrap(),
                );
                weights.push(least);
            }
            for method in [SearchMethod::Scan, SearchMethod::InformationSets] {
                let search =
                    NearestSearch::new(&code, SearchOptions::new().method(method)).unwrap();
                for instruction_set in InstructionSet::every() {
                    assert_eq!(search.leaders(instruction_set, &words).unwrap(), leaders);
                    assert_eq!(search.distances(instruction_set, &words).unwrap(), weights);
                }
            }
        }
    }
}
