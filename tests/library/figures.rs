//! Figures for LaTeX, and the control of a figure in both formats. No test needs TeX.

use hypocode::analysis::LowerBound;
use hypocode::io::Curve;
use hypocode::plot::{Figure, Legend};
use hypocode::prelude::*;
use hypocode::simulation::Frequency;
use hypocode::{Error, Probability};

use crate::support::{assert_refused, hypotheses, truncation_roc};

type Point = [f64; 2];

/// The points of each plot whose options hold `pen`, without the marks that lift the pen.
fn plots(tex: &str, pen: &str) -> Vec<Vec<Point>> {
    let point = |text: &str| {
        let (x, y) = text.trim_matches(['(', ')']).split_once(',').unwrap();
        [x, y].map(|number| number.parse::<f64>().unwrap())
    };
    let plots = tex.split(r"\addplot[").skip(1);
    let plots = plots.map(|plot| plot.split_once("] coordinates {").unwrap());
    plots
        .filter(|(options, _)| options.contains(pen))
        .map(|(_, rest)| {
            let points = rest
                .split_once('}')
                .unwrap()
                .0
                .split_whitespace()
                .map(point);
            points.filter(|point| !point[0].is_nan()).collect()
        })
        .collect()
}

const STROKES: &str = "line width=0.40pt";

fn is_close(left: Point, right: Point) -> bool {
    (0..2).all(|axis| (left[axis] - right[axis]).abs() <= 2e-4 * right[axis].abs())
}

#[track_caller]
fn assert_points(found: &[Point], expected: &[Point]) {
    let are_close = found.iter().zip(expected).all(|(&a, &b)| is_close(a, b));
    assert!(found.len() == expected.len() && are_close, "{found:?}");
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part} in {text}");
    }
}

fn pairs(pairs: &[(&str, &str)]) -> Curve {
    Curve::from_pairs(pairs.iter().copied()).unwrap()
}

fn one_bit() -> Figure {
    Figure::new("").curve("one bit", &truncation_roc(1, "0.1"))
}

#[test]
fn the_name_of_the_file_picks_the_format() {
    let (folder, figure) = (tempfile::tempdir().unwrap(), one_bit());
    let (svg, tex) = (figure.to_svg().unwrap(), figure.to_tex().unwrap());
    for (name, content) in [
        ("a.svg", &svg),
        ("roc_0.05", &svg),
        ("a.tex", &tex),
        ("B.TEX", &tex),
    ] {
        figure.write(folder.path().join(name)).unwrap();
        assert_eq!(
            &std::fs::read_to_string(folder.path().join(name)).unwrap(),
            content
        );
    }
    for (name, way) in [
        ("a.pdf", ".tex"),
        ("a.PNG", "-f png"),
        ("a.eps", "-f eps"),
        ("a.jpg", "convert"),
        ("a.csv", "Csv"),
    ] {
        let path = folder.path().join(name);
        assert_refused!(
            Figure::check_format(&path),
            Error::InvalidArgument { .. },
            way
        );
        assert_refused!(figure.write(&path), Error::InvalidArgument { .. }, way);
        assert!(!path.exists());
    }
    assert_eq!(tex.matches(r"\begin{tikzpicture}").count(), 1);
    assert!(tex.is_ascii() && tex.ends_with("\\end{tikzpicture}%\n"));
    assert_holds(
        &tex,
        &[
            r"\linewidth",
            r"error \ensuremath{\alpha}",
            r"error \ensuremath{\beta}",
        ],
    );
}

