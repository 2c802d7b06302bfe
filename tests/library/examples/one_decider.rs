//! The flags of `roc` and `joint` that describe one decider.

use super::run::{Folder, run};
use crate::support::assert_close;

const BCH: &str = "roc --p0 0.01 --p1 0.35 --quantizer bch:15,7";

#[test]
fn type_i_prints_the_randomized_distance_test() {
    let command = "roc --p0 0.1 --p1 0.5 --truncate 1 --type-i 0.05";
    assert_eq!(run(command).text(), "type_i,type_ii\n0.05,0.75\n");
    assert_eq!(
        run(&format!("{command} --fractions")).text(),
        "type_i,type_ii\n1/20,3/4\n"
    );
    let table = run(&format!("{command} --trials 100000 --both")).csv();
    assert_close(table.numbers("simulated_type_ii")[0], 0.75, 0.02);
}

#[test]
fn scores_print_one_row_near_the_optimum() {
    let command = "roc --p0 0.1 --p1 0.25 --quantizer bch:15,7 --blocks 6 --scores 0.05";
    let table = run(&format!("{command} --trials 100000")).csv();
    assert_close(table.numbers("type_ii")[0], 0.14625, 0.002);
    assert_close(table.numbers("simulated_type_ii")[0], 0.14625, 0.05);
    let coarse = run(&format!("{command} --levels 2")).csv();
    assert!(coarse.numbers("type_ii")[0] > 0.16);
    run(&format!("{command} --both")).assert_error("--optimal");
}

#[test]
fn at_prints_a_row_for_each_noise_level_in_order() {
    let folder = Folder::new();
    for (decider, expected) in [
        ("type-i", 0.856_249),
        ("optimal", 0.853_369),
        ("scores", 0.853_369),
    ] {
        let flags = "--at 3% --at 0 --at 0.01 --plot at.svg";
        let table = folder.run(&format!("{BCH} --{decider} 0.05 {flags}")).csv();
        assert_eq!(table.header(), "p,acceptance");
        assert_eq!(table.numbers("p"), [0.03, 0.0, 0.01]);
        assert_close(table.numbers("acceptance")[0], expected, 1e-3);
        assert_eq!(table.numbers("acceptance")[1..], [1.0, 0.95]);
        assert!(folder.read("at.svg").contains("accept"));
    }
    let both = run(&format!("{BCH} --optimal 0.2 --both --at 0.01 --fractions"));
    assert_eq!(both.text(), "p,acceptance\n1/100,4/5\n");
}

#[test]
fn flags_for_one_decider_are_checked() {
    for (flags, words) in [
        ("--at 0.1", "--type-i"),
        ("--type-i 0.1 --optimal 0.1", "cannot be used with"),
        ("--type-i 0.1 --scores 0.1", "cannot be used with"),
        ("--type-i 0.1 --levels 4", "cannot be used with"),
        ("--type-i 0.1 --proposition-2", "cannot be used with"),
        ("--type-i 0.1 --at 0.1 --trials 10", "cannot be used with"),
    ] {
        run(&format!("{BCH} {flags}")).assert_usage_error(words);
    }
    run(&format!("{BCH} --type-i 0.1 --at 1.5")).assert_error("not a probability");
    run(&format!("{BCH} --plot roc.pdf")).assert_error("pdf");
}

#[test]
fn joint_prints_a_row_for_each_law() {
    let command = "joint --law0 0.2:0.03 --law1 0.2:0.35 --x parities:2,3 --type-i 0.05";
    let text = run(&format!("{command} --at 0,2:0,03 --fractions")).text();
    assert_eq!(text, "law,acceptance\n0.2:0.03,19/20\n");
    let at_alternative = run(&format!("{command} --at 0.5 --at 0.2:0.35")).csv();
    assert_eq!(
        at_alternative.numbers("acceptance")[1..],
        run(command).csv().numbers("type_ii")
    );
    run(&format!("{command} --type-i 0.1 --at 0.5")).assert_usage_error("once");
}
