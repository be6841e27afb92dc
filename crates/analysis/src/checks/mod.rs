//! The `checks` of a workflow.

mod agreement;
mod bias;
mod claim;
mod comparison;
mod same_lattice;
mod solved;
mod sweeps;

use parkmc_core::settings::{Node, SettingError};
use parkmc_results::{CaseInfo, Manifest, Results};
use serde_json::json;

use crate::filter::is_overridden;
use crate::{Filter, Finding, Query, Verdict, serial_partners};

/// One kind of check, once its keys are read.
trait Judge {
    fn judge(&self, results: &Results) -> Vec<Finding>;

    fn queries(&self) -> Vec<&Query> {
        Vec::new()
    }
}

type Read = fn(&Node<'_>, &Manifest) -> Result<Box<dyn Judge>, SettingError>;

const KINDS: [(&str, (Read, &[&str])); 10] = [
    ("agrees-with-serial", (agreement::with_serial, &["where", "observables", "false_alarm"])),
    ("reference", (agreement::with_reference, &["where", "replicas", "expected", "false_alarm"])),
    ("exact", (solved::formulas, &["where", "expected", "window", "false_alarm"])),
    ("master-equation", (solved::master_equation, &["where", "equilibrium", "false_alarm"])),
    ("onsager", (solved::onsager, &["where", "window", "false_alarm"])),
    ("detailed-balance", (sweeps::read, &["where"])),
    ("same-lattice", (same_lattice::read, &["where"])),
    ("bias", (bias::read, &["where", "observables", "window", "margin", "relative_margin", "confidence", "expect"])),
    ("expect", (claim::expectation, &claim::KEYS)),
    ("published", (claim::published, &claim::KEYS)),
];

/// One entry of a workflow's `checks`.
pub struct Check {
    kind: &'static str,
    judge: Box<dyn Judge>,
    /// If it stands for a published result.
    citation: Option<Citation>,
}

struct Citation {
    paper: String,
    row: String,
    claim: Option<String>,
    if_differs: String,
}

impl Citation {
    const KEYS: [&str; 4] = ["paper", "row", "claim", "if_differs"];

    fn read(node: &Node<'_>) -> Result<Self, SettingError> {
        let (paper, row, claim) =
            (node.at("paper").text()?, node.at("row").text()?, node.at("claim").optional(Node::text)?);
        Ok(Self { paper, row, claim, if_differs: node.at("if_differs").optional(Node::text)?.unwrap_or_default() })
    }

    /// The finding as a verdict on the paper's claim, which fails no run.
    fn apply(&self, mut finding: Finding, lone: bool) -> Finding {
        finding.verdict = match finding.verdict {
            Verdict::Pass | Verdict::Equivalent => Verdict::Agrees,
            Verdict::Fail | Verdict::Biased => Verdict::Differs,
            other => other,
        };
        if finding.verdict == Verdict::Differs {
            finding.remark.clone_from(&self.if_differs);
        }
        if let Some(claim) = &self.claim {
            finding.statement = if lone { claim.clone() } else { format!("{claim} ({})", finding.statement) };
        }
        finding.source = Some((self.paper.clone(), self.row.clone()));
        finding
    }
}

impl Check {
    /// The keys by which any check stands for a published result.
    pub const CITING_KEYS: [&str; 4] = Citation::KEYS;

    /// Each kind of check with its keys.
    pub fn kinds() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
        KINDS.iter().map(|&(kind, (_, keys))| (kind, keys))
    }

    /// The checks of the manifest's workflow. If it has no `checks` key, exact engines are held against a serial case
    /// and the bias of approximate ones is judged, wherever there is one. That of an imported case always is.
    pub fn all_in(manifest: &Manifest) -> Result<Vec<Self>, SettingError> {
        let (written, partners) = (Node::new(manifest.workflow.get("checks"), "checks"), serial_partners(manifest));
        let mut checks = written.each(|node| Self::read(node, manifest))?;
        let has = |test: &dyn Fn(&CaseInfo) -> bool| {
            manifest.cases.iter().zip(&partners).any(|(case, partner)| partner.is_some() && test(case))
        };
        let judges_bias = checks.iter().any(|check| check.kind == "bias");
        let defaults = [
            (
                written.is_absent() && has(&|case| case.exact),
                json!({"kind": "agrees-with-serial", "where": {"exact": true}}),
            ),
            (written.is_absent() && has(&|case| !case.exact), json!({"kind": "bias", "where": {"exact": false}})),
            (
                !written.is_absent() && !judges_bias && has(&CaseInfo::is_imported),
                json!({"kind": "bias", "where": {"engine.kind": CaseInfo::IMPORTED}}),
            ),
        ];
        for (_, check) in defaults.iter().filter(|(applies, _)| *applies) {
            checks.push(Self::read(&Node::new(Some(check), "checks"), manifest)?);
        }
        Ok(checks)
    }

    fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Self, SettingError> {
        let detailed = node.value().is_object();
        let named = if detailed { node.at("kind") } else { node.clone() };
        let (kind, (read, keys)) = named.word(&KINDS.map(|entry| (entry.0, entry)))?;
        if detailed {
            node.allow(&[&["kind"], keys, &Citation::KEYS].concat())?;
        }
        let cited = kind == "published" || !node.at("paper").is_absent();
        Ok(Self { kind, judge: read(node, manifest)?, citation: cited.then(|| Citation::read(node)).transpose()? })
    }

    /// Its verdicts on the results: at least one.
    pub fn judge(&self, results: &Results) -> Vec<Finding> {
        let mut findings = self.judge.judge(results);
        if findings.is_empty() {
            findings.push(Finding::new(
                format!("the check `{}` has no finished case to judge", self.kind),
                Verdict::Undecided,
                "",
                "",
            ));
        }
        let (Some(citation), lone) = (&self.citation, findings.len() == 1) else { return findings };
        findings.into_iter().map(|finding| citation.apply(finding, lone)).collect()
    }

    /// Whether it needs runs that nothing disturbed.
    pub fn is_measured(&self) -> bool {
        self.judge.queries().into_iter().any(Query::is_measured)
    }

    /// See [`Quantity::needs_serial_times`](crate::Quantity::needs_serial_times).
    pub fn needs_serial_times(&self) -> bool {
        self.judge.queries().into_iter().any(Query::needs_serial_times)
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
    let partners = serial_partners(manifest);
    let cases = cases_for(node, manifest, need, |case| partners[case].is_some())?;
    Ok(cases.into_iter().filter_map(|case| Some((case, partners[case]?))).collect())
}