#[test]
fn a_line_follows_the_randomized_tests_all_along() {
    let roc = truncation_roc(6, "0.1");
    let figure = Figure::new("").curve("", &roc).down_to("1e-5").unwrap();
    let line = plots(&figure.to_tex().unwrap(), "line 1").concat();
    assert!(line.len() < 200);
    // The true curve must pass between the two corners of a small box around each drawn point.
    let type_ii = |exponent: f64| {
        let point = roc.randomized_at(10_f64.powf(exponent.min(0.0))).unwrap();
        point.type_ii().log10()
    };
    for piece in line.windows(2) {
        let [x, y] = [0, 1].map(|axis| piece[0][axis].log10().midpoint(piece[1][axis].log10()));
        assert!(
            type_ii(x + 0.01) <= y + 0.01 && y - 0.01 <= type_ii(x - 0.01),
            "{piece:?}"
        );
    }
    assert!(line.iter().any(|point| point[0] == 1e-5) && line.iter().any(|point| point[1] == 1e-5));
}

#[test]
fn an_operating_characteristic_has_its_own_axes_and_its_intervals() {
    let chances = ["0.25", "1", "0"].map(|chance| Probability::new(chance).unwrap());
    let exact = Curve::operating_characteristic(["1/2", "0", "1"], &chances).unwrap();
    let counts = [
        Frequency::new(0, 10).unwrap(),
        Frequency::new(3, 10).unwrap(),
    ];
    let simulated = Curve::operating_characteristic([1.0, 0.5], counts).unwrap();
    let figure = Figure::new("")
        .curve("a", exact.clone())
        .curve("a", simulated);

    let tex = figure.to_tex().unwrap();
    let titles = ["Noise level p", "Probability of accepting H0"];
    assert_holds(&figure.to_svg().unwrap(), &titles);
    assert_holds(&tex, &["Noise level $p$", "Probability of accepting $H_0$"]);
    assert_points(
        &plots(&tex, "line 1")[0],
        &[[0.0, 1.0], [0.5, 0.25], [1.0, 0.0]],
    );
    assert_points(&plots(&tex, "marker 1")[0], &[[1.0, 0.0], [0.5, 0.3]]);
    let bars = [[1.0, 0.0], [1.0, 0.3085], [0.5, 0.06674], [0.5, 0.65245]];
    assert_points(&plots(&tex, STROKES)[0], &bars);

    let logarithmic = figure.down_to("1e-3").unwrap().to_tex().unwrap();
    assert_holds(
        &logarithmic,
        &["xmode=normal", "ymode=log, ymin=1e-3, ymax=1e0"],
    );
    let mixed = one_bit().curve("a", exact);
    assert_refused!(mixed.to_tex(), Error::InvalidArgument { .. }, "two figures");
}

#[test]
fn labels_stay_text_unless_they_are_said_to_be_tex() {
    let label = |figure: Figure| {
        let tex = figure.to_tex().unwrap();
        let (_, rest) = tex.split_once(r"\addlegendentry{\strut ").unwrap();
        rest.split_once("\\strut}\n").unwrap().0.to_owned()
    };
    let with = |text: &str| Figure::new("").curve(text, &truncation_roc(1, "0.1"));
    for (text, tex) in [
        ("5% #1 & $x_0$", r"5\% \#1 \& \$x\_0\$"),
        (
            r"} \par ^~",
            r"\} \textbackslash{}par \textasciicircum{}\textasciitilde{}",
        ),
        ("a\n\n\u{0}b--c", r"a b-\kern0pt-c"),
        (
            "α<β₀",
            r"\ensuremath{\alpha}\textless{}\ensuremath{\beta}\ensuremath{{}_0}",
        ),
        ("漢", r"\hypocodechar{漢}{6F22}"),
    ] {
        assert_eq!(label(with(text)), tex);
    }
    assert_holds(&with("é").to_tex().unwrap(), &[r"\def\hypocodechar"]);
    assert_eq!(
        label(with(r"$p_0$ \cite{a}").tex_labels(true)),
        r"$p_0$ \cite{a}"
    );
}

#[test]
fn very_many_points_are_thinned_and_keep_their_outline() {
    let points = (1..=20_000).map(|index| {
        let type_ii = if index == 7_777 {
            1e-3
        } else {
            [0.5, 0.1][index % 2]
        };
        (index as f64 / 20_000.0, type_ii)
    });
    let curve = Curve::from_pairs(points).unwrap();
    let figure = Figure::new("")
        .curve("line", curve.clone())
        .curve("markers", Curve::from_iter([curve]));
    let tex = figure.to_tex().unwrap();
    for (pen, most) in [("line 1", 2_000), ("marker 2", 200)] {
        let points = plots(&tex, pen).concat();
        assert!(points.len() <= most, "{pen}: {}", points.len());
        assert!(points.iter().any(|&point| is_close(point, [0.38885, 1e-3])));
    }
}

