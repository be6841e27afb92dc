use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};
use parkmc_settings::formula::Formula;
use parkmc_settings::{Node, SettingError};

use crate::coordinates::{Coordinates, flatten, unflatten};
use crate::interval::Interval;
use crate::{Estimate, Point, Series, rounding};

/// A curve to fit by least squares.
#[derive(Clone, Debug)]
pub struct Fit {
    text: String,
    formula: Formula,
    parameters: Vec<Parameter>,
    shape: Shape,
    /// The values of x that count.
    range: Interval,
    is_weighted_by_errors: bool,
}

#[derive(Clone, Debug)]
struct Parameter {
    name: String,
    first_guess: f64,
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

fn read_parameters(start: &Node<'_>, names: Vec<String>) -> Result<Vec<Parameter>, SettingError> {
    start.allow(&names.iter().map(String::as_str).collect::<Vec<_>>())?;
    let mut parameters = Vec::new();
    for name in names {
        let first_guess = start.at(&name).optional(Node::number)?.unwrap_or(1.0);
        parameters.push(Parameter { name, first_guess });
    }
    Ok(parameters)
}

impl Fit {
    /// Reads `line`, `power`, a formula in `x`, or `{formula, start, range, weights}`.
    pub(crate) fn read(node: &Node<'_>) -> Result<Self, SettingError> {
        let detailed = node.value().is_object();
        if detailed {
            node.allow(&["formula", "start", "range", "weights"])?;
        }
        let written = if detailed { node.at("formula") } else { node.clone() };
        let typed = written.text()?;
        let shape = match typed.as_str() {
            "line" => Shape::Line,
            "power" => Shape::Power,
            _ => Shape::Other,
        };
        let text = match shape {
            Shape::Line => "a + b * x".to_owned(),
            Shape::Power => "a * x^b".to_owned(),
            Shape::Other => typed,
        };
        let cure = "use `line`, `power`, or a formula in x such as `a + b / x`";
        let formula = Formula::parse(&text, &[]).map_err(|cause| written.error(cause, cure))?;
        let mut names = formula.names();
        let has_x = names.iter().any(|name| name == "x");
        names.retain(|name| name != "x");
        if !has_x || names.is_empty() {
            return Err(written.error(format!("`{text}` does not have both x and a parameter"), cure));
        }
        let parameters = read_parameters(&node.at("start"), names)?;
        let range = node.at("range").optional(Interval::read)?.unwrap_or(Interval::ALL);
        let weightings = [("equal", false), ("errors", true)];
        let is_weighted_by_errors = node.at("weights").optional(|word| word.word(&weightings))?.unwrap_or(false);
        Ok(Self { text, formula, parameters, shape, range, is_weighted_by_errors })
    }

    /// The formula.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The names of its parameters.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().map(|parameter| parameter.name.as_str())
    }

    /// The fit to a series; `None` if it has too few points in range, or the search fails.
    pub fn apply(&self, series: &Series) -> Option<Fitted> {
        let points: Vec<&Point> = series.points.iter().filter(|point| self.can_use(point)).collect();
        let weights = self.weights(&points);
        let solve = |values: &[f64], start: DVector<f64>| {
            Problem { fit: self, points: &unflatten(values), weights: &weights, parameters: start }.solve()
        };
        let parts = flatten(points.iter().copied());
        let values: Vec<f64> = parts.iter().map(|part| part.value()).collect();
        let guesses: Vec<f64> = self.parameters.iter().map(|parameter| parameter.first_guess).collect();
        let best = solve(&values, guesses.into())?;
        // Each resample's search starts from the best fit, so that all find the same minimum.
        let estimates = Estimate::combine_many(&parts, |values| match solve(values, best.parameters.clone()) {
            Some(found) => found.parameters.iter().copied().collect(),
            None => vec![f64::NAN; best.parameters.len()],
        });
        let widened = estimates.into_iter().zip(best.errors).map(|(estimate, least)| {
            let seed = estimate.value().to_bits();
            estimate.widened(least, seed)
        });
        Some(Fitted {
            parameters: self.parameters().map(str::to_owned).zip(widened).collect(),
            span: [points[0].x.value(), points[points.len() - 1].x.value()],
            formula: self.formula.clone(),
        })
    }

    fn can_use(&self, point: &Point) -> bool {
        let x = point.x.value();
        let has_logarithms = x.min(point.y.value()) > 0.0;
        self.range.contains(x) && (self.shape != Shape::Power || has_logarithms)
    }

