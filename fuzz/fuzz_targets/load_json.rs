//! Any bytes give a value or an error, and a value that loads comes back from its own JSON.

#![no_main]

use std::fmt::{Debug, Display};

use hypocode::analysis::Roc;
use hypocode::design::{BlockDesign, Design};
use hypocode::io::{Stored, from_json, to_json};
use hypocode::prelude::*;
use hypocode::simulation::{
    BinningReport, DeciderReport, EstimatedRoc, ImportanceReport, RocReport,
};

fn check<T: Stored + PartialEq + Debug + Display>(bytes: &[u8]) {
    if let Ok(value) = from_json::<T>(bytes) {
        assert!(!value.to_string().is_empty());
        assert_eq!(from_json::<T>(to_json(&value).unwrap()).unwrap(), value);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check::<LinearCode>(bytes);
    check::<Scheme>(bytes);
    check::<Design>(bytes);
    check::<BlockDesign>(bytes);
    check::<Roc>(bytes);
    check::<DeciderReport>(bytes);
    check::<RocReport>(bytes);
    check::<BinningReport>(bytes);
    check::<ImportanceReport>(bytes);
    check::<EstimatedRoc>(bytes);
});
