const _: parkmc_core::EngineKind = parkmc_engine_conservative::ENGINE;
use parkmc_engine_conservative::Conservative as _;
fn conservative_conservative_new(
    settings: &parkmc_core::settings::Settings,
    a1: parkmc_core::Problem<'_>,
) -> Result<parkmc_engine_conservative::Conservative, parkmc_core::settings::SettingError> {
    <parkmc_engine_conservative::Conservative>::new(settings, a1)
}
fn conservative_traits_of_conservative()
where
    parkmc_engine_conservative::Conservative: Clone + Copy + Send + Sync,
{
}
const _: parkmc_core::EngineKind = parkmc_engine_horizon::ENGINE;
use parkmc_engine_horizon::Horizon as _;
fn horizon_horizon_new(
    settings: &parkmc_core::settings::Settings,
    a1: parkmc_core::Problem<'_>,
) -> Result<parkmc_engine_horizon::Horizon, parkmc_core::settings::SettingError> {
    <parkmc_engine_horizon::Horizon>::new(settings, a1)
}
fn horizon_traits_of_horizon()
where
    parkmc_engine_horizon::Horizon: Clone + Copy + Send + Sync,
{
}
const _: parkmc_core::EngineKind = parkmc_engine_null_event::ENGINE;
use parkmc_engine_null_event::NullEvent as _;
fn null_event_null_event_new(
    settings: &parkmc_core::settings::Settings,
    problem: parkmc_core::Problem<'_>,
) -> Result<parkmc_engine_null_event::NullEvent, parkmc_core::settings::SettingError> {
    <parkmc_engine_null_event::NullEvent>::new(settings, problem)
}
fn null_event_traits_of_null_event()
where
    parkmc_engine_null_event::NullEvent: Clone + Copy + Send + Sync,
{
}
const _: parkmc_core::EngineKind = parkmc_engine_overlap::ENGINE;
use parkmc_engine_overlap::Overlap as _;
fn overlap_overlap_new(
    settings: &parkmc_core::settings::Settings,
    a1: parkmc_core::Problem<'_>,
) -> Result<parkmc_engine_overlap::Overlap, parkmc_core::settings::SettingError> {
    <parkmc_engine_overlap::Overlap>::new(settings, a1)
}
fn overlap_traits_of_overlap()
where
    parkmc_engine_overlap::Overlap: Clone + Copy + Send + Sync,
{
}
const _: parkmc_core::EngineKind = parkmc_engine_relaxation::ENGINE;
use parkmc_engine_relaxation::Relaxation as _;
fn relaxation_relaxation_new(
    settings: &parkmc_core::settings::Settings,
    a1: parkmc_core::Problem<'_>,
) -> Result<parkmc_engine_relaxation::Relaxation, parkmc_core::settings::SettingError> {
    <parkmc_engine_relaxation::Relaxation>::new(settings, a1)
}
fn relaxation_traits_of_relaxation()
where
    parkmc_engine_relaxation::Relaxation: Clone + Copy + Send + Sync,
{
}
const _: parkmc_core::EngineKind = parkmc_engine_sequential::ENGINE;
use parkmc_engine_sequential::Sequential as _;
fn sequential_sequential_new(
    settings: &parkmc_core::settings::Settings,
    a1: parkmc_core::Problem<'_>,
) -> Result<parkmc_engine_sequential::Sequential, parkmc_core::settings::SettingError> {
    <parkmc_engine_sequential::Sequential>::new(settings, a1)
}
fn sequential_traits_of_sequential()
where
    parkmc_engine_sequential::Sequential: Clone + Copy + Send + Sync,
{
}
const _: parkmc_core::EngineKind = parkmc_engine_serial::ENGINE;
use parkmc_engine_serial::Serial as _;
fn serial_traits_of_serial()
where
    parkmc_engine_serial::Serial: Clone + Copy + Send + Sync,
{
}
const _: parkmc_core::EngineKind = parkmc_engine_sublattice::ENGINE;
use parkmc_engine_sublattice::Sublattice as _;
fn sublattice_sublattice_new(
    settings: &parkmc_core::settings::Settings,
    a1: parkmc_core::Problem<'_>,
) -> Result<parkmc_engine_sublattice::Sublattice, parkmc_core::settings::SettingError> {
    <parkmc_engine_sublattice::Sublattice>::new(settings, a1)
}
fn sublattice_traits_of_sublattice()
where
    parkmc_engine_sublattice::Sublattice: Clone + Copy + Send + Sync,
{
}