    /// What each point's residual is multiplied by.
    fn weights(&self, points: &[&Point]) -> Vec<f64> {
        let all_have_errors = points.iter().all(|point| point.y.error() > 0.0);
        if !self.is_weighted_by_errors || !all_have_errors {
            return vec![1.0; points.len()];
        }
        // The error of ln y is that of y over y.
        let scale = |point: &Point| if self.shape == Shape::Power { point.y.value() } else { 1.0 };
        points.iter().map(|point| scale(point) / point.y.error()).collect()
    }

    fn curve_at(&self, x: f64, parameters: &DVector<f64>) -> f64 {
        self.formula.with(|name| match self.parameters().position(|known| known == name) {
            Some(position) => parameters[position],
            None => x,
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
        let [least, greatest] = self.span;
        format!("{} to {}", rounding::significant(least, 4), rounding::significant(greatest, 4))
    }
}

struct Problem<'a> {
    fit: &'a Fit,
    points: &'a [Coordinates],
    weights: &'a [f64],
    parameters: DVector<f64>,
}

struct Solution {
    parameters: DVector<f64>,
    /// As the residuals imply.
    errors: Vec<f64>,
}

impl Problem<'_> {
    fn solve(mut self) -> Option<Solution> {
        let freedom = self.points.len().checked_sub(self.parameters.len())?;
        if self.fit.shape == Shape::Other {
            let (solved, report) = LevenbergMarquardt::new().minimize(self);
            if !report.termination.was_successful() {
                return None;
            }
            self = solved;
        } else {
            self.parameters = self.straight_line();
        }
        let errors = self.errors(freedom)?;
        let is_finite = self.parameters.iter().all(|value| value.is_finite());
        is_finite.then_some(Solution { parameters: self.parameters, errors })
    }

    /// `None` if the points do not determine every parameter.
    fn errors(&self, freedom: usize) -> Option<Vec<f64>> {
        let mut jacobian = self.jacobian()?;
        // Parameters can be many decades apart; columns of one length keep the inverse accurate.
        let lengths: Vec<f64> = jacobian.column_iter_mut().map(|mut column| column.normalize_mut()).collect();
        let covariance = (jacobian.transpose() * jacobian).try_inverse()?;
        let variances = covariance.diagonal();
        let scatter = if freedom == 0 { 0.0 } else { self.residuals()?.norm_squared() / freedom as f64 };
        Some(variances.iter().zip(lengths).map(|(variance, length)| (scatter * variance).sqrt() / length).collect())
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.fit.shape == Shape::Power { value.ln() } else { value }
    }

    /// The weighted mean of a function of the scaled x and y.
    fn average(&self, of: impl Fn(f64, f64) -> f64) -> f64 {
        let term =
            |(point, weight): (&Coordinates, &f64)| weight.powi(2) * of(self.scaled(point.x), self.scaled(point.y));
        let sum: f64 = self.points.iter().zip(self.weights).map(term).sum();
        let total_weight: f64 = self.weights.iter().map(|weight| weight.powi(2)).sum();
        sum / total_weight
    }

    /// The parameters a and b of a line or a power law, which need no search.
    fn straight_line(&self) -> DVector<f64> {
        let mid_x = self.average(|x, _| x);
        let mid_y = self.average(|_, y| y);
        let slope = self.average(|x, y| (x - mid_x) * (y - mid_y)) / self.average(|x, _| (x - mid_x).powi(2));
        let intercept = mid_y - slope * mid_x;
        let a = if self.fit.shape == Shape::Power { intercept.exp() } else { intercept };
        vec![a, slope].into()
    }

    fn residuals_at(&self, parameters: &DVector<f64>) -> DVector<f64> {
        let mut residuals = Vec::with_capacity(self.points.len());
        for (point, weight) in self.points.iter().zip(self.weights) {
            let on_curve = self.fit.curve_at(point.x, parameters);
            residuals.push((self.scaled(on_curve) - self.scaled(point.y)) * weight);
        }
        residuals.into()
    }

    /// The residuals' derivative with respect to one parameter, by central differences.
    fn derivative(&self, parameter: usize) -> DVector<f64> {
        let size = self.parameters[parameter].abs();
        // A power law's amplitude must keep its sign; any other parameter may pass through zero.
        let is_amplitude = self.fit.shape == Shape::Power && parameter == 0;
        let step = 1e-6 * if is_amplitude { size } else { size.max(1e-3) };
        let shifted = |by: f64| {
            let shift_of = |row: usize| if row == parameter { by } else { 0.0 };
            let parameters = self.parameters.map_with_location(|row, _, value| value + shift_of(row));
            self.residuals_at(&parameters)
        };
        (shifted(step) - shifted(-step)) / (2.0 * step)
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
        let columns: Vec<DVector<f64>> =
            (0..self.parameters.len()).map(|parameter| self.derivative(parameter)).collect();
        Some(DMatrix::from_columns(&columns))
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
