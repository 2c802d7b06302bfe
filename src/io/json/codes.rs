use serde::{Deserialize, Serialize};

use super::{Record, invalid};
use crate::code::LinearCode;
use crate::error::{Result, check_len};
use crate::gf2::BitMatrix;
use crate::scheme::{Encoder, Scheme, SchemeKind};

/// Both matrices are kept, because their rows decide what a scheme sends.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CodeRecord {
    length: usize,
    generator: Vec<String>,
    parity_check: Vec<String>,
}

impl Record for CodeRecord {
    type Value = LinearCode;

    fn of(code: &LinearCode) -> Result<Self> {
        Ok(Self {
            length: code.length(),
            generator: code.generator().to_row_strings(),
            parity_check: code.parity_check().to_row_strings(),
        })
    }

    fn restore(self) -> Result<LinearCode> {
        let matrix = |rows: Vec<String>| {
            let matrix = if rows.is_empty() {
                BitMatrix::zeros(0, self.length)
            } else {
                BitMatrix::from_row_strings(rows)
            }?;
            check_len(
                "a row of the stored code",
                self.length,
                matrix.column_count(),
            )
            .map(|()| matrix)
        };
        let (generator, checks) = (matrix(self.generator)?, matrix(self.parity_check)?);
        let (generated, checked) = (
            LinearCode::from_generator(&generator)?,
            LinearCode::from_parity_check(&checks)?,
        );
        if checked.redundancy() < checks.row_count() || !generated.has_same_codewords(&checked) {
            return Err(invalid(
                "its parity checks are not a basis of the generator's dual",
            ));
        }
        Ok(LinearCode::from_matrices(generator, checks))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SchemeRecord {
    block: Block,
    block_len: usize,
    block_count: usize,
}

/// The arguments of the scheme's constructor.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
enum Block {
    Truncation {
        message_len: usize,
    },
    Quantization {
        quantizer: CodeRecord,
    },
    Binning {
        binning_code: CodeRecord,
    },
    QuantizeBinning {
        quantizer: CodeRecord,
        binning_code: CodeRecord,
    },
    /// Any of the above, where unread bits follow the last of several blocks.
    OnLongerWord {
        source_len: usize,
        truncation: Option<usize>,
        quantizer: Option<CodeRecord>,
        binning_code: Option<CodeRecord>,
    },
}

impl Record for SchemeRecord {
    type Value = Scheme;

    fn of(scheme: &Scheme) -> Result<Self> {
        let (quantizer, binning_code) = (
            || CodeRecord::of(scheme.quantizer()),
            || CodeRecord::of(scheme.binning_code()),
        );
        let (kind, source_len) = (scheme.kind(), scheme.source_len());
        let block = match kind {
            _ if source_len > scheme.block_len() * scheme.block_count() => {
                let is_either = |other| kind == other || kind == SchemeKind::QuantizeBinning;
                Block::OnLongerWord {
                    source_len,
                    truncation: (kind == SchemeKind::Truncation)
                        .then(|| scheme.quantizer().length()),
                    quantizer: is_either(SchemeKind::Quantization)
                        .then(quantizer)
                        .transpose()?,
                    binning_code: is_either(SchemeKind::Binning)
                        .then(binning_code)
                        .transpose()?,
                }
            }
            SchemeKind::Truncation => Block::Truncation {
                message_len: scheme.quantizer().length(),
            },
            SchemeKind::Quantization => Block::Quantization {
                quantizer: quantizer()?,
            },
            SchemeKind::Binning => Block::Binning {
                binning_code: binning_code()?,
            },
            SchemeKind::QuantizeBinning => Block::QuantizeBinning {
                quantizer: quantizer()?,
                binning_code: binning_code()?,
            },
        };
        Ok(Self {
            block,
            block_len: scheme.block_len(),
            block_count: scheme.block_count(),
        })
    }

    fn restore(self) -> Result<Scheme> {
        let (source_len, parts) = match self.block {
            Block::Truncation { message_len } => (None, (Some(message_len), None, None)),
            Block::Quantization { quantizer } => (None, (None, Some(quantizer), None)),
            Block::Binning { binning_code } => (None, (None, None, Some(binning_code))),
            Block::QuantizeBinning {
                quantizer,
                binning_code,
            } => (None, (None, Some(quantizer), Some(binning_code))),
            Block::OnLongerWord {
                source_len,
                truncation,
                quantizer,
                binning_code,
            } => (Some(source_len), (truncation, quantizer, binning_code)),
        };
        let block = match parts {
            (Some(message_len), None, None) => Scheme::truncation(message_len)?,
            (None, Some(quantizer), None) => Scheme::quantization(quantizer.restore()?),
            (None, None, Some(binning_code)) => Scheme::binning(binning_code.restore()?),
            (None, Some(quantizer), Some(binning_code)) => {
                Scheme::quantize_binning(quantizer.restore()?, binning_code.restore()?)?
            }
            _ => return Err(invalid("a block must have either a truncation or codes")),
        };
        let scheme = block
            .with_block_len(self.block_len)?
            .repeated(self.block_count)?;
        match source_len {
            Some(source_len) => scheme.with_source_len(source_len),
            None => Ok(scheme),
        }
    }
}
