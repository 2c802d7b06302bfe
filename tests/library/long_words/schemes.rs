use hypocode::Error;
use hypocode::analysis::{ExhaustiveModel, LikelihoodRatio, LowerBoundKind};
use hypocode::gf2::BitMatrix;
use hypocode::io::{MatrixFormat, format_matrix};
use hypocode::limits::{MAX_MATRIX_SIDE, MAX_SOURCE_LEN};
use hypocode::prelude::*;
use hypocode::scheme::{Padded, WeightEncoder};
use proptest::prelude::*;

use super::pair;
use crate::support::{
    any_hypotheses, assert_close, assert_refused, hypotheses, papers_scheme, scheme, seeded,
};

#[test]
fn parities_are_binning_by_one_check_on_each_block() {
    for (width, count) in [(1, 1), (1, 70), (2, 5), (16, 256), (100, 3)] {
        let block = Scheme::binning(LinearCode::single_parity_check(width).unwrap());
        assert_eq!(
            Scheme::parities(width, count).unwrap(),
            block.repeated(count).unwrap()
        );
    }
    assert_eq!(
        Scheme::parities(8, 128).unwrap().to_string(),
        "128 parities of 8 bits"
    );
}

#[test]
fn parities_agree_with_a_count_bit_by_bit() {
    for (width, unread, count, trailing) in [
        (1, 0, 65_536, 0),
        (3, 0, 7, 2),
        (9, 2, 256, 1_000),
        (64, 0, 1_024, 0),
        (65, 1, 1, 0),
        (333, 0, 190, 5),
    ] {
        let (block_len, len) = (width + unread, (width + unread) * count + trailing);
        let block = Scheme::parities(width, 1)
            .unwrap()
            .with_block_len(block_len)
            .unwrap();
        let scheme = block.repeated(count).unwrap().with_source_len(len).unwrap();
        let parities = |word: &BitSlice| -> BitVec {
            let is_odd = |block: &BitSlice| block[..width].count_ones() % 2 == 1;
            word.chunks(block_len).take(count).map(is_odd).collect()
        };
        let (x, y) = pair(len, "0.1", 1);
        let (from_x, from_y) = (parities(&x), parities(&y));
        let distance = (from_x.clone() ^ &from_y).count_ones();
        assert_eq!(scheme.encode(&x).unwrap(), from_x);
        assert_eq!(scheme.distance().evaluate(&from_x, &y).unwrap(), distance);
        assert_eq!(
            scheme.bin_distance().evaluate(&from_x, &from_y).unwrap(),
            distance
        );

        assert_refused!(scheme.encode(&x[1..]), Error::WrongLength { .. }, "x has");
        assert_refused!(
            scheme.distance().evaluate(&from_x, &y[1..]),
            Error::WrongLength { .. },
            "y has"
        );
        assert_refused!(
            scheme.distance().evaluate(&x, &y[1..]),
            Error::WrongLength { .. },
            "length"
        );
        assert_refused!(
            scheme.bin_distance().evaluate(&from_x, &from_y[1..]),
            Error::WrongLength { .. },
            "y's message"
        );
    }
}

#[test]
fn a_scheme_that_was_used_can_be_laid_out_anew() {
    let short = Scheme::parities(3, 8).unwrap();
    let (x, _) = pair(48, "0", 1);
    let halves = [&x[..24], &x[24..]].map(|half| short.encode(half).unwrap());
    let message = short.repeated(2).unwrap().encode(&x).unwrap();
    assert_eq!(
        [&message[..8], &message[8..]],
        [&halves[0][..], &halves[1][..]]
    );
}

