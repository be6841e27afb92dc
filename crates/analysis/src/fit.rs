use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};
use parkmc_settings::formula::Formula;
use parkmc_settings::{Node, SettingError};

use crate::{Estimate, Point, Series, rounding};

/// A curve to fit by least squares.
#[derive(Clone, Debug)]
pub struct Fit {
    text: String,
    formula: Formula,
    /// Each parameter with its first guess.
    start: Vec<(String, f64)>,
    shape: Shape,
    range: Option<[f64; 2]>,
    by_errors: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Line,
    /// A line through the logarithms.
    Power,
    Other,
}

/// A fit to one series.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fitted {
    /// Each parameter. Its error is the larger of what the replicas' scatter and the residuals imply.
    pub parameters: Vec<(String, Estimate)>,
    /// The least and the greatest x that was fitted.
    pub span: [f64; 2],
    formula: Formula,
}

impl Fit {
    /// Reads `line`, `power`, a formula in `x`, or `{formula, start, range, weights}`.
    pub(crate) fn read(node: &Node<'_>) -> Result<Self, SettingError> {
        let detailed = node.value().is_object();
        if detailed {
            node.allow(&["formula", "start", "range", "weights"])?;
        }
        let written = if detailed { node.at("formula") } else { node.clone() };
        let (shape, text) = match written.text()?.as_str() {
            "line" => (Shape::Line, "a + b * x".to_owned()),
            "power" => (Shape::Power, "a * x^b".to_owned()),
            other => (Shape::Other, other.to_owned()),
        };
        let cure = "use `line`, `power`, or a formula in x such as `a + b / x`";
        let formula = Formula::parse(&text, &[]).map_err(|cause| written.error(cause, cure))?;
        let (xs, names): (Vec<String>, Vec<String>) = formula.names().into_iter().partition(|name| name == "x");
        if xs.is_empty() || names.is_empty() {
            return Err(written.error(format!("`{text}` does not have both x and a parameter"), cure));
        }
        node.at("start").allow(&names.iter().map(String::as_str).collect::<Vec<_>>())?;
        let guess =
            |name: String| Ok((name.clone(), node.at("start").at(&name).optional(Node::number)?.unwrap_or(1.0)));
        Ok(Self {
            start: names.into_iter().map(guess).collect::<Result<_, SettingError>>()?,
            range: node.at("range").optional(Node::interval)?,
            by_errors: node.at("weights").optional(|word| word.word(&[("equal", false), ("errors", true)]))?
                == Some(true),
            text,
            formula,
            shape,
        })
    }

    /// The formula.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The names of its parameters.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.start.iter().map(|(name, _)| name.as_str())
    }

    /// The fit to a series; `None` if it has too few points in range, or the search fails.
    pub fn apply(&self, series: &Series) -> Option<Fitted> {
        let [low, high] = self.range.unwrap_or([f64::MIN, f64::MAX]);
        let usable = |point: &&Point| {
            (low..=high).contains(&point.x.value())
                && (self.shape != Shape::Power || point.x.value().min(point.y.value()) > 0.0)
        };
        let points: Vec<&Point> = series.points.iter().filter(usable).collect();
        let parts: Vec<&Estimate> = points.iter().flat_map(|point| [&point.x, &point.y]).collect();
        let weighted = self.by_errors && points.iter().all(|point| point.y.error() > 0.0);
        let scale = |point: &Point| if self.shape == Shape::Power { point.y.value() } else { 1.0 };
        let weights: Vec<f64> =
            points.iter().map(|point| if weighted { scale(point) / point.y.error() } else { 1.0 }).collect();
        let solve = |pairs: &[f64], start: &DVector<f64>| {
            Problem { fit: self, pairs: pairs.as_chunks().0, weights: &weights, parameters: start.clone() }.solve()
        };
        let values: Vec<f64> = parts.iter().map(|part| part.value()).collect();
        let (best, from_residuals) =
            solve(&values, &self.start.iter().map(|(_, guess)| *guess).collect::<Vec<_>>().into())?;
        let estimates = Estimate::combine_many(&parts, |pairs| {
            solve(pairs, &best).map_or(vec![f64::NAN; best.len()], |(found, _)| found.iter().copied().collect())
        });
        let widened = estimates.into_iter().zip(from_residuals).map(|(estimate, least)| {
            let seed = estimate.value().to_bits();
            estimate.widened(least, seed)
        });
        Some(Fitted {
            parameters: self.parameters().map(str::to_owned).zip(widened).collect(),
            span: [points[0].x.value(), points[points.len() - 1].x.value()],
            formula: self.formula.clone(),
        })
    }
}

impl Fitted {
    /// The curve's value.
    pub fn at(&self, x: f64) -> f64 {
        self.formula.with(|name| self.parameter(name).map_or(x, Estimate::value))
    }

    /// The parameter of this name.
    pub fn parameter(&self, name: &str) -> Option<&Estimate> {
        self.parameters.iter().find(|(known, _)| known == name).map(|(_, estimate)| estimate)
    }

    /// The fitted range of x, in words.
    pub fn window(&self) -> String {
        format!("{} to {}", rounding::significant(self.span[0], 4), rounding::significant(self.span[1], 4))
    }
}

struct Problem<'a> {
    fit: &'a Fit,
    pairs: &'a [[f64; 2]],
    weights: &'a [f64],
    parameters: DVector<f64>,
}

