//! A model, a selector, an engine, a check and an observer of one's own. The only dependency is `parkmc`.

pub mod bins;
pub mod checkerboard;
pub mod contact;
pub mod hops;
pub mod survives;

use parkmc::Catalog;

/// All that comes with parkmc, and the four that a workflow can name.
pub fn catalog() -> Catalog {
    Catalog::default()
        .with_model::<contact::Contact>()
        .with_selector::<bins::Bins>()
        .with_pair::<contact::Contact, bins::Bins>()
        .with_engine(checkerboard::ENGINE)
        .with_check(survives::CHECK)
}
