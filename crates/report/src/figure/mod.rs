//! From a figure's specification and the results to its plot, caption and tables.

mod caption;
mod export;
mod spec;
mod standard;
mod swept_axis;

use parkmc_analysis::wording::Labels;
use parkmc_analysis::{Cell, Series, Table, rounding};
use parkmc_results::Results;

pub use spec::{KEYS, Marks, Spec};
pub use standard::{STANDARD, Standard, bias, physical_observables};
pub use swept_axis::SweptAxis;

use crate::plot::{Axis, Datum, Image, ImageCell, Interval, Plot, Role, Trace};
use spec::{Labelled, Style};

const CURVE_POINTS: u32 = 120;

pub struct Figure {
    pub name: String,
    pub caption: String,
    pub plot: Plot,
    pub tables: Vec<FigureTable>,
}

/// A table that stands below a figure.
pub struct FigureTable {
    /// Follows the figure's name in the names of its files.
    pub suffix: &'static str,
    pub caption: String,
    pub table: Table,
}

fn data_of(series: &Series) -> Vec<Datum> {
    let datum = |point: &parkmc_analysis::Point| Datum {
        x: point.x.value(),
        y: point.y.value(),
        x_error: point.x.error(),
        y_error: point.y.error(),
    };
    series.points.iter().map(datum).collect()
}

fn role_of(series: &Series) -> Role {
    if series.modelled {
        Role::Modelled
    } else if series.projected && !series.measured {
        Role::Projected
    } else {
        Role::Found
    }
}

/// The highest of several points.
fn peak_of(data: &[Datum]) -> Option<Datum> {
    let peak = data.iter().max_by(|a, b| a.y.total_cmp(&b.y))?;
    (data.len() > 1).then(|| Datum::exact(peak.x, peak.y))
}

/// Points of `y(x)` that are evenly spaced on the axis's own scale.
fn curve(axis: &Axis, span: Interval, y: impl Fn(f64) -> f64) -> Vec<Datum> {
    let ends = span.map(|end| axis.scale.position(end));
    let mut data = Vec::new();
    for step in 0..=CURVE_POINTS {
        let x = axis.scale.value(ends.low + ends.length() * f64::from(step) / f64::from(CURVE_POINTS));
        let y = y(x);
        if y.is_finite() {
            data.push(Datum::exact(x, y));
        }
    }
    data
}

impl Figure {
    /// The figure; `None` if the results have nothing for it.
    pub fn new(spec: &Spec, results: &Results) -> Option<Self> {
        let plot = Plot { width: spec.width, x: spec.x.clone(), y: spec.y.clone(), ..Plot::default() };
        let mut figure = Self { name: spec.name.clone(), caption: spec.caption.clone(), plot, tables: Vec::new() };
        if spec.style == Some(Style::Image) {
            figure.add_image(spec, results)?;
            return Some(figure);
        }
        let all = spec.query.series(results);
        if all.is_empty() {
            return None;
        }
        figure.name_axes(spec, results, &all);
        figure.add_series(spec, &all);
        figure.add_marks(spec, results);
        figure.add_fits(spec, &all);
        figure.add_bands(spec, results);
        figure.add_published_points(spec);
        figure.add_curves(spec);
        figure.complete_caption(results, &all);
        Some(figure)
    }

    /// The mean of the first case's replicas that have the array.
    fn add_image(&mut self, spec: &Spec, results: &Results) -> Option<()> {
        let arrays_of =
            |case| results.runs_of(case).iter().filter_map(|run| run.array(spec.array.as_ref()?)).collect::<Vec<_>>();
        let cases = spec.query.filter().cases(results.manifest());
        let case = cases.into_iter().find(|&case| !arrays_of(case).is_empty())?;
        let arrays = arrays_of(case);
        let declared = results.manifest().cases[case].declarations();
        let mut cells = Vec::new();
        for (index, &[x, y, _]) in arrays[0].points.iter().enumerate() {
            let points = arrays.iter().filter_map(|array| array.points.get(index));
            let sum: f64 = points.map(|&[_, _, value]| value).sum();
            cells.push(ImageCell { x, y, value: sum / arrays.len() as f64 });
        }
        self.plot.image = Some(Image {
            label: spec.value_label.clone(),
            cells,
            is_off_grid: declared.is_picture_off_grid,
            names: declared.picture_names.clone(),
        });
        Some(())
    }

    fn name_axes(&mut self, spec: &Spec, results: &Results, all: &[Series]) {
        let cases = || all.iter().flat_map(|series| &series.points).map(|point| &results.manifest().cases[point.case]);
        let labels = Labels::of(results.manifest());
        if self.plot.x.title.is_empty()
            && let Some(x) = spec.query.x()
        {
            self.plot.x.title = labels.axis(x.text(), cases());
        }
        if self.plot.y.title.is_empty() {
            let titles: Vec<String> = spec.query.ys().map(|y| labels.axis(y.text(), cases())).collect();
            self.plot.y.title = titles.join(", ");
        }
        self.plot.x.categories = spec.query.categories(results.manifest());
    }

