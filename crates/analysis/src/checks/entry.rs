//! A check's entry in the catalogue, and the choice of its cases.

use parkmc_results::{Manifest, Results};
use parkmc_settings::{Node, SettingError};

use crate::filter::is_overridden;
use crate::judgement::Judgement;
use crate::{Filter, Query, serial_partners};

/// A check whose keys have been read.
pub trait Judge {
    /// Its verdicts. Runs may be missing; with nothing to judge, it gives none.
    fn judge(&self, results: &Results) -> Vec<Judgement>;

    /// What it reads, if that can be wall-clock figures. Runs are then timed undisturbed.
    fn queries(&self) -> Vec<&Query> {
        Vec::new()
    }
}

/// Reads one entry of a workflow's `checks`, before anything is run.
pub type ReadCheck = fn(&Node<'_>, &Manifest) -> Result<Box<dyn Judge>, SettingError>;

/// A check's entry in the catalogue.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CheckKind {
    /// The value of `kind`.
    pub name: &'static str,
    /// Its other keys.
    pub keys: &'static [&'static str],
    /// Its constructor.
    pub read: ReadCheck,
    /// Whether it must name a paper.
    pub is_always_cited: bool,
}

impl CheckKind {
    /// A check with these keys.
    pub const fn new(name: &'static str, keys: &'static [&'static str], read: ReadCheck) -> Self {
        Self { name, keys, read, is_always_cited: false }
    }

    /// The check, as one that must name a paper.
    pub const fn always_cited(self) -> Self {
        Self { is_always_cited: true, ..self }
    }
}

/// The cases that a check's `where` lets through and that `fits`. A check with none could never fail, and is refused:
/// `need` completes "it needs …".
pub fn cases_for(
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

/// A case, and the one that it is compared with.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub case: usize,
    pub partner: usize,
}

/// The cases that have a serial partner, each with it.
pub(super) fn pairs_for(node: &Node<'_>, manifest: &Manifest) -> Result<Vec<Pair>, SettingError> {
    let need = "a case beside a serial one with the same model, lattice and sample times";
    let partners = serial_partners(manifest);
    let cases = cases_for(node, manifest, need, |case| partners[case].is_some())?;
    Ok(cases.into_iter().filter_map(|case| Some(Pair { case, partner: partners[case]? })).collect())
}
