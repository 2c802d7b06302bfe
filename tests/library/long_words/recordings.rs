use std::fs;
use std::path::PathBuf;

use hypocode::Error;
use hypocode::gf2::pack_bytes;
use hypocode::io::Recording;
use hypocode::limits::{CancelToken, Resources};
use hypocode::prelude::*;
use hypocode::scheme::ThresholdDecider;
use hypocode::simulation::NoiseEstimate;
use tempfile::TempDir;

use super::pair;
use crate::support::{
    Plain, assert_agrees, assert_refused, in_pool, papers_scheme, probability, word,
};

fn write(folder: &TempDir, name: &str, bytes: &[u8]) -> PathBuf {
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    path
}

#[test]
fn files_and_pairs_in_memory_give_the_counts_of_a_loop() {
    let folder = tempfile::tempdir().unwrap();
    let (x, y) = pair(65_536, "0.1", 1);
    let paths = [("x", &x), ("y", &y)].map(|(name, bits)| write(&folder, name, &pack_bytes(bits)));
    for (scheme, threshold) in [
        (Scheme::truncation(1), 0),
        (Scheme::truncation(64), 6),
        (Ok(papers_scheme()), 4),
        (Scheme::parities(3, 19), 4),
        (Scheme::parities(7, 143), 56),
        (Scheme::parities(64, 1_024), 600),
    ] {
        let scheme = scheme.unwrap();
        let (len, decider) = (scheme.source_len(), scheme.decider(threshold));
        let pairs: Vec<_> = x.chunks_exact(len).zip(y.chunks_exact(len)).collect();
        let distance = |(x, y): &(&BitSlice, &BitSlice)| {
            scheme
                .distance()
                .evaluate(&scheme.encode(x).unwrap(), y)
                .unwrap()
        };
        let distances: Vec<usize> = pairs.iter().map(distance).collect();
        let accepted = distances
            .iter()
            .filter(|&&distance| distance <= threshold)
            .count();

        let on_disk = Recording::open(&paths[0], &paths[1], len).unwrap();
        assert_eq!(on_disk.leftover_len(), x.len() % len);
        for recording in [
            on_disk,
            Recording::from_pairs(pairs.iter().copied()).unwrap(),
        ] {
            let found = recording.acceptance(&scheme, &decider).unwrap();
            assert_eq!(
                (found.events(), found.trials()),
                (accepted as u64, pairs.len() as u64)
            );
            assert_eq!(
                recording
                    .acceptance(&Plain(&scheme), &Plain(&decider))
                    .unwrap(),
                found
            );
            if scheme == papers_scheme() {
                assert_refused!(
                    recording.noise_estimates(&scheme),
                    Error::InvalidArgument { .. },
                    "parities"
                );
                continue;
            }
            let estimate =
                |&distance: &usize| NoiseEstimate::from_disagreements(&scheme, distance).unwrap();
            let estimates = recording
                .noise_estimates(&scheme)
                .unwrap()
                .map(Result::unwrap);
            assert!(estimates.eq(distances.iter().map(estimate)));
        }
    }
}

#[test]
fn a_coin_follows_the_seed_on_any_number_of_threads() {
    let (scheme, bit) = (Scheme::truncation(1).unwrap(), word("1"));
    let recording = Recording::from_pairs(vec![(&bit, &bit); 5_000]).unwrap();
    let decider = ThresholdDecider::randomized(scheme.distance(), 0, probability("0.3"));
    let count = |threads, seed| {
        in_pool(threads, || {
            recording
                .clone()
                .seed(seed)
                .acceptance(&scheme, &decider)
                .unwrap()
        })
    };
    assert_agrees(count(1, 1), 0.3);
    assert_eq!(count(1, 1), count(3, 1));
    assert_ne!(count(1, 1), count(1, 2));
}

#[test]
fn bad_recordings_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let [empty, one, two] =
        [0, 1, 2].map(|len| write(&folder, &format!("{len}.bin"), &vec![0; len]));
    for (x, y, word_len, words) in [
        (&empty, &empty, 8, "0.bin is empty"),
        (&one, &empty, 8, "0.bin is empty"),
        (&one, &two, 8, "differ in length"),
        (&one, &one, 9, "too few for one word of 9"),
        (&one, &one, 0, "at least one"),
        (&one, &folder.path().to_owned(), 8, "not a regular file"),
    ] {
        assert_refused!(
            Recording::open(x, y, word_len),
            Error::InvalidArgument { .. },
            words
        );
    }
    assert_refused!(
        Recording::open(&one, &one, 65_537),
        Error::LimitExceeded { .. },
        "65536"
    );
    assert_refused!(
        Recording::open(&one, folder.path().join("absent"), 8),
        Error::Io { .. },
        "absent"
    );
    assert_refused!(
        Recording::from_pairs([(word("01"), word("011"))]),
        Error::WrongLength { .. },
        "recorded word"
    );
    assert_refused!(
        Recording::from_pairs(Vec::<(BitVec, BitVec)>::new()),
        Error::InvalidArgument { .. },
        "empty"
    );

    let (scheme, recording) = (
        Scheme::truncation(8).unwrap(),
        Recording::open(&two, &two, 8).unwrap(),
    );
    let (other, decider) = (Scheme::truncation(4).unwrap(), scheme.decider(0));
    assert_refused!(
        recording.acceptance(&other, &decider),
        Error::WrongLength { .. },
        "recorded word"
    );
    assert_refused!(
        recording.noise_estimates(&other),
        Error::WrongLength { .. },
        "recorded word"
    );

    let token = CancelToken::new();
    token.cancel();
    let cancelled = recording
        .clone()
        .resources(Resources::new().cancel_token(token));
    assert_refused!(
        cancelled.acceptance(&scheme, &decider),
        Error::Cancelled,
        "cancelled"
    );

    fs::write(&two, [0]).unwrap();
    assert_refused!(
        recording.acceptance(&scheme, &decider),
        Error::Io { .. },
        "2.bin"
    );
}
