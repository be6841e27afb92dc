//! What a workflow sweeps, and which of its settings wins.

mod merit;
mod ranking;

use parkmc_results::{CaseInfo, Manifest, Role};

pub use merit::{EfficiencyKind, Merit};
pub use ranking::{Best, Contest, Edge, End, Entrant, Ranking};

use crate::filter::property;
use crate::varying_keys;
use crate::wording::{self, Labels, name_by};

/// The cases that a workflow compares, and the keys in which they differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// Serial cases are among them only if there are no others: beside those they are references.
    pub cases: Vec<usize>,
    /// A key that merely follows others is left out.
    pub keys: Vec<String>,
}

/// A case's place along a key, if the key's values have an order. Sides, such as `8x16`, go by their product.
fn position(case: &CaseInfo, key: &str) -> Option<f64> {
    let value = property(case, key);
    let product_of = |sides: &str| sides.split('x').map(|side| side.parse::<f64>().ok()).product();
    value.as_f64().or_else(|| product_of(value.as_str()?))
}

impl Sweep {
    /// `None` if there are not two cases to compare.
    pub fn of(manifest: &Manifest) -> Option<Self> {
        let ours = (0..manifest.cases.len()).filter(|&case| !manifest.cases[case].is_imported());
        let (serial, parallel): (Vec<usize>, Vec<usize>) =
            ours.partition(|&case| manifest.cases[case].role() == Role::Reference);
        let cases = if parallel.is_empty() { serial } else { parallel };
        let keys = varying_keys(manifest, &cases, &[]);
        (cases.len() > 1 && !keys.is_empty()).then_some(Self { cases, keys })
    }

    /// A case's value of each swept key; empty where it has none.
    pub fn values(&self, case: &CaseInfo) -> Vec<String> {
        let shown = |key: &String| match property(case, key) {
            value if value.is_null() => String::new(),
            value => wording::value_under(key, &value),
        };
        self.keys.iter().map(shown).collect()
    }

    /// A case's swept settings, in words.
    pub fn name(&self, manifest: &Manifest, case: usize) -> String {
        name_by(Labels::of(manifest), &manifest.cases[case], &self.keys)
    }

    /// The same, without one key.
    pub fn name_apart_from(&self, manifest: &Manifest, case: usize, key: &str) -> String {
        let others: Vec<String> = self.keys.iter().filter(|other| *other != key).cloned().collect();
        name_by(Labels::of(manifest), &manifest.cases[case], &others)
    }

    /// The cases that differ from one in no swept key but this, that one included.
    pub fn line_through(&self, manifest: &Manifest, case: usize, key: &str) -> Vec<usize> {
        let agrees =
            |other: usize, key: &str| property(&manifest.cases[other], key) == property(&manifest.cases[case], key);
        let is_on_line = |&other: &usize| self.keys.iter().all(|swept| swept == key || agrees(other, swept));
        self.cases.iter().copied().filter(is_on_line).collect()
    }
}
