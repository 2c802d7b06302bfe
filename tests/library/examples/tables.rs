//! The ENCODER `table`, with and without its lengths.

use super::run::Folder;

const JOINT: &str = "joint --law0 0.2:0.03 --law1 0.2:0.35 --type-i 0.1 --x";

#[test]
fn stated_lengths_pick_the_reading() {
    let folder = Folder::new();
    folder.write("numbers.txt", "0 1 1 3");
    folder.write("named,1,1", "0 1 1 3");
    folder.write("bits,v2.txt", "0 0\n1 0\n1 0\n1 1");
    folder.write("labels.txt", "1 2 2 4");
    let run = |table: &str| folder.run(&format!("{JOINT} table:{table}"));
    for same in [
        "numbers.txt,2,2",
        "named,1,1",
        "bits,v2.txt,2,2",
        "labels.txt,2,2",
    ] {
        assert_eq!(run(same).text(), run("numbers.txt").text(), "{same}");
    }
    run("numbers.txt,3,2").assert_error("check the stated lengths");
}

#[test]
fn a_doubtful_table_keeps_its_reading_with_a_warning() {
    let folder = Folder::new();
    for (text, lengths, words) in [
        ("0 0\n1 0\n1 0\n1 1", "3,1", "a column for each bit"),
        ("1 2 2 4", "2,3", "count from 1"),
        ("1 2 2 3", "2,2", "count from 1"),
    ] {
        folder.write("table.txt", text);
        let run = folder.run(&format!("{JOINT} table:table.txt"));
        let is_warned = run.stderr.starts_with("warning: ") && run.stderr.contains(words);
        assert!(run.code == Some(0) && is_warned, "{run:?}");
        let stated = folder.run(&format!("{JOINT} table:table.txt,{lengths}"));
        assert_eq!(run.stdout, stated.text());
    }
}
