use parkmc_results::{Manifest, Results};
use parkmc_settings::{Node, SettingError};

use crate::filter::{property, require_property};
use crate::quantity::{Data, Place, samples_in};
use crate::wording::{self, Labels, case_names, name_by};
use crate::{Estimate, Filter, Fit, Quantity, varying_keys};

/// What to plot or measure: y against x, for some cases, in series.
#[derive(Clone, Debug, Default)]
pub struct Query {
    x: Option<Quantity>,
    /// Each with its name in a legend.
    ys: Vec<(String, Quantity)>,
    filter: Filter,
    series: Option<Vec<String>>,
    window: Option<[f64; 2]>,
    array: Option<String>,
    fit: Option<Fit>,
}

/// One point of a series.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// Its x; for a setting that is text, its place among the [categories](Query::categories).
    pub x: Estimate,
    /// Its y.
    pub y: Estimate,
    /// The case that it comes from.
    pub case: usize,
}

/// Points that belong together, in the order of x.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Series {
    /// What sets it apart from the others; empty if it is alone.
    pub label: String,
    /// The points.
    pub points: Vec<Point>,
    /// Whether y depends on the wall clock.
    pub measured: bool,
    /// Whether y depends on the prices of a cost model instead.
    pub modelled: bool,
    /// Whether y depends on a projection.
    pub projected: bool,
}

impl Query {
    /// The keys that [`Self::read`] takes.
    pub const KEYS: [&str; 7] = ["x", "y", "where", "series", "window", "array", "fit"];

    /// Reads the query in a mapping that may have other keys too.
    pub fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Self, SettingError> {
        Self::default().changed_by(node, manifest)
    }

    /// The query with the keys that a mapping gives in place of its own. A `where` narrows its own.
    pub(crate) fn changed_by(self, node: &Node<'_>, manifest: &Manifest) -> Result<Self, SettingError> {
        let array = node.at("array").optional(Node::text)?.or(self.array);
        let quantity = |node: &Node<'_>| Quantity::read(node, manifest, array.is_some());
        let y = node.at("y");
        let ys = match y.value().as_object() {
            Some(_) => y
                .entries()?
                .iter()
                .map(|(label, node)| Ok(((*label).to_owned(), quantity(node)?)))
                .collect::<Result<_, _>>()?,
            None if y.is_absent() => self.ys,
            None => y.each(|node| Ok((Labels::of(manifest).words(&node.text()?), quantity(node)?)))?,
        };
        if ys.is_empty() {
            return Err(y.error(
                "there is no `y`",
                "add a column, an observable or a formula, such as `y: efficiency_modelled`",
            ));
        }
        let key = |node: &Node<'_>| node.text().and_then(|key| require_property(node, &key, manifest).map(|()| key));
        Ok(Self {
            x: node.at("x").optional(quantity)?.or(self.x),
            ys,
            filter: self.filter.and(Filter::read(&node.at("where"), manifest)?),
            series: node.at("series").optional(|keys| keys.each(key))?.or(self.series),
            window: read_window(&node.at("window"), manifest)?.or(self.window),
            fit: node.at("fit").optional(Fit::read)?.or(self.fit),
            array,
        })
    }

    /// The query on those of its cases that are among these.
    #[must_use]
    pub fn among(self, cases: &[usize]) -> Self {
        Self { filter: self.filter.among(cases), ..self }
    }

    /// What is along x, if anything.
    pub fn x(&self) -> Option<&Quantity> {
        self.x.as_ref()
    }

    /// What is along y.
    pub fn ys(&self) -> impl Iterator<Item = &Quantity> {
        self.ys.iter().map(|(_, quantity)| quantity)
    }

    /// The cases that it looks at.
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    /// The curve to fit to each series.
    pub fn fit(&self) -> Option<&Fit> {
        self.fit.as_ref()
    }

    /// Whether it needs runs that nothing disturbed.
    pub fn is_measured(&self) -> bool {
        self.x.iter().chain(self.ys()).any(Quantity::is_measured)
    }

    /// See [`Quantity::needs_serial_times`].
    pub fn needs_serial_times(&self) -> bool {
        self.x.iter().chain(self.ys()).any(Quantity::needs_serial_times)
    }

    /// The values along x, in the order written, if x is a setting that is text in any case.
    pub fn categories(&self, manifest: &Manifest) -> Vec<String> {
        let mut categories = Vec::new();
        let cases = self.filter.cases(manifest);
        let is_text =
            |&case: &usize| self.x.as_ref().is_some_and(|x| property(&manifest.cases[case], x.text()).is_string());
        if !cases.iter().any(is_text) {
            return categories;
        }
        for category in cases.into_iter().filter_map(|case| self.category_of(manifest, case)) {
            if !categories.contains(&category) {
                categories.push(category);
            }
        }
        categories
    }

