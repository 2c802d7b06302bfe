use super::run::{Folder, run};
use crate::support::assert_close;

/// Position 0 is the lowest bit, so x and y differ in positions 0, 9 and 10 of their 24.
fn folder() -> Folder {
    let folder = Folder::new();
    for (file, text) in [("x", "@@@"), ("y", "AF@"), ("short", "@"), ("empty", "")] {
        folder.write(file, text);
    }
    folder
}

#[test]
fn it_counts_the_accepted_words() {
    let folder = folder();
    let table = folder.run("recorded --truncate 8 --threshold 1 x y").csv();
    assert_eq!(
        table.header(),
        "words,accepted,acceptance,acceptance_lower,acceptance_upper"
    );
    assert_eq!(
        [table.numbers("words"), table.numbers("accepted")],
        [[3.0], [2.0]]
    );
    assert_close(table.numbers("acceptance")[0], 2.0 / 3.0, 1e-12);
    assert_close(table.numbers("acceptance_lower")[0], 0.094_299_324, 1e-8);
    assert_close(table.numbers("acceptance_upper")[0], 0.991_596_241, 1e-8);

    let uneven = folder.run("recorded --binning hamming:7 --threshold 0 x y");
    assert!(
        uneven.code == Some(0) && uneven.stdout.contains("\n3,1,"),
        "{uneven:?}"
    );
    assert!(
        uneven.stderr.starts_with("note: the last 3 bits"),
        "{uneven:?}"
    );
}

#[test]
fn it_estimates_each_word() {
    let table = folder().run("recorded --parities 2,6 --estimate x y").csv();
    assert_eq!(table.header(), "disagreements,p,p_lower,p_upper");
    assert_eq!(table.numbers("disagreements"), [3.0, 0.0]);
    assert_eq!(table.numbers("p"), [0.5, 0.0]);
    assert_close(
        table.numbers("p_upper")[1],
        (1.0 - (2.0 * 0.025_f64.powf(1.0 / 6.0) - 1.0).sqrt()) / 2.0,
        1e-9,
    );
}

#[test]
fn it_refuses_bad_input() {
    let folder = folder();
    for (arguments, words) in [
        ("--truncate 8 --threshold 1 x short", "differ in length"),
        ("--truncate 8 --threshold 1 empty empty", "is empty"),
        ("--truncate 8 --threshold 1 x absent", "cannot read absent"),
        ("--truncate 25 --estimate x y", "too few"),
        ("--parities 0,4 --estimate x y", "at least one"),
        ("--parities 64,1025 --estimate x y", "65536"),
        ("--quantizer hamming:7 --estimate x y", "use parities"),
    ] {
        folder
            .run(&format!("recorded {arguments}"))
            .assert_error(words);
    }
    for (arguments, words) in [
        ("--truncate 8 x y", "--threshold"),
        ("--estimate x y", "--parities"),
        (
            "--truncate 8 --estimate --threshold 1 x y",
            "cannot be used",
        ),
        (
            "--truncate 8 --parities 2,2 --estimate x y",
            "cannot be used",
        ),
        ("--parities 8 --estimate x y", "such as 8,128"),
    ] {
        folder
            .run(&format!("recorded {arguments}"))
            .assert_usage_error(words);
    }
}

#[test]
fn roc_takes_parities_as_its_scheme() {
    let roc = |scheme: &str| run(&format!("roc --p0 0.1 --p1 0.3 --fractions {scheme}")).text();
    assert_eq!(
        roc("--parities 2,3"),
        roc("--binning repetition:2 --blocks 3")
    );
}
