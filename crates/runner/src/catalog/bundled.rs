//! The engines that come with parkmc, each as one line. Its models and selectors are listed in `parkmc_systems`.

use parkmc_core::engine::EngineKind;
use parkmc_core::settings::Kind;

/// The first is the default.
pub const ENGINES: &[EngineKind] = &[
    parkmc_engine_serial::ENGINE,
    parkmc_engine_relaxation::ENGINE,
    parkmc_engine_time_warp::ENGINE.seeded_as(parkmc_engine_relaxation::ENGINE.kind),
    parkmc_engine_overlap::ENGINE,
    parkmc_engine_seam::ENGINE,
    parkmc_engine_conservative::ENGINE,
    parkmc_engine_sublattice::ENGINE,
    parkmc_engine_null_event::ENGINE,
    parkmc_engine_sequential::ENGINE,
    parkmc_engine_horizon::ENGINE,
];

/// Those that are read from a folder, and stand for one of the others.
pub const TRANSLATED_MODELS: &[Kind] = &[parkmc_zacros::ZACROS];
