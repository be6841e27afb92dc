//! What a workflow asks of its report.

use std::collections::HashSet;

use parkmc_analysis::sweep::Sweep;
use parkmc_analysis::{BUNDLED_CHECKS, Check, CheckKind};
use parkmc_results::{CaseInfo, Manifest};
use parkmc_settings::{Node, SettingError};

use crate::figure::{self, STANDARD, Spec, Standard};

/// A workflow's `checks` and `report`, read and checked against its cases. Making one before a run refuses a wrong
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
        let mut figures = declared_figures(&report, manifest)?;
        let standard = standard_figures(&report, manifest, &figures)?;
        figures.extend(standard);
        Ok(Self {
            title: report.at("title").optional(Node::text)?.unwrap_or_else(|| manifest.name.clone()),
            about: report.at("about").optional(Node::text)?.unwrap_or_default(),
            checks: Check::all_among(manifest, checks)?,
            figures,
            // Steady states have tables of their own.
            sweep: (report.is_absent() && !manifest.cases.iter().any(CaseInfo::is_steady))
                .then(|| Sweep::of(manifest))
                .flatten(),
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

fn declared_figures(report: &Node<'_>, manifest: &Manifest) -> Result<Vec<Spec>, SettingError> {
    let mut figures: Vec<Spec> = Vec::new();
    for node in report.at("figures").items() {
        let spec = Spec::read(&node, figures.len() + 1, manifest)?;
        // Names become those of files, and some file systems ignore case.
        if figures.iter().any(|other| other.name.eq_ignore_ascii_case(&spec.name)) {
            let cause = format!("another figure is named `{}`", spec.name);
            return Err(node.at("name").error(cause, "give each its own name"));
        }
        figures.push(spec);
    }
    Ok(figures)
}

/// Those that `standard` names, or all of them if the workflow asks for no figure.
fn standard_figures(report: &Node<'_>, manifest: &Manifest, declared: &[Spec]) -> Result<Vec<Spec>, SettingError> {
    let words = report.at("standard");
    let mut makers: Vec<Standard> = if words.is_absent() && declared.is_empty() {
        STANDARD.map(|(_, make)| make).to_vec()
    } else {
        words.each(|word| word.word(&STANDARD))?
    };
    if manifest.cases.is_empty() {
        return Ok(Vec::new());
    }
    // Another code's samples are imported in order to see their bias.
    if manifest.cases.iter().any(CaseInfo::is_imported) {
        makers.push(figure::bias);
    }
    let mut figures = Vec::new();
    let mut seen = HashSet::new();
    for written in makers.into_iter().flat_map(|make| make(manifest)) {
        let spec = Spec::read(&Node::new(Some(&written), "report.standard"), 0, manifest)?;
        // A declared figure takes the place of the standard one with its name.
        if seen.insert(written.to_string()) && declared.iter().all(|other| other.name != spec.name) {
            figures.push(Spec { optional: true, ..spec });
        }
    }
    Ok(figures)
}
