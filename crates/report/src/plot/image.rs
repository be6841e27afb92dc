//! Values in a plane as colours, with a bar that explains them.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use plotters::prelude::{BLACK, Color, RGBColor};

use super::axis::Ruler;
use super::canvas::{Canvas, EDGE, sheet, sheet_width};
use super::discs::Discs;
use super::frame::{Frame, widest_label};
use super::geometry::{Interval, at};
use super::text::{Anchor, LINE};
use super::ticks::Label;
use super::{Axis, Image, ImageCell, Plot};

/// Dark blue through grey to yellow: lightness rises evenly, so it reads in greyscale and without red or green.
const RAMP: [[f64; 3]; 5] =
    [[0.0, 34.0, 78.0], [61.0, 77.0, 110.0], [124.0, 123.0, 120.0], [188.0, 175.0, 111.0], [254.0, 232.0, 56.0]];
pub const WHITE: [u8; 3] = [255; 3];
/// The least and the greatest height over width.
const ASPECTS: Interval = Interval { low: 0.5, high: 1.5 };
/// With more names than this, the bar shows numbers.
const MOST_NAMES: usize = 10;
const BAR_WIDTH: f64 = 70.0;
/// Viewers blur a small image as they enlarge it, so cells are repeated to about this many pixels a side.
const PIXELS: usize = 768;

fn shade(share: f64) -> [u8; 3] {
    let along = share.clamp(0.0, 1.0) * (RAMP.len() - 1) as f64;
    let below = (along as usize).min(RAMP.len() - 2);
    std::array::from_fn(|channel| {
        let from = RAMP[below][channel];
        let to = RAMP[below + 1][channel];
        (from + (along - below as f64) * (to - from)) as u8
    })
}

fn distinct(image: &Image, field: fn(&ImageCell) -> f64) -> Vec<f64> {
    let mut values: Vec<f64> = image.cells.iter().map(field).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

/// From half a step below the first value to half a step above the last.
fn cell_edges(values: &[f64]) -> Interval {
    let half = values.get(1).map_or(0.5, |second| (second - values[0]) / 2.0);
    Interval { low: values[0], high: values[values.len() - 1] }.padded(half)
}

/// Pixels, row by row from the top.
pub struct Raster {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<[u8; 3]>,
}

/// A raster with the ranges of x and y that it covers.
struct Picture {
    raster: Raster,
    xs: Interval,
    ys: Interval,
}

fn on_a_grid(image: &Image, colour: impl Fn(f64) -> [u8; 3]) -> Picture {
    let xs = distinct(image, |cell| cell.x);
    let ys = distinct(image, |cell| cell.y);
    let zoom = PIXELS.div_ceil(xs.len().max(ys.len()));
    let mut pixels = vec![WHITE; xs.len() * ys.len() * zoom * zoom];
    for &ImageCell { x, y, value } in &image.cells {
        let column = xs.partition_point(|&other| other < x);
        let row = ys.len() - 1 - ys.partition_point(|&other| other < y);
        for line in row * zoom..(row + 1) * zoom {
            pixels[(line * xs.len() + column) * zoom..][..zoom].fill(colour(value));
        }
    }
    let raster = Raster { width: xs.len() * zoom, height: ys.len() * zoom, pixels };
    Picture { raster, xs: cell_edges(&xs), ys: cell_edges(&ys) }
}

fn off_the_grid(image: &Image, colour: impl Fn(f64) -> [u8; 3]) -> Picture {
    let discs = Discs::new(&image.cells, ASPECTS);
    Picture { raster: discs.raster(colour), xs: discs.xs, ys: discs.ys }
}

fn png(Raster { width, height, pixels }: &Raster) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, *width as u32, *height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::Up);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(pixels.as_flattened()))
        .expect("the sizes match");
    bytes
}

fn linear_ruler(range: Interval) -> Ruler {
    Axis { range: Some(range), ..Axis::default() }.ruler(std::iter::empty(), 5.0)
}

/// How values map to colours.
struct ColourBar {
    values: Interval,
    /// Whole values, such as heights or spins, each get a block of one colour.
    is_whole: bool,
    ruler: Ruler,
}

