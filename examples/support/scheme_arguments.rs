//! The SCHEME arguments.

use clap::ArgGroup;
use hypocode::code::SearchOptions;
use hypocode::prelude::*;

use super::code_name::CodeName;

#[derive(clap::Args)]
#[command(group(ArgGroup::new("scheme").required(true).multiple(true)))]
pub struct SchemeArguments {
    /// Send the first L bits
    #[arg(long, value_name = "L", group = "scheme", conflicts_with_all = ["quantizer", "binning"])]
    truncate: Option<usize>,
    /// Send K parities of W bits each
    #[arg(long, value_name = "W,K", group = "scheme", value_parser = two_numbers, conflicts_with_all = ["truncate", "quantizer", "binning"])]
    parities: Option<(usize, usize)>,
    /// Quantize with this code
    #[arg(long, value_name = "CODE", group = "scheme")]
    quantizer: Option<CodeName>,
    /// Send the syndrome under this code
    #[arg(long, value_name = "CODE", group = "scheme")]
    binning: Option<CodeName>,
    /// Repeat the scheme on L blocks, and sum the distances
    #[arg(long, value_name = "L", default_value_t = 1)]
    blocks: usize,
}

impl SchemeArguments {
    /// The options, where they are given, choose the sensor's search and the receiver's.
    pub fn build(
        &self,
        [sensor, receiver]: [Option<SearchOptions>; 2],
    ) -> hypocode::Result<Scheme> {
        let mut scheme = match (self.parities, &self.quantizer, &self.binning) {
            (Some((width, count)), ..) => Scheme::parities(width, count)?,
            (None, Some(quantizer), Some(binning)) => {
                Scheme::quantize_binning(quantizer.build()?, binning.build()?)?
            }
            (None, Some(quantizer), None) => Scheme::quantization(quantizer.build()?),
            (None, None, Some(binning)) => Scheme::binning(binning.build()?),
            (None, None, None) => Scheme::truncation(self.truncate.unwrap_or(0))?,
        };
        if let Some(options) = sensor {
            scheme = scheme.with_quantizer_search(options)?;
        }
        if let Some(options) = receiver {
            scheme = scheme.with_receiver_search(options)?;
        }
        scheme.repeated(self.blocks)
    }
}

pub fn two_numbers(text: &str) -> Result<(usize, usize), &'static str> {
    let number = |text: &str| text.trim().parse().ok();
    text.split_once(',')
        .and_then(|(width, count)| number(width).zip(number(count)))
        .ok_or("give the width and the number of parities, such as 8,128")
}
