//! Writes a figure as a pgfplots picture. Its lines are already clipped and thinned, so TeX sees few
//! points and none outside the frame.

mod escape;

use super::Figure;
use super::axes::{Axes, Axis};
use super::drawing::Drawing;
use super::layout::{Height, Layout, MILLIMETRES_PER_EM, Page};
use super::path::Point;
use super::style::{
    DOT_RADIUS, LINE_WIDTH, MARKER_LINE_WIDTH, SAMPLE_HATCH_LEN, SAMPLE_HATCHES, SAMPLE_WIDTH,
    STROKE_WIDTH, Style, UNITS_PER_POINT,
};
use super::ticks::Ticks;
use super::trace::{ACCEPTANCE_TITLE, NOISE_LEVEL_TITLE};
use crate::error::Result;
use escape::{CHARACTER_DEFINITION, CHARACTER_MACRO, escaped, formula};

/// `\linewidth` is unknown, so ticks are spaced for a column of a paper. In millimetres.
const COLUMN_WIDTH: f64 = 88.0;

/// The height of the frame over `\linewidth`.
const FRAME_HEIGHT: f64 = 0.6;

/// TeX's lengths end at 16,384, and pgfplots keeps the natural logarithm of a number in one.
const MAX_EXPONENT: f64 = 2000.0;

const POINTS_PER_LINE: usize = 4;

/// The settings that are the same in every figure.
const AXIS_SETTINGS: &str = r"  scale only axis, width=\framewidth, height=\frameheight, clip=false, unbounded coords=jump,
  grid=major, grid style={black!13}, tick style={black, thin}, tick pos=left, scaled ticks=false,
  major tick length=2.8pt, minor tick length=1.4pt,
  xticklabel style={inner xsep=0pt, inner ysep=0.2em, text height=1em}, yticklabel style={inner sep=0.25em},
  title style={inner sep=0pt, yshift=-2pt, text width=\framewidth, align=flush center},
  xlabel style={name=x title, inner sep=0pt, yshift=-2pt, text width=\framewidth, align=flush center},
  ylabel style={inner sep=0pt, yshift=1pt, text width=\frameheight, align=flush center},
  legend cell align=left, legend style={nodes={inner xsep=0.3em, inner ysep=0.05em, text depth=}},";

pub(super) fn picture(figure: &Figure) -> Result<String> {
    let page = page(figure);
    let layout = Layout::new(figure, &page)?;
    let text = |text: &str| escaped(text, figure.has_tex_labels);

    let mut lines = vec![r"\begin{axis}[".to_owned(), AXIS_SETTINGS.to_owned()];
    lines.push(format!(
        "  legend style={{{}}},",
        legend_style(figure, &page, &layout)
    ));
    if !layout.title.is_empty() {
        lines.push(format!("  title={{{}}},", text(&figure.title)));
    }
    for ((name, axis), ticks) in ["x", "y"].iter().zip(&layout.axes).zip(&layout.ticks) {
        let title = match axis.title.as_str() {
            NOISE_LEVEL_TITLE => "Noise level $p$".to_owned(),
            ACCEPTANCE_TITLE => "Probability of accepting $H_0$".to_owned(),
            title => text(title),
        };
        lines.push(format!(r"  {name}label={{\strut {title}}},"));
        lines.extend(axis_settings(name, axis, ticks));
    }
    lines.push("]".into());
    for (index, drawing) in layout.drawings.iter().enumerate() {
        lines.extend(plots(drawing, index + 1, &layout.axes));
        if !layout.labels[index].is_empty() {
            let label = text(&figure.entries[index].label);
            lines.push(legend_image(drawing, index + 1));
            lines.push(format!(r"\addlegendentry{{\strut {label}\strut}}"));
        }
    }
    let axis = lines.join("\n");

    let mut lines = vec![
        r"% Drawn by hypocode. Load pgfplots, and \input this file.".to_owned(),
        r"\begin{tikzpicture}[font=\footnotesize]".into(),
        r"\pgfplotsset{compat=1.16}\footnotesize".into(),
    ];
    lines.extend(frame_size(figure, &page, &layout));
    if axis.contains(CHARACTER_MACRO) {
        lines.push(CHARACTER_DEFINITION.into());
    }
    for (drawing, number) in layout.drawings.iter().zip(1..) {
        lines.extend(style_definitions(drawing.style, number));
        if drawing.sample.has_marker {
            lines.push(marker_definition(drawing.style, number));
        }
    }
    lines.extend([axis, "\\end{axis}\n\\end{tikzpicture}%\n".into()]);
    Ok(lines.join("\n"))
}

