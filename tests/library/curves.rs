//! Lists, plain pairs, sweeps and bounds, in tables and figures.

use hypocode::Error;
use hypocode::analysis::{LowerBound, OperatingPoint};
use hypocode::io::{Csv, Curve};
use hypocode::prelude::*;

use crate::support::{assert_refused, hypotheses, truncation_roc};

/// Truncation without noise, against independence: β = 0.8 / 2^bits.
fn point(bits: usize) -> OperatingPoint {
    truncation_roc(bits, "0").randomized_at("0.2").unwrap()
}

fn sweep(parameter: &str, bits: &[usize]) -> Curve {
    let points: Vec<_> = bits.iter().copied().map(point).collect();
    Curve::sweep(parameter, bits, &points).unwrap()
}

#[test]
fn lists_stand_side_by_side_row_for_row() {
    let scheme = Scheme::truncation(1).unwrap();
    let points = [0.5, 0.25].map(|limit| truncation_roc(1, "0").randomized_at(limit).unwrap());
    let reports = points.each_ref().map(|point| {
        let decider = point.decider(scheme.distance()).unwrap();
        let simulation = Simulation::new(&hypotheses("0", "0.5")).trials(100);
        simulation.run(&scheme, &decider).unwrap()
    });
    let table = Csv::new()
        .fractions(true)
        .curve(Curve::from_iter(&points))
        .curve(Curve::from_iter(&reports));
    let [first, second] = reports.map(|report| Csv::new().curve(&report).to_string());
    let (header, first) = first.split_once('\n').unwrap();
    let (_, second) = second.split_once('\n').unwrap();
    assert_eq!(
        table.to_string(),
        format!("type_i,type_ii,{header}\n1/2,1/4,{first}1/4,3/8,{second}")
    );
}

#[test]
fn a_bound_adds_one_column_of_decimals() {
    let bound = LowerBound::new(1, 1, &hypotheses("0", "0.5")).unwrap();
    let table = Csv::new().curve(&point(1)).curve(&bound.at(0.2).unwrap());
    assert_eq!(
        table.fractions(true).to_string(),
        "type_i,type_ii,type_ii_lower_bound\n1/5,2/5,0.3999999999\n"
    );
}

#[test]
fn sweeps_share_the_rows_of_their_parameter() {
    let table = Csv::new()
        .labelled_curve("a", sweep("bits", &[1, 2]))
        .labelled_curve("b", sweep("bits", &[3, 2]));
    let lines = [
        "bits,a type_i,a type_ii,b type_i,b type_ii",
        "1,0.2,0.4,nan,nan",
        "2,0.2,0.2,0.2,0.2",
        "3,nan,nan,0.2,0.1\n",
    ];
    assert_eq!(table.to_string(), lines.join("\n"));
}

#[test]
fn what_could_be_misread_is_refused() {
    for error in [f64::NAN, -0.1, 1.5, f64::INFINITY] {
        let pairs = Curve::from_pairs([(0.1, 0.2), (0.3, error)]);
        assert_refused!(pairs, Error::InvalidProbability { .. }, "not a probability");
    }
    let points = [point(1), point(2)];
    for (values, words) in [
        (&["1"][..], "exactly 2 values"),
        (&["1", "2", "3"], "exactly 2 values"),
        (&["1", "1.0"], "twice"),
        (&["0", "-0"], "twice"),
        (&["1", "NaN"], "`NaN`"),
        (&["1", "1e-400"], "`1e-400`"),
        (&["1", "many"], "`many`"),
    ] {
        let sweep = Curve::sweep("k", values, &points);
        assert_refused!(sweep, Error::InvalidArgument { .. }, words);
    }
    let whole_roc = Curve::sweep("k", [2], [&truncation_roc(2, "0.1")]);
    assert_refused!(whole_roc, Error::InvalidArgument { .. }, "3 rows");
}

#[test]
fn labels_hold_nothing_that_tex_would_act_on() {
    for (label, heading) in [
        ("5% noise", "5 percent noise type_i"),
        (r"5 \% #2", "5 percent no.2 type_i"),
        ("open { brace", "open ( brace type_i"),
        ("}a,b{", "\"{)a,b(} type_i\""),
        (r"$\alpha_{0}$~x^^M", "$alpha_{0}$ x^ ^M type_i"),
        (r"\=1", "'=1 type_i"),
    ] {
        let text = Csv::new().labelled_curve(label, &point(1)).to_string();
        assert!(text.starts_with(&format!("{heading},")), "{text}");
    }
    let text = Csv::new().curve(sweep("k, in %", &[1])).to_string();
    assert!(text.starts_with("\"{k, in percent}\",type_i,"), "{text}");
}

#[cfg(feature = "plot")]
mod figures {
    use hypocode::plot::Figure;

