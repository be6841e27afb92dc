//! The `checks` of a workflow.

mod agreement;
mod bias;
mod claim;
mod comparison;
mod same_lattice;
mod solved;

use parkmc_core::settings::{Node, SettingError};
use parkmc_results::{Manifest, Results};

use crate::filter::is_overridden;
use crate::{Filter, Finding, Verdict, serial_partner};

/// One kind of check, once its keys are read.
trait Judge {
    fn judge(&self, results: &Results) -> Vec<Finding>;

    fn is_measured(&self) -> bool {
        false
    }
}

type Read = fn(&Node<'_>, &Manifest) -> Result<Box<dyn Judge>, SettingError>;

const KINDS: [(&str, (Read, &[&str])); 9] = [
    ("agrees-with-serial", (agreement::with_serial, &["where", "observables", "false_alarm"])),
    ("reference", (agreement::with_reference, &["where", "replicas", "expected", "false_alarm"])),
    ("exact", (solved::formulas, &["where", "expected", "window", "false_alarm"])),
    ("master-equation", (solved::master_equation, &["where", "equilibrium", "false_alarm"])),
    ("onsager", (solved::onsager, &["where", "window", "false_alarm"])),
    ("same-lattice", (same_lattice::read, &["where"])),
    ("bias", (bias::read, &["where", "observables", "window", "margin", "relative_margin", "confidence", "expect"])),
    ("expect", (claim::expectation, claim::KEYS.split_at(claim::SHARED_KEYS).0)),
    ("published", (claim::published, &claim::KEYS)),
];

/// One entry of a workflow's `checks`.
pub struct Check {
    kind: &'static str,
    judge: Box<dyn Judge>,
}

impl Check {
    /// Each kind of check with its keys.
    pub fn kinds() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
        KINDS.iter().map(|&(kind, (_, keys))| (kind, keys))
    }

    /// The checks of the manifest's workflow. If it has no `checks` key, exact engines are held against a serial case
    /// and the bias of approximate ones is judged, wherever there is one.
    pub fn all_in(manifest: &Manifest) -> Result<Vec<Self>, SettingError> {
        let written = Node::new(manifest.workflow.get("checks"), "checks");
        if !written.is_absent() {
            return written.each(|node| Self::read(node, manifest));
        }
        let has = |exact| {
            (0..manifest.cases.len())
                .any(|case| manifest.cases[case].exact == exact && serial_partner(manifest, case).is_some())
        };
        let wanted = [(true, "agrees-with-serial"), (false, "bias")].into_iter().filter(|&(exact, _)| has(exact));
        wanted
            .map(|(exact, kind)| {
                Self::read(
                    &Node::new(Some(&serde_json::json!({"kind": kind, "where": {"exact": exact}})), "checks"),
                    manifest,
                )
            })
            .collect()
    }

    fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Self, SettingError> {
        let detailed = node.value().is_object();
        let named = if detailed { node.at("kind") } else { node.clone() };
        let (kind, (read, keys)) = named.word(&KINDS.map(|entry| (entry.0, entry)))?;
        if detailed {
            node.allow(&[&["kind"], keys].concat())?;
        }
        Ok(Self { kind, judge: read(node, manifest)? })
    }

    /// Its verdicts on the results: at least one.
    pub fn judge(&self, results: &Results) -> Vec<Finding> {
        let findings = self.judge.judge(results);
        if findings.is_empty() {
            return vec![Finding::new(
                format!("the check `{}` has no finished case to judge", self.kind),
                Verdict::Undecided,
                "",
                "",
            )];
        }
        findings
    }

    /// Whether it needs runs that nothing disturbed.
    pub fn is_measured(&self) -> bool {
        self.judge.is_measured()
    }
}

/// The cases that a check's `where` lets through and that `fits`. A check with none could never fail, and is refused:
/// `need` says what it lacks.
fn cases_for(
    node: &Node<'_>,
    manifest: &Manifest,
    need: &str,
    fits: impl Fn(usize) -> bool,
) -> Result<Vec<usize>, SettingError> {
    let mut cases = Filter::read(&node.at("where"), manifest)?.cases(manifest);
    cases.retain(|&case| fits(case));
    if cases.is_empty() && !is_overridden(manifest) {
        return Err(node.error("this check has no case to judge", format!("it needs {need}")));
    }
    Ok(cases)
}

/// The cases that have a serial partner, each with it.
fn pairs_for(node: &Node<'_>, manifest: &Manifest) -> Result<Vec<(usize, usize)>, SettingError> {
    let need = "a case beside a serial one with the same model, lattice and sample times";
    let cases = cases_for(node, manifest, need, |case| serial_partner(manifest, case).is_some())?;
    Ok(cases.into_iter().filter_map(|case| Some((case, serial_partner(manifest, case)?))).collect())
}
