const _: parkmc_core::settings::Kind = parkmc_selector_composition_rejection::KIND;
fn composition_rejection_call_selector(
    patch: &parkmc_core::Patch,
    rates: &parkmc_core::Rates,
    seeds: parkmc_core::Seeds,
) -> parkmc_core::Direct<parkmc_selector_composition_rejection::CompositionRejection> {
    parkmc_selector_composition_rejection::selector(patch, rates, seeds)
}
use parkmc_selector_composition_rejection::CompositionRejection as _;
fn composition_rejection_composition_rejection_new(
    items: usize,
) -> parkmc_selector_composition_rejection::CompositionRejection {
    <parkmc_selector_composition_rejection::CompositionRejection>::new(items)
}
fn composition_rejection_traits_of_composition_rejection()
where
    parkmc_selector_composition_rejection::CompositionRejection: Clone + Send,
{
}
use parkmc_selector_composition_rejection::Undo as _;
fn composition_rejection_traits_of_undo()
where
    parkmc_selector_composition_rejection::Undo: Clone + Copy + Send + Sync,
{
}
use parkmc_selector_k_level::CacheLines as _;
fn k_level_cache_lines_new(items: usize) -> parkmc_selector_k_level::CacheLines {
    <parkmc_selector_k_level::CacheLines>::new(items)
}
fn k_level_traits_of_cache_lines()
where
    parkmc_selector_k_level::CacheLines: Clone + Send + Sync,
{
}
use parkmc_selector_k_level::KLevel as _;
fn k_level_klevel_new(items: usize, levels: u32) -> parkmc_selector_k_level::KLevel {
    <parkmc_selector_k_level::KLevel>::new(items, levels)
}
fn k_level_klevel_bin<'s>(this: &'s parkmc_selector_k_level::KLevel) -> usize {
    <parkmc_selector_k_level::KLevel>::bin(this)
}
fn k_level_traits_of_klevel()
where
    parkmc_selector_k_level::KLevel: Clone + Send + Sync,
{
}
const _: parkmc_core::settings::Kind = parkmc_selector_k_level::KIND;
fn k_level_call_levels_in(settings: &parkmc_core::settings::Settings) -> Option<u32> {
    parkmc_selector_k_level::levels_in(settings)
}
fn k_level_call_selector_with(
    levels: u32,
) -> impl Fn(
    &parkmc_core::Patch,
    &parkmc_core::Rates,
    parkmc_core::Seeds,
) -> parkmc_core::Direct<parkmc_selector_k_level::KLevel> {
    parkmc_selector_k_level::selector_with(levels)
}
fn k_level_call_selector(
    patch: &parkmc_core::Patch,
    rates: &parkmc_core::Rates,
    seeds: parkmc_core::Seeds,
) -> parkmc_core::Direct<parkmc_selector_k_level::CacheLines> {
    parkmc_selector_k_level::selector(patch, rates, seeds)
}
const _: parkmc_core::settings::Kind = parkmc_selector_linear::KIND;
fn linear_call_selector(
    patch: &parkmc_core::Patch,
    rates: &parkmc_core::Rates,
    seeds: parkmc_core::Seeds,
) -> parkmc_core::Direct<parkmc_selector_linear::Linear> {
    parkmc_selector_linear::selector(patch, rates, seeds)
}
use parkmc_selector_linear::Linear as _;
fn linear_linear_new(items: usize) -> parkmc_selector_linear::Linear {
    <parkmc_selector_linear::Linear>::new(items)
}
fn linear_traits_of_linear()
where
    parkmc_selector_linear::Linear: Clone + Send + Sync,
{
}
const _: parkmc_core::settings::Kind = parkmc_selector_lists::KIND;
fn lists_call_selector(
    patch: &parkmc_core::Patch,
    rates: &parkmc_core::Rates,
    seeds: parkmc_core::Seeds,
) -> parkmc_core::Direct<parkmc_selector_lists::Lists> {
    parkmc_selector_lists::selector(patch, rates, seeds)
}
use parkmc_selector_lists::Lists as _;
fn lists_lists_new(items: usize, rates: &parkmc_core::Rates) -> parkmc_selector_lists::Lists {
    <parkmc_selector_lists::Lists>::new(items, rates)
}
fn lists_traits_of_lists()
where
    parkmc_selector_lists::Lists: Clone + Send + Sync,
{
}
use parkmc_selector_lists::Undo as _;
fn lists_traits_of_undo()
where
    parkmc_selector_lists::Undo: Clone + Copy + Send + Sync,
{
}
const _: parkmc_core::settings::Kind = parkmc_selector_next_reaction::KIND;
fn next_reaction_call_selector(
    patch: &parkmc_core::Patch,
    rates: &parkmc_core::Rates,
    seeds: parkmc_core::Seeds,
) -> parkmc_selector_next_reaction::NextReaction {
    parkmc_selector_next_reaction::selector(patch, rates, seeds)
}
use parkmc_selector_next_reaction::NextReaction as _;
fn next_reaction_traits_of_next_reaction()
where
    parkmc_selector_next_reaction::NextReaction: Clone + Send + Sync,
{
}
use parkmc_selector_next_reaction::Undo as _;
fn next_reaction_traits_of_undo()
where
    parkmc_selector_next_reaction::Undo: Clone + Copy + Send + Sync,
{
}
const _: parkmc_core::settings::Kind = parkmc_selector_rejection::KIND;
fn rejection_call_selector(
    patch: &parkmc_core::Patch,
    rates: &parkmc_core::Rates,
    seeds: parkmc_core::Seeds,
) -> parkmc_selector_rejection::Rejection {
    parkmc_selector_rejection::selector(patch, rates, seeds)
}
use parkmc_selector_rejection::Rejection as _;
fn rejection_traits_of_rejection()
where
    parkmc_selector_rejection::Rejection: Clone + Send + Sync,
{
}
const _: parkmc_core::settings::Kind = parkmc_selector_tree::KIND;
fn tree_call_selector(
    patch: &parkmc_core::Patch,
    rates: &parkmc_core::Rates,
    seeds: parkmc_core::Seeds,
) -> parkmc_core::Direct<parkmc_selector_tree::Tree> {
    parkmc_selector_tree::selector(patch, rates, seeds)
}
use parkmc_selector_tree::Tree as _;
fn tree_tree_new(items: usize) -> parkmc_selector_tree::Tree {
    <parkmc_selector_tree::Tree>::new(items)
}
fn tree_traits_of_tree()
where
    parkmc_selector_tree::Tree: Clone + Send + Sync,
{
}
