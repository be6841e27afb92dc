//! The sheet that a figure is drawn on: shapes through plotters, and text on top.

use std::f64::consts::{PI, TAU};

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::{
    BLACK, Color, DrawingArea, IntoDrawingArea, PathElement, Polygon, RGBAColor, RGBColor, SVGBackend, WHITE,
};

use super::axis::Ruler;
use super::text::{self, Anchor, LINE, SIZE};
use super::{Plot, Role, Trace};

pub type Position = (f64, f64);

const UNITS_PER_MILLIMETRE: f64 = 720.0 / 25.4;
pub const EDGE: f64 = 25.0;
const THIN: u32 = 5;
const TICK: f64 = 32.0;
const MARKER_RADIUS: f64 = 19.0;
const IN_MEMORY: &str = "drawing into a string cannot fail";

/// Okabe and Ito's colours, which colour-blind readers can tell apart, without the yellow. There are 7, and 6 markers,
/// so 42 series differ.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(90, 90, 90),
];
/// Corners, the turn of the first from straight up, and a radius that gives equal weight.
const MARKERS: [(u32, f64, f64); 6] =
    [(16, 0.0, 1.0), (4, PI / 4.0, 1.25), (3, 0.0, 1.35), (4, 0.0, 1.25), (3, PI, 1.35), (5, 0.0, 1.15)];
const CURVE_DASHES: [(u32, u32); 4] = [(45, 25), (10, 18), (90, 25), (25, 40)];

pub struct Canvas<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    on_top: String,
}

pub fn sheet_width(plot: &Plot) -> f64 {
    (plot.width.millimetres() * UNITS_PER_MILLIMETRE).round()
}

/// The SVG of a sheet of this size once `draw` is done with it.
pub fn sheet((width, height): Position, draw: impl FnOnce(&mut Canvas<'_>)) -> String {
    let mut shapes = String::new();
    let on_top = {
        let area = SVGBackend::with_string(&mut shapes, (width as u32, height as u32)).into_drawing_area();
        area.fill(&WHITE).expect(IN_MEMORY);
        let mut canvas = Canvas { area, on_top: String::new() };
        draw(&mut canvas);
        canvas.area.present().expect(IN_MEMORY);
        canvas.on_top
    };
    let shapes = shapes.split_once('>').map_or("", |(_, rest)| rest).trim_end().trim_end_matches("</svg>");
    let [across, down] = [width, height].map(|length| length / UNITS_PER_MILLIMETRE);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{across:.2}mm\" height=\"{down:.2}mm\" viewBox=\"0 0 {width:.0} {height:.0}\" \
         font-family=\"DejaVu Sans, Verdana, sans-serif\" font-size=\"{SIZE}\" stroke-linejoin=\"round\" xml:space=\"preserve\">\
         {}{on_top}</svg>\n",
        shapes.replace(" opacity=\"1\"", "")
    )
}

fn whole(points: &[Position]) -> Vec<(i32, i32)> {
    points.iter().map(|&(x, y)| (x.round() as i32, y.round() as i32)).collect()
}

pub fn colour(trace: &Trace) -> RGBColor {
    match trace.role {
        Role::Found | Role::Modelled | Role::Projected | Role::Fit => COLOURS[trace.style % COLOURS.len()],
        Role::Curve | Role::Published | Role::Best | Role::Biased | Role::Band => BLACK,
    }
}

impl Canvas<'_> {
    pub fn text(&mut self, text: &str, at: Position, anchor: Anchor) {
        self.on_top += &text::element(text, at, anchor);
    }

    pub fn element(&mut self, svg: &str) {
        self.on_top += svg;
    }

    pub fn thin_line(&self, points: &[Position], colour: RGBColor) {
        self.area.draw(&PathElement::new(whole(points), colour.stroke_width(THIN))).expect(IN_MEMORY);
    }

    pub fn fill(&self, points: &[Position], colour: RGBAColor) {
        self.area.draw(&Polygon::new(whole(points), colour.filled())).expect(IN_MEMORY);
    }

    /// A line in the trace's manner.
    pub fn line(&self, points: &[Position], trace: &Trace) {
        let style = colour(trace).stroke_width(if trace.role == Role::Fit { 6 } else { 8 });
        let dashes = match trace.role {
            Role::Modelled => Some((28, 16)),
            Role::Projected => Some((10, 12)),
            Role::Curve => Some(CURVE_DASHES[trace.style % CURVE_DASHES.len()]),
            _ => None,
        };
        match dashes {
            Some((on, off)) => self.area.draw(&DashedPathElement::new(whole(points), on, off, style)),
            None => self.area.draw(&PathElement::new(whole(points), style)),
        }
        .expect(IN_MEMORY);
    }

    /// The trace's marker.
    pub fn marker(&self, (x, y): Position, trace: &Trace) {
        if trace.role == Role::Biased {
            let arm = 1.8 * MARKER_RADIUS;
            self.thin_line(&[(x - arm, y - arm), (x + arm, y + arm)], BLACK);
            self.thin_line(&[(x - arm, y + arm), (x + arm, y - arm)], BLACK);
            return;
        }
        let (corners, turn, radius) = match trace.role {
            Role::Published => (10, PI * (trace.style % 2) as f64, 1.8),
            Role::Best => (24, 0.0, 2.3),
            _ => MARKERS[trace.style % MARKERS.len()],
        };
        let corner = |nth: u32| {
            let radius =
                MARKER_RADIUS * radius * if trace.role == Role::Published && nth % 2 == 1 { 0.45 } else { 1.0 };
            let angle = turn + TAU * f64::from(nth) / f64::from(corners);
            (x + radius * angle.sin(), y - radius * angle.cos())
        };
        let outline: Vec<Position> = (0..corners + 2).map(corner).collect();
        let open = matches!(trace.role, Role::Modelled | Role::Best);
        if trace.role != Role::Best {
            self.fill(&outline[..corners as usize], if open { WHITE } else { colour(trace) }.to_rgba());
        }
        if open {
            self.area.draw(&PathElement::new(whole(&outline), colour(trace).stroke_width(7))).expect(IN_MEMORY);
        }
    }
}