impl Problem<'_> {
    /// The parameters, and their errors as the residuals imply.
    fn solve(mut self) -> Option<(DVector<f64>, Vec<f64>)> {
        let freedom = self.pairs.len().checked_sub(self.parameters.len())?;
        if self.fit.shape == Shape::Other {
            let (solved, report) = LevenbergMarquardt::new().minimize(self);
            self = report.termination.was_successful().then_some(solved)?;
        } else {
            self.parameters = self.straight_line().to_vec().into();
        }
        let mut jacobian = self.jacobian()?;
        // Parameters can be many decades apart; columns of one length keep the inverse accurate.
        let lengths: Vec<f64> = jacobian.column_iter_mut().map(|mut column| column.normalize_mut()).collect();
        let covariance = (jacobian.transpose() * jacobian).try_inverse()?;
        let scatter = if freedom == 0 { 0.0 } else { self.residuals()?.norm_squared() / freedom as f64 };
        let errors = covariance
            .diagonal()
            .iter()
            .zip(lengths)
            .map(|(variance, length)| (scatter * variance).sqrt() / length)
            .collect();
        self.parameters.iter().all(|value| value.is_finite()).then_some((self.parameters, errors))
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.fit.shape == Shape::Power { value.ln() } else { value }
    }

    fn straight_line(&self) -> [f64; 2] {
        let average = |of: &dyn Fn(f64, f64) -> f64| {
            let terms = self
                .pairs
                .iter()
                .zip(self.weights)
                .map(|(&[x, y], weight)| weight.powi(2) * of(self.scaled(x), self.scaled(y)));
            terms.sum::<f64>() / self.weights.iter().map(|weight| weight.powi(2)).sum::<f64>()
        };
        let mid_x = average(&|x, _| x);
        let mid_y = average(&|_, y| y);
        let slope = average(&|x, y| (x - mid_x) * (y - mid_y)) / average(&|x, _| (x - mid_x).powi(2));
        let intercept = mid_y - slope * mid_x;
        [if self.fit.shape == Shape::Power { intercept.exp() } else { intercept }, slope]
    }

    fn residuals_at(&self, parameters: &DVector<f64>) -> DVector<f64> {
        let model = |x| {
            self.fit
                .formula
                .with(|name| self.fit.parameters().position(|known| known == name).map_or(x, |at| parameters[at]))
        };
        let residuals = self
            .pairs
            .iter()
            .zip(self.weights)
            .map(|(&[x, y], weight)| (self.scaled(model(x)) - self.scaled(y)) * weight);
        residuals.collect::<Vec<_>>().into()
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, parameters: &DVector<f64>) {
        self.parameters.copy_from(parameters);
    }

    fn params(&self) -> DVector<f64> {
        self.parameters.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        Some(self.residuals_at(&self.parameters))
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let column = |at: usize| {
            let size = self.parameters[at].abs();
            // A power law's amplitude must keep its sign; any other parameter may pass through zero.
            let step = 1e-6 * if self.fit.shape == Shape::Power && at == 0 { size } else { size.max(1e-3) };
            let shifted = |by: f64| {
                self.residuals_at(
                    &self.parameters.map_with_location(|row, _, value| value + if row == at { by } else { 0.0 }),
                )
            };
            (shifted(step) - shifted(-step)) / (2.0 * step)
        };
        Some(DMatrix::from_columns(&(0..self.parameters.len()).map(column).collect::<Vec<_>>()))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn fitted(fit: serde_json::Value, points: &[(f64, f64)]) -> Option<Fitted> {
        let points =
            points.iter().map(|&(x, y)| Point { x: Estimate::exact(x), y: Estimate::exact(y), case: 0 }).collect();
        Fit::read(&Node::new(Some(&fit), "fit")).unwrap().apply(&Series {
            label: String::new(),
            points,
            measured: false,
            modelled: false,
            projected: false,
        })
    }

    #[test]
    fn a_line_has_the_textbook_errors() {
        let line = fitted(json!("line"), &[(0.0, 0.0), (1.0, 2.0), (2.0, 2.0), (3.0, 4.0)]).unwrap();
        let slope = line.parameter("b").unwrap();
        // The residuals' squares sum to 0.8, over 2 degrees of freedom and Σ(x − x̄)² = 5.
        assert!((slope.value() - 1.2).abs() < 1e-9 && (slope.error() - 0.08f64.sqrt()).abs() < 1e-6);
    }

    #[test]
    fn curves_are_recovered_from_their_own_points() {
        let on = |curve: fn(f64) -> f64| [2.0, 4.0, 8.0, 16.0, 64.0].map(|x| (x, curve(x)));
        let power = fitted(json!("power"), &on(|x| 3e-9 * x.powf(-0.5))).unwrap();
        assert!(
            (power.parameter("b").unwrap().value() + 0.5).abs() < 1e-9 && (power.at(4.0) / 1.5e-9 - 1.0).abs() < 1e-9
        );
        let shim = fitted(json!("1 / (1 + a * ln(x)^b)"), &on(|x| 1.0 / (1.0 + 0.81 * x.ln().powf(1.4)))).unwrap();
        assert!(
            (shim.parameter("a").unwrap().value() - 0.81).abs() < 1e-6
                && (shim.parameter("b").unwrap().value() - 1.4).abs() < 1e-6
        );
    }

    #[test]
    fn too_few_points_in_range_give_no_fit() {
        assert!(fitted(json!({"formula": "line", "range": [1.5, 3]}), &[(1.0, 1.0), (2.0, 2.0)]).is_none());
    }
}