#[test]
fn tiny_values_are_kept_and_never_overflow_tex() {
    let figure = Figure::new("").curve("a", pairs(&[("1e-400", "0.5"), ("0.5", "3e-700")]));
    assert_holds(&figure.to_tex().unwrap(), &["(1e-400,5e-1) (5e-1,3e-700)"]);

    let tex = figure.x_range("1e-40000", 1).unwrap().to_tex().unwrap();
    assert_holds(
        &tex,
        &[
            "xmode=normal, xmin=0, xmax=1",
            "$10^{-40000}$",
            "(0.99,5e-1)",
        ],
    );
}

#[test]
fn logarithmic_axes_start_next_to_the_data_and_have_minor_ticks() {
    let figure = Figure::new("").curve("a", pairs(&[("0.001", "0.5"), ("0.5", "0.00011")]));
    let minor = "minor xtick={2e-3,3e-3,4e-3,5e-3,6e-3,7e-3,8e-3,9e-3,2e-2,";
    assert_holds(
        &figure.to_tex().unwrap(),
        &["xmin=1e-3,", "ymin=1e-4,", minor],
    );
    // The frame spans 170 to 1400 at the height 932, so 0.002 lies at 170 + 410 · log10(2).
    assert_holds(&figure.to_svg().unwrap(), &["points=\"293,932 293,925"]);
}

#[test]
fn ranges_and_titles_hold_in_both_formats() {
    let figure = Figure::new("")
        .curve("a", pairs(&[("1e-4", "1"), ("1", "1e-4")]))
        .x_title("across")
        .y_title("up")
        .x_range("1e-3", "1/10")
        .and_then(|figure| figure.y_range(1e-4, "1%"))
        .unwrap();
    let (svg, tex) = (figure.to_svg().unwrap(), figure.to_tex().unwrap());
    assert_points(&plots(&tex, "line 1")[0], &[[0.01, 0.01], [0.1, 0.001]]);
    assert_holds(&tex, &[r"xlabel={\strut across}", r"ylabel={\strut up}"]);
    assert_holds(&svg, &["across", "up", "points=\"785,72 1400,502"]);
    assert!(!svg.contains("Type-I") && !tex.contains("Type-I"));

    let linear = one_bit().x_range(0, 1).unwrap().y_range(0, 1).unwrap();
    let line = &plots(&linear.to_tex().unwrap(), "line 1")[0];
    assert_points(line, &[[1.0, 0.0], [0.1, 0.5], [0.0, 1.0]]);
    for (least, most) in [
        ("1", "1"),
        ("0.5", "0.1"),
        ("0", "inf"),
        ("NaN", "1"),
        ("low", "1"),
    ] {
        assert_refused!(
            one_bit().x_range(least, most),
            Error::InvalidArgument { .. },
            least
        );
    }
}

#[test]
fn a_stated_size_gives_text_of_eight_points() {
    let figure = one_bit().size_in_mm(88, 66).unwrap();
    let svg = figure.to_svg().unwrap();
    let after = |start: &str| {
        svg.split_once(start)
            .unwrap()
            .1
            .split([' ', '"'])
            .next()
            .unwrap()
    };
    let [units, font] =
        ["viewBox=\"0 0 ", "font-size=\""].map(|start| after(start).parse::<f64>().unwrap());
    assert!((font / units * 88.0 / 25.4 * 72.0 - 8.0).abs() < 0.05);
    assert_holds(&svg, &["width=\"88mm\" height=\"66mm\""]);
    assert_holds(&figure.to_tex().unwrap(), &["{88.00mm-", "{66.00mm-"]);

    for width in [3.5, -88.0, f64::NAN, 1e9] {
        assert_refused!(
            one_bit().size_in_mm(width, 66),
            Error::InvalidArgument { .. },
            "millimetres"
        );
    }
    let crowded = figure.x_title("many words ".repeat(100));
    assert_refused!(crowded.to_svg(), Error::InvalidArgument { .. }, "no room");
    assert_refused!(crowded.to_tex(), Error::InvalidArgument { .. }, "no room");
}

