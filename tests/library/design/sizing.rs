use hypocode::Error;
use hypocode::design::{SchemeSearch, Sizing};
use hypocode::prelude::*;
use proptest::prelude::*;

use super::{cancelled_after, exact_type_ii};
use crate::support::{any_hypotheses, assert_refused, hypotheses, probability, seeded};

#[test]
fn the_search_is_sized_as_by_a_direct_loop() {
    let hypotheses = hypotheses("0.01", "0.35");
    let run = |message_len| {
        SchemeSearch::new(message_len, 14, &hypotheses, "0.05")
            .unwrap()
            .evaluations(5_000)
            .seed(3)
            .run()
    };
    let designs: Vec<_> = (1..=9)
        .map(|message_len| run(message_len).unwrap())
        .collect();
    for limit in ["0.9", "0.3", "0.1", "0.05"].map(probability) {
        let sizing = Sizing::new(14, &hypotheses, "0.05", &limit).unwrap();
        let found = sizing.evaluations(5_000).seed(3).search().unwrap();
        assert_eq!(
            Some(&found),
            designs.iter().find(|design| design.type_ii() <= &limit)
        );
    }
}

#[test]
fn the_limits_are_inclusive() {
    let sized = |limit| {
        Sizing::new(20, &hypotheses("0", "1/2"), "0", limit)
            .unwrap()
            .truncation()
            .unwrap()
    };
    assert_eq!(sized("1/1024").scheme().message_len(), 10);
    assert_eq!(sized("1/1025").scheme().message_len(), 11);
}

#[test]
fn a_cancelled_sizing_still_meets_the_limits() {
    let sizing = Sizing::new(14, &hypotheses("0.01", "0.35"), "0.05", "0.1").unwrap();
    let design = sizing
        .clone()
        .resources(cancelled_after(0))
        .search()
        .unwrap();
    assert!(design.was_cancelled());
    assert_eq!(design.scheme(), sizing.truncation().unwrap().scheme());
}

#[test]
fn limits_out_of_reach_are_refused() {
    let usual = hypotheses("0.03", "0.35");
    let sizing = Sizing::new(11, &usual, "0.05", "0.01").unwrap();
    assert_refused!(
        sizing.search(),
        Error::Unattainable { .. },
        "all 11 bits has a Type-II error of 0.0587397"
    );
    assert_refused!(
        Sizing::new(11, &usual, "0.05", "2"),
        Error::InvalidProbability { .. },
        "`2`"
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn truncation_is_sized_as_by_a_direct_loop(
        max_source_len in 1..40_usize,
        hypotheses in any_hypotheses(),
        percents in [0..30_u32, 0..100_u32],
    ) {
        let [type_i, type_ii] = percents.map(|percent| probability(&format!("{percent}%")));
        let meets = |&len: &usize| {
            exact_type_ii(&Scheme::truncation(len).unwrap(), &hypotheses, &type_i) <= type_ii
        };
        let found = Sizing::new(max_source_len, &hypotheses, &type_i, &type_ii)
            .unwrap()
            .truncation();
        prop_assert_eq!(
            found.ok().map(|found| found.scheme().message_len()),
            (1..=max_source_len).find(meets)
        );
    }
}

#[test]
fn parities_are_sized_as_by_a_direct_loop() {
    let hypotheses = hypotheses("0.02", "0.1");
    let type_ii = |width, count| {
        let model = ExactModel::new(&Scheme::parities(width, count).unwrap()).unwrap();
        let point = model
            .roc(&hypotheses)
            .unwrap()
            .randomized_at("0.05")
            .unwrap();
        point.type_ii().clone()
    };
    let least = |count: usize| (1..=150 / count).map(|width| type_ii(width, count)).min();
    for limit in ["0.9", "0.3", "0.05", "0.02"].map(probability) {
        let sizing = Sizing::new(150, &hypotheses, "0.05", &limit).unwrap();
        let found = sizing.parities().unwrap();
        let count = (1..).find(|&count| least(count).unwrap() <= limit).unwrap();
        assert_eq!(found.scheme().message_len(), count);
        assert_eq!(Some(found.type_ii()), least(count).as_ref());
    }
}

#[test]
fn long_words_are_sized_by_parities_and_truncation() {
    let sizing = Sizing::new(65_536, &hypotheses("0.003", "0.006"), "0.05", "0.05").unwrap();
    let [parities, truncation] = [sizing.parities(), sizing.truncation()].map(Result::unwrap);
    assert!(truncation.scheme().message_len() > 4_096 && parities.scheme().message_len() < 200);
    assert!(parities.type_ii().max(truncation.type_ii()) <= &probability("0.05"));
    assert_refused!(sizing.search(), Error::LimitExceeded { .. }, "`parities`");
}

#[test]
fn long_fractions_give_the_true_least_length_or_a_refusal() {
    // Each bit observed adds 3,000 bits to the fractions, so only 349 can be.
    let p0 = format!("0.1{}1", "0".repeat(901));
    let sizing = |p0: &str, p1| Sizing::new(2_000, &hypotheses(p0, p1), "0.01", "0.01").unwrap();
    let found = sizing(&p0, "0.195").truncation().unwrap();
    assert!((257..350).contains(&found.scheme().message_len()));
    assert_eq!(
        found.scheme(),
        sizing("0.1", "0.195").truncation().unwrap().scheme()
    );

    assert!(
        sizing("0.1", "0.195")
            .parities()
            .unwrap()
            .scheme()
            .source_len()
            > 349
    );
    let refusal = sizing(&p0, "0.195").parities();
    assert_refused!(refusal, Error::LimitExceeded { .. }, "fewer digits");
}
