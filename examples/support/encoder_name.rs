//! The ENCODER argument.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use hypocode::io::{read_table_encoder, read_table_encoder_as};
use hypocode::limits::MAX_TABLE_FILE_BYTES;
use hypocode::prelude::*;
use hypocode::scheme::{TableEncoder, WeightEncoder};
use tempfile::NamedTempFile;

use super::code_name::CodeName;
use super::scheme_arguments::two_numbers;

pub const HELP: &str = "ENCODER is truncate:L, parities:W,K, quantize:CODE, bin:CODE, quantize-bin:CODE+CODE, \
                        weight:N, vote:N,T (1 if the weight of N bits is above T), \
                        table:PATH,N,K (a table that reads N bits and sends K) or table:PATH";

/// A name that is well formed. The encoder may still not exist.
#[derive(Clone)]
pub enum EncoderName {
    Truncate(usize),
    Parities(usize, usize),
    Quantize(CodeName),
    Bin(CodeName),
    QuantizeBin(CodeName, CodeName),
    Weight(usize),
    Vote(usize, usize),
    Table(PathBuf),
    TableWithLengths(PathBuf, usize, usize),
}

impl FromStr for EncoderName {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (kind, rest) = text.split_once(':').ok_or(HELP)?;
        let number = |text: &str| text.trim().parse::<usize>().map_err(|_| HELP);
        let pair = |text: &str| two_numbers(text).map_err(|_| HELP);
        Ok(match kind.to_ascii_lowercase().as_str() {
            "truncate" => Self::Truncate(number(rest)?),
            "quantize" => Self::Quantize(rest.parse()?),
            "bin" => Self::Bin(rest.parse()?),
            "quantize-bin" => two_codes(rest).ok_or(HELP)?,
            "weight" => Self::Weight(number(rest)?),
            "vote" => pair(rest).map(|(len, threshold)| Self::Vote(len, threshold))?,
            "parities" => pair(rest).map(|(width, count)| Self::Parities(width, count))?,
            "table" => table_with_lengths(rest).unwrap_or(Self::Table(rest.into())),
            _ => return Err(HELP),
        })
    }
}

/// A path may hold a plus sign too, so this takes the first one that parts two codes.
fn two_codes(text: &str) -> Option<EncoderName> {
    text.match_indices('+').find_map(|(plus, _)| {
        let (quantizer, binning) = (text[..plus].parse().ok()?, text[plus + 1..].parse().ok()?);
        Some(EncoderName::QuantizeBin(quantizer, binning))
    })
}

/// A path may hold commas too, so the lengths are the last two parts, unless all of it names a file.
fn table_with_lengths(text: &str) -> Option<EncoderName> {
    let (rest, sent) = text
        .rsplit_once(',')
        .filter(|_| !Path::new(text).is_file())?;
    let (path, read) = rest.rsplit_once(',')?;
    let (read, sent) = (read.trim().parse().ok()?, sent.trim().parse().ok()?);
    Some(EncoderName::TableWithLengths(path.into(), read, sent))
}

impl EncoderName {
    pub fn build(&self) -> hypocode::Result<Arc<dyn Encoder>> {
        Ok(match self {
            Self::Truncate(len) => Arc::new(Scheme::truncation(*len)?),
            Self::Parities(width, count) => Arc::new(Scheme::parities(*width, *count)?),
            Self::Quantize(code) => Arc::new(Scheme::quantization(code.build()?)),
            Self::Bin(code) => Arc::new(Scheme::binning(code.build()?)),
            Self::QuantizeBin(quantizer, binning) => Arc::new(Scheme::quantize_binning(
                quantizer.build()?,
                binning.build()?,
            )?),
            Self::Weight(len) => Arc::new(WeightEncoder::new(*len)?),
            Self::Vote(len, threshold) => Arc::new(WeightEncoder::vote(*len, *threshold)?),
            Self::Table(path) => Arc::new(read_with_warnings(path)?),
            Self::TableWithLengths(path, read, sent) => {
                Arc::new(read_table_encoder_as(path, *read, *sent)?)
            }
        })
    }
}

/// Takes each number for a message, and warns if the file may mean something else.
fn read_with_warnings(path: &Path) -> hypocode::Result<TableEncoder> {
    let copy = copy_of_pipe(path).map_err(hypocode::Error::custom)?;
    let file = copy.as_ref().map_or(path, NamedTempFile::path);
    let warn = |doubt: String| {
        let way_out = format!("To state the lengths, write table:{},N,K", path.display());
        eprintln!("warning: {doubt}. {way_out}");
    };
    let doubt = match read_table_encoder(file) {
        Ok(table) if seems_to_count_from_one(&table) => {
            warn(format!(
                "the labels seem to count from 1, and are read as they are: {table}"
            ));
            return Ok(table);
        }
        Ok(table) => return Ok(table),
        Err(doubt) => doubt,
    };
    #[allow(deprecated)]
    match (hypocode::io::read_table(file), doubt) {
        (Ok(table), hypocode::Error::InvalidArgument { reason, .. }) => {
            warn(format!("the file is read as {table}, but {reason}"));
            Ok(table)
        }
        (_, error) => Err(error),
    }
}

/// A table may be read twice, which a pipe does not allow.
fn copy_of_pipe(path: &Path) -> io::Result<Option<NamedTempFile>> {
    if !path.exists() || path.is_file() || path.is_dir() {
        return Ok(None);
    }
    let mut copy = NamedTempFile::new()?;
    io::copy(
        &mut File::open(path)?.take(MAX_TABLE_FILE_BYTES as u64 + 1),
        &mut copy,
    )?;
    Ok(Some(copy))
}

/// Whether the labels are 1, 2, 3 and so on, or the largest alone takes another bit.
fn seems_to_count_from_one(table: &TableEncoder) -> bool {
    if table.entries().contains(&0) {
        return false;
    }
    let labels = BTreeSet::from_iter(table.entries().iter().copied());
    let largest = labels.last().copied().unwrap_or(0);
    largest > 1 && (largest.is_power_of_two() || largest == labels.len() as u64)
}
