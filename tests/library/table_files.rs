//! An encoder's table, in each layout that people save it in.

use hypocode::Error;
use hypocode::io::{read_table_encoder, read_table_encoder_as};
use hypocode::prelude::*;
use hypocode::scheme::TableEncoder;
use proptest::prelude::*;
use tempfile::NamedTempFile;

use crate::support::{assert_refused, seeded};

/// The table that most cases spell, from 2 bits to 2.
const MESSAGES: [u64; 4] = [0, 1, 1, 3];

/// In a case, ` / ` is a line break.
fn file(text: &str) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, text.replace(" / ", "\n")).unwrap();
    file
}

fn read(text: &str) -> hypocode::Result<TableEncoder> {
    read_table_encoder(file(text))
}

fn read_as(text: &str, source_len: usize, message_len: usize) -> hypocode::Result<TableEncoder> {
    read_table_encoder_as(file(text), source_len, message_len)
}

#[allow(deprecated)]
fn read_each_number(text: &str) -> hypocode::Result<TableEncoder> {
    hypocode::io::read_table(file(text))
}

#[test]
fn brackets_and_semicolons_make_no_difference() {
    let expected = TableEncoder::new(MESSAGES).ok();
    for text in [
        "[0, 1, 1, 3]",
        "[0 1 1 3]",
        "[0, 1, /  1, 3] # saved",
        "[ / 0, / 1, / 1, / 3 / ]",
        "(0, 1, 1, 3)",
        "{0, 1, 1, 3}",
        "[[0 1] /  [1 3]]",
        "[[0, 1], [1, 3]]",
        "[[0], [1], [1], [3]]",
        "T = [0, 1; 1, 3];",
        "array([0., 1., 1., 3.], dtype=float32)",
        "tensor([0, 1, 1, 3])",
        "sep=; / 0;1 / 1;3",
        "0;1;1;3;",
        "0,0;1,0 / ; / 1,0;3,0",
    ] {
        for table in [read(text), read_each_number(text), read_as(text, 2, 2)] {
            assert_eq!(table.as_ref().ok(), expected.as_ref(), "{text}: {table:?}");
        }
    }
}

#[test]
fn stated_lengths_settle_the_layout() {
    for text in [
        "0 0 / 1 0 / 1 0 / 1 1",
        "[[0, 0], [1, 0], [1, 0], [1, 1]]",
        "00 / 10 / 10 / 11",
        "1 0 0 0 / 0 1 0 0 / 0 1 0 0 / 0 0 0 1",
        "1 2 2 4",
        "message / 0 / 1 / 1 / 3",
        "message (2 bits) / 0 / 1 / 1 / 3",
        "0 / 0 / 1 / 1 / 3",
        "0,1,2,3 / 0,1,1,3",
        "0,1 / 0,0 / 1,0 / 1,0 / 1,1",
        ",0 / 0,0 / 1,1 / 2,1 / 3,3",
        ",0,1 / 0,0,0 / 1,1,0 / 2,1,0 / 3,1,1",
        "word label / 1 1 / 2 2 / 3 2 / 4 4",
        "# name: t / # type: uint8 matrix / # ndims: 2 /  4 1 /  0 /  1 /  1 /  3",
    ] {
        let table = read_as(text, 2, 2).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(
            (table.entries(), table.message_len()),
            (&MESSAGES[..], 2),
            "{text}"
        );
    }
    let spare_bit = read_as("1 2 2 4", 2, 3).unwrap();
    assert_eq!(spare_bit, read("1 2 2 4").unwrap());
    assert_eq!(read_as("0 1 1 3", 2, 64).unwrap().message_len(), 64);
    assert_eq!(read_as("0 1 / 1 1", 1, 2).unwrap().entries(), [2, 3]);
    assert_eq!(read_as("0 1 / 1 0", 1, 1).unwrap().entries(), [1, 0]);
}

#[test]
fn lengths_that_do_not_fit_are_refused() {
    for (text, source_len, message_len, words) in [
        ("0 1 1 3", 3, 2, "has 8 numbers"),
        ("0 1 1 3", 1, 2, "has 2 numbers"),
        ("0 1 1 3", 2, 1, "does not fit in 1 bits"),
        ("0 1 1 4", 2, 2, "does not fit in 2 bits"),
        ("1 1 1 5", 2, 2, "does not fit in 2 bits"),
        ("3 / 0 / 1 / 1 / 3", 2, 2, "5 numbers"),
        ("nan / 0 / 1 / 1 / 3", 2, 2, "\"nan\" on line 1"),
        ("message / 0 / 1 / 1", 2, 2, "under its header"),
        (",0 / 1,0 / 1,0 / 1,1", 2, 2, "if line 1 is one"),
        ("message / 0 / NaN / 1 / 3", 2, 2, "as a whole number"),
        ("0 0 / 1 0 / 1 0 / 1 1", 2, 3, "line 1 is no message"),
        ("0 0 / 1 0 / 1 / 1 1", 2, 2, "line 3 is no message"),
        ("1 0 0 0 / 0 1 1 0 / 0 1 0 0 / 0 0 0 1", 2, 2, "line 2"),
        ("00 0 / 01 1 / 10 1 / 11 3", 2, 2, "leave out the words"),
        ("0 1 1 3", 0, 2, "at least 1 bit"),
        ("0 1 1 3", 2, 0, "1 to 64"),
        ("0 1 1 3", 2, 200, "1 to 64"),
        ("", 2, 2, "0 numbers"),
    ] {
        let table = read_as(text, source_len, message_len);
        assert_refused!(table, Error::InvalidArgument { .. }, words);
    }
    assert_refused!(read_as("0 1", 99, 1), Error::LimitExceeded { .. }, "99");
}

