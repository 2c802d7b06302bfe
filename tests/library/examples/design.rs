use hypocode::design::SchemeSearch;
use serde_json::json;

use super::run::run;
use crate::support::hypotheses;

const GOAL: &str = "--p0 0.01 --p1 0.35 --type-i 0.05";

#[test]
fn it_prints_the_librarys_design() {
    let search = SchemeSearch::new(2, 9, &hypotheses("0.01", "0.35"), "0.05").unwrap();
    let design = search.seed(3).evaluations(500).run().unwrap();
    let runners_up: Vec<_> = (design.runners_up().iter())
        .map(|other| json!({ "scheme": other.scheme().to_string(), "type_ii": other.type_ii().to_f64() }))
        .collect();
    let skipped: Vec<_> = design.skipped().iter().map(ToString::to_string).collect();

    let command = format!("design --bits 2 --max-length 9 {GOAL} --seed 3 --evaluations 500");
    assert_eq!(
        run(&command).json(),
        json!({
            "scheme": design.scheme().to_string(),
            "quantizer_generator": design.scheme().quantizer().generator().to_row_strings(),
            "binning_generator": design.scheme().binning_code().generator().to_row_strings(),
            "type_i": 0.05,
            "type_ii": design.type_ii().to_f64(),
            "type_ii_lower_bound": design.lower_bound().type_ii().to_f64(),
            "truncation_type_ii": design.truncation().type_ii().to_f64(),
            "uncompressed_type_ii": design.uncompressed().type_ii().to_f64(),
            "runners_up": runners_up,
            "skipped": skipped,
            "seed": 3,
            "evaluations_used": design.evaluations_used(),
            "cancelled": false,
        })
    );
    assert_eq!(
        run(&format!("{command} --table")).text(),
        format!("{design}\n")
    );
}

#[test]
fn it_says_what_the_memory_left_out() {
    let design = run(&format!(
        "design --bits 2 --max-length 20 {GOAL} --evaluations 200 --memory 1"
    ))
    .json();
    assert!(
        design["skipped"].to_string().contains("for memory"),
        "{design}"
    );
}

#[test]
fn errors_name_the_cause() {
    run(&format!("design --bits 2 {GOAL}")).assert_usage_error("--max-length");
    for (flags, words) in [
        ("--bits 0 --max-length 9", "at least one bit"),
        ("--bits 2 --max-length 5000", "4096"),
        ("--bits 2 --max-length 9 --evaluations 0", "evaluations"),
    ] {
        run(&format!("design {flags} {GOAL}")).assert_error(words);
    }
    run("design --bits 2 --max-length 9 --p0 0.01 --p1 0.35 --type-i -1")
        .assert_error("not a probability");
}

#[test]
fn with_blocks_it_prints_one_block_and_their_number() {
    let search = hypocode::design::BlockSearch::new(30, 5_000, &hypotheses("0.01", "0.35"), "0.05");
    let design = search.unwrap().evaluations(20_000).run().unwrap();
    let command = format!("design --blocks --bits 30 --max-length 5000 {GOAL} --evaluations 20000");
    let (printed, scheme) = (run(&command).json(), design.scheme());
    assert!(scheme.block_count() > 1);
    assert_eq!(printed["blocks"], scheme.block_count());
    assert_eq!(
        printed["quantizer_generator"],
        json!(scheme.quantizer().generator().to_row_strings())
    );
    assert_eq!(
        printed["binning_generator"],
        json!(scheme.binning_code().generator().to_row_strings())
    );
    crate::support::assert_close(
        printed["type_ii"].as_f64().unwrap(),
        design.type_ii().to_f64(),
        1e-14,
    );

    let keys = |json: &serde_json::Value| {
        json.as_object()
            .unwrap()
            .keys()
            .cloned()
            .collect::<Vec<_>>()
    };
    let mut without = run(&format!("design --bits 2 --max-length 9 {GOAL}")).json();
    without["blocks"] = 1.into();
    assert_eq!(keys(&printed), keys(&without));
    assert_eq!(
        run(&format!("{command} --table")).text(),
        format!("{design}\n")
    );
}

#[test]
fn notes_name_better_parities_and_runners_up_that_lose() {
    for (flags, words) in [
        (
            "--bits 32 --max-length 1000 --p0 0.02 --p1 0.1",
            "note: 32 plain parities of 6 bits do better",
        ),
        (
            "--bits 18 --max-length 20 --p0 0.2 --p1 0.5",
            "is worse than truncation",
        ),
    ] {
        let run = run(&format!("design {flags} --type-i 0.05 --evaluations 20000"));
        assert!(run.code == Some(0) && run.stderr.contains(words), "{run:?}");
    }
}