    fn category_of(&self, manifest: &Manifest, case: usize) -> Option<String> {
        let key = self.x.as_ref()?.text();
        let value = property(&manifest.cases[case], key);
        (!value.is_null()).then(|| wording::value_under(key, &value))
    }

    fn follows_time(&self) -> bool {
        self.x.as_ref().is_some_and(|x| x.names().iter().any(|name| name == "time"))
    }

    /// Where in a case the points are: at each sample if x mentions `time`, at each element of an array, or else once.
    fn places(&self, results: &Results, case: usize) -> Vec<Place<'_>> {
        let info = &results.manifest().cases[case];
        let whole = Place { case, samples: samples_in(info, self.window), element: None };
        match &self.array {
            Some(name) => {
                let length =
                    results.runs_of(case).first().and_then(|run| run.array(name)).map_or(0, |array| array.points.len());
                (0..length).map(|position| Place { element: Some((name, position)), ..whole.clone() }).collect()
            }
            None if self.follows_time() => {
                let samples = samples_in(info, self.window.or(Some([0.0, f64::MAX])));
                samples.map(|sample| Place { samples: sample..sample + 1, ..whole.clone() }).collect()
            }
            None => vec![whole],
        }
    }

    /// The series. Points where x or y does not apply are left out.
    pub fn series(&self, results: &Results) -> Vec<Series> {
        self.series_of(
            results,
            self.ys.iter().map(|(label, y)| (if self.ys.len() > 1 { label.as_str() } else { "" }, y)),
        )
    }

    /// The series of other quantities than its own y, each with its name.
    pub fn series_of<'a>(
        &self,
        results: &Results,
        ys: impl IntoIterator<Item = (&'a str, &'a Quantity)>,
    ) -> Vec<Series> {
        let data = Data::new(results);
        let manifest = results.manifest();
        let categories = self.categories(manifest);
        let mut all = Vec::new();
        for (y_label, y) in ys {
            let point = |place: Place<'_>| {
                let category = self
                    .category_of(manifest, place.case)
                    .and_then(|own| categories.iter().position(|other| *other == own));
                let x = match (category, &self.x) {
                    (None, Some(x)) => x.estimate(&data, &place),
                    _ => Estimate::exact(category.unwrap_or(0) as f64),
                };
                Point { x, y: y.estimate(&data, &place), case: place.case }
            };
            let places = self.filter.cases(manifest).into_iter().flat_map(|case| self.places(results, case));
            let points = places.map(point).filter(|point| point.x.value().is_finite() && point.y.value().is_finite());
            for (label, points) in self.group(manifest, points.collect()) {
                let label =
                    [y_label, &label].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
                all.push(Series {
                    label,
                    points,
                    measured: y.is_measured(),
                    modelled: y.is_modelled(),
                    projected: y.is_projected(),
                });
            }
        }
        all
    }

    fn group(&self, manifest: &Manifest, points: Vec<Point>) -> Vec<(String, Vec<Point>)> {
        let mut cases: Vec<usize> = points.iter().map(|point| point.case).collect();
        cases.dedup();
        let by = |keys: &[String]| {
            cases.iter().map(|&case| name_by(Labels::of(manifest), &manifest.cases[case], keys)).collect()
        };
        let names: Vec<String> = match (&self.series, &self.x) {
            (Some(keys), _) => by(keys),
            _ if cases.len() == 1 => vec![String::new()],
            (None, Some(x)) if !self.follows_time() && self.array.is_none() => {
                by(&varying_keys(manifest, &cases, &x.names()))
            }
            _ => case_names(manifest, &cases),
        };
        let mut groups: Vec<(String, Vec<Point>)> = Vec::new();
        for point in points {
            let name = &names[cases.partition_point(|&case| case < point.case)];
            match groups.iter_mut().rev().find(|(label, _)| label == name) {
                Some((_, members)) => members.push(point),
                None => groups.push((name.clone(), vec![point])),
            }
        }
        groups.iter_mut().for_each(|(_, points)| points.sort_by(|a, b| a.x.value().total_cmp(&b.x.value())));
        groups
    }
}

/// Reads a window of time, and refuses one that holds no sample.
pub(crate) fn read_window(node: &Node<'_>, manifest: &Manifest) -> Result<Option<[f64; 2]>, SettingError> {
    let window = node.optional(Node::interval)?;
    if manifest.cases.iter().all(|case| samples_in(case, window).is_empty()) && !crate::filter::is_overridden(manifest)
    {
        return Err(node.error("no sample time lies in this window", "widen it, or change `sample_times`"));
    }
    Ok(window)
}
