//! From a figure's specification and the results to its plot, caption and tables.

mod export;
mod spec;
mod standard;
mod swept_axis;

use parkmc_analysis::wording::Labels;
use parkmc_analysis::{Cell, Fitted, Series, Table, rounding};
use parkmc_results::Results;

pub use spec::{KEYS, Marks, Spec};
pub use standard::{STANDARD, physical_observables};
pub use swept_axis::SweptAxis;

use crate::plot::{Axis, Datum, Image, Plot, Role, Trace};
use spec::Style;

const CURVE_POINTS: u32 = 120;

pub struct Figure {
    pub name: String,
    pub caption: String,
    pub plot: Plot,
    /// Each with the ending of its files' name and its caption.
    pub tables: Vec<(&'static str, String, Table)>,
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

fn curve(axis: &Axis, span: [f64; 2], y: impl Fn(f64) -> f64) -> Vec<Datum> {
    let [low, high] = span.map(|end| axis.scale.position(end));
    let xs =
        (0..=CURVE_POINTS).map(|step| axis.scale.value(low + (high - low) * f64::from(step) / f64::from(CURVE_POINTS)));
    xs.map(|x| Datum::exact(x, y(x))).filter(|datum| datum.y.is_finite()).collect()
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
        let all = Some(spec.query.series(results)).filter(|all| !all.is_empty())?;
        figure.name_axes(spec, results, &all);
        figure.add_series(spec, &all);
        figure.add_marks(spec, results);
        figure.add_fits(spec, &all);
        figure.add_overlays(spec, results);
        figure.complete_caption(results, &all);
        Some(figure)
    }

    /// The mean of the first case's replicas that have the array.
    fn add_image(&mut self, spec: &Spec, results: &Results) -> Option<()> {
        let arrays_of =
            |case| results.runs_of(case).iter().filter_map(|run| run.array(spec.array.as_ref()?)).collect::<Vec<_>>();
        let arrays = spec
            .query
            .filter()
            .cases(results.manifest())
            .into_iter()
            .map(arrays_of)
            .find(|arrays| !arrays.is_empty())?;
        let mean = |(at, &[x, y, _]): (usize, &[f64; 3])| {
            [x, y, arrays.iter().filter_map(|array| Some(array.points.get(at)?[2])).sum::<f64>() / arrays.len() as f64]
        };
        self.plot.image = Some(Image {
            label: spec.value_label.clone(),
            cells: arrays[0].points.iter().enumerate().map(mean).collect(),
        });
        Some(())
    }

    fn name_axes(&mut self, spec: &Spec, results: &Results, all: &[Series]) {
        let cases = || all.iter().flat_map(|series| &series.points).map(|point| &results.manifest().cases[point.case]);
        let labels = Labels::of(results.manifest());
        let x = spec.query.x().into_iter().map(|x| labels.axis(x.text(), cases())).collect();
        let y = spec.query.ys().map(|y| labels.axis(y.text(), cases())).collect::<Vec<_>>().join(", ");
        for (axis, title) in [(&mut self.plot.x, x), (&mut self.plot.y, y)] {
            if axis.title.is_empty() {
                axis.title = title;
            }
        }
        self.plot.x.categories = spec.query.categories(results.manifest());
    }

    fn add_series(&mut self, spec: &Spec, all: &[Series]) {
        let joined = spec.query.fit().is_none() && self.plot.x.categories.is_empty();
        let style = spec.style.unwrap_or(if joined { Style::Both } else { Style::Points });
        let overlaid =
            !(spec.curves.iter().all(|(label, _)| label.is_empty()) && spec.points.is_empty() && spec.bands.is_empty());
        let mut table = Table::new(["series", &self.plot.x.title, &self.plot.y.title]);
        let mut best = Vec::new();
        for (number, series) in all.iter().enumerate() {
            let label = match series.label.as_str() {
                "" if all.len() > 1 => "others",
                "" if overlaid => "parkmc",
                label => label,
            };
            let role = match series {
                Series { modelled: true, .. } => Role::Modelled,
                Series { projected: true, measured: false, .. } => Role::Projected,
                _ => Role::Found,
            };
            let trace = Trace::new(label, role, number, data_of(series));
            let peak = trace.data.iter().max_by(|a, b| a.y.total_cmp(&b.y));
            best.extend(peak.filter(|_| spec.best && trace.data.len() > 1).map(|peak| Datum::exact(peak.x, peak.y)));
            table.rows.extend(trace.data.iter().map(|datum| {
                let x = self.plot.x.categories.get(datum.x as usize).cloned();
                let x = x.map_or(
                    if datum.x_error == 0.0 {
                        rounding::setting(datum.x).into()
                    } else {
                        Cell::Number(datum.x, datum.x_error)
                    },
                    Cell::from,
                );
                vec![series.label.clone().into(), x, Cell::Number(datum.y, datum.y_error)]
            }));
            let lone = trace.data.len() == 1;
            self.plot.traces.push(Trace {
                markers: style != Style::Lines || lone,
                line: style != Style::Points,
                ..trace
            });
        }
        if !best.is_empty() {
            self.plot.traces.push(Trace::new("best", Role::Best, 0, best));
        }
        if spec.table {
            self.tables.push(("values", "The plotted values, each with its standard error.".to_owned(), table));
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
        let fitted = all.iter().enumerate().filter_map(|(number, series)| Some((number, series, fit.apply(series)?)));
        for (number, series, fitted) in fitted.collect::<Vec<(_, _, Fitted)>>() {
            self.plot.traces.push(Trace::new(
                "",
                Role::Fit,
                number,
                curve(&self.plot.x, fitted.span, |x| fitted.at(x)),
            ));
            let head = [series.label.clone().into(), fitted.window().into()];
            table
                .rows
                .push(head.into_iter().chain(fitted.parameters.iter().map(|(_, value)| Cell::from(value))).collect());
        }
        if !table.rows.is_empty() {
            self.tables.push((
                "fit",
                format!("Least-squares fits of y = {}, drawn as thin solid lines.", fit.text()),
                table,
            ));
        }
    }

    fn add_overlays(&mut self, spec: &Spec, results: &Results) {
        for (label, quantity) in &spec.bands {
            let around_zero = |datum: Datum| Datum { y_error: datum.y, ..Datum::exact(datum.x, 0.0) };
            let first = spec.query.series_of(results, [("", quantity)]).into_iter().next();
            self.plot.traces.extend(first.map(|series| {
                Trace::new(label, Role::Band, 0, data_of(&series).into_iter().map(around_zero).collect())
            }));
        }
        for (number, (label, points)) in spec.points.iter().enumerate() {
            self.plot.traces.push(Trace::new(
                label,
                Role::Published,
                number,
                points.iter().map(|&[x, y]| Datum::exact(x, y)).collect(),
            ));
        }
        let xs = self
            .plot
            .traces
            .iter()
            .flat_map(|trace| &trace.data)
            .map(|datum| datum.x)
            .filter(|&x| self.plot.x.shows(x));
        let span =
            spec.x.range.unwrap_or_else(|| xs.fold([f64::MAX, f64::MIN], |[low, high], x| [low.min(x), high.max(x)]));
        for (number, (label, formula)) in spec.curves.iter().enumerate().filter(|_| span[0] <= span[1]) {
            self.plot.traces.push(Trace::new(
                label,
                Role::Curve,
                number,
                curve(&self.plot.x, span, |x| formula.with(|_| x)),
            ));
        }
    }

    fn complete_caption(&mut self, results: &Results, all: &[Series]) {
        if self.caption.is_empty() {
            self.caption = crate::sentence(&format!("{} against {}", self.plot.y.title, self.plot.x.title));
        }
        let replicas = || all.iter().flat_map(|series| &series.points).map(|point| results.runs_of(point.case).len());
        self.caption += &match (replicas().min().unwrap_or(0), replicas().max().unwrap_or(0)) {
            (_, 1) => " One run for each point, so no errors are shown.".to_owned(),
            (least, most) if least == most => format!(" Errors are one standard error of {most} replicas."),
            (least, most) => format!(" Errors are one standard error of {least} to {most} replicas."),
        };
        if all.iter().any(|series| series.modelled) {
            self.caption += " Open markers are modelled from counted work.";
        }
        let cpu = &results.manifest().machine.cpu;
        self.caption += &match (all.iter().any(|series| series.measured), all.iter().any(|series| series.projected)) {
            (true, true) => format!(" Projected and measured times are both from {cpu}."),
            (true, false) => format!(" Filled markers are measured by the wall clock on {cpu}."),
            (false, true) => format!(" Filled markers are projected from work timed on one core of {cpu}."),
            (false, false) => String::new(),
        };
        match self.plot.hidden_points() {
            0 => {}
            1 => self.caption += " One point at or below zero cannot be shown on a log axis.",
            hidden => self.caption += &format!(" {hidden} points at or below zero cannot be shown on a log axis."),
        }
    }
}
