//! What a workflow asks of its report.

use std::collections::HashSet;

use parkmc_analysis::sweep::Sweep;
use parkmc_analysis::{BUNDLED_CHECKS, Check, CheckKind};
use parkmc_results::{CaseInfo, Manifest};
use parkmc_settings::{Node, SettingError};

use crate::figure::{self, STANDARD, Spec};

/// A workflow's `checks` and `report`, read and held against its cases. Making one before a run refuses a wrong
/// figure before any time is spent.
pub struct Layout {
    pub(crate) title: String,
    pub(crate) about: String,
    pub(crate) checks: Vec<Check>,
    pub(crate) figures: Vec<Spec>,
    /// What the report answers, if the workflow leaves the report to us.
    pub(crate) sweep: Option<Sweep>,
}

impl Layout {
    /// The keys of `report`.
    pub const KEYS: [&str; 4] = ["title", "about", "figures", "standard"];

    /// The keys of one of its `figures`.
    pub fn figure_keys() -> Vec<&'static str> {
        [&parkmc_analysis::Query::KEYS[..], &figure::KEYS].concat()
    }

    /// The layout that the manifest's workflow describes.
    pub fn read(manifest: &Manifest) -> Result<Self, SettingError> {
        Self::read_with_checks(manifest, BUNDLED_CHECKS)
    }

    /// The same, for a workflow that may name any of these kinds of check.
    pub fn read_with_checks(manifest: &Manifest, checks: &[CheckKind]) -> Result<Self, SettingError> {
        let report = Node::new(manifest.workflow.get("report"), "report");
        report.allow(&Self::KEYS)?;
        let mut figures: Vec<Spec> = Vec::new();
        for node in report.at("figures").items() {
            let spec = Spec::read(&node, figures.len() + 1, manifest)?;
            if figures.iter().any(|other| other.name.eq_ignore_ascii_case(&spec.name)) {
                return Err(node
                    .at("name")
                    .error(format!("another figure is named `{}`", spec.name), "give each its own name"));
            }
            figures.push(spec);
        }
        let mut standard = match report.at("standard") {
            absent if absent.is_absent() && figures.is_empty() => STANDARD.map(|(_, make)| make).to_vec(),
            words => words.each(|word| word.word(&STANDARD))?,
        };
        standard.extend(
            STANDARD
                .iter()
                .filter(|(name, _)| *name == "bias" && manifest.cases.iter().any(CaseInfo::is_imported))
                .map(|(_, make)| make),
        );
        let declared = figures.len();
        let mut seen = HashSet::new();
        for written in standard.into_iter().filter(|_| !manifest.cases.is_empty()).flat_map(|make| make(manifest)) {
            let spec = Spec::read(&Node::new(Some(&written), "report.standard"), 0, manifest)?;
            // A declared figure takes the place of the standard one with its name.
            if seen.insert(written.to_string()) && figures[..declared].iter().all(|other| other.name != spec.name) {
                figures.push(Spec { optional: true, ..spec });
            }
        }
        Ok(Self {
            title: report.at("title").optional(Node::text)?.unwrap_or_else(|| manifest.name.clone()),
            about: report.at("about").optional(Node::text)?.unwrap_or_default(),
            checks: Check::all_among(manifest, checks)?,
            figures,
            sweep: report.is_absent().then(|| Sweep::of(manifest)).flatten(),
        })
    }

    /// Whether it shows wall-clock figures, so that runs must not disturb each other.
    pub fn is_measured(&self) -> bool {
        self.checks.iter().any(Check::is_measured) || self.figures.iter().any(|figure| figure.query.is_measured())
    }

    /// Whether it shows a measured efficiency, for which the serial engine must be timed too.
    pub fn needs_serial_times(&self) -> bool {
        self.checks.iter().any(Check::needs_serial_times)
            || self.figures.iter().any(|figure| figure.query.needs_serial_times())
    }
}