/// The box that the data lie in, with its rulers.
pub struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub x: Ruler,
    pub y: Ruler,
}

pub fn widest_label(ruler: &Ruler) -> f64 {
    ruler.labelled.iter().map(|(_, label)| text::width(label)).fold(0.0, f64::max)
}

impl Frame {
    /// The room that a y axis of this height needs on its left.
    pub fn left_margin(plot: &Plot, y: &Ruler, height: f64) -> f64 {
        EDGE + LINE * text::wrapped(&plot.y.title, height).len() as f64 + 20.0 + widest_label(y) + 25.0
    }

    /// Where a pair of positions on the rulers lies on the sheet.
    pub fn place(&self, (x, y): Position) -> Position {
        let share = |ruler: &Ruler, at: f64| (at - ruler.ends[0]) / (ruler.ends[1] - ruler.ends[0]);
        (
            self.left + share(&self.x, x) * (self.right - self.left),
            self.bottom - share(&self.y, y) * (self.bottom - self.top),
        )
    }

    fn slants_labels(&self) -> bool {
        (widest_label(&self.x) + 20.0) * self.x.labelled.len() as f64
            > self.right - self.left + widest_label(&self.x) / 2.0
    }

    fn below_labels(&self) -> f64 {
        self.bottom + 30.0 + LINE + if self.slants_labels() { 0.64 * widest_label(&self.x) } else { 0.0 }
    }

    /// The height of the sheet.
    pub fn below_title(&self, plot: &Plot) -> f64 {
        self.below_labels() + LINE * text::wrapped(&plot.x.title, self.right - self.left).len() as f64 + EDGE
    }

    /// Draws the box, its ticks, which point inward, their labels and the titles.
    pub fn draw(&self, canvas: &mut Canvas<'_>, plot: &Plot) {
        let Self { left, right, top, bottom, .. } = *self;
        canvas
            .thin_line(&[(left, top), (right, top), (right, bottom), (left, bottom), (left, top), (right, top)], BLACK);
        let ticks = |ruler: &Ruler| {
            let major = ruler.labelled.iter().map(|&(at, _)| (at, TICK));
            major.chain(ruler.minor.iter().map(|&at| (at, TICK / 2.0))).collect::<Vec<_>>()
        };
        for (at, length) in ticks(&self.x) {
            let x = self.place((at, 0.0)).0;
            canvas.thin_line(&[(x, bottom), (x, bottom - length)], BLACK);
            canvas.thin_line(&[(x, top), (x, top + length)], BLACK);
        }
        for (at, length) in ticks(&self.y) {
            let y = self.place((0.0, at)).1;
            canvas.thin_line(&[(left, y), (left + length, y)], BLACK);
            canvas.thin_line(&[(right, y), (right - length, y)], BLACK);
        }
        let anchor = if self.slants_labels() { Anchor::Slanted } else { Anchor::Middle };
        for (at, label) in &self.x.labelled {
            canvas.text(label, (self.place((*at, 0.0)).0, bottom + 25.0 + LINE / 2.0), anchor);
        }
        for (at, label) in &self.y.labelled {
            canvas.text(label, (left - 25.0, self.place((0.0, *at)).1), Anchor::End);
        }
        for (row, line) in text::wrapped(&plot.x.title, right - left).iter().enumerate() {
            canvas.text(line, (left.midpoint(right), self.below_labels() + LINE * (row as f64 + 0.5)), Anchor::Middle);
        }
        for (row, line) in text::wrapped(&plot.y.title, bottom - top).iter().enumerate() {
            canvas.text(line, (EDGE + LINE * (row as f64 + 0.5), top.midpoint(bottom)), Anchor::Upward);
        }
    }
}
