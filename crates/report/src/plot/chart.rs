//! Traces of y against x.

use plotters::prelude::Color;

use super::canvas::{Canvas, EDGE, Frame, Position, colour, sheet, sheet_width, widest_label};
use super::legend::Legend;
use super::{Datum, Plot, Role, Scale, Trace, Width};

/// A longer trace has a band for its errors, and only this many markers.
const MOST_MARKERS: usize = 32;
const CAP: f64 = 12.0;

/// The values that an axis must hold: the points, and their error bars unless those would swamp a logarithm.
fn extent(plot: &Plot, scale: Scale, of: fn(&Datum) -> (f64, f64)) -> impl Iterator<Item = f64> {
    let traces =
        plot.traces.iter().filter(|trace| !matches!(trace.role, Role::Fit | Role::Curve) || trace.data.len() == 2);
    let shown = |datum: &&Datum| plot.x.shows(datum.x) && plot.y.shows(datum.y);
    let in_view = |datum: &&Datum| plot.x.range.is_none_or(|[low, high]| (low..=high).contains(&datum.x));
    traces.flat_map(|trace| &trace.data).filter(shown).filter(in_view).map(of).flat_map(move |(value, error)| {
        // An error that is unknown takes no room.
        let error = error.max(0.0);
        [value, value + error, if scale == Scale::Linear { value - error } else { (value - error).max(value / 2.0) }]
    })
}

pub fn draw(plot: &Plot) -> String {
    let width = sheet_width(plot);
    let (height, x_labels) = if plot.width == Width::Single { (1400.0, 5.0) } else { (2100.0, 9.0) };
    let y = plot.y.ruler(extent(plot, plot.y.scale, |datum| (datum.y, datum.y_error)), 5.0);
    let along_x = |labels| plot.x.ruler(extent(plot, plot.x.scale, |datum| (datum.x, datum.x_error)), labels);
    let x = Some(along_x(x_labels)).filter(|x| widest_label(x) < 300.0).unwrap_or_else(|| along_x(0.6 * x_labels));
    let legend = Legend::new(&plot.traces, width - 2.0 * EDGE);
    let left = Frame::left_margin(plot, &y, height);
    let top = EDGE + legend.height + 35.0;
    let overhang = if plot.x.categories.is_empty() { widest_label(&x) / 2.0 } else { 0.0 };
    let frame = Frame { left, right: width - EDGE - overhang, top, bottom: top + height, x, y };
    sheet((width, frame.below_title(plot)), |canvas| {
        let (bands, others): (Vec<&Trace>, Vec<&Trace>) =
            plot.traces.iter().partition(|trace| trace.role == Role::Band);
        bands.into_iter().chain(others).for_each(|trace| draw_trace(canvas, &frame, trace));
        frame.draw(canvas, plot);
        legend.draw(canvas, left.min(width - EDGE - legend.width).max(EDGE), EDGE);
    })
}

fn draw_trace(canvas: &Canvas<'_>, frame: &Frame, trace: &Trace) {
    let place = |x: f64, y: f64| frame.place((frame.x.scale.position(x), frame.y.scale.position(y)));
    let clamped = |(x, y): Position| (x.clamp(frame.left, frame.right), y.clamp(frame.top, frame.bottom));
    let finite = |(x, y): Position| x.is_finite() && y.is_finite();
    let shown: Vec<&Datum> = trace.data.iter().filter(|datum| finite(place(datum.x, datum.y))).collect();
    let dense = shown.len() > MOST_MARKERS && trace.line;
    if trace.role == Role::Band || (dense && shown.iter().any(|datum| datum.y_error > 0.0)) {
        let edge = |datum: &&Datum, side: f64| clamped(place(datum.x, datum.y + side * datum.y_error.max(0.0)));
        let outline: Vec<Position> = shown
            .iter()
            .map(|datum| edge(datum, 1.0))
            .chain(shown.iter().rev().map(|datum| edge(datum, -1.0)))
            .collect();
        canvas.fill(&outline, colour(trace).mix(if trace.role == Role::Band { 0.15 } else { 0.25 }));
    }
    if trace.line {
        let points: Vec<Position> = shown.iter().map(|datum| place(datum.x, datum.y)).collect();
        inside(frame, &points).iter().for_each(|stretch| canvas.line(stretch, trace));
    }
    let every = if dense { shown.len().div_ceil(MOST_MARKERS / 3) } else { 1 };
    for datum in shown.iter().skip(trace.style % every).step_by(every).filter(|_| trace.markers) {
        let centre = place(datum.x, datum.y);
        if clamped(centre) != centre {
            continue;
        }
        for (dx, dy) in
            [(datum.x_error, 0.0), (0.0, datum.y_error)].into_iter().filter(|(dx, dy)| dx + dy > 0.0 && !dense)
        {
            let ends = [-1.0, 1.0].map(|side| place(datum.x + side * dx, datum.y + side * dy));
            canvas.thin_line(&ends.map(clamped), colour(trace));
            let (across_x, across_y) = if dx > 0.0 { (0.0, CAP) } else { (CAP, 0.0) };
            for (x, y) in ends.into_iter().filter(|&end| clamped(end) == end) {
                canvas.thin_line(&[(x - across_x, y - across_y), (x + across_x, y + across_y)], colour(trace));
            }
        }
        canvas.marker(centre, trace);
    }
}

/// The stretches of a line that lie in the frame.
fn inside(frame: &Frame, points: &[Position]) -> Vec<Vec<Position>> {
    let mut stretches: Vec<Vec<Position>> = Vec::new();
    let mut unbroken = false;
    for pair in points.windows(2) {
        let (x, y) = pair[0];
        let (dx, dy) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
        let mut enter = 0.0f64;
        let mut leave = 1.0f64;
        for (start, step, low, high) in [(x, dx, frame.left, frame.right), (y, dy, frame.top, frame.bottom)] {
            if step != 0.0 {
                let a = (low - start) / step;
                let b = (high - start) / step;
                enter = enter.max(a.min(b));
                leave = leave.min(a.max(b));
            } else if !(low..=high).contains(&start) {
                leave = -1.0;
            }
        }
        if enter <= leave {
            let at = |share: f64| (x + share * dx, y + share * dy);
            match stretches.last_mut().filter(|_| unbroken) {
                Some(stretch) => stretch.push(at(leave)),
                None => stretches.push(vec![at(enter), at(leave)]),
            }
        }
        unbroken = enter <= leave && leave == 1.0;
    }
    stretches
}
