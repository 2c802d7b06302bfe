use super::*;
use crate::design::columns::Column;
use crate::design::rng::SearchRng;
use crate::limits::Resources;
use crate::probability::Hypotheses;

/// p0, p1 and the Type-I limit.
const PROBLEMS: [[&str; 3]; 12] = [
    ["0.01", "0.35", "0.05"],
    ["0.03", "1/2", "0.01"],
    ["0", "0.35", "0"],
    ["0", "0.2", "0.3"],
    ["0.3", "1", "1e-4"],
    ["0.2", "0.8", "0.1"],
    ["0.6", "0.9", "0.5"],
    ["0.1", "0.3", "0"],
    ["0.1", "0.3", "0.9999"],
    ["1e-5", "0.35", "1e-12"],
    ["1e-6", "1e-3", "1e-6"],
    ["1e-30", "0.3", "1e-70"],
];

fn problem([p0, p1, limit]: [&str; 3]) -> Problem {
    Problem::new(&Hypotheses::new(p0, p1).unwrap(), limit).unwrap()
}

/// Independent checks, often with repeated, equal and zero columns.
fn random_columns(most_checks: usize, rng: &mut SearchRng) -> Columns {
    let (message_len, quantizer_redundancy) = (1 + rng.below(most_checks), rng.below(most_checks));
    let syndrome_len = message_len + quantizer_redundancy;
    loop {
        let count = syndrome_len + rng.below(5);
        let column = |_| Column {
            checks: rng.bits(syndrome_len),
            copies: rng.log_uniform(1, 3),
        };
        let list = (0..count).map(column).collect();
        let columns = Columns {
            message_len,
            quantizer_redundancy,
            list,
        };
        if columns.systematic(&mut Vec::new()) {
            return columns;
        }
    }
}

fn exact_type_ii(problem: &Problem, columns: &Columns) -> f64 {
    let candidate = problem.verify(columns.to_scheme().unwrap(), &Resources::new());
    candidate.unwrap().type_ii().to_f64()
}

#[test]
fn estimates_match_the_exact_model_and_respect_the_bar() {
    let mut rng = SearchRng::new(1, 0, 0);
    for problem in PROBLEMS.map(problem) {
        let mut evaluator = Evaluator::new(
            InstructionSet::current(),
            &problem,
            Precision::needed(&problem, 1.0),
        );
        for _ in 0..25 {
            let columns = random_columns(5, &mut rng);
            let exact = exact_type_ii(&problem, &columns);
            let estimate = evaluator.estimate(&columns, Estimate::ANY).unwrap();
            let gap = (estimate.type_ii - exact).abs();
            assert!(
                gap <= 3e-5 * exact + 1e-30,
                "{estimate:?} against {exact} for {problem:?} and {columns:?}"
            );
            if exact > 1e-20 {
                assert!(
                    evaluator
                        .estimate(&columns, estimate.raised(0.01))
                        .is_some()
                );
                assert!(
                    evaluator
                        .estimate(&columns, estimate.raised(-0.01))
                        .is_none()
                );
            }
        }
    }
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
    let (problem, mut rng) = (problem(PROBLEMS[0]), SearchRng::new(2, 0, 0));
    for _ in 0..40 {
        let columns = random_columns(8, &mut rng);
        for precision in [Precision::Single, Precision::Double] {
            let at = |instruction_set| {
                Evaluator::new(instruction_set, &problem, precision)
                    .estimate(&columns, Estimate::ANY)
                    .unwrap()
            };
            for instruction_set in InstructionSet::every() {
                assert_eq!(
                    at(instruction_set),
                    at(InstructionSet::current()),
                    "{instruction_set:?} for {columns:?}"
                );
            }
        }
    }
}

#[test]
fn tidying_and_reading_back_a_scheme_change_no_error() {
    let (problem, mut rng) = (problem(PROBLEMS[0]), SearchRng::new(3, 0, 0));
    for _ in 0..60 {
        let columns = random_columns(3, &mut rng);
        let scheme = columns.to_scheme().unwrap();
        let mut tidy = Columns::from_codes(scheme.quantizer(), scheme.binning_code());
        tidy.tidy();
        assert_eq!(
            exact_type_ii(&problem, &tidy),
            exact_type_ii(&problem, &columns),
            "{columns:?}"
        );
    }
}

#[test]
fn dependent_checks_have_no_estimate() {
    let mut evaluator = Evaluator::new(
        InstructionSet::current(),
        &problem(PROBLEMS[0]),
        Precision::Single,
    );
    assert_eq!(
        evaluator.estimate(&Columns::new(2, 1, [0b011, 0b101, 0b110]), Estimate::ANY),
        None
    );
}
