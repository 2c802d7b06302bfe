//! Laws as sources, the new encoders, and tables as files.

use hypocode::gf2::BitMatrix;
use hypocode::io::read_table;
use hypocode::prelude::*;
use hypocode::rand::SeedableRng;
use hypocode::rand::rngs::Xoshiro256PlusPlus;
use hypocode::scheme::{TableEncoder, WeightEncoder};
use hypocode::{Error, JointLaw};
use proptest::prelude::*;

use super::strategies::{any_encoder, any_laws, laws};
use crate::naive::{to_bits, to_word};
use crate::support::{assert_refused, hypotheses, seeded};

#[test]
fn the_short_forms_are_the_laws_that_they_name() {
    let law = |text: &str| text.parse::<JointLaw>().unwrap();
    assert_eq!(law("3%"), law("0.485:0.015:0.015:0.485"));
    assert_eq!(law("1/5:0.03"), law("0.776:0.024:0.006:0.194"));
    assert_eq!(
        JointLaw::asymmetric("0.4", "0", "1/3").unwrap(),
        law("3/5:0:2/15:4/15")
    );
    assert_eq!(
        JointLaw::asymmetric("0", "0.1", "0.7").unwrap(),
        law("0:0.1")
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_law_draws_each_pair_as_often_as_it_should(laws in any_laws(), len in 1..150_usize) {
        let law = laws.law(Hypothesis::H0);
        let (x, y) = law.draw_batch(400, len, &mut Xoshiro256PlusPlus::seed_from_u64(1)).unwrap();
        let mut counts = [0.0; 4];
        for (x, y) in x.rows().zip(y.rows()) {
            (0..len).for_each(|i| counts[2 * usize::from(x[i]) + usize::from(y[i])] += 1.0);
        }
        let draws = 400.0 * len as f64;
        for (count, entry) in counts.into_iter().zip(law.entries()) {
            // By Hoeffding's inequality, a right count strays this far with a chance below 10^-9.
            prop_assert!((count - draws * entry.to_f64()).abs() < (11.0 * draws).sqrt());
            prop_assert!(count == 0.0 || *entry > Probability::zero());
        }
    }

    #[test]
    fn a_batch_is_encoded_as_each_of_its_words(encoder in any_encoder(6)) {
        let len = encoder.0.source_len();
        let words: Vec<BitVec> = (0..1 << len).map(|word| to_bits(word, len)).collect();
        let messages = encoder.0.encode_batch(&BitMatrix::from_rows(&words).unwrap()).unwrap();
        prop_assert!(messages.rows().eq(words.iter().map(|word| encoder.0.encode(word).unwrap())));
    }

    #[test]
    fn weights_votes_and_tables_send_what_they_say(word: u128, len in 1..=128_usize, above in 0..70_usize) {
        let x = to_bits(word, len);
        let weight = WeightEncoder::new(len).unwrap().encode(&x).unwrap();
        prop_assert_eq!((to_word(&weight), weight.len()), (x.count_ones() as u128, format!("{len:b}").len()));
        prop_assert_eq!(WeightEncoder::vote(len, above.min(len)).unwrap().encode(&x).unwrap()[0], x.count_ones() > above);
        let table = TableEncoder::from_fn(7, 9, |x| 3 * x + 1).unwrap();
        prop_assert_eq!(table.encode(&to_bits(word, 7)).unwrap(), to_bits(3 * (word % 128) + 1, 9));
    }
}

#[test]
fn the_papers_model_gives_one_report_in_either_form() {
    let scheme = Scheme::quantization(LinearCode::hamming(7).unwrap());
    let simulations = [
        Simulation::new(&hypotheses("0.03", "0.35")),
        Simulation::joint(&laws("0.03", "0.5:0.35")),
    ];
    let [paper, joint] = simulations.map(|simulation| {
        simulation
            .trials(3_000)
            .run_roc(&scheme, &scheme.distance())
    });
    assert_eq!(paper.unwrap(), joint.unwrap());
}

fn read(content: impl AsRef<[u8]>) -> hypocode::Result<TableEncoder> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    read_table(&file)
}

#[test]
fn a_table_is_read_however_it_was_saved() {
    let expected = TableEncoder::new([0, 3, 12, 1]).unwrap();
    assert_eq!((expected.source_len(), expected.message_len()), (2, 4));
    for text in [
        "0 3 12 1",
        "0,3\r\n12,1\r\n",
        "0\r3\r12\r1",
        "\"0\",\"3\"\n,\n\"12\",\"1\"\n",
        "\u{feff}# 2 bits, 4 sent\n0, 3,\n\n12\t+1 # last\n",
        "-0.000000000000000000e+00\n3.000000000000000000e+00\n1.200000000000000000e+01\n1.\n",
    ] {
        assert_eq!(read(text).unwrap(), expected, "{text:?}");
        let wide: Vec<u8> = "\u{feff}"
            .encode_utf16()
            .chain(text.encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect();
        assert_eq!(read(wide).unwrap(), expected, "{text:?}");
    }
    assert_eq!(read("0 0").unwrap().message_len(), 1);
    let large = read("18446744073709551615 9.007199254740993e15").unwrap();
    assert_eq!(
        (large.entries(), large.message_len()),
        (&[u64::MAX, (1 << 53) + 1][..], 64)
    );
}

#[test]
fn a_bad_table_is_refused_with_its_cause() {
    for (text, words) in [
        ("", "length is 0"),
        ("1", "length is 1"),
        ("0 1 2", "not a power of 2"),
        ("0\n-1", "on line 2 is negative"),
        ("0 -1.0e+00", "is negative"),
        ("0 2.5", "is fractional"),
        ("0 1.000000000000000001e+00", "is fractional"),
        ("0,,1,1,1", "is missing"),
        ("3,000000e+00\n1,000000e+00", "decimal comma"),
        ("0,1\n1,1\n2,0\n3,1", "as an index does"),
        ("0 nan", "not a number"),
        ("message 0 1", "not a number"),
        ("0 18446744073709551616", "more than 64 bits"),
        ("0 1e99999999999", "not a number"),
    ] {
        assert_refused!(read(text), Error::InvalidArgument { .. }, words);
    }
    assert_refused!(
        read(b"\x93NUMPY\x01\0"),
        Error::InvalidArgument { .. },
        "savetxt"
    );
    assert_refused!(
        WeightEncoder::vote(7, 16),
        Error::InvalidArgument { .. },
        "length first"
    );
    assert_refused!(read_table("no such file"), Error::Io { .. }, "no such file");
    assert_refused!(
        TableEncoder::from_fn(3, 2, |x| x),
        Error::InvalidArgument { .. },
        "entry 4 is 4"
    );
    assert_refused!(
        TableEncoder::from_fn(3, 0, |_| 0),
        Error::InvalidArgument { .. },
        "1 to 64 bits"
    );
    assert_refused!(
        TableEncoder::from_fn(99, 1, |_| 0),
        Error::LimitExceeded { .. },
        "99"
    );
}