impl ColourBar {
    fn new(image: &Image) -> Self {
        let all = distinct(image, |cell| cell.value);
        let is_whole = all.iter().all(|value| value.fract() == 0.0);
        let mut values = Interval { low: all[0], high: all[all.len() - 1] };
        let is_named = is_whole && (1..=MOST_NAMES).contains(&image.names.len());
        if is_named {
            // A species keeps its colour, whichever others are there.
            values = Interval { low: 0.0, high: (image.names.len() - 1) as f64 };
        }
        let ends = if is_whole || values.low == values.high { values.padded(0.5) } else { values };
        let mut ruler = linear_ruler(ends);
        if is_named {
            let label = |(name, value): (&String, u32)| Label { at: value.into(), text: name.clone() };
            ruler.labelled = image.names.iter().zip(0..).map(label).collect();
        } else if is_whole && values.length() < 8.0 {
            let label = |value: i64| Label { at: value as f64, text: value.to_string() };
            ruler.labelled = (values.low as i64..=values.high as i64).map(label).collect();
        }
        Self { values, is_whole, ruler }
    }

    fn colour(&self, value: f64) -> [u8; 3] {
        let value = if self.is_whole { value.round() } else { value };
        shade((value - self.values.low) / self.values.length().max(f64::MIN_POSITIVE))
    }

    /// Draws it to the right of a frame of this height.
    fn draw(&self, canvas: &mut Canvas<'_>, frame: &Frame, height: f64) {
        let Frame { top, bottom, .. } = *frame;
        let left = frame.right + 50.0;
        let right = left + BAR_WIDTH;
        let ends = self.ruler.ends;
        let level = |value: f64| bottom - height * (value - ends.low) / ends.length();
        let steps = if self.is_whole && self.values.length() < 64.0 { self.values.length() as u32 + 1 } else { 64 };
        for step in 0..steps {
            let value = |part: f64| ends.low + ends.length() * (f64::from(step) + part) / f64::from(steps);
            let [red, green, blue] = self.colour(value(0.5));
            let from = level(value(0.0));
            // Each block reaches the top and is painted over by the next, which leaves no seams.
            let block = [at(left, from), at(right, from), at(right, top), at(left, top)];
            canvas.fill(&block, RGBColor(red, green, blue).to_rgba());
        }
        canvas.thin_line(&[at(left, top), at(right, top), at(right, bottom), at(left, bottom), at(left, top)], BLACK);
        for label in &self.ruler.labelled {
            canvas.text(&label.text, at(right + 25.0, level(label.at)), Anchor::Start);
        }
    }
}

pub fn draw(plot: &Plot, image: &Image) -> String {
    let bar = ColourBar::new(image);
    let colour = |value| bar.colour(value);
    let picture = if image.is_off_grid { off_the_grid(image, colour) } else { on_a_grid(image, colour) };
    let x = linear_ruler(picture.xs);
    let y = linear_ruler(picture.ys);
    let width = sheet_width(plot);
    let left = Frame::left_margin(plot, &y, f64::MAX);
    let right = width - EDGE - LINE - widest_label(&bar.ruler) - BAR_WIDTH - 95.0;
    let top = EDGE + LINE / 2.0;
    let across = right - left;
    // Both axes have the same scale, unless that would make a sliver.
    let height = across * (y.ends.length() / x.ends.length()).clamp(ASPECTS.low, ASPECTS.high);
    let frame = Frame { left, right, top, bottom: top + height, x, y };
    let data = BASE64_STANDARD.encode(png(&picture.raster));
    sheet(width, frame.below_title(plot), |canvas| {
        canvas.element(&format!(
            "<image x=\"{left:.0}\" y=\"{top:.0}\" width=\"{across:.0}\" height=\"{height:.0}\" preserveAspectRatio=\"none\" \
             href=\"data:image/png;base64,{data}\"/>\n"
        ));
        frame.draw(canvas, plot);
        bar.draw(canvas, &frame, height);
        canvas.text(&image.label, at(width - EDGE - LINE / 2.0, top + height / 2.0), Anchor::Upward);
    })
}