#[test]
fn the_longest_word_is_coded_block_by_block() {
    let block = papers_scheme();
    let scheme = block
        .repeated(2_114)
        .unwrap()
        .with_source_len(MAX_SOURCE_LEN)
        .unwrap();
    let (x, y) = pair(MAX_SOURCE_LEN, "0.1", 2);
    let (mut message, mut distance): (BitVec, _) = (BitVec::new(), 0);
    for (x, y) in x.chunks_exact(31).zip(y.chunks_exact(31)) {
        let piece = block.encode(x).unwrap();
        distance += block.distance().evaluate(&piece, y).unwrap();
        message.extend(piece);
    }
    assert_eq!(scheme.encode(&x).unwrap(), message);
    assert_eq!(scheme.distance().evaluate(&message, &y).unwrap(), distance);

    let weight = WeightEncoder::new(MAX_SOURCE_LEN).unwrap();
    let all_ones = weight
        .encode(&BitVec::repeat(true, MAX_SOURCE_LEN))
        .unwrap();
    assert_eq!(all_ones.iter_ones().collect::<Vec<_>>(), [16]);
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn bits_after_the_last_block_change_no_exact_error(
        block in scheme(3),
        blocks in 1..3_usize,
        trailing in 1..3_usize,
        hypotheses in any_hypotheses(),
    ) {
        let short = block.repeated(blocks).unwrap();
        let len = short.source_len() + trailing;
        let (long, padded) = (short.with_source_len(len).unwrap(), Padded::new(short.clone(), len).unwrap());
        prop_assert_eq!(long.identity(), padded.identity());
        prop_assert_ne!(&long, &short);

        let roc = ExactModel::new(&long).unwrap().roc(&hypotheses).unwrap();
        prop_assert_eq!(&roc, &ExactModel::new(&short).unwrap().roc(&hypotheses).unwrap());
        let enumerated = ExhaustiveModel::new(&long, &long.distance()).unwrap();
        prop_assert_eq!(&roc, &enumerated.roc(&hypotheses).unwrap());
        prop_assert!(roc.points()[0].decider(short.distance()).is_ok());

        // Here the marginals of y differ, so its unread bits are evidence.
        let (x, y) = pair(len, "0.3", 1);
        let message = long.encode(&x).unwrap();
        let laws = JointHypotheses::new("0.2:0.03", "0.2:0.35").unwrap();
        let own = OptimalModel::for_encoder(long.clone()).unwrap().decider_at(&laws, "0.1").unwrap();
        let wrapped = OptimalModel::for_encoder(padded).unwrap().decider_at(&laws, "0.1").unwrap();
        prop_assert_eq!(own.errors(), wrapped.errors());
        prop_assert_eq!(
            own.acceptance_probability(&message, &y).unwrap(),
            wrapped.acceptance_probability(&message, &y).unwrap()
        );

        let log_ratio = |scheme: &Scheme| {
            let ratio = LikelihoodRatio::joint(scheme, &laws).unwrap();
            ratio.log_likelihood_ratio(&message, &y[..scheme.source_len()]).unwrap()
        };
        let evidence = |is_one: bool| f64::ln(if is_one { 0.41 / 0.218 } else { 0.59 / 0.782 });
        let unread: f64 = y[short.source_len()..].iter().by_vals().map(evidence).sum();
        prop_assert!((log_ratio(&long) - log_ratio(&short) - unread).abs() < 1e-9);
    }
}

#[test]
fn lengths_that_cannot_be_are_refused() {
    for (width, count) in [(0, 5), (5, 0)] {
        assert_refused!(
            Scheme::parities(width, count),
            Error::InvalidArgument { .. },
            "at least one"
        );
    }
    for (width, count, words) in [
        (64, 1_025, "65536"),
        (usize::MAX, 2, "65536"),
        (4_097, 1, "4096"),
    ] {
        assert_refused!(
            Scheme::parities(width, count),
            Error::LimitExceeded { .. },
            words
        );
    }
    assert_refused!(
        Scheme::truncation(4_097),
        Error::LimitExceeded { .. },
        "4096"
    );

    let scheme = Scheme::parities(6, 32).unwrap();
    assert_refused!(
        scheme.with_source_len(191),
        Error::InvalidArgument { .. },
        "below the 192 bits"
    );
    assert_refused!(
        scheme.with_source_len(65_537),
        Error::LimitExceeded { .. },
        "shorter"
    );
    let longer = scheme.with_source_len(200).unwrap();
    assert_refused!(
        longer.repeated(2),
        Error::InvalidArgument { .. },
        "repeat it first"
    );
    assert_eq!(longer.repeated(1).unwrap(), longer);
    assert_eq!(longer.with_source_len(192).unwrap(), scheme);
}

