//! Work stays within its memory budget or is refused, and a cancel ends it before its step does.
//!
//! These tests count the bytes that the whole process allocates, so they take turns.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hypocode::analysis::{ExhaustiveModel, LikelihoodRatio, Proposition2Approximation};
use hypocode::limits::{CancelToken, MAX_STATISTIC, MemoryBudget, Resources};
use hypocode::prelude::*;
use hypocode::scheme::{Padded, TableEncoder};
use hypocode::{Error, JointHypotheses, Result};
use peak_alloc::PeakAlloc;

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

/// No budget counts the first mebibyte of a result, or small buffers.
const UNCOUNTED_BYTES: usize = 2 << 20;

fn take_turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` on four threads, and checks that it allocates no more than its budget.
#[track_caller]
fn within<T: Send>(mebibytes: u64, work: impl FnOnce(Resources) -> Result<T> + Send) -> Result<T> {
    let budget = MemoryBudget::from_mebibytes(mebibytes);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(4)
        .build()
        .unwrap();
    ALLOCATOR.reset_peak_usage();
    let before = ALLOCATOR.current_usage();
    let result = pool.install(|| work(Resources::new().memory_budget(budget)));
    let peak = ALLOCATOR.peak_usage().saturating_sub(before);
    assert!(
        peak <= budget.bytes() as usize + UNCOUNTED_BYTES,
        "{peak} bytes in {budget}"
    );
    result
}

fn laws(null: &str, alternative: &str) -> JointHypotheses {
    JointHypotheses::new(null, alternative).unwrap()
}

fn random(length: usize, dimension: usize) -> LinearCode {
    LinearCode::random(length, dimension, 1).unwrap()
}

fn bch(length: usize, dimension: usize) -> LinearCode {
    LinearCode::bch(length, dimension).unwrap()
}

fn optimal(encoder: &(impl Encoder + Clone + 'static), resources: Resources) -> OptimalModel {
    OptimalModel::for_encoder(encoder.clone())
        .unwrap()
        .resources(resources)
}

#[track_caller]
fn assert_over_budget<T>(result: Result<T>, helps: bool) {
    let error = result.err().unwrap();
    let Error::OverBudget {
        larger_budget_helps,
        ..
    } = error
    else {
        panic!("{error}")
    };
    assert_eq!(larger_budget_helps, helps, "{error}");
    assert_eq!(
        error.to_string().contains("raise the budget"),
        helps,
        "{error}"
    );
}

/// The bits of the message and of y, read as one number.
struct AllBits;

impl Statistic for AllBits {
    fn max_value(&self) -> usize {
        MAX_STATISTIC
    }

    fn evaluate(&self, message: &BitSlice, y: &BitSlice) -> Result<usize> {
        let bits = message.iter().chain(y);
        Ok(bits.fold(0, |number, bit| 2 * number + usize::from(*bit)))
    }
}

#[test]
fn two_sensors_need_no_table_of_the_subcode() {
    let _turn = take_turn();
    for (length, dimension) in [(63, 51), (127, 113)] {
        let binning = random(dimension, dimension - 12);
        let scheme = Scheme::quantize_binning(bch(length, dimension), binning).unwrap();
        within(12, |resources| {
            ExactModel::for_two_sensors_with(&scheme, &resources)
        })
        .unwrap();
    }
}

#[test]
fn long_powers_are_not_all_held() {
    let _turn = take_turn();
    let scheme = Scheme::binning(random(1024, 1016));
    let laws = laws("0.00123456789012345678901", "0.35123456789012345678901");
    let test = within(12, |resources| {
        optimal(&scheme, resources).joint_test(&laws)
    })
    .unwrap();
    assert!(test.roc().points().len() > 2);
}

#[test]
fn the_optimal_test_of_truncation_builds_no_table_past_the_budget() {
    let _turn = take_turn();
    let (scheme, laws) = (Scheme::truncation(20).unwrap(), laws("0.03", "0.35"));
    let test = within(1, |resources| optimal(&scheme, resources).joint_test(&laws)).unwrap();
    assert_eq!(
        test.roc(),
        &ExactModel::new(&scheme).unwrap().joint_roc(&laws).unwrap()
    );
}

#[test]
fn a_point_that_falls_back_to_the_curve_lists_its_outcomes_once() {
    let _turn = take_turn();
    let encoder = Padded::new(Scheme::truncation(60).unwrap(), 150).unwrap();
    let laws = laws("1e-3:0.03", "0.4:0.2:0.3:0.1");
    // The joint types take 12 MiB, and the curve does not fit.
    let point = within(16, |resources| {
        optimal(&encoder, resources).decider_at(&laws, "1e-200")
    });
    assert!(point.unwrap_err().to_string().contains("less extreme"));
}

#[test]
fn a_point_whose_curve_does_not_fit_is_found_by_sweeps() {
    let _turn = take_turn();
    let encoder = TableEncoder::from_fn(15, 6, |x| x * x / 7 % 61).unwrap();
    let laws = laws("0.2:0.03", "0.2:0.35");
    assert_over_budget(
        within(40, |resources| {
            optimal(&encoder, resources).joint_test(&laws)
        }),
        true,
    );
    let swept = within(40, |resources| {
        optimal(&encoder, resources).decider_at(&laws, "0.05")
    })
    .unwrap();
    let ranked = optimal(&encoder, Resources::new())
        .decider_at(&laws, "0.05")
        .unwrap();
    assert_eq!(swept.type_i(), ranked.type_i());
    assert!((swept.type_ii().ln() - ranked.type_ii().ln()).abs() < OptimalModel::TOLERANCE);
}

#[test]
fn a_few_bits_beside_many_unread_ones_are_not_refused() {
    let _turn = take_turn();
    let laws = laws("0.2:0.03", "0.22:0.05");
    let type_ii = |sent: usize| {
        let encoder = Padded::new(Scheme::truncation(sent).unwrap(), 3500).unwrap();
        let point = within(128, |resources| {
            optimal(&encoder, resources).decider_at(&laws, "0.05")
        });
        point.unwrap().type_ii().clone()
    };
    assert!(type_ii(11) < type_ii(1));
}

#[test]
fn a_statistic_with_millions_of_values_is_refused_within_the_budget() {
    let _turn = take_turn();
    let laws = laws("0.03", "0.35");
    // The first has too many thresholds for a ROC, and the second too many results to count.
    for len in [4, 9] {
        let scheme = Scheme::truncation(len).unwrap();
        let roc =
            |resources| ExhaustiveModel::new_with(&scheme, &AllBits, &resources)?.joint_roc(&laws);
        assert_over_budget(within(8, roc), true);
    }

    let scheme = Scheme::truncation(4).unwrap();
    let run = |resources| {
        Simulation::joint(&laws)
            .trials(10)
            .resources(resources)
            .run_roc(&scheme, &AllBits)
    };
    assert_over_budget(within(8, run), true);
    within(130, run).unwrap();
}

#[test]
fn a_joint_sum_takes_turns_where_each_thread_cannot_have_a_table() {
    let _turn = take_turn();
    let laws = laws("0.2:0.03", "0.2:0.35");
    let run = |scheme: &Scheme, trials: u64, resources: Resources| {
        let decider = LikelihoodRatio::joint_with(scheme, &laws, &resources)?.decider(-3.0)?;
        Simulation::joint(&laws)
            .trials(trials)
            .run(scheme, &decider)
    };
    // One table of syndromes takes 8 MiB.
    let scheme = Scheme::binning(random(48, 28));
    let in_turns = within(9, |resources| run(&scheme, 4, resources)).unwrap();
    assert_eq!(in_turns, run(&scheme, 4, Resources::new()).unwrap());
    assert_over_budget(within(6, |resources| run(&scheme, 4, resources)), true);

    let long = Scheme::truncation(1024).unwrap();
    within(4, |resources| run(&long, 4, resources)).unwrap();
}

#[test]
fn a_larger_budget_is_advised_only_where_it_helps() {
    let _turn = take_turn();
    let (laws, resources) = (laws("0.001", "0.35"), Resources::new());
    let binning = |length, dimension| Scheme::binning(random(length, dimension));
    assert_over_budget(ExactModel::new(&Scheme::binning(bch(255, 223))), false);
    assert_over_budget(
        within(1, |small| ExactModel::new_with(&binning(63, 39), &small)),
        true,
    );
    assert_over_budget(OptimalModel::new(&binning(63, 32)), true);
    assert_over_budget(OptimalModel::new(&binning(63, 31)), false);
    assert_over_budget(
        optimal(&binning(1024, 993), resources).joint_test(&laws),
        false,
    );
    assert_over_budget(
        ExactModel::for_two_sensors(&Scheme::quantization(bch(63, 39))),
        false,
    );

    let past_any_table = LikelihoodRatio::joint(&binning(100, 60), &laws).unwrap_err();
    assert!(
        !past_any_table.to_string().contains("budget"),
        "{past_any_table}"
    );
}

#[test]
fn the_syndromes_of_a_long_code_obey_the_limit_on_work() {
    let _turn = take_turn();
    let (scheme, laws) = (Scheme::binning(random(2048, 2022)), laws("0.001", "0.35"));
    let curve = within(2048, |resources| {
        optimal(&scheme, resources).joint_test(&laws)
    });
    assert!(matches!(curve, Err(Error::LimitExceeded { limit: 40, .. })));
    assert!(ALLOCATOR.peak_usage() < 32 << 20);
}

/// Cancels `work` when `stage` opens, and gives the steps of that stage that were still done.
#[track_caller]
fn steps_after_cancel<T>(stage: &'static str, work: impl FnOnce(Resources) -> Result<T>) -> u64 {
    let (token, steps) = (CancelToken::new(), Arc::new(AtomicU64::new(0)));
    let seen = Arc::clone(&steps);
    let resources = Resources::new()
        .cancel_token(token.clone())
        .on_progress(move |progress| {
            if progress.stage() == stage {
                token.cancel();
                seen.store(progress.done(), Ordering::Relaxed);
            }
        });
    assert!(matches!(work(resources), Err(Error::Cancelled)));
    steps.load(Ordering::Relaxed)
}

#[test]
fn a_cancel_does_not_wait_for_a_long_step() {
    let _turn = take_turn();
    let (scheme, plain) = (Scheme::binning(random(100, 78)), laws("0.03", "0.35"));
    let point = |resources| optimal(&scheme, resources).decider_at(&plain, "0.05");
    assert_eq!(steps_after_cancel("finding the boundary", point), 0);

    let short = Scheme::binning(random(30, 14));
    let in_logs = |resources| optimal(&short, resources).joint_test(&laws("1e-40", "0.35"));
    assert_eq!(steps_after_cancel("finding likelihoods", in_logs), 0);
    let digits = |resources| optimal(&short, resources).joint_test(&plain);
    assert_eq!(steps_after_cancel("summing exact errors", digits), 0);
    let balls = |resources| {
        scheme
            .subcode()
            .coset_leader_weight_distribution_with(&resources)
    };
    assert_eq!(steps_after_cancel("weighing cosets", balls), 0);
}

#[test]
fn a_cancelled_simulation_gives_up_a_table_that_a_later_one_builds() {
    /// Cancels the simulation from inside its first trial, before the receiver has its table.
    struct Cancelling(Scheme, CancelToken);
    impl Statistic for Cancelling {
        fn max_value(&self) -> usize {
            self.0.source_len()
        }
        fn evaluate(&self, message: &BitSlice, y: &BitSlice) -> Result<usize> {
            self.1.cancel();
            self.0.distance().evaluate(message, y)
        }
    }

    let _turn = take_turn();
    let (scheme, token) = (Scheme::binning(bch(127, 106)), CancelToken::new());
    let simulation = Simulation::joint(&laws("0.003", "0.35")).trials(10);
    let statistic = Cancelling(scheme.clone(), token.clone());
    // The table takes 32 MiB.
    let cancelled = within(1, |resources| {
        let resources = resources.cancel_token(token);
        simulation
            .clone()
            .resources(resources)
            .run_roc(&scheme, &statistic)
    });
    assert_eq!(cancelled.unwrap().trials(Hypothesis::H0), 0);
    let finished = simulation.run_roc(&scheme, &statistic).unwrap();
    assert_eq!(finished.trials(Hypothesis::H0), 10);
}

#[test]
fn proposition_2_keeps_its_resources_for_a_long_roc() {
    let _turn = take_turn();
    let (scheme, token) = (Scheme::binning(random(600, 594)), CancelToken::new());
    let roc = |resources: Resources, p0: &str| {
        let model = Proposition2Approximation::new_with(&scheme, &resources)?;
        token.cancel();
        model.approximate_roc(&Hypotheses::new(p0, "0.5")?)
    };
    let long = "0.012345678901234567";
    let cancellable = Resources::new().cancel_token(token.clone());
    assert!(matches!(roc(cancellable, long), Err(Error::Cancelled)));
    assert_over_budget(within(2, |resources| roc(resources, long)), true);
    within(16, |resources| roc(resources, long)).unwrap();
}
