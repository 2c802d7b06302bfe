//! What the name of a file promises, so that no table or figure is written under a false one.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Csv,
    Svg,
    Tex,
    Pdf,
    PostScript,
    Png,
    OtherPicture,
    OtherData,
}

impl Format {
    /// An unknown ending promises nothing: the path may be a stream, or a name such as `roc_0.05`.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let ending = path.extension()?.to_str()?.to_ascii_lowercase();
        Some(match ending.as_str() {
            "csv" => Self::Csv,
            "svg" => Self::Svg,
            "tex" | "tikz" | "pgf" => Self::Tex,
            "pdf" => Self::Pdf,
            "eps" | "ps" => Self::PostScript,
            "png" => Self::Png,
            "jpg" | "jpeg" | "gif" | "bmp" | "tif" | "tiff" | "webp" | "avif" | "emf" | "wmf"
            | "svgz" | "fig" => Self::OtherPicture,
            "xlsx" | "xls" | "ods" | "parquet" | "feather" | "json" | "npy" | "npz" | "mat"
            | "h5" | "docx" | "pptx" | "gz" | "zip" => Self::OtherData,
            _ => return None,
        })
    }
}
