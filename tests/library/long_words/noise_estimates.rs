use hypocode::Error;
use hypocode::prelude::*;
use hypocode::simulation::NoiseEstimate;

use super::{disagreement_law, pair};
use crate::support::{assert_close, assert_refused, matrix, papers_scheme};

fn estimate(width: usize, count: usize, disagreements: usize) -> NoiseEstimate {
    let scheme = Scheme::parities(width, count).unwrap();
    NoiseEstimate::from_disagreements(&scheme, disagreements).unwrap()
}

#[test]
fn estimates_match_an_independent_implementation() {
    #[rustfmt::skip]
    let reference = [
        (8, 128, 35, [0.047105280245, 0.030621034241, 0.073264608789]),
        (8, 128, 0, [0.0, 0.0, 0.0036425425126]),
        (8, 128, 70, [0.5, 0.13154041034, 0.5]),
        (1, 50, 3, [0.06, 0.012548587835, 0.1654819466]),
        (200, 64, 11, [0.0010519255608, 0.00049009490869, 0.0021258679973]),
    ];
    for (width, count, disagreements, expected) in reference {
        let found = estimate(width, count, disagreements);
        let values = [
            found.value(),
            found.interval().lower(),
            found.interval().upper(),
        ];
        for (value, expected) in values.into_iter().zip(expected) {
            assert_close(value, expected, 1e-9);
            assert!(value.is_sign_positive());
        }
        assert_eq!(found.is_saturated(), expected[2] == 0.5);
        assert_eq!(found.to_string().contains("narrower"), found.is_saturated());
    }
}

#[test]
fn intervals_cover_every_level_as_often_as_they_say() {
    for (width, count) in [(1, 1), (1, 50), (2, 7), (8, 128), (200, 64)] {
        let scheme = Scheme::parities(width, count).unwrap();
        for confidence in [0.8, 0.95] {
            let interval = |disagreements| {
                let estimate = NoiseEstimate::from_disagreements(&scheme, disagreements);
                estimate.unwrap().interval_at(confidence).unwrap()
            };
            let intervals: Vec<_> = (0..=count).map(interval).collect();
            // Coverage is least just outside the end of an interval.
            let edges = intervals.iter().flat_map(|interval| {
                [
                    interval.lower() * (1.0 - 1e-9),
                    interval.upper() * (1.0 + 1e-9),
                ]
            });
            let levels = (0..=100).map(|step| f64::from(step) / 200.0).chain(edges);
            let coverage = |level: f64| -> f64 {
                let law = disagreement_law(width, count, level)
                    .into_iter()
                    .zip(&intervals);
                law.filter(|(_, interval)| interval.contains(level))
                    .map(|(chance, _)| chance)
                    .sum()
            };
            let least = levels
                .filter(|&level| level <= 0.5)
                .map(coverage)
                .fold(1.0, f64::min);
            assert!(least >= confidence, "{width}, {count}: {least}");
            assert!(
                count < 50 || least < confidence + 0.03,
                "{width}, {count}: {least}"
            );
        }
    }
}

#[test]
fn one_sensor_and_two_count_the_same_disagreements() {
    let mixing = LinearCode::from_generator(&matrix(&["110", "011", "001"])).unwrap();
    let even = LinearCode::from_parity_check(&matrix(&["001"])).unwrap();
    let (x, y) = pair(1_000, "0.1", 1);
    let noise = x.clone() ^ &y;
    for (scheme, width, count) in [
        (Scheme::parities(6, 160), 6, 160),
        (Scheme::parities(1, 9), 1, 9),
        (Scheme::truncation(200), 1, 200),
        (Scheme::truncation(20).unwrap().repeated(3), 1, 60),
        (Scheme::quantization(mixing.clone()).repeated(50), 1, 150),
        (
            Scheme::quantize_binning(mixing, even).unwrap().repeated(99),
            3,
            99,
        ),
    ] {
        let scheme = scheme.unwrap().with_source_len(1_000).unwrap();
        let groups = noise.chunks(width).take(count);
        let disagreements = groups.filter(|group| group.count_ones() % 2 == 1).count();
        let [from_x, from_y] = [&x, &y].map(|word| scheme.encode(word).unwrap());
        let expected = estimate(width, count, disagreements);
        assert_eq!(NoiseEstimate::new(&scheme, &from_x, &y).unwrap(), expected);
        assert_eq!(
            NoiseEstimate::for_two_sensors(&scheme, &from_x, &from_y).unwrap(),
            expected
        );
    }
}

#[test]
fn the_best_width_has_the_most_information() {
    for level in [0.0002, 0.003, 0.01, 0.05, 0.1, 0.2, 0.25, 0.4] {
        let information = |width: i32| {
            let correlation: f64 = 1.0 - 2.0 * level;
            let chance = (1.0 - correlation.powi(width)) / 2.0;
            (f64::from(width) * correlation.powi(width - 1)).powi(2) / (chance * (1.0 - chance))
        };
        let best =
            (1..=4_096).max_by(|&left, &right| information(left).total_cmp(&information(right)));
        assert_eq!(
            NoiseEstimate::best_width(level).unwrap(),
            best.unwrap() as usize,
            "{level}"
        );
    }
    for (level, width) in [("0", 4_096), ("1e-400", 4_096), ("0.5", 1), ("1", 1)] {
        assert_eq!(NoiseEstimate::best_width(level).unwrap(), width);
    }
}

#[test]
fn other_schemes_have_no_estimate() {
    let some_bits = LinearCode::from_parity_check(&matrix(&["110"])).unwrap();
    let majority = Scheme::quantization(LinearCode::repetition(3).unwrap());
    let hamming = Scheme::binning(LinearCode::hamming(7).unwrap());
    for scheme in [
        papers_scheme(),
        Scheme::binning(some_bits),
        majority,
        hamming,
    ] {
        let (x, y) = pair(scheme.source_len(), "0.1", 1);
        let refusal = NoiseEstimate::new(&scheme, &scheme.encode(&x).unwrap(), &y);
        assert_refused!(
            refusal,
            Error::InvalidArgument { .. },
            "use parities or truncation"
        );
    }
    let scheme = Scheme::parities(4, 10).unwrap();
    assert_refused!(
        NoiseEstimate::from_disagreements(&scheme, 11),
        Error::InvalidArgument { .. },
        "sends 10"
    );
}