#[test]
fn a_file_with_two_readings_is_refused_with_both() {
    for (text, second) in [
        (
            "0 0 / 1 0 / 1 0 / 1 1",
            "from 2 bits to 2 with a column for each bit",
        ),
        ("[[0, 0], [1, 0], [1, 0], [1, 1]]", "a column for each bit"),
        (
            "1 0 0 0 / 0 0 0 1",
            "from 1 bits to 2 with a column for each message",
        ),
        (
            "0 0 1 1 / 0 1 0 1 / 1 0 0 0 / 1 1 1 0",
            "each word beside its message",
        ),
        ("00 / 10 / 10 / 11", "strings of bits"),
        ("0 1 2 3 / 0 1 2 3", "under a header"),
        ("0,0 / 1,0 / 1,0 / 3,0", "decimal commas"),
    ] {
        let first = read_each_number(text).unwrap().to_string();
        assert_refused!(read(text), Error::InvalidArgument { .. }, &first);
        assert_refused!(read(text), Error::InvalidArgument { .. }, second);
    }
    let three_messages = read("1 0 0 / 0 1 0 / 0 1 0 / 0 0 1");
    assert_refused!(
        three_messages,
        Error::InvalidArgument { .. },
        "a column for each message"
    );
}

#[test]
fn labels_and_damage_are_named() {
    let majority = "0 0 0 0 / 0 0 1 0 / 0 1 0 0 / 0 1 1 1 / 1 0 0 0 / 1 0 1 1 / 1 1 0 1 / 1 1 1 1";
    for (text, words) in [
        ("00 0 / 01 1 / 10 1 / 11 3", "words"),
        ("0 00 / 1 10 / 1 01 / 3 11", "words"),
        ("0 0 / 1 1 / 1 2 / 3 3", "index"),
        ("0 1 / 1 2 / 1 3 / 3 4", "index"),
        ("0 0 0 1 / 1 1 0 1 / 2 1 0 0 / 3 1 1 0", "index"),
        ("5 0 / 2 0 / 7 1 / 0 1 / 1 1 / 3 2 / 6 3 / 4 3", "index"),
        (majority, "words"),
        ("0,1,2,3 / 0,1,1,3", "header"),
        ("00 01 10 11 / 0 1 1 3", "header"),
        ("0 / 0 / 1 / 1 / 3", "line 1, which seems to be a header"),
        ("message / 0 / 1 / 1 / 3", "header"),
        (",0 / 0,0 / 1,1 / 2,1 / 3,3", "header"),
        (
            "# ndims: 2 /  4 1 /  0 /  1 /  1 /  3",
            "line 2, which seems to be a header",
        ),
        ("# ndims: 2 /  2 1 /  0 /  1", "header"),
        ("0 / #DIV/0! / 1 / 3", "\"#DIV/0!\" on line 2"),
        ("0,1,#N/A,3", "\"#N/A\" on line 1"),
        ("[0 1 ... 1 3]", "left out"),
        ("[0 1; 1 3]'", "may change"),
        ("{0, 1, 1, 3} // Reverse", "may change"),
        ("T(1:4) = [0 1 1 3]", "may change"),
        ("[[0, 1], [1, 3]", "one whole list"),
        ("[0, 1, 1, 3", "\"[0\" on line 1"),
        ("[0 1] / [1 3]", "not a number"),
    ] {
        assert_refused!(read(text), Error::InvalidArgument { .. }, words);
        assert_refused!(read_each_number(text), Error::InvalidArgument { .. }, words);
    }
}

#[test]
fn messages_that_happen_to_count_are_messages() {
    for text in [
        "0 1 2 3",
        "0 / 1 / 2 / 3",
        "0 1 2 3 / 4 5 6 7",
        "0 0 0 0 / 1 1 1 1 / 2 2 2 2 / 3 3 3 3",
        "0 1 2 3 / 0 1 2 3 / 0 1 2 3 / 0 1 2 3",
        "0 0 0 1 / 0 1 1 1",
        "00 03 12 01",
    ] {
        let numbers = text.split([' ', '/']).filter_map(|word| word.parse().ok());
        assert_eq!(
            read(text).unwrap(),
            TableEncoder::new(numbers).unwrap(),
            "{text}"
        );
    }
}

fn tables() -> impl Strategy<Value = TableEncoder> {
    (2..=6_usize, 2..=5_usize).prop_flat_map(|(source_len, message_len)| {
        prop::collection::vec(0..1_u64 << message_len, 1 << source_len).prop_map(move |entries| {
            TableEncoder::from_fn(source_len, message_len, |x| entries[x as usize]).unwrap()
        })
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_layout_gives_the_table(table in tables(), has_header: bool, has_index: bool) {
        let (source_len, message_len) = (table.source_len(), table.message_len());
        let layouts: [&dyn Fn(u64) -> Vec<u64>; 3] = [
            &|message| vec![message],
            &|message| (0..message_len).map(|bit| message >> bit & 1).collect(),
            &|message| (0..1 << message_len).map(|column| u64::from(column == message)).collect(),
        ];
        for layout in layouts {
            let line = |label: String, cells: Vec<u64>| {
                let cells = cells.iter().map(u64::to_string);
                Vec::from_iter(has_index.then_some(label).into_iter().chain(cells)).join(",") + "\n"
            };
            let header = line(String::new(), (0..layout(0).len() as u64).collect());
            let rows = table.entries().iter().enumerate();
            let rows = rows.map(|(word, &message)| line(word.to_string(), layout(message)));
            let text: String = has_header.then_some(header).into_iter().chain(rows).collect();
            prop_assert_eq!(&read_as(&text, source_len, message_len).unwrap(), &table);
        }
    }
}