    fn add_series(&mut self, spec: &Spec, all: &[Series]) {
        let joined = spec.query.fit().is_none() && self.plot.x.categories.is_empty();
        let style = spec.style.unwrap_or(if joined { Style::Both } else { Style::Points });
        let has_named_curve = spec.curves.iter().any(|curve| !curve.label.is_empty());
        let overlaid = has_named_curve || !spec.points.is_empty() || !spec.bands.is_empty();
        let mut table = Table::new(["series", &self.plot.x.title, &self.plot.y.title]);
        let mut best = Vec::new();
        for (number, series) in all.iter().enumerate() {
            let label = match series.label.as_str() {
                "" if all.len() > 1 => "others",
                "" if overlaid => "parkmc",
                label => label,
            };
            let mut trace = Trace::new(label, role_of(series), number, data_of(series));
            // A line through one point would show nothing.
            trace.markers = style != Style::Lines || trace.data.len() == 1;
            trace.line = style != Style::Points;
            if spec.best {
                best.extend(peak_of(&trace.data));
            }
            for datum in &trace.data {
                table.rows.push(vec![
                    series.label.clone().into(),
                    self.x_cell(datum),
                    Cell::Number(datum.y, datum.y_error),
                ]);
            }
            self.plot.traces.push(trace);
        }
        if !best.is_empty() {
            self.plot.traces.push(Trace::new("best", Role::Best, 0, best));
        }
        if spec.table {
            let caption = "The plotted values, each with its standard error.".to_owned();
            self.tables.push(FigureTable { suffix: "values", caption, table });
        }
    }

    fn x_cell(&self, datum: &Datum) -> Cell {
        match self.plot.x.categories.get(datum.x as usize) {
            Some(category) => category.clone().into(),
            None if datum.x_error == 0.0 => rounding::setting(datum.x).into(),
            None => Cell::Number(datum.x, datum.x_error),
        }
    }

    fn add_marks(&mut self, spec: &Spec, results: &Results) {
        let Some(marks) = &spec.marks else { return };
        let all = spec.query.series_of(results, [("", &marks.on)]);
        let mut add = |label: &str, role: Role, cases: &[usize]| {
            let points = all.iter().flat_map(|series| &series.points).filter(|point| cases.contains(&point.case));
            let data: Vec<Datum> = points.map(|point| Datum::exact(point.x.value(), point.y.value())).collect();
            if !data.is_empty() {
                self.plot.traces.push(Trace::new(label, role, 0, data));
            }
        };
        add("best", Role::Best, &marks.best);
        add("biased", Role::Biased, &marks.biased);
    }

    fn add_fits(&mut self, spec: &Spec, all: &[Series]) {
        let Some(fit) = spec.query.fit() else { return };
        let parameters: Vec<String> = fit.parameters().map(|name| format!("${name}$")).collect();
        let mut table = Table::new([&["series".to_owned(), "window".to_owned()], &parameters[..]].concat());
        for (number, series) in all.iter().enumerate() {
            let Some(fitted) = fit.apply(series) else { continue };
            let [low, high] = fitted.span;
            let data = curve(&self.plot.x, Interval { low, high }, |x| fitted.at(x));
            self.plot.traces.push(Trace::new("", Role::Fit, number, data));
            let mut row: Vec<Cell> = vec![series.label.clone().into(), fitted.window().into()];
            row.extend(fitted.parameters.iter().map(|(_, value)| Cell::from(value)));
            table.rows.push(row);
        }
        if !table.rows.is_empty() {
            let caption = format!("Least-squares fits of y = {}, drawn as thin solid lines.", fit.text());
            self.tables.push(FigureTable { suffix: "fit", caption, table });
        }
    }

    fn add_bands(&mut self, spec: &Spec, results: &Results) {
        let around_zero = |datum: Datum| Datum { y_error: datum.y, ..Datum::exact(datum.x, 0.0) };
        for Labelled { label, item: half_width } in &spec.bands {
            let all = spec.query.series_of(results, [("", half_width)]);
            let Some(series) = all.first() else { continue };
            let data = data_of(series).into_iter().map(around_zero).collect();
            self.plot.traces.push(Trace::new(label, Role::Band, 0, data));
        }
    }

    fn add_published_points(&mut self, spec: &Spec) {
        for (number, Labelled { label, item: points }) in spec.points.iter().enumerate() {
            self.plot.traces.push(Trace::new(label, Role::Published, number, points.clone()));
        }
    }

    /// Unless the range of x is fixed, curves span all that has been added before them.
    fn add_curves(&mut self, spec: &Spec) {
        let xs = self.plot.traces.iter().flat_map(|trace| &trace.data).map(|datum| datum.x);
        let shown_xs = xs.filter(|&x| self.plot.x.shows(x));
        let Some(span) = spec.x.range.or_else(|| Interval::around(shown_xs)) else { return };
        for (number, Labelled { label, item: formula }) in spec.curves.iter().enumerate() {
            let data = curve(&self.plot.x, span, |x| formula.with(|_| x));
            self.plot.traces.push(Trace::new(label, Role::Curve, number, data));
        }
    }
}
