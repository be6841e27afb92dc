//! A number worked out from the results, held against a range: one that a paper gives, or one that must hold.

use parkmc_core::formula::Formula;
use parkmc_core::settings::{Node, SettingError, Shape};
use parkmc_results::{Manifest, Results};

use super::Judge;
use crate::filter::is_overridden;
use crate::measure::Measure;
use crate::rounding::{significant, with_error};
use crate::{Estimate, Finding, Query, Verdict};

pub const KEYS: [&str; 9] =
    ["claim", "measure", "measures", "formula", "value", "within", "between", "at_least", "at_most"];

/// Our interval is this many standard errors each way.
const ERRORS: f64 = 2.0;

struct Claim {
    claim: String,
    measures: Vec<(String, Measure)>,
    formula: Formula,
    range: [f64; 2],
    range_in_words: String,
    /// Whether the value itself must lie in the range. If not, its error has a say.
    must_hold: bool,
}

pub fn expectation(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    read(node, manifest, true)
}

pub fn published(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    read(node, manifest, false)
}

fn read(node: &Node<'_>, manifest: &Manifest, must_hold: bool) -> Result<Box<dyn Judge>, SettingError> {
    let written = match (node.at("measure"), node.at("measures").entries()?) {
        (lone, several) if several.is_empty() => vec![("measure", lone)],
        (lone, several) if lone.is_absent() => several,
        (lone, _) => return Err(lone.error("`measures` is given too", "keep one")),
    };
    let names: Vec<&str> = written.iter().map(|(name, _)| *name).collect();
    let formula = match names[..] {
        [lone] if node.at("formula").is_absent() => Formula::Name(lone.to_owned()),
        _ => node.at("formula").formula(&names, &[])?,
    };
    let measures = written.iter().map(|(name, measure)| Ok(((*name).to_owned(), Measure::read(measure, manifest)?)));
    let (range, range_in_words) = read_range(node)?;
    Ok(Box::new(Claim {
        claim: node.at("claim").text()?,
        measures: measures.collect::<Result<_, SettingError>>()?,
        formula,
        range,
        range_in_words,
        must_hold,
    }))
}

fn read_range(node: &Node<'_>) -> Result<([f64; 2], String), SettingError> {
    let show = |value| significant(value, 8);
    let given: Vec<&str> =
        ["value", "between", "at_least", "at_most"].into_iter().filter(|key| !node.at(key).is_absent()).collect();
    match given[..] {
        ["value"] => {
            let (value, within) = (node.at("value").number()?, node.at("within").number_in(Shape::NOT_NEGATIVE)?);
            Ok(([value - within, value + within], format!("{}, within {}", show(value), show(within))))
        }
        ["between"] => {
            node.at("between").interval().map(|[low, high]| ([low, high], format!("{} to {}", show(low), show(high))))
        }
        ["at_least"] => {
            node.at("at_least").number().map(|low| ([low, f64::INFINITY], format!("at least {}", show(low))))
        }
        ["at_most"] => {
            node.at("at_most").number().map(|high| ([f64::NEG_INFINITY, high], format!("at most {}", show(high))))
        }
        _ => Err(node.error(
            "the check does not have exactly one range",
            "give `value` with `within`, `between`, `at_least` or `at_most`",
        )),
    }
}

/// *Differs* if our interval misses the range. *Agrees* if our value lies in the range, and our interval does too or is at
/// most twice as wide.
fn verdict(ours: &Estimate, [low, high]: [f64; 2]) -> Verdict {
    let (value, reach) = (ours.value(), ERRORS * ours.error());
    let is_interval_inside = value - reach >= low && value + reach <= high;
    let is_sharp_enough = (reach..f64::INFINITY).contains(&(high - low));
    if value + reach < low || value - reach > high {
        Verdict::Differs
    } else if (low..=high).contains(&value) && (is_interval_inside || is_sharp_enough) {
        Verdict::Agrees
    } else {
        Verdict::Undecided
    }
}

