//! A small chart as SVG, readable at a phone's width and without colour.

use plotters::prelude::*;

use super::design_card::DesignCard;
use super::template::{Figure, legal};
use crate::{Error, Result};

const WIDTH: u32 = 480;
const PLOT_HEIGHT: u32 = 300;
const LEGEND_ROW: i32 = 22;
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
/// Dash and gap, so that lines differ in grey print too.
const DASHES: [Option<(u32, u32)>; 3] = [None, Some((9, 5)), Some((3, 4))];

pub(super) type Points = Vec<(f64, f64)>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Line,
    /// A line with a dot at each point.
    Dotted,
    Dots,
    /// Bands of the full height; each point is a start and an end.
    Bands,
}

pub(super) struct Chart {
    name: &'static str,
    caption: String,
    axes: (String, String),
    /// Each with its label, which may be empty, and its place among the colours.
    series: Vec<(String, usize, Mark, Points)>,
    pub from_zero: bool,
    /// Names for x = 0, 1, …, in place of numbers.
    pub categories: Vec<String>,
    /// Each after its point.
    pub designs: Vec<((f64, f64), DesignCard)>,
}

/// The range of `values`, with a little room and never empty.
fn range(values: impl Iterator<Item = f64>) -> std::ops::Range<f64> {
    let (low, high) =
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)));
    let room = if high - low > 1e-9 * high.abs() {
        0.05 * (high - low)
    } else {
        (0.05 * high.abs()).max(0.5)
    };
    (if low == 0.0 { 0.0 } else { low - room })..high + room
}