#[test]
fn a_batch_may_be_wider_than_a_matrix_file() {
    let batch = BitMatrix::zeros(1, MAX_MATRIX_SIDE + 1).unwrap();
    assert_refused!(
        format_matrix(&batch, MatrixFormat::Dense),
        Error::LimitExceeded { .. },
        "pack_bytes"
    );
    assert_refused!(
        BitMatrix::zeros(1, MAX_SOURCE_LEN + 1),
        Error::LimitExceeded { .. },
        "columns"
    );
}

#[test]
fn a_long_word_has_the_bound_that_holds_at_any_length() {
    for len in [4_097, MAX_SOURCE_LEN] {
        let bound = LowerBound::new(len, 11, &hypotheses("0.01", "0.35")).unwrap();
        let point = bound.at("0.05").unwrap();
        assert_eq!(point.kind(), LowerBoundKind::Hypercontractive);
        assert_close(point.type_ii().to_f64(), 5.163_979_699e-4, 1e-8);
        assert_eq!(bound.at(1).unwrap().type_ii(), &Probability::zero());
        assert_refused!(
            LowerBound::new(len, 11, &hypotheses("0.01", "0.6")),
            Error::LimitExceeded { .. },
            "above 1/2"
        );
    }
    // Sending all of a noiseless word attains it, and a longer message cannot help.
    let bound = LowerBound::new(5_000, usize::MAX, &hypotheses("0", "0.5")).unwrap();
    assert_close(
        bound.at(0).unwrap().type_ii().ln(),
        -5_000.0 * 2_f64.ln(),
        1e-9,
    );
}

#[cfg(feature = "serde")]
#[test]
fn long_schemes_and_their_shards_are_stored() {
    use hypocode::io::{from_json, load, to_json};
    use hypocode::simulation::{RocReport, Shard};

    let path = |name| {
        format!(
            "{}/tests/fixtures/stored/v1/{name}.json",
            env!("CARGO_MANIFEST_DIR")
        )
    };
    let parities = Scheme::parities(9, 256)
        .unwrap()
        .with_source_len(MAX_SOURCE_LEN)
        .unwrap();
    assert_eq!(
        load::<Scheme>(path("parities_on_a_longer_word")).unwrap(),
        parities
    );

    let simulation = Simulation::new(&hypotheses("0.03", "0.06")).trials(200);
    let decider = parities.decider(72);
    let second = simulation
        .clone()
        .shard(Shard::new(1, 2).unwrap())
        .run(&parities, &decider)
        .unwrap();
    let merged = hypocode::simulation::DeciderReport::merge([
        load(path("long_word_shard")).unwrap(),
        second,
    ]);
    assert_eq!(
        merged.unwrap(),
        simulation.run(&parities, &decider).unwrap()
    );

    let hamming = LinearCode::hamming(7).unwrap();
    for block in [
        Scheme::truncation(5).unwrap(),
        Scheme::quantization(hamming.clone()),
        Scheme::binning(hamming),
        papers_scheme().with_block_len(32).unwrap(),
    ] {
        for (blocks, len) in [(1, 10_000), (2_000, 65_000)] {
            let scheme = block
                .repeated(blocks)
                .unwrap()
                .with_source_len(len)
                .unwrap();
            assert_eq!(
                from_json::<Scheme>(to_json(&scheme).unwrap()).unwrap(),
                scheme
            );
            let bytes = postcard::to_allocvec(&scheme).unwrap();
            assert_eq!(postcard::from_bytes::<Scheme>(&bytes).unwrap(), scheme);
        }
    }
    let damaged = to_json(&parities)
        .unwrap()
        .replace("\"truncation\": null", "\"truncation\": 9");
    assert_refused!(
        from_json::<Scheme>(damaged),
        Error::InvalidJson { .. },
        "either"
    );

    let full = Scheme::parities(64, 1_024).unwrap();
    let report = simulation.run_roc(&full, &full.distance()).unwrap();
    assert_eq!(
        from_json::<RocReport>(to_json(&report).unwrap()).unwrap(),
        report
    );
}
