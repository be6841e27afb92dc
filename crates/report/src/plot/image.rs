//! Values on a grid as colours, with a bar that explains them.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use plotters::prelude::{BLACK, Color, RGBColor};

use super::canvas::{EDGE, Frame, sheet, sheet_width, widest_label};
use super::text::{Anchor, LINE};
use super::{Axis, Image, Plot};

/// Dark blue through grey to yellow: lightness rises evenly, so it reads in greyscale and without red or green.
const RAMP: [[f64; 3]; 5] =
    [[0.0, 34.0, 78.0], [61.0, 77.0, 110.0], [124.0, 123.0, 120.0], [188.0, 175.0, 111.0], [254.0, 232.0, 56.0]];
const BAR: f64 = 70.0;
/// Viewers blur a small image as they enlarge it, so cells are repeated to about this many pixels a side.
const PIXELS: usize = 768;

fn shade(share: f64) -> [u8; 3] {
    let along = share.clamp(0.0, 1.0) * (RAMP.len() - 1) as f64;
    let below = (along as usize).min(RAMP.len() - 2);
    std::array::from_fn(|channel| {
        (RAMP[below][channel] + (along - below as f64) * (RAMP[below + 1][channel] - RAMP[below][channel])) as u8
    })
}

fn distinct(image: &Image, column: usize) -> Vec<f64> {
    let mut values: Vec<f64> = image.cells.iter().map(|cell| cell[column]).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

/// From half a step below the first value to half a step above the last.
fn cell_edges(values: &[f64]) -> [f64; 2] {
    let half = values.get(1).map_or(0.5, |second| (second - values[0]) / 2.0);
    [values[0] - half, values[values.len() - 1] + half]
}

fn png(image: &Image, xs: &[f64], ys: &[f64], colour: impl Fn(f64) -> [u8; 3]) -> Vec<u8> {
    let zoom = PIXELS.div_ceil(xs.len().max(ys.len()));
    let mut pixels = vec![[255; 3]; xs.len() * ys.len() * zoom * zoom];
    for &[x, y, value] in &image.cells {
        let column = xs.partition_point(|&other| other < x);
        let row = ys.len() - 1 - ys.partition_point(|&other| other < y);
        for line in row * zoom..(row + 1) * zoom {
            pixels[(line * xs.len() + column) * zoom..][..zoom].fill(colour(value));
        }
    }
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, (xs.len() * zoom) as u32, (ys.len() * zoom) as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::Up);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(pixels.as_flattened()))
        .expect("the sizes match");
    bytes
}

pub fn draw(plot: &Plot, image: &Image) -> String {
    let [xs, ys, values] = [0, 1, 2].map(|column| distinct(image, column));
    let whole = values.iter().all(|value| value.fract() == 0.0);
    let least = values[0];
    let most = values[values.len() - 1];
    let [low, high] = if whole || least == most { [least - 0.5, most + 0.5] } else { [least, most] };
    let ruler = |range| Axis { range: Some(range), ..Axis::default() }.ruler(std::iter::empty(), 5.0);
    let x = ruler(cell_edges(&xs));
    let y = ruler(cell_edges(&ys));
    let mut bar = ruler([low, high]);
    if whole && most - least < 8.0 {
        bar.labelled = (least as i64..=most as i64).map(|value| (value as f64, value.to_string())).collect();
    }
    let width = sheet_width(plot);
    let left = Frame::left_margin(plot, &y, f64::MAX);
    let right = width - EDGE - LINE - widest_label(&bar) - BAR - 95.0;
    let top = EDGE + LINE / 2.0;
    let height = (right - left) * ((y.ends[1] - y.ends[0]) / (x.ends[1] - x.ends[0])).clamp(0.5, 1.5);
    let frame = Frame { left, right, top, bottom: top + height, x, y };
    let colour =
        |value: f64| shade((if whole { value.round() } else { value } - least) / (most - least).max(f64::MIN_POSITIVE));
    sheet((width, frame.below_title(plot)), |canvas| {
        let data = BASE64_STANDARD.encode(png(image, &xs, &ys, colour));
        let across = right - left;
        canvas.element(&format!(
            "<image x=\"{left:.0}\" y=\"{top:.0}\" width=\"{across:.0}\" height=\"{height:.0}\" preserveAspectRatio=\"none\" \
             href=\"data:image/png;base64,{data}\"/>\n"
        ));
        frame.draw(canvas, plot);
        let near = right + 50.0;
        let far = right + 50.0 + BAR;
        let level = |value: f64| frame.bottom - height * (value - low) / (high - low);
        let steps = if whole && most - least < 64.0 { (most - least) as u32 + 1 } else { 64 };
        for step in 0..steps {
            let value = |part: f64| low + (high - low) * (f64::from(step) + part) / f64::from(steps);
            let [red, green, blue] = colour(value(0.5));
            let from = level(value(0.0));
            canvas.fill(&[(near, from), (far, from), (far, top), (near, top)], RGBColor(red, green, blue).to_rgba());
        }
        canvas.thin_line(&[(near, top), (far, top), (far, frame.bottom), (near, frame.bottom), (near, top)], BLACK);
        for (value, label) in &bar.labelled {
            canvas.text(label, (far + 25.0, level(*value)), Anchor::Start);
        }
        canvas.text(&image.label, (width - EDGE - LINE / 2.0, top + height / 2.0), Anchor::Upward);
    })
}
