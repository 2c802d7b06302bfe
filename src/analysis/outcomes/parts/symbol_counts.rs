//! Types as outcomes: how often each symbol comes up in independent draws.
//!
//! Symbols with one likelihood ratio count as one. So the paper's model has n + 1 joint types, not
//! n³/6, and bits that have one law under both hypotheses have a single type.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::listed::ListedMasses;
use crate::analysis::counting::law::Law;
use crate::analysis::outcomes::{IMPOSSIBLE, Request};
use crate::error::Result;
use crate::limits::{Resources, Stage, check_fraction_bytes};
use crate::probability::{Denominator, JointHypotheses, JointLaw};
use crate::support::pair::Pair;

const TYPES_PER_REPORT: usize = 256;

/// Numbers the types in the colexicographic order of their sorted lists of symbols.
pub(crate) struct TypeNumbers {
    /// The merged symbol for each given one, or `None` if neither law allows it.
    merged: Vec<Option<usize>>,
    /// Entry \[j\]\[s\] is C(j + s, s), the number of types of s draws on the symbols up to j.
    type_counts: Vec<Vec<usize>>,
}

impl TypeNumbers {
    /// The number of the type that has each of these symbols so many times.
    pub(crate) fn of(&self, occurrences: &[(usize, usize)]) -> usize {
        let mut merged: Vec<(usize, usize)> = Vec::with_capacity(occurrences.len());
        for &(symbol, times) in occurrences.iter().filter(|&&(_, times)| times > 0) {
            let Some(symbol) = self.merged[symbol] else {
                return IMPOSSIBLE;
            };
            let place = merged.partition_point(|&(other, _)| other < symbol);
            merged.insert(place, (symbol, times));
        }
        let (mut number, mut draws) = (0, 0);
        for (symbol, times) in merged {
            number += self.type_counts[symbol][draws + times] - self.type_counts[symbol][draws];
            draws += times;
        }
        number
    }
}

/// The types of `draws` draws of a symbol, whose law under that of a pair of bits is `symbol_law`.
///
/// Where the types are numbered for other laws, the symbols that those rule out are left out. The
/// masses then add up to less than 1.
pub(crate) fn symbol_counts(
    symbol_law: &dyn Fn(&JointLaw) -> Result<Law>,
    draws: usize,
    request: Request<'_>,
) -> Result<(ListedMasses, TypeNumbers)> {
    let laws_under = |hypotheses: &JointHypotheses| -> Result<[Law; 2]> {
        let [null, alternative] = hypotheses.laws();
        Ok([symbol_law(null)?, symbol_law(alternative)?])
    };
    let (symbol_laws, resources) = (laws_under(request.hypotheses)?, request.resources);
    let merged = match request.numbered_for {
        Some(hypotheses) => merge(&laws_under(hypotheses)?, resources)?,
        None => merge(&symbol_laws, resources)?,
    };
    let symbol_count = merged.iter().flatten().max().map_or(0, |last| last + 1);
    let symbols = symbol_laws.each_ref().map_both(|law| {
        let labels = merged.iter().map(|symbol| symbol.unwrap_or(symbol_count));
        let mut masses = law.regrouped(labels, symbol_count + 1).masses;
        masses.pop();
        masses
    });
    let scales = symbol_laws
        .each_ref()
        .map_both(|law| law.denominator.value());
    let fraction_bytes = check_fraction_bytes(scales, draws)?;
    let factor = |symbol: usize| (draws + symbol) as f64 / symbol as f64;
    let type_count: f64 = (1..symbols[0].len()).map(factor).product();
    // A type takes one product of two big integers under each law.
    let limb_steps = type_count * (fraction_bytes / 16.0).powi(2);
    // The powers of the first symbol are kept too, under one law at a time.
    let power_bytes =
        symbols[0][0].bits().max(symbols[1][0].bits()) as f64 / 16.0 * (draws as f64).powi(2);
    let budget = resources.budget().holding(power_bytes);
    ListedMasses::check_size(type_count, fraction_bytes, limb_steps, budget)?;

    let mut type_counts = vec![vec![1; draws + 1]; symbols[0].len()];
    for symbol in 1..type_counts.len() {
        for draws in 1..=draws {
            type_counts[symbol][draws] =
                type_counts[symbol][draws - 1] + type_counts[symbol - 1][draws];
        }
    }
    let stage = resources.stage(
        "listing types",
        2 * type_counts[type_counts.len() - 1][draws] as u64,
    );
    let law = |truth: usize| -> Result<Law> {
        Ok(Law {
            masses: TypeMasses::list(&symbols[truth], draws, &stage)?,
            denominator: Denominator::from_powers(&[(scales[truth], draws)]),
        })
    };
    let numbers = TypeNumbers {
        merged,
        type_counts,
    };
    Ok((ListedMasses::new([law(0)?, law(1)?]), numbers))
}

/// Each symbol's merged symbol.
fn merge([null, alternative]: &[Law; 2], resources: &Resources) -> Result<Vec<Option<usize>>> {
    // Two fractions with denominators below 2^b differ within 2b bits, and dividing is quicker than a gcd.
    let key_bits = 2 * (null.denominator.value() + alternative.denominator.value()).bits();
    let mut by_ratio: HashMap<BigUint, usize> = HashMap::new();
    let mut merged = Vec::new();
    for (null, alternative) in null.masses.iter().zip(&alternative.masses) {
        resources.check_cancelled()?;
        let total = null + alternative;
        if total.is_zero() {
            merged.push(None);
            continue;
        }
        let unused = by_ratio.len();
        let symbol = *by_ratio.entry((null << key_bits) / total).or_insert(unused);
        merged.push(Some(symbol));
    }
    Ok(merged)
}

/// Lists the multinomial terms of one law.
struct TypeMasses<'a> {
    symbols: &'a [BigUint],
    powers_of_first: Vec<BigUint>,
    masses: Vec<BigUint>,
    stage: &'a Stage<'a>,
}

impl<'a> TypeMasses<'a> {
    fn list(symbols: &'a [BigUint], draws: usize, stage: &'a Stage<'a>) -> Result<Vec<BigUint>> {
        let next = |power: &BigUint| Some(power * &symbols[0]);
        let powers = std::iter::successors(Some(BigUint::one()), next);
        let mut list = Self {
            symbols,
            powers_of_first: powers.take(draws + 1).collect(),
            masses: Vec::new(),
            stage,
        };
        list.extend(symbols.len(), draws, &BigUint::one())?;
        stage.try_advance((list.masses.len() % TYPES_PER_REPORT) as u64)?;
        Ok(list.masses)
    }

    /// Adds each type of `draws` draws on the first `symbol_count` symbols, times `factor`.
    fn extend(&mut self, symbol_count: usize, draws: usize, factor: &BigUint) -> Result<()> {
        self.masses.push(factor * &self.powers_of_first[draws]);
        if self.masses.len().is_multiple_of(TYPES_PER_REPORT) {
            self.stage.advance(TYPES_PER_REPORT as u64);
        }
        self.stage.check_cancelled()?;
        if draws == 0 {
            return Ok(());
        }
        for largest in 1..symbol_count {
            let mut factor = factor.clone();
            for times in 1..=draws {
                factor = factor * &self.symbols[largest] * (draws - times + 1) / times;
                self.extend(largest, draws - times, &factor)?;
            }
        }
        Ok(())
    }
}
