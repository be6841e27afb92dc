//! The `checks` of a workflow.

mod agreement;
mod bias;
mod check;
mod claim;
mod comparison;
mod entry;
mod same_lattice;
mod solved;
mod sweeps;

pub use bias::BiasCheck;
pub use check::Check;
pub use entry::{CheckKind, Judge, ReadCheck, cases_for};
use entry::{Pair, pairs_for};

/// The checks that come with parkmc.
pub const BUNDLED_CHECKS: &[CheckKind] = &[
    agreement::WITH_SERIAL,
    agreement::WITH_REFERENCE,
    solved::FORMULAS,
    solved::MASTER_EQUATION,
    solved::ONSAGER,
    sweeps::KIND,
    same_lattice::KIND,
    bias::KIND,
    claim::EXPECT,
    claim::PUBLISHED,
];
