//! Drawing one figure as SVG, at the size that it is printed. Lengths are in tenths of a point.

mod axis;
mod canvas;
mod chart;
mod discs;
mod frame;
mod geometry;
mod image;
mod legend;
mod text;
mod ticks;

pub use axis::{Axis, Scale};
pub use geometry::Interval;
pub use text::{FONTS, has_glyph};

/// A journal's column widths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Width {
    #[default]
    Single,
    Double,
}

impl Width {
    pub fn millimetres(self) -> f64 {
        if self == Self::Single { 86.0 } else { 178.0 }
    }
}

/// A value with its standard error, which is NaN if unknown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Datum {
    pub x: f64,
    pub y: f64,
    pub x_error: f64,
    pub y_error: f64,
}

impl Datum {
    pub fn exact(x: f64, y: f64) -> Self {
        Self { x, y, x_error: 0.0, y_error: 0.0 }
    }
}

/// What a trace stands for, which decides how it looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Simulated or timed: filled markers, a solid line.
    Found,
    /// From a cost model: open markers, a dashed line.
    Modelled,
    /// Timed on one core for many: filled markers, a dotted line.
    Projected,
    /// A fit, in its series' colour.
    Fit,
    /// A published or exact curve, in black.
    Curve,
    /// Published values, as black stars.
    Published,
    /// A grey band of `y` ± `y_error`.
    Band,
    /// A ring round a series' best point.
    Best,
    /// A cross through a point.
    Biased,
}

#[derive(Clone, Debug)]
pub struct Trace {
    /// Its entry in the legend; it has none if this is empty.
    pub label: String,
    pub role: Role,
    /// Picks the colour and the marker, or a curve's dashes.
    pub style: usize,
    pub data: Vec<Datum>,
    pub markers: bool,
    pub line: bool,
}

impl Trace {
    /// A trace with markers and a line as its role suggests.
    pub fn new(label: impl Into<String>, role: Role, style: usize, data: Vec<Datum>) -> Self {
        let line = matches!(role, Role::Found | Role::Modelled | Role::Projected | Role::Fit | Role::Curve);
        let markers = !matches!(role, Role::Fit | Role::Curve | Role::Band);
        Self { label: label.into(), role, style, data, markers, line }
    }
}

/// Values at points of x and y, shown as colours.
#[derive(Clone, Debug)]
pub struct Image {
    pub label: String,
    pub cells: Vec<ImageCell>,
    /// Whether the points lie anywhere, and not on a grid.
    pub is_off_grid: bool,
    /// What the values from 0 stand for, if they have names.
    pub names: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct ImageCell {
    pub x: f64,
    pub y: f64,
    pub value: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Plot {
    pub width: Width,
    pub x: Axis,
    pub y: Axis,
    pub traces: Vec<Trace>,
    pub image: Option<Image>,
}

impl Plot {
    pub fn svg(&self) -> String {
        match &self.image {
            Some(image) => image::draw(self, image),
            None => chart::draw(self),
        }
    }

    fn points_of_runs(&self) -> impl Iterator<Item = &Datum> {
        let is_ours = |trace: &&Trace| matches!(trace.role, Role::Found | Role::Modelled | Role::Projected);
        self.traces.iter().filter(is_ours).flat_map(|trace| &trace.data)
    }

    /// How many of the runs' points a logarithmic axis cannot show.
    pub fn hidden_points(&self) -> usize {
        self.points_of_runs().filter(|datum| !(self.x.shows(datum.x) && self.y.shows(datum.y))).count()
    }

    /// Whether any of the runs' points lies on the axes.
    pub fn shows_anything(&self) -> bool {
        self.image.is_some() || self.points_of_runs().any(|datum| self.x.holds(datum.x) && self.y.holds(datum.y))
    }
}
