//! One number from each series of a query: a fitted exponent, a peak, a crossing.

use parkmc_results::{Manifest, Results};
use parkmc_settings::{Node, SettingError, suggest};

use crate::judgement::SeriesValue;
use crate::{Estimate, Query, Series, stats};

#[derive(Clone, Debug)]
pub struct Measure {
    pub query: Query,
    take: Take,
    /// The values of x that count.
    range: [f64; 2],
}

#[derive(Clone, Debug, PartialEq)]
enum Take {
    Reduce(Reduction),
    /// Where each series crosses the one before it.
    Crossing,
    Parameter(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reduction {
    Mean,
    Median,
    Max,
    Min,
    ArgMax,
    ArgMin,
}

const TAKES: [(&str, Take); 7] = [
    ("mean", Take::Reduce(Reduction::Mean)),
    ("median", Take::Reduce(Reduction::Median)),
    ("max", Take::Reduce(Reduction::Max)),
    ("min", Take::Reduce(Reduction::Min)),
    ("argmax", Take::Reduce(Reduction::ArgMax)),
    ("argmin", Take::Reduce(Reduction::ArgMin)),
    ("crossing", Take::Crossing),
];

impl Measure {
    /// Reads a query, which may start from that of one of the report's figures, and what to `take` from it.
    pub fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Self, SettingError> {
        node.allow(&[&Query::KEYS[..], &["figure", "take", "range"]].concat())?;
        let base = node.at("figure").optional(|name| figure_query(name, manifest))?;
        let query = base.unwrap_or_default().changed_by(node, manifest)?;
        let mut takes: Vec<(&str, Take)> = TAKES.to_vec();
        takes.extend(
            query
                .fit()
                .into_iter()
                .flat_map(|fit| fit.parameters())
                .map(|name| (name, Take::Parameter(name.to_owned()))),
        );
        let places: Vec<(&str, usize)> = takes.iter().map(|(word, _)| *word).zip(0..).collect();
        let take = takes[node.at("take").optional(|word| word.word(&places))?.unwrap_or(0)].1.clone();
        Ok(Self { take, range: node.at("range").optional(Node::interval)?.unwrap_or([f64::MIN, f64::MAX]), query })
    }

    /// Its value for each series, with the series' name.
    pub fn values(&self, results: &Results) -> Vec<SeriesValue> {
        let mut all = self.query.series(results);
        all.iter_mut().for_each(|series| {
            series.points.retain(|point| (self.range[0]..=self.range[1]).contains(&point.x.value()))
        });
        all.retain(|series| !series.points.is_empty());
        let each = |value: &dyn Fn(&Series) -> Estimate| {
            all.iter().map(|series| SeriesValue { label: series.label.clone(), estimate: value(series) }).collect()
        };
        match &self.take {
            Take::Reduce(reduction) => {
                each(&|series| Estimate::combine(&parts(series), |pairs| reduction.of(pairs.as_chunks().0)))
            }
            Take::Parameter(name) => each(&|series| {
                let fitted = self.query.fit().and_then(|fit| fit.apply(series));
                fitted.and_then(|fitted| fitted.parameter(name).cloned()).unwrap_or(Estimate::exact(f64::NAN))
            }),
            Take::Crossing => all
                .windows(2)
                .map(|two| SeriesValue {
                    label: format!("{} and {}", two[0].label, two[1].label),
                    estimate: crossing(&two[0], &two[1]),
                })
                .collect(),
        }
    }
}

fn figure_query(name: &Node<'_>, manifest: &Manifest) -> Result<Query, SettingError> {
    let figures = Node::new(manifest.workflow.get("report"), "report").at("figures").items();
    let (wanted, names): (String, Vec<String>) =
        (name.text()?, figures.iter().map(|figure| figure.at("name").text().unwrap_or_default()).collect());
    match names.iter().position(|name| *name == wanted) {
        Some(position) => Query::read(&figures[position], manifest),
        None => Err(name
            .error(format!("the report has no figure `{wanted}`"), suggest(&wanted, names.iter().map(String::as_str)))),
    }
}

fn parts(series: &Series) -> Vec<&Estimate> {
    series.points.iter().flat_map(|point| [&point.x, &point.y]).collect()
}

impl Reduction {
    fn of(self, pairs: &[[f64; 2]]) -> f64 {
        let sign = if matches!(self, Self::Min | Self::ArgMin) { -1.0 } else { 1.0 };
        let best = (0..pairs.len())
            .max_by(|&a, &b| (sign * pairs[a][1]).total_cmp(&(sign * pairs[b][1])))
            .expect("a series has points");
        let ys: Vec<f64> = pairs.iter().map(|[_, y]| *y).collect();
        match self {
            Self::Mean => stats::mean(&ys),
            Self::Median => stats::median(&ys),
            Self::Max | Self::Min => pairs[best][1],
            Self::ArgMax | Self::ArgMin => {
                pairs.get(best.wrapping_sub(1)..best + 2).and_then(vertex).unwrap_or(pairs[best][0])
            }
        }
    }
}

/// The x of the vertex of the parabola in ln x through three points: a sweep is coarser than its peak is sharp.
fn vertex(three: &[[f64; 2]]) -> Option<f64> {
    let [(a, ya), (b, yb), (c, yc)] = [0, 1, 2].map(|at| (three[at][0].ln(), three[at][1]));
    let left = (b - a) * (yb - yc);
    let right = (b - c) * (yb - ya);
    Some((b - 0.5 * ((b - a) * left - (b - c) * right) / (left - right)).exp()).filter(|x| x.is_finite())
}

/// Where two series on the same x cross, interpolated along a line; the mean of the places if noise makes several.
fn crossing(first: &Series, second: &Series) -> Estimate {
    Estimate::combine(&[parts(first), parts(second)].concat(), |values| {
        let (ours, theirs) = values.as_chunks::<2>().0.split_at(first.points.len());
        let gap = |&[x, y]: &[f64; 2]| theirs.iter().find(|other| other[0] == x).map(|other| (x, y - other[1]));
        let gaps: Vec<(f64, f64)> = ours.iter().filter_map(gap).collect();
        let crossed = gaps.windows(2).filter(|two| (two[0].1 < 0.0) != (two[1].1 < 0.0));
        stats::mean(
            &crossed.map(|two| two[0].0 + (two[1].0 - two[0].0) * two[0].1 / (two[0].1 - two[1].1)).collect::<Vec<_>>(),
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;

    #[test]
    fn the_median_is_not_drawn_to_one_far_point() {
        assert_eq!(Reduction::Median.of(&[[1.0, 2.0], [2.0, 90.0], [3.0, 1.0]]), 2.0);
    }

    #[test]
    fn a_peak_is_found_between_the_swept_values() {
        let pairs = [1.0, 10.0, 100.0, 1000.0].map(|x: f64| [x, -(x / 30.0).ln().powi(2)]);
        assert!((Reduction::ArgMax.of(&pairs) - 30.0).abs() < 1e-9);
        assert_eq!(Reduction::ArgMin.of(&pairs), 1000.0);
    }

    #[test]
    fn lines_cross_where_they_meet() {
        let line = |slope: f64| {
            let points = [0.0, 1.0, 2.0].map(|x| Point {
                x: Estimate::exact(x),
                y: Estimate::exact(slope * (x - 1.25)),
                case: 0,
            });
            Series { label: String::new(), points: points.to_vec(), measured: false, modelled: false, projected: false }
        };
        assert_eq!(crossing(&line(1.0), &line(3.0)).value(), 1.25);
    }
}
