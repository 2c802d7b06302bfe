//! Picks an instruction set at run time.
//!
//! Each kernel takes an [`InstructionSet`], so that tests can run it on every set that the CPU
//! has. Code under `dispatch!` must be `#[inline(always)]`, or it is compiled for the portable
//! set alone.

use std::ffi::OsStr;
use std::sync::LazyLock;

use fearless_simd::prelude::*;
#[cfg(target_arch = "x86_64")]
use fearless_simd::{Avx2, Avx512, Level};

/// The environment variable that caps the instruction set.
const CAP_VARIABLE: &str = "HYPOCODE_SIMD";

/// An instruction set that this CPU has.
///
/// Each one costs a copy of every kernel, so those between the baseline and AVX2 are left out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum InstructionSet {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl InstructionSet {
    /// The best set that the CPU has, under the cap in `HYPOCODE_SIMD`, which is read once.
    #[inline(never)]
    pub(crate) fn current() -> Self {
        static CURRENT: LazyLock<InstructionSet> =
            LazyLock::new(|| InstructionSet::best_under(std::env::var_os(CAP_VARIABLE).as_deref()));
        *CURRENT
    }

    /// The set that every CPU of the compilation target has.
    pub(crate) fn portable() -> Self {
        Self::Portable
    }

    /// Every set that this CPU can run, the portable one first.
    #[cfg(test)]
    pub(crate) fn every() -> Vec<Self> {
        let sets = [Some(Self::portable()), Self::avx2(), Self::avx512()];
        sets.into_iter().flatten().collect()
    }

    fn best_under(cap: Option<&OsStr>) -> Self {
        let best = match cap.and_then(OsStr::to_str) {
            Some("portable") => None,
            Some("avx2") => Self::avx2(),
            _ => Self::avx512().or_else(Self::avx2),
        };
        best.unwrap_or_else(Self::portable)
    }

    fn avx2() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        return Level::new().as_avx2().map(Self::Avx2);
        #[cfg(not(target_arch = "x86_64"))]
        None
    }

    fn avx512() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        return Level::new().as_avx512().map(Self::Avx512);
        #[cfg(not(target_arch = "x86_64"))]
        None
    }
}

/// For `dispatch!` alone.
#[cfg(target_arch = "x86_64")]
pub(crate) fn portable_token() -> impl Simd {
    Level::baseline().as_sse2().expect("x86-64 has SSE2")
}

/// Compiles `$kernel` once for each instruction set, and runs the one for `$instruction_set`.
#[cfg(target_arch = "x86_64")]
macro_rules! dispatch {
    ($instruction_set:expr, $simd:pat => $kernel:expr) => {{
        use $crate::gf2::simd::{InstructionSet, portable_token, run_kernel};
        match $instruction_set {
            InstructionSet::Portable => run_kernel(
                portable_token(),
                #[inline(always)]
                |$simd| $kernel,
            ),
            InstructionSet::Avx2(token) => run_kernel(
                token,
                #[inline(always)]
                |$simd| $kernel,
            ),
            InstructionSet::Avx512(token) => run_kernel(
                token,
                #[inline(always)]
                |$simd| $kernel,
            ),
        }
    }};
}

/// On other processors, the portable set is the best that the compilation target has.
#[cfg(not(target_arch = "x86_64"))]
macro_rules! dispatch {
    ($instruction_set:expr, $simd:pat => $kernel:expr) => {{
        let $crate::gf2::simd::InstructionSet::Portable = $instruction_set;
        fearless_simd::dispatch!(fearless_simd::Level::baseline(), $simd => $kernel)
    }};
}
pub(crate) use dispatch;

/// For `dispatch!` alone.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn run_kernel<S: Simd, R>(simd: S, kernel: impl FnOnce(S) -> R) -> R {
    simd.vectorize(
        #[inline(always)]
        || kernel(simd),
    )
}

/// Byte indices that make [`SimdBase::swizzle_dyn`] move byte i to byte i ^ `offset`.
#[inline(always)]
pub(crate) fn exchange_indices<S: Simd>(simd: S, offset: usize) -> S::u8s {
    const IN_ORDER: [u8; 64] = {
        let (mut indices, mut index) = ([0; 64], 0);
        while index < 64 {
            indices[index] = index as u8;
            index += 1;
        }
        indices
    };
    S::u8s::from_slice(simd, &IN_ORDER[..S::u8s::LEN]) ^ offset as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cap_lowers_the_instruction_set_and_other_values_are_ignored() {
        let name = |set: &InstructionSet| format!("{set:?}");
        let names: Vec<String> = InstructionSet::every().iter().map(name).collect();
        let best = names.len() - 1;
        let caps = [
            ("portable", 0),
            ("avx2", best.min(1)),
            ("avx512", best),
            ("AVX2", best),
            ("", best),
        ];
        for (cap, expected) in caps {
            let found = InstructionSet::best_under(Some(OsStr::new(cap)));
            assert_eq!(name(&found), names[expected], "{cap}");
        }
        assert_eq!(name(&InstructionSet::best_under(None)), names[best]);
    }
}
