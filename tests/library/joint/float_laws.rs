//! Laws as a program computes them, and as people type them.

use hypocode::prelude::*;
use hypocode::{Error, IntoJointLaw};

use crate::support::assert_refused;

fn law(text: &str) -> hypocode::Result<JointLaw> {
    text.parse()
}

#[test]
fn a_noise_level_stands_for_the_papers_model() {
    let expected = JointLaw::biased("1/2", "3/100").unwrap();
    assert_eq!(0.03.into_joint_law().unwrap(), expected);
    assert_eq!(
        Probability::new("3%").unwrap().into_joint_law().unwrap(),
        expected
    );
    assert_eq!(1.into_joint_law().unwrap(), law("0:0.5:0.5:0").unwrap());
    assert_refused!(
        1.5.into_joint_law(),
        Error::InvalidProbability { .. },
        "1.5"
    );
}

#[test]
fn a_law_computed_in_floats_is_the_law_that_was_meant() {
    for (bias, level) in (0..=100).flat_map(|bias| (0..=50).map(move |level| (bias, level))) {
        let [b, p] = [bias, level].map(|percent| f64::from(percent) / 100.0);
        let entries = [(1.0 - b) * (1.0 - p), (1.0 - b) * p, b * p, b * (1.0 - p)];
        let texts = entries.map(|entry| entry.to_string());
        let found = JointLaw::new(entries).unwrap();
        assert_eq!(law(&texts.join(":")).unwrap(), found);
        // Errors may cancel, and a law that sums to 1 is kept.
        let given = entries.map(|entry| Probability::new(entry).unwrap());
        assert!(
            found == JointLaw::biased(b, p).unwrap() || *found.entries() == given,
            "{found}"
        );
    }
}

#[test]
fn rounding_keeps_zeros_ties_and_tiny_entries() {
    let third = 1.0 / 3.0;
    assert_eq!(
        JointLaw::new([third, 0.0, third, third]).unwrap(),
        law("1/3:0:1/3:1/3").unwrap()
    );
    let symmetric = JointLaw::new([third, third / 2.0, third / 2.0, third]).unwrap();
    assert_eq!(symmetric, law("0.3333333333334").unwrap());
    assert_eq!(
        law("0.5:5e-301:5e-301:0.5").unwrap(),
        law("1e-300").unwrap()
    );
    let exact = law("0.7760000000000001:0.024:0.006:0.1939999999999999").unwrap();
    assert_eq!(
        exact.entries()[0],
        Probability::new("0.7760000000000001").unwrap()
    );
    assert_eq!(
        law("0.700000000001:0.1:0.1:0.1").unwrap(),
        law("0.7:0.1:0.1:0.1").unwrap()
    );
    for text in [
        "0.3333:0.3333:0.3333:0",
        "0.7000000000011:0.1:0.1:0.1",
        "0:0:0:0",
    ] {
        assert_refused!(law(text), Error::InvalidArgument { .. }, "sum to");
    }
}

#[test]
fn a_list_of_numbers_is_shown_the_form_with_colons() {
    for text in [
        "0.6,0.05,0.05,0.3",
        "[0.6, 0.05, 0.05, 0.3]",
        "0.2,0.03",
        "0.2 0.03",
        "0,2;0,03",
    ] {
        assert_refused!(
            law(text),
            Error::InvalidArgument { .. },
            "0.6:0.05:0.05:0.3"
        );
    }
    assert_eq!(law("0,2:3 / 100").unwrap(), law("0.2:0.03").unwrap());
}

#[test]
fn an_entry_that_rounding_pushed_past_an_end_is_that_end() {
    let law = |entries: [f64; 4]| JointLaw::new(entries);
    assert_eq!(
        law([0.8, 0.2, 0.0, 1.0 - 0.8 - 0.2]).unwrap(),
        law([0.8, 0.2, 0.0, 0.0]).unwrap()
    );
    assert_eq!(
        law([1.0 + f64::EPSILON, 0.0, 0.0, 0.0]).unwrap(),
        law([1.0, 0.0, 0.0, 0.0]).unwrap()
    );
    assert!(law([0.8, 0.2, 1e-9, -1e-9]).is_err());
    assert!(law([0.8, 0.2, 0.0, f64::NAN]).is_err());
}