fn page(figure: &Figure) -> Page {
    let ems = figure
        .millimetres
        .map(|sides| sides.map(|side| side / MILLIMETRES_PER_EM));
    let width = ems.map_or(COLUMN_WIDTH / MILLIMETRES_PER_EM, |[width, _]| width);
    Page {
        width,
        height: ems.map_or(Height::OfFrame(FRAME_HEIGHT * width), |[_, height]| {
            Height::Whole(height)
        }),
        line_height: 1.25,
        glyph_scale: 0.88,
        padding: [1.05, 2.6],
        least_margins: [2.0, 0.6],
        sample_width: 4.0,
    }
}

/// The margins are in ems, so that they grow with the document's font.
fn frame_size(figure: &Figure, page: &Page, layout: &Layout) -> [String; 2] {
    let margins = layout.margins[0] + layout.margins[1];
    let (width, height) = match (figure.millimetres, page.height) {
        (Some([width, height]), Height::Whole(ems)) => {
            let text_height = ems - layout.frame_height;
            (
                format!("{width:.2}mm"),
                format!("{height:.2}mm-{text_height:.2}em"),
            )
        }
        _ => (r"\linewidth".into(), format!(r"{FRAME_HEIGHT}*\linewidth")),
    };
    [
        format!(r"\pgfmathsetlengthmacro\framewidth{{{width}-{margins:.2}em}}"),
        format!(r"\pgfmathsetlengthmacro\frameheight{{{height}}}"),
    ]
}

fn legend_style(figure: &Figure, page: &Page, layout: &Layout) -> String {
    let (place, indent) = match figure.legend.corner() {
        None => {
            let below = "at={({axis description cs:0,0} |- x title.south)}, anchor=north west";
            (
                format!("{below}, draw=none, fill=none, inner xsep=0pt"),
                page.sample_width,
            )
        }
        Some([is_right, is_top]) => {
            let (x, side) = if is_right {
                (0.98, "east")
            } else {
                (0.02, "west")
            };
            let (y, end) = if is_top {
                (0.97, "north")
            } else {
                (0.03, "south")
            };
            let place = format!("at={{({x},{y})}}, anchor={end} {side}, draw=black!30");
            (place, page.sample_width + 2.0)
        }
    };
    // TeX source is longer than what it prints, but a label that does not wrap could pass the edge.
    let must_wrap = layout.labels.iter().any(|lines| lines.len() > 1);
    match must_wrap || figure.legend.corner().is_none() {
        true => format!(r"{place}, nodes={{text width=\framewidth-{indent}em, align=flush left}}"),
        false => place,
    }
}

/// Whether TeX's five digits can hold the axis as it is. If not, its points are given as shares.
fn is_within_tex(axis: &Axis) -> bool {
    let (span, size) = (
        axis.most - axis.least,
        axis.least.abs().max(axis.most.abs()),
    );
    match axis.is_logarithmic {
        true => size <= MAX_EXPONENT && span >= 0.2_f64.max(size / 500.0),
        false => size <= 1e9 && span >= 1e-6_f64.max(size / 100.0),
    }
}

/// The number at a share of an axis, with the digits that move it on the page.
fn coordinate(axis: &Axis, share: f64) -> String {
    let rounded = |value: f64, decimals: usize| {
        let text = format!("{value:.decimals$}");
        (text.parse().unwrap_or(value) + 0.0).to_string()
    };
    let place = axis.place_at(share);
    if !is_within_tex(axis) {
        rounded(share, 5)
    } else if axis.is_logarithmic {
        let exponent = (place + 1e-6).floor();
        format!(
            "{}e{}",
            rounded(libm::exp10(place - exponent), 4),
            exponent as i64
        )
    } else {
        rounded(
            place,
            (5.0 - libm::log10(axis.most - axis.least)).ceil() as usize,
        )
    }
}

fn axis_settings(name: &str, axis: &Axis, ticks: &Ticks) -> Vec<String> {
    let list = |items: Vec<String>| match items.is_empty() {
        true => r"\empty".to_owned(),
        false => format!("{{{}}}", items.join(",")),
    };
    let at = |share: f64| coordinate(axis, share);
    let is_logarithmic = axis.is_logarithmic && is_within_tex(axis);
    let mode = if is_logarithmic { "log" } else { "normal" };
    let places = ticks.labelled.iter().map(|&(share, _)| at(share));
    let labels = ticks
        .labelled
        .iter()
        .map(|(_, label)| format!("{{{}}}", formula(label)));
    let mut lines = vec![
        format!(
            "  {name}mode={mode}, {name}min={}, {name}max={},",
            at(0.0),
            at(1.0)
        ),
        format!("  {name}tick={},", list(places.collect())),
        format!("  {name}ticklabels={},", list(labels.collect())),
    ];
    if !ticks.minor.is_empty() {
        let places = ticks.minor.iter().map(|&share| at(share));
        lines.push(format!("  minor {name}tick={},", list(places.collect())));
    }
    if !is_within_tex(axis) {
        lines.push(format!(
            "  % TeX cannot hold this range, so each {name} is a share of the axis."
        ));
    }
    lines
}

