//! Versioned JSON.
//!
//! Each stored type has a *record*: plain data that fixes the format, whatever the type becomes.
//! Records turn back into values through the constructors, so a file cannot skip a check.
//!
//! A record must load from formats that do not describe themselves. It therefore has no flattened
//! or untagged parts, and no field that is only sometimes written.

mod codes;
mod designs;
mod encoders;
mod envelope;
mod estimates;
mod fractions;
mod reports;

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::encoding::decode;
use super::file::{check_file_size, read_limited, write_atomically};
use crate::error::{Error, Result};
use crate::limits::MAX_JSON_BYTES;
use envelope::{open, open_text, seal};

/// What [`save`] and [`load`] take: codes, encoders, designs, ROCs and reports.
///
/// These types also implement serde's `Serialize` and `Deserialize`, so they can be fields of your
/// own types. That works in JSON, and also in formats that store no field names, such as postcard.
pub trait Stored: sealed::Sealed {}

mod sealed {
    use crate::error::Result;

    /// Only this crate can name it, and so call the methods below.
    #[derive(Debug)]
    pub struct Key;

    pub trait Sealed: Sized {
        fn to_text(&self, key: Key) -> Result<String>;
        fn from_text(text: &str, key: Key) -> Result<Self>;
    }
}

trait Record: Serialize + DeserializeOwned {
    type Value;

    fn of(value: &Self::Value) -> Result<Self>;

    fn restore(self) -> Result<Self::Value>;
}

impl<R: Record> Record for Vec<R> {
    type Value = Vec<R::Value>;

    fn of(values: &Self::Value) -> Result<Self> {
        values.iter().map(R::of).collect()
    }

    fn restore(self) -> Result<Self::Value> {
        self.into_iter().map(R::restore).collect()
    }
}

fn invalid(reason: impl std::fmt::Display) -> Error {
    Error::InvalidJson {
        reason: reason.to_string().chars().take(300).collect(),
    }
}

macro_rules! stored {
    ($($kind:literal: $value:ty => $record:ty,)*) => {$(
        impl Stored for $value {}

        impl sealed::Sealed for $value {
            fn to_text(&self, _: sealed::Key) -> Result<String> {
                serde_json::to_string_pretty(&seal::<$record>($kind, self)?).map_err(invalid)
            }

            fn from_text(text: &str, _: sealed::Key) -> Result<Self> {
                open_text::<$record>($kind, text)
            }
        }

        impl Serialize for $value {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                seal::<$record>($kind, self).map_err(serde::ser::Error::custom)?.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $value {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                open::<$record, D>($kind, deserializer)
            }
        }
    )*};
}

stored! {
    "code": crate::code::LinearCode => codes::CodeRecord,
    "scheme": crate::scheme::Scheme => codes::SchemeRecord,
    "table_encoder": crate::scheme::TableEncoder => encoders::TableRecord,
    "weight_encoder": crate::scheme::WeightEncoder => encoders::WeightRecord,
    "design": crate::design::Design => designs::DesignRecord,
    "block_design": crate::design::BlockDesign => designs::BlockDesignRecord,
    "roc": crate::analysis::Roc => fractions::RocRecord,
    "decider_report": crate::simulation::DeciderReport => reports::ReportRecord<crate::simulation::kind::Verdicts>,
    "roc_report": crate::simulation::RocReport => reports::ReportRecord<crate::simulation::kind::Thresholds>,
    "binning_report": crate::simulation::BinningReport => reports::ReportRecord<crate::simulation::kind::Codewords>,
    "importance_report": crate::simulation::ImportanceReport => estimates::ImportanceRecord,
    "estimated_roc": crate::simulation::EstimatedRoc => estimates::EstimatedRocRecord,
}

/// Writes a value to a file as JSON, with its fractions exact. Every later release will open it.
///
/// ```
/// use hypocode::io::{load, save};
/// use hypocode::prelude::*;
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("scheme.json");
/// let scheme = Scheme::quantization(LinearCode::golay(23)?);
/// save(&path, &scheme)?;
/// assert_eq!(load::<Scheme>(&path)?, scheme);
/// # Ok::<(), hypocode::Error>(())
/// ```
///
/// # Errors
/// Those of [`to_json`], and [`Error::Io`]. After any error, an existing file is unchanged.
pub fn save(path: impl AsRef<Path>, value: &impl Stored) -> Result<()> {
    write_atomically(path.as_ref(), to_json(value)?.as_bytes())
}

/// Reads what [`save`] wrote, in this release or an earlier one.
///
/// # Errors
/// Those of [`from_json`], and [`Error::Io`].
pub fn load<T: Stored>(path: impl AsRef<Path>) -> Result<T> {
    from_json(read_limited(path.as_ref(), MAX_JSON_BYTES)?)
}

/// The text that [`save`] writes.
///
/// # Errors
/// [`Error::LimitExceeded`] if it would be too large to load: see [`MAX_JSON_BYTES`] and
/// [`MAX_JSON_DIGITS`](crate::limits::MAX_JSON_DIGITS).
pub fn to_json(value: &impl Stored) -> Result<String> {
    let text = value.to_text(sealed::Key)? + "\n";
    check_file_size(text.len() as u64, MAX_JSON_BYTES)?;
    Ok(text)
}

/// Reads the text that [`to_json`] gave.
///
/// # Errors
/// [`Error::NewerVersion`] for a file from a later release, [`Error::InvalidJson`] for a damaged
/// one or one of another kind, [`Error::LimitExceeded`], and the errors of the value's constructors.
pub fn from_json<T: Stored>(text: impl AsRef<[u8]>) -> Result<T> {
    check_file_size(text.as_ref().len() as u64, MAX_JSON_BYTES)?;
    T::from_text(
        decode(text.as_ref()).trim_start_matches('\u{feff}'),
        sealed::Key,
    )
}