#[test]
fn the_legend_stands_where_it_is_put() {
    for (legend, anchor, xs, ys) in [
        (Legend::Below, "north west", 170..785, 932..1200),
        (Legend::TopRight, "north east", 785..1400, 72..502),
        (Legend::BottomLeft, "south west", 170..785, 502..932),
    ] {
        let figure = one_bit().legend(legend);
        assert_holds(&figure.to_tex().unwrap(), &[&format!("anchor={anchor}")]);
        let svg = figure.to_svg().unwrap();
        let element = svg
            .split("<text")
            .find(|text| text.contains("one bit"))
            .unwrap();
        let [x, y] = [1, 3].map(|index| element.split('"').nth(index).unwrap().parse().unwrap());
        assert!(xs.contains(&x) && ys.contains(&y), "{legend:?}: {x}, {y}");
    }
}

#[test]
fn simulated_points_are_joined_on_request() {
    let scheme = Scheme::truncation(3).unwrap();
    let simulation = Simulation::new(&hypotheses("0.2", "0.5")).trials(10_000);
    let report = simulation.run_roc(&scheme, &scheme.distance()).unwrap();
    let apart = Figure::new("").curve("a", &report).to_tex().unwrap();
    assert!(plots(&apart, "line 1").is_empty());

    let joined = Figure::new("").joined_curve("a", &report).to_tex().unwrap();
    let points = [2, 1, 0].map(|threshold| report.points()[threshold]);
    let points = points.map(|point| [point.type_i().value(), point.type_ii().value()]);
    assert_points(&plots(&joined, "line 1")[0], &points);
    assert_eq!(plots(&joined, "marker 1"), plots(&apart, "marker 1"));
}

#[test]
fn no_bound_looks_like_a_scheme() {
    let hypotheses = hypotheses("0.01", "0.35");
    let bound = |bits| LowerBound::new(31, bits, &hypotheses).unwrap();
    let points = [2, 8].map(|bits| bound(bits).at("0.05").unwrap());
    let swept = Figure::new("").curve("floor", Curve::sweep("k", [2, 8], &points).unwrap());
    let [first, last] = points.each_ref().map(|point| point.type_ii().to_f64());
    assert_points(
        &plots(&swept.to_tex().unwrap(), "line 1")[0],
        &[[2.0, first], [8.0, last]],
    );

    let whole = Figure::new("").lower_bound("floor", &bound(8));
    for [type_i, type_ii] in plots(&whole.to_tex().unwrap(), "").concat() {
        assert!(type_ii <= bound(8).at(type_i).unwrap().type_ii().to_f64());
    }
    for figure in [swept, whole, Figure::new("").curve("floor", &points[0])] {
        let tex = figure.to_tex().unwrap();
        assert!(!tex.contains("only marks") && !plots(&tex, STROKES).is_empty());
        assert_holds(&tex, &["floor (lower bound)"]);
        assert_holds(&figure.to_svg().unwrap(), &["floor (lower bound)"]);
    }

    // A list with one label is parted, and a label that says "bound" stays.
    let scheme = Curve::from(&truncation_roc(2, "0.01").points()[0]);
    let figure = Figure::new("")
        .curve("k = 2", Curve::from_iter([scheme, Curve::from(&points[0])]))
        .lower_bound("Bound for 8", &bound(8));
    let labels = [
        r"k = 2\strut",
        r"k = 2 (lower bound)\strut",
        r"Bound for 8\strut",
    ];
    assert_holds(&figure.to_tex().unwrap(), &labels);
}
