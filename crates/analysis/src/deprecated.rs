//! The paths and names of earlier releases. Programs written against them still compile.

#![doc(hidden)]
#![allow(missing_docs, reason = "each name is documented where it now is")]

pub use crate::wording::{case_names, rounding};

pub mod labels {
    use parkmc_results::{CaseInfo, Manifest};
    use serde_json::Value;

    use crate::wording::Labels;
    pub use crate::wording::value;

    #[deprecated = "use `wording::Labels::words`"]
    pub fn words(name: &str) -> String {
        Labels::of(&Manifest::default()).words(name)
    }

    #[deprecated = "use `wording::Labels::axis`"]
    pub fn axis<'a>(name: &str, cases: impl IntoIterator<Item = &'a CaseInfo>) -> String {
        Labels::of(&Manifest::default()).axis(name, cases)
    }

    #[deprecated = "use `wording::Labels::setting`"]
    pub fn setting(key: &str, written: &Value) -> String {
        Labels::of(&Manifest::default()).setting(key, written)
    }
}
