//! Chooses a search method by its cost.

use super::information_sets::Schedule;
use super::syndrome_table;
use crate::code::LinearCode;
use crate::error::{ByteSize, Error, Result};
use crate::limits::{MAX_SEARCH_WORK_EXPONENT, MemoryBudget, two_to};

/// A table's cost is spread over this many searches, the size of a modest simulation.
const EXPECTED_SEARCHES: f64 = 1e6;

/// Rough costs in nanoseconds. They decide only the speed, never a result.
const COMPARISON_COST: f64 = 0.12;
const TABLE_UPDATE_COST: f64 = 1.5;
const CACHED_LOOKUP_COST: f64 = 3.0;
const UNCACHED_LOOKUP_COST: f64 = 20.0;
const INFORMATION_SET_COST: f64 = 100.0;
const CACHE_BYTES: f64 = 1_048_576.0;

/// A way to find the nearest codeword. All give the same word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SearchMethod {
    /// Looks up the leader of the word's coset. Best when there are few parity checks.
    SyndromeTable,
    /// Compares the word with every codeword. Best when the dimension is small.
    Scan,
    /// Tries error patterns on disjoint information sets, lightest first, until no untried
    /// codeword can be as near. For when neither of the others fits.
    InformationSets,
}

/// How a [`NearestSearch`](super::NearestSearch) picks its method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SearchOptions {
    method: Option<SearchMethod>,
    budget: MemoryBudget,
}

impl SearchOptions {
    /// The cheapest method within the default budget.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this method whatever the others would cost.
    #[must_use]
    pub fn method(self, method: SearchMethod) -> Self {
        Self {
            method: Some(method),
            ..self
        }
    }

    /// Sets the most memory for a syndrome table. The other methods take a few MiB at most.
    #[must_use]
    pub fn memory_budget(self, budget: MemoryBudget) -> Self {
        Self { budget, ..self }
    }
}

pub(super) fn choose(code: &LinearCode, options: SearchOptions) -> Result<SearchMethod> {
    let limbs = code.generator().stride() as f64;
    let table_bytes = syndrome_table::bytes(code);
    if options.method == Some(SearchMethod::SyndromeTable) {
        options.budget.check(
            "the syndrome table",
            table_bytes,
            "let the library choose the method",
        )?;
    }
    let lookup = if table_bytes <= CACHE_BYTES {
        CACHED_LOOKUP_COST
    } else {
        UNCACHED_LOOKUP_COST
    };
    let build = table_bytes / 8.0 * (code.dimension() + 1) as f64 * TABLE_UPDATE_COST;
    let table_cost = options
        .budget
        .allows(table_bytes)
        .then_some(lookup * limbs + build / EXPECTED_SEARCHES);

    let scanned = two_to(code.dimension()) * limbs;
    let tried = Schedule::typical_candidates(code) * limbs;
    let cost =
        |work: f64| (work <= two_to(MAX_SEARCH_WORK_EXPONENT)).then_some(work * COMPARISON_COST);
    let costs = [
        (SearchMethod::SyndromeTable, table_cost),
        (SearchMethod::Scan, cost(scanned)),
        (
            SearchMethod::InformationSets,
            cost(tried).map(|cost| 1.5 * cost + INFORMATION_SET_COST),
        ),
    ];
    let allowed = costs
        .into_iter()
        .filter(|&(method, _)| options.method.is_none_or(|chosen| chosen == method));
    let practical = allowed.filter_map(|(method, cost)| Some((method, cost?)));
    let cheapest = practical.min_by(|left, right| left.1.total_cmp(&right.1));
    cheapest
        .map(|(method, _)| method)
        .ok_or_else(|| Error::SearchOutOfReach {
            length: code.length(),
            dimension: code.dimension(),
            reason: format!(
                "{}a syndrome table needs {} against a budget of {}, a scan visits 2^{} \
                 codewords, and information sets about 2^{:.0} for each word",
                options.method.map_or(String::new(), |method| format!(
                    "only {method:?} was allowed, and "
                )),
                ByteSize(table_bytes),
                options.budget,
                code.dimension(),
                tried.log2().min(code.dimension() as f64),
            ),
        })
}
