//! The first columns of a table, which say what each row belongs to.

use std::collections::{HashMap, HashSet};

use super::Column;
use super::heading::heading;
use crate::io::curve::{Curve, Layout, NOISE_LEVEL, Value};
use crate::probability::format_float;
use crate::support::sorting::sort_by;

/// What the rows of one curve belong to: thresholds, noise levels or the values of a parameter.
pub(super) struct Key {
    name: String,
    values: Vec<KeyValue>,
}

struct KeyValue {
    number: f64,
    text: String,
    /// How often the curve had this value before. Each time gets a row of its own.
    repeats: usize,
}

impl KeyValue {
    fn identity(&self) -> (&str, usize) {
        (&self.text, self.repeats)
    }
}

impl Key {
    pub(super) fn of(curve: &Curve, has_fractions: bool) -> Option<Self> {
        let decimal = |number: f64| (number, format_float(number, None));
        match &curve.layout {
            Layout::Single | Layout::Pairs => None,
            Layout::List => {
                let levels = curve.noise_levels()?.into_iter();
                let values = levels.map(|level| (level.to_f64(), level.text(has_fractions)));
                Some(Self::new(NOISE_LEVEL, values.collect()))
            }
            Layout::ByThreshold => {
                let thresholds = (0..curve.rows.len()).map(|threshold| decimal(threshold as f64));
                Some(Self::new("threshold", thresholds.collect()))
            }
            Layout::Sweep { parameter, values } => {
                let values = values.iter().copied().map(decimal);
                Some(Self::new(parameter, values.collect()))
            }
        }
    }

    fn new(name: &str, numbers_and_texts: Vec<(f64, String)>) -> Self {
        let (mut values, mut counts) = (Vec::new(), HashMap::new());
        for (number, text) in numbers_and_texts {
            let count = counts.entry(text.clone()).or_insert(0);
            let repeats = *count;
            *count += 1;
            values.push(KeyValue {
                number,
                text,
                repeats,
            });
        }
        let name = heading(name, "");
        Self { name, values }
    }

    fn rises_somewhere(&self) -> bool {
        self.values
            .windows(2)
            .any(|pair| pair[0].number < pair[1].number)
    }
}

/// A column that the curves with keys of one name share.
pub(super) struct SharedKey<'a> {
    name: &'a str,
    values: Vec<&'a KeyValue>,
}

impl<'a> SharedKey<'a> {
    /// One for each name, in the order in which they came.
    pub(super) fn all(keys: &[&'a Key]) -> Vec<Self> {
        let mut shared: Vec<Self> = Vec::new();
        for key in keys {
            if shared.iter().all(|other| other.name != key.name) {
                let namesakes = keys.iter().filter(|other| other.name == key.name);
                shared.push(Self::merged(&key.name, namesakes.copied().collect()));
            }
        }
        shared
    }

    /// Keys with the same values keep the order of the first. Otherwise the rows rise, unless every
    /// key falls.
    fn merged(name: &'a str, mut keys: Vec<&'a Key>) -> Self {
        keys.retain(|key| !key.values.is_empty());
        let (mut values, mut seen) = (Vec::new(), HashSet::new());
        for key in &keys {
            for value in &key.values {
                if seen.insert(value.identity()) {
                    values.push(value);
                }
            }
        }
        if keys.iter().any(|key| key.values.len() != values.len()) {
            let falls = keys.iter().any(|key| key.values.len() > 1)
                && !keys.iter().any(|key| key.rises_somewhere());
            sort_by(&mut values, |left, right| match falls {
                true => right.number.total_cmp(&left.number),
                false => left.number.total_cmp(&right.number),
            });
        }
        Self { name, values }
    }

    /// The row of the table for each value of `key`, if this is its column.
    pub(super) fn rows_of(&self, key: &Key) -> Option<Vec<usize>> {
        let identities = self.values.iter().map(|value| value.identity());
        (self.name == key.name).then(|| {
            let rows: HashMap<_, usize> = identities.zip(0..).collect();
            key.values
                .iter()
                .map(|value| rows[&value.identity()])
                .collect()
        })
    }

    pub(super) fn column(&self) -> Column {
        let mut column = Column::new(self.name.to_owned());
        column.cells = self.values.iter().map(|value| value.text.clone()).collect();
        column
    }
}
