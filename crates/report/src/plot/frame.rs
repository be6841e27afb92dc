//! The box that the data lie in, with its ticks, labels and titles.

use plotters::prelude::BLACK;

use super::Plot;
use super::axis::Ruler;
use super::canvas::{Canvas, EDGE};
use super::geometry::{Position, at};
use super::text::{self, Anchor, LINE};

const TICK: f64 = 32.0;
/// The sine of the angle of slanted labels.
const SLANT_SINE: f64 = 0.64;

pub struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub x: Ruler,
    pub y: Ruler,
}

pub fn widest_label(ruler: &Ruler) -> f64 {
    ruler.labelled.iter().map(|label| text::width(&label.text)).fold(0.0, f64::max)
}

/// Each tick's position on the ruler, and its length.
fn for_each_tick(ruler: &Ruler, draw: impl Fn(f64, f64)) {
    for label in &ruler.labelled {
        draw(label.at, TICK);
    }
    for &position in &ruler.minor {
        draw(position, TICK / 2.0);
    }
}

impl Frame {
    /// The room that a y axis of this height needs on its left.
    pub fn left_margin(plot: &Plot, y: &Ruler, height: f64) -> f64 {
        let title_lines = text::wrapped(&plot.y.title, height).len();
        EDGE + LINE * title_lines as f64 + 20.0 + widest_label(y) + 25.0
    }

    /// Where a position on the x ruler lies on the sheet.
    fn sheet_x(&self, position: f64) -> f64 {
        self.left + self.x.ends.share(position) * (self.right - self.left)
    }

    fn sheet_y(&self, position: f64) -> f64 {
        self.bottom - self.y.ends.share(position) * (self.bottom - self.top)
    }

    /// Where a pair of values lies on the sheet.
    pub fn place(&self, x: f64, y: f64) -> Position {
        at(self.sheet_x(self.x.scale.position(x)), self.sheet_y(self.y.scale.position(y)))
    }

    /// The nearest point that is in the frame.
    pub fn clamp(&self, point: Position) -> Position {
        at(point.x.clamp(self.left, self.right), point.y.clamp(self.top, self.bottom))
    }

    pub fn contains(&self, point: Position) -> bool {
        self.clamp(point) == point
    }

    fn slants_labels(&self) -> bool {
        let widest = widest_label(&self.x);
        let needed = (widest + 20.0) * self.x.labelled.len() as f64;
        needed > self.right - self.left + widest / 2.0
    }

    fn below_labels(&self) -> f64 {
        let slant_depth = if self.slants_labels() { SLANT_SINE * widest_label(&self.x) } else { 0.0 };
        self.bottom + 30.0 + LINE + slant_depth
    }

    /// The height of the sheet.
    pub fn below_title(&self, plot: &Plot) -> f64 {
        let title_lines = text::wrapped(&plot.x.title, self.right - self.left).len();
        self.below_labels() + LINE * title_lines as f64 + EDGE
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, plot: &Plot) {
        let Self { left, right, top, bottom, .. } = *self;
        // The first side is drawn twice, so that the corner where the line starts is joined like the others.
        let outline =
            [at(left, top), at(right, top), at(right, bottom), at(left, bottom), at(left, top), at(right, top)];
        canvas.thin_line(&outline, BLACK);
        self.draw_ticks(canvas);
        self.draw_labels(canvas);
        self.draw_titles(canvas, plot);
    }

    /// They point inward from all four sides.
    fn draw_ticks(&self, canvas: &Canvas<'_>) {
        let Self { left, right, top, bottom, .. } = *self;
        for_each_tick(&self.x, |position, length| {
            let x = self.sheet_x(position);
            canvas.thin_line(&[at(x, bottom), at(x, bottom - length)], BLACK);
            canvas.thin_line(&[at(x, top), at(x, top + length)], BLACK);
        });
        for_each_tick(&self.y, |position, length| {
            let y = self.sheet_y(position);
            canvas.thin_line(&[at(left, y), at(left + length, y)], BLACK);
            canvas.thin_line(&[at(right, y), at(right - length, y)], BLACK);
        });
    }

    fn draw_labels(&self, canvas: &mut Canvas<'_>) {
        let anchor = if self.slants_labels() { Anchor::Slanted } else { Anchor::Middle };
        for label in &self.x.labelled {
            canvas.text(&label.text, at(self.sheet_x(label.at), self.bottom + 25.0 + LINE / 2.0), anchor);
        }
        for label in &self.y.labelled {
            canvas.text(&label.text, at(self.left - 25.0, self.sheet_y(label.at)), Anchor::End);
        }
    }

    fn draw_titles(&self, canvas: &mut Canvas<'_>, plot: &Plot) {
        let Self { left, right, top, bottom, .. } = *self;
        for (row, line) in text::wrapped(&plot.x.title, right - left).iter().enumerate() {
            let y = self.below_labels() + LINE * (row as f64 + 0.5);
            canvas.text(line, at(left.midpoint(right), y), Anchor::Middle);
        }
        for (row, line) in text::wrapped(&plot.y.title, bottom - top).iter().enumerate() {
            let x = EDGE + LINE * (row as f64 + 0.5);
            canvas.text(line, at(x, top.midpoint(bottom)), Anchor::Upward);
        }
    }
}