impl Claim {
    /// The formula's value for each series. Measures are matched by their series' names where those are the same, and
    /// else in order. One with a single series serves all of the others'.
    fn values(&self, results: &Results) -> Vec<(String, Estimate)> {
        let mut all: Vec<Vec<(String, Estimate)>> =
            self.measures.iter().map(|(_, measure)| measure.values(results)).collect();
        let longest = all.iter().rev().max_by_key(|values| values.len()).expect("there is a measure").clone();
        let position = |(label, _): &(String, Estimate)| longest.iter().position(|(known, _)| known == label);
        for values in all.iter_mut().filter(|values| values.iter().all(|value| position(value).is_some())) {
            values.sort_by_key(position);
        }
        if all.iter().any(|values| values.len() != 1 && values.len() != longest.len()) {
            return Vec::new();
        }
        if let (Formula::Name(_), [lone]) = (&self.formula, &all[..]) {
            return lone.clone();
        }
        let combined = |(position, (label, _)): (usize, &(String, Estimate))| {
            let parts: Vec<&Estimate> = all.iter().map(|values| &values[position.min(values.len() - 1)].1).collect();
            let place =
                |name: &str| self.measures.iter().position(|(known, _)| known == name).expect("the names were checked");
            (label.clone(), Estimate::combine(&parts, |values| self.formula.with(|name| values[place(name)])))
        };
        longest.iter().enumerate().map(combined).collect()
    }
}

impl Judge for Claim {
    fn judge(&self, results: &Results) -> Vec<Finding> {
        let values = self.values(results);
        let verdicts: Vec<Verdict> = values.iter().map(|(_, ours)| verdict(ours, self.range)).collect();
        let all = [Verdict::Differs, Verdict::Undecided, Verdict::Agrees]
            .into_iter()
            .find(|verdict| verdicts.contains(verdict));
        let holds = |(_, ours): &(String, Estimate)| (self.range[0]..=self.range[1]).contains(&ours.value());
        let manifest = results.manifest();
        let cases: Vec<usize> =
            self.measures.iter().flat_map(|(_, measure)| measure.query.filter().cases(manifest)).collect();
        let is_finished = !is_overridden(manifest) && cases.iter().all(|&case| !results.runs_of(case).is_empty());
        let verdict = match all.unwrap_or(Verdict::Undecided) {
            // A gate that finds nothing to look at must not pass for ever.
            _ if self.must_hold && values.is_empty() && is_finished => Verdict::Fail,
            verdict if !self.must_hold || values.is_empty() => verdict,
            _ if values.iter().all(holds) => Verdict::Pass,
            _ => Verdict::Fail,
        };
        let shown = |(label, ours): &(String, Estimate)| {
            with_error(ours.value(), ours.error())
                + &if values.len() > 1 { format!(" ({label})") } else { String::new() }
        };
        let mut finding = Finding::new(
            &self.claim,
            verdict,
            values.iter().map(shown).collect::<Vec<_>>().join("; "),
            &self.range_in_words,
        );
        finding.remark = match verdict {
            _ if values.is_empty() => "no finished case gives this figure".to_owned(),
            Verdict::Undecided => "the error is unknown or too large to tell; run more replicas".to_owned(),
            _ => String::new(),
        };
        finding.cases = cases;
        vec![finding]
    }

    fn queries(&self) -> Vec<&Query> {
        self.measures.iter().map(|(_, measure)| &measure.query).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_needs_an_error_small_enough_to_tell() {
        let judged = |value, error, range| verdict(&Estimate::exact(value).widened(error, 1), range);
        assert_eq!(judged(1.5, 0.1, [1.0, 2.0]), Verdict::Agrees);
        assert_eq!(judged(1.9, 0.1, [1.0, 2.0]), Verdict::Agrees);
        assert_eq!(judged(2.1, 0.1, [1.0, 2.0]), Verdict::Undecided);
        assert_eq!(judged(2.3, 0.1, [1.0, 2.0]), Verdict::Differs);
        assert_eq!(judged(1.5, 0.6, [1.0, 2.0]), Verdict::Undecided);
        assert_eq!(judged(1.1, 0.1, [1.0, f64::INFINITY]), Verdict::Undecided);
        assert_eq!(judged(1.3, 0.1, [1.0, f64::INFINITY]), Verdict::Agrees);
        assert_eq!(judged(f64::NAN, 0.0, [1.0, 2.0]), Verdict::Undecided);
    }
}
