//! The sheet that a figure is drawn on: shapes through plotters, and text on top.

use std::f64::consts::{PI, TAU};

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::{
    BLACK, Color, DrawingArea, IntoDrawingArea, PathElement, Polygon, RGBAColor, RGBColor, SVGBackend, WHITE,
};

use super::geometry::{Position, at};
use super::text::{self, Anchor, SIZE};
use super::{Plot, Role, Trace};

const UNITS_PER_MILLIMETRE: f64 = 720.0 / 25.4;
pub const EDGE: f64 = 25.0;
const THIN: u32 = 5;
pub const BAND_OPACITY: f64 = 0.15;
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

/// A marker's outline: a regular polygon.
#[derive(Clone, Copy)]
struct Marker {
    corners: u32,
    /// The angle of the first corner from straight up.
    turn: f64,
    /// Relative to [`MARKER_RADIUS`], chosen so that all shapes look equally heavy.
    radius: f64,
}

const MARKERS: [Marker; 6] = [
    Marker { corners: 16, turn: 0.0, radius: 1.0 },
    Marker { corners: 4, turn: PI / 4.0, radius: 1.25 },
    Marker { corners: 3, turn: 0.0, radius: 1.35 },
    Marker { corners: 4, turn: 0.0, radius: 1.25 },
    Marker { corners: 3, turn: PI, radius: 1.35 },
    Marker { corners: 5, turn: 0.0, radius: 1.15 },
];

#[derive(Clone, Copy)]
struct Dashes {
    on: u32,
    off: u32,
}

const CURVE_DASHES: [Dashes; 4] =
    [Dashes { on: 45, off: 25 }, Dashes { on: 10, off: 18 }, Dashes { on: 90, off: 25 }, Dashes { on: 25, off: 40 }];

pub struct Canvas<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    on_top: String,
}

pub fn sheet_width(plot: &Plot) -> f64 {
    (plot.width.millimetres() * UNITS_PER_MILLIMETRE).round()
}

/// The SVG of a sheet of this size once `draw` is done with it.
pub fn sheet(width: f64, height: f64, draw: impl FnOnce(&mut Canvas<'_>)) -> String {
    let mut shapes = String::new();
    let on_top = {
        let area = SVGBackend::with_string(&mut shapes, (width as u32, height as u32)).into_drawing_area();
        area.fill(&WHITE).expect(IN_MEMORY);
        let mut canvas = Canvas { area, on_top: String::new() };
        draw(&mut canvas);
        canvas.area.present().expect(IN_MEMORY);
        canvas.on_top
    };
    // Plotters' own `<svg>` element gives way to one that has the printed size and the font.
    let shapes = shapes.split_once('>').map_or("", |(_, rest)| rest).trim_end().trim_end_matches("</svg>");
    let across = width / UNITS_PER_MILLIMETRE;
    let down = height / UNITS_PER_MILLIMETRE;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{across:.2}mm\" height=\"{down:.2}mm\" viewBox=\"0 0 {width:.0} {height:.0}\" \
         font-family=\"DejaVu Sans, Verdana, sans-serif\" font-size=\"{SIZE}\" stroke-linejoin=\"round\" xml:space=\"preserve\">\
         {}{on_top}</svg>\n",
        shapes.replace(" opacity=\"1\"", "")
    )
}

fn rounded(points: &[Position]) -> Vec<(i32, i32)> {
    points.iter().map(|point| (point.x.round() as i32, point.y.round() as i32)).collect()
}

pub fn colour(trace: &Trace) -> RGBColor {
    match trace.role {
        Role::Found | Role::Modelled | Role::Projected | Role::Fit => COLOURS[trace.style % COLOURS.len()],
        Role::Curve | Role::Published | Role::Best | Role::Biased | Role::Band => BLACK,
    }
}

impl Canvas<'_> {
    pub fn text(&mut self, text: &str, position: Position, anchor: Anchor) {
        self.on_top += &text::element(text, position, anchor);
    }

    pub fn element(&mut self, svg: &str) {
        self.on_top += svg;
    }

    pub fn thin_line(&self, points: &[Position], colour: RGBColor) {
        self.area.draw(&PathElement::new(rounded(points), colour.stroke_width(THIN))).expect(IN_MEMORY);
    }

    pub fn fill(&self, points: &[Position], colour: RGBAColor) {
        self.area.draw(&Polygon::new(rounded(points), colour.filled())).expect(IN_MEMORY);
    }

    /// A line in the trace's manner.
    pub fn line(&self, points: &[Position], trace: &Trace) {
        let style = colour(trace).stroke_width(if trace.role == Role::Fit { 6 } else { 8 });
        let dashes = match trace.role {
            Role::Modelled => Some(Dashes { on: 28, off: 16 }),
            Role::Projected => Some(Dashes { on: 10, off: 12 }),
            Role::Curve => Some(CURVE_DASHES[trace.style % CURVE_DASHES.len()]),
            _ => None,
        };
        match dashes {
            Some(Dashes { on, off }) => self.area.draw(&DashedPathElement::new(rounded(points), on, off, style)),
            None => self.area.draw(&PathElement::new(rounded(points), style)),
        }
        .expect(IN_MEMORY);
    }

    /// The trace's marker.
    pub fn marker(&self, Position { x, y }: Position, trace: &Trace) {
        if trace.role == Role::Biased {
            let arm = 1.8 * MARKER_RADIUS;
            self.thin_line(&[at(x - arm, y - arm), at(x + arm, y + arm)], BLACK);
            self.thin_line(&[at(x - arm, y + arm), at(x + arm, y - arm)], BLACK);
            return;
        }
        let Marker { corners, turn, radius } = match trace.role {
            Role::Published => Marker { corners: 10, turn: PI * (trace.style % 2) as f64, radius: 1.8 },
            Role::Best => Marker { corners: 24, turn: 0.0, radius: 2.3 },
            _ => MARKERS[trace.style % MARKERS.len()],
        };
        let corner = |nth: u32| {
            // Pulling in every second corner makes a star.
            let indent = if trace.role == Role::Published && nth % 2 == 1 { 0.45 } else { 1.0 };
            let radius = MARKER_RADIUS * radius * indent;
            let angle = turn + TAU * f64::from(nth) / f64::from(corners);
            at(x + radius * angle.sin(), y - radius * angle.cos())
        };
        // Going past the start joins the first corner like the others.
        let outline: Vec<Position> = (0..corners + 2).map(corner).collect();
        let open = matches!(trace.role, Role::Modelled | Role::Best);
        if trace.role != Role::Best {
            self.fill(&outline[..corners as usize], if open { WHITE } else { colour(trace) }.to_rgba());
        }
        if open {
            self.area.draw(&PathElement::new(rounded(&outline), colour(trace).stroke_width(7))).expect(IN_MEMORY);
        }
    }
}