    use super::*;

    /// The values of an attribute, in each element of one name.
    fn attributes<'a>(svg: &'a str, element: &str, attribute: &str) -> Vec<&'a str> {
        let value = |tag: &'a str| {
            let (_, rest) = tag.split_once(&format!(" {attribute}=\""))?;
            rest.split('"').next()
        };
        let tags = svg.split('<').filter(|tag| tag.starts_with(element));
        tags.filter_map(value).collect()
    }

    fn texts(svg: &str) -> Vec<&str> {
        let elements = svg.split("<text").skip(1);
        elements
            .map(|element| element.split(['>', '<']).nth(1).unwrap().trim())
            .collect()
    }

    #[test]
    fn a_sweep_has_its_parameter_on_the_x_axis() {
        // The first dots are those of the curve, and the last is in the legend.
        let gaps = |bits: &[usize]| {
            let svg = Figure::new("").curve("a", sweep("bits sent", bits));
            let svg = svg.to_svg().unwrap();
            assert!(texts(&svg).contains(&"bits sent") && !svg.contains("Type-I error"));
            let dots = attributes(&svg, "circle", "cx");
            let x = |index: usize| dots[index].parse::<f64>().unwrap();
            (x(2) - x(1)) / (x(1) - x(0))
        };
        assert!((gaps(&[8, 2, 4]) - 2.0).abs() < 0.01, "linear, and sorted");
        assert!((gaps(&[1, 10, 100]) - 1.0).abs() < 0.01, "logarithmic");

        let mixed = Figure::new("")
            .curve("a", sweep("k", &[1, 2]))
            .curve("b", &point(1));
        assert_refused!(mixed.to_svg(), Error::InvalidArgument { .. }, "two figures");
    }

    #[test]
    fn no_drawn_piece_lies_above_the_bound() {
        for (source_len, message_len, p0) in [(31, 11, "0.01"), (3, 3, "0.1"), (200, 40, "0")] {
            let bound = LowerBound::new(source_len, message_len, &hypotheses(p0, "0.35")).unwrap();
            let figure = Figure::new("").down_to("1e-14").unwrap();
            let svg = figure.lower_bound("floor", &bound).to_svg().unwrap();
            let lines = attributes(&svg, "polyline", "points");
            let line = lines.iter().max_by_key(|line| line.len()).unwrap();
            // The axes span 170 to 1400 across and 932 to 72 up, over 14 powers of ten.
            let exponents = |pixel: &str| {
                let (x, y) = pixel.split_once(',').unwrap();
                let (x, y): (f64, f64) = (x.parse().unwrap(), y.parse().unwrap());
                [14.0 * (x - 1400.0) / 1230.0, 14.0 * (72.0 - y) / 860.0]
            };
            let corners: Vec<_> = line.split_whitespace().map(exponents).collect();
            assert!(corners.len() > 200);
            let mut gaps = Vec::new();
            for piece in corners.windows(2) {
                for share in [0.0, 0.3, 0.6, 1.0] {
                    let [x, y] = [0, 1].map(|i| piece[0][i] + share * (piece[1][i] - piece[0][i]));
                    gaps.push(bound.at(10_f64.powf(x)).unwrap().type_ii().log10() - y);
                }
            }
            gaps.sort_by(f64::total_cmp);
            assert!(gaps[0] >= 0.0 && gaps[gaps.len() / 2] < 0.1);
        }
    }

    #[test]
    fn long_text_is_wrapped_by_its_width() {
        // An em is 27.4 pixels, and these glyphs take about one. The legend has 1,134 pixels.
        for glyph in ["W", "m", "漢", "Ж", "😀"] {
            let text = glyph.repeat(150);
            let figure = Figure::new(&text).curve(&text, sweep(&text, &[1, 2]));
            let svg = figure.to_svg().unwrap();
            let lens: Vec<usize> = texts(&svg)
                .iter()
                .map(|line| line.matches(glyph).count())
                .collect();
            assert_eq!(lens.iter().sum::<usize>(), 3 * 150, "nothing is lost");
            assert!(lens.iter().all(|&len| len <= 44) && lens[lens.len() - 2] <= 40);
            let number = |text: &str| text.parse::<u32>().unwrap();
            let lowest = attributes(&svg, "text", "y").into_iter().map(number).max();
            let height = 2 * number(attributes(&svg, "svg", "height")[0]);
            assert!(lowest.unwrap() + 20 < height);
        }
    }
}

