//! The named codes, cut or joined to any size.

use crate::code::LinearCode;
use crate::design::rng::SearchRng;
use crate::error::Result;

/// Building a lexicode takes a table over its cosets, which is quick up to this redundancy.
const MAX_LEXICODE_REDUNDANCY: usize = 16;

/// A code with the parity-check matrix [I | A], as the columns of A. Dropping one shortens it.
pub(super) type SystematicCode = Vec<u32>;

/// Entry r lists the codes of redundancy r: the families, then their extensions and puncturings.
pub(super) struct Catalog(Vec<Vec<SystematicCode>>);

impl Catalog {
    pub(super) fn new(max_redundancy: usize) -> Self {
        let mut codes = families(max_redundancy);
        // Puncturing lowers the redundancy by one.
        codes.retain(|code| code.redundancy() <= max_redundancy + 1);
        let relatives = codes
            .iter()
            .flat_map(|code| [code.extended(), code.punctured(&[0])]);
        codes.extend(relatives.filter_map(Result::ok).collect::<Vec<_>>());

        let mut lists = vec![Vec::new(); max_redundancy + 1];
        for code in codes {
            if let Some(list) = lists.get_mut(code.redundancy()) {
                let code_columns = systematic_columns(&code);
                if !list.contains(&code_columns) {
                    list.push(code_columns);
                }
            }
        }
        Self(lists)
    }

    pub(super) fn with_redundancy(&self, redundancy: usize) -> &[SystematicCode] {
        &self.0[redundancy]
    }

    /// A named code or a direct sum of several, shortened to at most `dimension`.
    pub(super) fn draw(
        &self,
        redundancy: usize,
        dimension: usize,
        rng: &mut SearchRng,
    ) -> SystematicCode {
        if redundancy < 2 || !rng.one_in(3) {
            let code = rng.pick(self.with_redundancy(redundancy));
            return code[..dimension.min(code.len())].to_vec();
        }
        let first = 1 + rng.below(redundancy - 1);
        let mut sum = self.draw(first, dimension * first / redundancy, rng);
        let second = self.draw(redundancy - first, dimension - sum.len(), rng);
        sum.extend(second.iter().map(|column| column << first));
        sum
    }
}

/// Thanks to the repetition codes, there is at least one code of each redundancy.
fn families(max_redundancy: usize) -> Vec<LinearCode> {
    let mut codes = vec![LinearCode::golay(23)];
    for length in [7_usize, 15, 31, 63, 127] {
        let dimensions = length.saturating_sub(max_redundancy + 1)..length;
        codes.extend(dimensions.map(|dimension| LinearCode::bch(length, dimension)));
    }
    codes.extend([7, 15, 31].map(LinearCode::simplex));
    codes.extend([17, 41, 47].map(LinearCode::quadratic_residue));
    for variables in 3..=6 {
        codes.extend((1..variables).map(|order| LinearCode::reed_muller(order, variables)));
    }
    for distance in 3..=8 {
        codes.extend(lexicodes(distance, max_redundancy).into_iter().map(Ok));
    }
    codes.extend((1..=max_redundancy + 1).map(LinearCode::repetition));
    // A family has no member of some of these sizes.
    codes.into_iter().flatten().collect()
}

/// The longest lexicode of each redundancy, up to length 32. The others are its shortenings.
fn lexicodes(distance: usize, max_redundancy: usize) -> Vec<LinearCode> {
    let mut codes: Vec<LinearCode> = (distance..=32)
        .map_while(|length| LinearCode::lexicode(length, distance).ok())
        .take_while(|code| code.redundancy() <= max_redundancy.min(MAX_LEXICODE_REDUNDANCY))
        .collect();
    codes.reverse();
    codes.dedup_by_key(|code| code.redundancy());
    codes
}

fn systematic_columns(code: &LinearCode) -> SystematicCode {
    let checks = code.parity_check().echelon(0..code.length());
    let columns = checks.basis.transpose();
    let free = checks.free_columns().into_iter();
    free.map(|position| columns.limbs()[position] as u32)
        .collect()
}