fn length(units: impl Into<f64>) -> String {
    format!("{:.2}pt", units.into() / UNITS_PER_POINT)
}

/// Named styles, so that an author can restyle a curve in one place.
fn style_definitions(style: Style, number: usize) -> [String; 2] {
    let [red, green, blue] = style.colour;
    let dashes = style.dashes.map_or("solid".into(), |(dash, gap)| {
        format!("dash pattern=on {} off {}", length(dash), length(gap))
    });
    [
        format!(
            r"\tikzset{{colour {number}/.style={{color={{rgb,255:red,{red};green,{green};blue,{blue}}}}}}}"
        ),
        format!(
            r"\tikzset{{line {number}/.style={{colour {number}, line width={}, line join=round, {dashes}}}}}",
            length(LINE_WIDTH)
        ),
    ]
}

/// The same outline as in an SVG.
fn marker_definition(style: Style, number: usize) -> String {
    let mut path = String::new();
    for [right, up] in style.marker() {
        let step = if path.is_empty() { "moveto" } else { "lineto" };
        path += &format!(
            r"\pgfpath{step}{{\pgfqpoint{{{}}}{{{}}}}}",
            length(right),
            length(up)
        );
    }
    format!(r"\pgfdeclareplotmark{{marker {number}}}{{{path}\pgfpathclose\pgfusepathqstroke}}")
}

/// The options for a label's lines, strokes, dots and markers.
fn pens(number: usize) -> [String; 4] {
    let [stroke, dot, marker] = [STROKE_WIDTH, DOT_RADIUS, MARKER_LINE_WIDTH].map(length);
    [
        format!("line {number}"),
        format!("colour {number}, line width={stroke}"),
        format!("colour {number}, only marks, mark=*, mark size={dot}"),
        format!("colour {number}, only marks, mark=marker {number}, line width={marker}"),
    ]
}

fn plots(drawing: &Drawing, number: usize, axes: &Axes) -> Vec<String> {
    let plot = |pen: &String, parts: Vec<&[Point]>| {
        let point =
            |&[x, y]: &Point| format!("({},{})", coordinate(&axes[0], x), coordinate(&axes[1], y));
        let part = |part: &[Point]| {
            let points: Vec<String> = part.iter().map(point).collect();
            let lines: Vec<String> = points
                .chunks(POINTS_PER_LINE)
                .map(|line| line.join(" "))
                .collect();
            lines.join("\n  ")
        };
        let parts: Vec<String> = parts.into_iter().map(part).collect();
        // A point that is no number lifts the pen.
        let points = parts.join(" (nan,nan)\n  ");
        let plot = format!("\\addplot[{pen}, forget plot] coordinates {{\n  {points}}};");
        (!points.is_empty()).then_some(plot)
    };
    let [line, stroke, dot, marker] = &pens(number);
    let plots = [
        plot(
            stroke,
            drawing.strokes.iter().map(|stroke| &stroke[..]).collect(),
        ),
        plot(line, drawing.lines.iter().map(Vec::as_slice).collect()),
        plot(dot, vec![&drawing.dots]),
        plot(marker, vec![&drawing.markers]),
    ];
    plots.into_iter().flatten().collect()
}

fn legend_image(Drawing { sample, .. }: &Drawing, number: usize) -> String {
    let [line, stroke, dot, marker] = pens(number);
    let [end, middle, depth] = [SAMPLE_WIDTH, SAMPLE_WIDTH / 2, -SAMPLE_HATCH_LEN].map(length);
    let hatches = SAMPLE_HATCHES.map(|x| format!("({},0pt) -- +(0pt,{depth})", length(x)));
    let parts = [
        (true, format!(r"\path (0pt,0pt) ({end},0pt);")),
        (
            sample.has_line,
            format!(r"\draw[{line}] (0pt,0pt) -- ({end},0pt);"),
        ),
        (
            sample.has_hatching,
            format!(r"\draw[{stroke}] {};", hatches.join(" ")),
        ),
        (
            sample.has_dot,
            format!(r"\draw[{dot}] plot coordinates {{({middle},0pt)}};"),
        ),
        (
            sample.has_marker,
            format!(r"\draw[{marker}] plot coordinates {{({middle},0pt)}};"),
        ),
    ];
    let shown = parts.into_iter().filter(|(is_shown, _)| *is_shown);
    let code: String = shown.map(|(_, code)| format!("\n  {code}")).collect();
    format!(r"\addlegendimage{{legend image code/.code={{{code}}}}}")
}