fn tick(value: f64) -> String {
    format!("{value:.4}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl Chart {
    pub fn new(name: &'static str, caption: impl Into<String>, x: &str, y: &str) -> Self {
        Self {
            name,
            caption: caption.into(),
            axes: (x.to_owned(), y.to_owned()),
            series: Vec::new(),
            from_zero: true,
            categories: Vec::new(),
            designs: Vec::new(),
        }
    }

    pub fn add(
        &mut self,
        label: &str,
        colour: usize,
        mark: Mark,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) {
        let points: Points =
            points.into_iter().filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        let short: String = legal(label).chars().take(48).collect();
        self.series.extend((!points.is_empty()).then_some((short, colour, mark, points)));
    }

    /// The figure, unless there is nothing to draw.
    pub fn figure(self) -> Result<Option<Figure>> {
        if self.series.iter().all(|(_, _, mark, _)| *mark == Mark::Bands) {
            return Ok(None);
        }
        let mut svg = String::new();
        let places = self.draw(&mut svg).map_err(Error::input)?;
        let placed = |((_, card), place)| DesignCard { place, ..card };
        let designs = self.designs.into_iter().zip(places).map(placed).collect();
        Ok(Some(Figure { name: self.name, caption: self.caption, svg, designs }))
    }

    /// Gives the place of each design.
    fn draw(&self, svg: &mut String) -> std::result::Result<Points, Box<dyn std::error::Error>> {
        let font = ("sans-serif", 19).into_font().color(&RGBColor(40, 40, 40));
        let style = |colour: usize| COLOURS[colour % COLOURS.len()];
        let mut cursor = (10, 0);
        let mut place = |label: &str| {
            let width = 48 + 8 * label.chars().count() as i32;
            let at = if cursor.0 > 10 && cursor.0 + width > WIDTH as i32 {
                (10, cursor.1 + LEGEND_ROW)
            } else {
                cursor
            };
            cursor = (at.0 + width, at.1);
            (at.0, at.1 + LEGEND_ROW / 2 + 4)
        };
        let legend: Vec<_> = self
            .series
            .iter()
            .filter(|(label, ..)| !label.is_empty())
            .map(|series| (series, place(&series.0)))
            .collect();
        let top = (cursor.1 + LEGEND_ROW + 12) as u32;
        let root = SVGBackend::with_string(svg, (WIDTH, PLOT_HEIGHT + top)).into_drawing_area();
        root.fill(&WHITE)?;
        for ((label, colour, mark, _), (x, y)) in legend {
            let (ink, ends) = (style(*colour), [(x, y), (x + 28, y)]);
            match (mark, DASHES[colour % DASHES.len()]) {
                (Mark::Bands, _) => root.draw(&Rectangle::new(
                    [(x + 6, y - 7), (x + 22, y + 7)],
                    ink.mix(0.45).filled(),
                ))?,
                (Mark::Dots, _) => root.draw(&Circle::new((x + 14, y), 4, ink.filled()))?,
                (_, Some((dash, gap))) => root.draw(&plotters::element::DashedPathElement::new(
                    ends,
                    dash,
                    gap,
                    ink.stroke_width(2),
                ))?,
                (_, None) => root.draw(&PathElement::new(ends, ink.stroke_width(2)))?,
            }
            root.draw(&Text::new(label.as_str(), (x + 33, y - 6), &font))?;
        }

        let points = || {
            self.series
                .iter()
                .flat_map(|(_, _, mark, points)| points.iter().map(move |point| (*mark, *point)))
        };
        let ends =
            (!self.categories.is_empty()).then(|| [-0.5, self.categories.len() as f64 - 0.5]);
        let across = range(points().map(|(_, point)| point.0).chain(ends.into_iter().flatten()));
        let up = range(
            points()
                .filter(|(mark, _)| *mark != Mark::Bands)
                .map(|(_, point)| point.1)
                .chain(self.from_zero.then_some(0.0)),
        );
        let is_whole = points().all(|(_, point)| point.0.fract() == 0.0);
        let label = |x: &f64| match (x.fract() == 0.0, self.categories.is_empty()) {
            (true, false) => self.categories.get(*x as usize).cloned().unwrap_or_default(),
            (false, plain) if is_whole || !plain => String::new(),
            _ => tick(*x),
        };
        // Room for five digits beside the axis's title, and more for a fleet's larger figures.
        let digits = format!("{:.0}", up.end).len().max(5) as u32;
        let mut chart = ChartBuilder::on(&root)
            .margin_top(top)
            .margin_right(16)
            .margin_left(4)
            .x_label_area_size(50)
            .y_label_area_size(20 + 10 * digits)
            .build_cartesian_2d(across, up.clone())?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(&self.axes.0)
            .y_desc(&self.axes.1)
            .label_style(font.clone())
            .axis_desc_style(font.clone())
            .x_labels(8)
            .y_labels(7);
        mesh.max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228))
            .x_label_formatter(&label)
            .y_label_formatter(&|y| tick(*y))
            .draw()?;
        for (_, colour, mark, points) in &self.series {
            let (ink, path) = (style(*colour), points.iter().copied());
            match (mark, DASHES[colour % DASHES.len()]) {
                (Mark::Bands, _) => chart.draw_series(path.map(|(from, to)| {
                    Rectangle::new([(from, up.start), (to, up.end)], ink.mix(0.45).filled())
                }))?,
                (Mark::Dots, _) => {
                    chart.draw_series(path.map(|point| Circle::new(point, 4, ink.filled())))?
                }
                (_, Some((dash, gap))) => chart.draw_series(DashedLineSeries::new(
                    path,
                    dash,
                    gap,
                    ink.stroke_width(2),
                ))?,
                (_, None) => chart.draw_series(LineSeries::new(path, ink.stroke_width(2)))?,
            };
            chart.draw_series(
                points
                    .iter()
                    .filter(|_| *mark == Mark::Dotted)
                    .map(|point| Circle::new(*point, 3, ink.filled())),
            )?;
        }
        root.present()?;
        let percent =
            |pixel: i32, size: u32| (1e4 * f64::from(pixel) / f64::from(size)).round() / 100.0;
        let pixels = self.designs.iter().map(|(point, _)| chart.backend_coord(point));
        Ok(pixels.map(|(x, y)| (percent(x, WIDTH), percent(y, PLOT_HEIGHT + top))).collect())
    }
}

/// The figures of those `charts` that have something to draw.
pub(super) fn finish(charts: impl IntoIterator<Item = Chart>) -> Result<Vec<Figure>> {
    charts.into_iter().filter_map(|chart| chart.figure().transpose()).collect()
}