#[test]
fn a_bound_names_its_type_i_error_wherever_the_table_has_another() {
    let roc = crate::support::truncation_roc(1, "0");
    let bound = LowerBound::new(1, 1, &hypotheses("0", "0.5"))
        .unwrap()
        .at("0.2")
        .unwrap();
    let elsewhere = roc.randomized_at("0.5").unwrap();
    for table in [
        Csv::new(),
        Csv::new().curve(&roc),
        Csv::new().curve(&elsewhere),
    ] {
        let text = table.curve(&bound).to_string();
        assert!(
            text.contains("lower_bound_type_i,type_ii_lower_bound\n"),
            "{text}"
        );
        assert!(text.ends_with("0.2,0.3999999999\n"), "{text}");
    }
}

#[test]
fn a_bound_keeps_its_type_i_error_unless_every_decider_states_it() {
    let bound = LowerBound::new(1, 1, &hypotheses("0", "0.5")).unwrap();
    let [same, other] = ["0.2", "0.001"].map(|limit| bound.at(limit).unwrap());
    let scheme = Scheme::truncation(1).unwrap();
    let simulation = Simulation::new(&hypotheses("0", "0.5")).trials(10);
    let report = simulation
        .run(&scheme, &point(1).decider(scheme.distance()).unwrap())
        .unwrap();
    let labelled = || Csv::new().labelled_curve("a", &point(1));
    for (table, columns) in [
        (labelled().curve(&same), 0),
        (labelled().curve(&report).curve(&same), 0),
        (labelled().curve(&other), 1),
        (labelled().curve(&same).curve(&other), 2),
        (Csv::new().curve(&same).curve(&same), 2),
        (Csv::new().curve(&report).curve(&other), 1),
    ] {
        let text = table.to_string();
        assert_eq!(
            text.matches("lower_bound_type_i,").count(),
            columns,
            "{text}"
        );
    }
}

#[test]
fn sweeps_over_different_values_share_sorted_rows() {
    for (first, second, rows) in [
        (&[1, 3][..], &[1, 2, 3][..], [1, 2, 3]),
        (&[3, 1, 2], &[1, 2, 3], [3, 1, 2]),
        (&[3, 1], &[3, 2, 1], [3, 2, 1]),
        (&[3], &[1, 2], [1, 2, 3]),
    ] {
        let table = Csv::new()
            .curve(sweep("k", first))
            .curve(sweep("k", second));
        let cells = |bits: usize, values: &[usize]| match values.contains(&bits) {
            true => format!("0.2,{}", point(bits).type_ii()),
            false => "nan,nan".into(),
        };
        let line = |bits| format!("{bits},{},{}", cells(bits, first), cells(bits, second));
        assert_eq!(
            table.to_string().lines().skip(1).collect::<Vec<_>>(),
            rows.map(line)
        );
    }
}

#[test]
fn an_operating_characteristic_has_a_row_for_each_level() {
    use hypocode::Probability;
    use hypocode::simulation::Frequency;

    let levels = ["1/3", "0", "1", "1/3"].map(|level| Probability::new(level).unwrap());
    let chances = levels.each_ref().map(Probability::complement);
    let exact = Curve::operating_characteristic(&levels, &chances).unwrap();
    let table = Csv::new().fractions(true).curve(exact);
    assert_eq!(
        table.to_string(),
        "p,acceptance\n1/3,2/3\n0,1\n1,0\n1/3,2/3\n"
    );

    let count = Frequency::new(0, 10).unwrap();
    let simulated = Curve::operating_characteristic(["1"], [count]).unwrap();
    let lines = [
        "p,acceptance,simulated_acceptance,simulated_acceptance_lower,simulated_acceptance_upper",
        "0,1,nan,nan,nan",
        "1/3,2/3,nan,nan,nan",
        "1/3,2/3,nan,nan,nan",
        &format!("1,0,0,0,{}\n", count.interval().upper()),
    ];
    assert_eq!(table.curve(simulated).to_string(), lines.join("\n"));

    for (levels, chances) in [
        (&levels[..], &chances[..3]),
        (&levels[..3], &chances),
        (&[], &[]),
    ] {
        let curve = Curve::operating_characteristic(levels, chances);
        assert_refused!(curve, Error::InvalidArgument { .. }, "noise level");
    }
    let curve = Curve::operating_characteristic([1.5], [count]);
    assert_refused!(curve, Error::InvalidProbability { .. }, "1.5");
}

#[test]
fn a_table_is_not_written_under_the_name_of_another_format() {
    let (folder, table) = (tempfile::tempdir().unwrap(), Csv::new().curve(&point(1)));
    for (name, way) in [("a.xlsx", "convert"), ("a.svg", "Figure")] {
        let path = folder.path().join(name);
        assert_refused!(table.write(&path), Error::InvalidArgument { .. }, way);
        assert!(!path.exists());
    }
    for name in ["a.csv", "a.txt", "a"] {
        table.write(folder.path().join(name)).unwrap();
    }
}
