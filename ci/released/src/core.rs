const _: u64 = parkmc_core::checkpoint::MAGIC;
const _: u64 = parkmc_core::checkpoint::FORMAT_VERSION;
use parkmc_core::checkpoint::Checkpoints as _;
fn fields_of_checkpoint_checkpoints<'a>(this: parkmc_core::checkpoint::Checkpoints<'a>) {
    let parkmc_core::checkpoint::Checkpoints { path, interval, stop } = this;
    let _: (&'a std::path::Path, std::time::Duration, &'a std::sync::atomic::AtomicBool) = (path, interval, stop);
}
fn call_checkpoint_is_from_a_later_release(path: &std::path::Path) -> bool {
    parkmc_core::checkpoint::is_from_a_later_release(path)
}
fn call_checkpoint_verify(path: &std::path::Path, seed: u64, domains: usize) -> Result<(), parkmc_core::RunError> {
    parkmc_core::checkpoint::verify(path, seed, domains)
}
use parkmc_core::clusters::Clusters as _;
fn clusters_clusters_survey<C: parkmc_core::Cell>(
    grid: &parkmc_core::Grid<C>,
    occupied: impl Fn(C) -> bool,
) -> parkmc_core::clusters::Clusters {
    <parkmc_core::clusters::Clusters>::survey(grid, occupied)
}
fn clusters_clusters_absorb<'s>(this: &'s mut parkmc_core::clusters::Clusters, other: parkmc_core::clusters::Clusters) {
    <parkmc_core::clusters::Clusters>::absorb(this, other)
}
fn clusters_clusters_count(this: parkmc_core::clusters::Clusters) -> u64 {
    <parkmc_core::clusters::Clusters>::count(this)
}
fn traits_of_clusters_clusters()
where
    parkmc_core::clusters::Clusters: Clone + Default + Send + Sync,
{
}
const _: f64 = parkmc_core::cost::IDEAL_UNDO;
use parkmc_core::cost::CostProfile as _;
fn fields_of_cost_cost_profile(this: parkmc_core::cost::CostProfile) {
    let parkmc_core::cost::CostProfile { event, rejected, undo, exchange, byte, reduction, .. } = this;
    let _: (f64, f64, f64, f64, f64, f64) = (event, rejected, undo, exchange, byte, reduction);
}
const _: parkmc_core::settings::Kind = parkmc_core::cost::CostProfile::KIND;
fn cost_cost_profile_from_settings(settings: &parkmc_core::settings::Settings) -> parkmc_core::cost::CostProfile {
    <parkmc_core::cost::CostProfile>::from_settings(settings)
}
fn cost_cost_profile_of_work<'s>(this: &'s parkmc_core::cost::CostProfile, work: parkmc_core::Work) -> f64 {
    <parkmc_core::cost::CostProfile>::of_work(this, work)
}
fn cost_cost_profile_of_mean_attempt<'s>(this: &'s parkmc_core::cost::CostProfile, events: u64, attempts: u64) -> f64 {
    <parkmc_core::cost::CostProfile>::of_mean_attempt(this, events, attempts)
}
fn cost_cost_profile_of_exchange<'s>(this: &'s parkmc_core::cost::CostProfile, domains: usize, bytes: u64) -> f64 {
    <parkmc_core::cost::CostProfile>::of_exchange(this, domains, bytes)
}
fn cost_cost_profile_of_reduction<'s>(this: &'s parkmc_core::cost::CostProfile, domains: usize) -> f64 {
    <parkmc_core::cost::CostProfile>::of_reduction(this, domains)
}
fn traits_of_cost_cost_profile()
where
    parkmc_core::cost::CostProfile: Clone + Copy + Default + PartialEq + Send + Sync,
{
}
use parkmc_core::cost::CriticalPath as _;
fn fields_of_cost_critical_path(this: parkmc_core::cost::CriticalPath) {
    let parkmc_core::cost::CriticalPath { ideal, modelled } = this;
    let _: (f64, f64) = (ideal, modelled);
}
fn cost_critical_path_max(
    this: parkmc_core::cost::CriticalPath,
    other: parkmc_core::cost::CriticalPath,
) -> parkmc_core::cost::CriticalPath {
    <parkmc_core::cost::CriticalPath>::max(this, other)
}
fn cost_critical_path_add<'s>(
    this: &'s mut parkmc_core::cost::CriticalPath,
    work: parkmc_core::Work,
    undone: u64,
    costs: &parkmc_core::cost::CostProfile,
) {
    <parkmc_core::cost::CriticalPath>::add(this, work, undone, costs)
}
fn cost_critical_path_over_all_workers(
    this: parkmc_core::cost::CriticalPath,
    link: &mut dyn parkmc_core::Transport,
) -> Result<parkmc_core::cost::CriticalPath, parkmc_core::RunError> {
    <parkmc_core::cost::CriticalPath>::over_all_workers(this, link)
}
fn cost_critical_path_efficiencies(
    this: parkmc_core::cost::CriticalPath,
    events: u64,
    domains: usize,
) -> Vec<(&'static str, f64)> {
    <parkmc_core::cost::CriticalPath>::efficiencies(this, events, domains)
}
fn traits_of_cost_critical_path()
where
    parkmc_core::cost::CriticalPath: Clone + Copy + Default + PartialEq + Send + Sync,
{
}
use parkmc_core::cycle::CycleRule as _;
fn variants_of_cycle_cycle_rule(this: parkmc_core::cycle::CycleRule) {
    match this {
        parkmc_core::cycle::CycleRule::Phi(_)
        | parkmc_core::cycle::CycleRule::Events(_)
        | parkmc_core::cycle::CycleRule::Iterations(_)
        | parkmc_core::cycle::CycleRule::ModelledFeedback
        | parkmc_core::cycle::CycleRule::MeasuredFeedback => {}
        _ => {}
    }
}
const _: parkmc_core::settings::Key = parkmc_core::cycle::CycleRule::PHI;
const _: parkmc_core::settings::Key = parkmc_core::cycle::CycleRule::EVENTS;
const _: parkmc_core::settings::Key = parkmc_core::cycle::CycleRule::ITERATIONS;
const _: parkmc_core::settings::Key = parkmc_core::cycle::CycleRule::FEEDBACK;
fn cycle_cycle_rule_from_settings(settings: &parkmc_core::settings::Settings) -> parkmc_core::cycle::CycleRule {
    <parkmc_core::cycle::CycleRule>::from_settings(settings)
}
fn traits_of_cycle_cycle_rule()
where
    parkmc_core::cycle::CycleRule: Clone + Copy + PartialEq + Send + Sync,
{
}
use parkmc_core::cycle::CycleReport as _;
fn fields_of_cycle_cycle_report(this: parkmc_core::cycle::CycleReport) {
    let parkmc_core::cycle::CycleReport { events, iterations, cost, clock } = this;
    let _: (f64, u64, f64, u64) = (events, iterations, cost, clock);
}
fn traits_of_cycle_cycle_report()
where
    parkmc_core::cycle::CycleReport: Clone + Copy + Send + Sync,
{
}
use parkmc_core::cycle::CycleControl as _;
fn cycle_cycle_control_new(
    rule: parkmc_core::cycle::CycleRule,
    facts: &parkmc_core::Facts,
    lattice: parkmc_core::Lattice,
    domains: usize,
) -> parkmc_core::cycle::CycleControl {
    <parkmc_core::cycle::CycleControl>::new(rule, facts, lattice, domains)
}
fn cycle_cycle_control_rate_share<'s>(this: &'s parkmc_core::cycle::CycleControl, firing_rate: f64) -> u64 {
    <parkmc_core::cycle::CycleControl>::rate_share(this, firing_rate)
}
fn cycle_cycle_control_clock<'s>(this: &'s parkmc_core::cycle::CycleControl) -> u64 {
    <parkmc_core::cycle::CycleControl>::clock(this)
}
fn cycle_cycle_control_length<'s>(this: &'s mut parkmc_core::cycle::CycleControl, rate_shares: u64) -> f64 {
    <parkmc_core::cycle::CycleControl>::length(this, rate_shares)
}
fn cycle_cycle_control_persist<'s>(this: &'s mut parkmc_core::cycle::CycleControl, archive: &mut parkmc_core::Archive) {
    <parkmc_core::cycle::CycleControl>::persist(this, archive)
}
fn cycle_cycle_control_learn<'s>(
    this: &'s mut parkmc_core::cycle::CycleControl,
    cycle: parkmc_core::cycle::CycleReport,
) {
    <parkmc_core::cycle::CycleControl>::learn(this, cycle)
}
fn traits_of_cycle_cycle_control()
where
    parkmc_core::cycle::CycleControl: Send + Sync,
{
}
use parkmc_core::formula::Formula as _;
fn variants_of_formula_formula(this: parkmc_core::formula::Formula) {
    match this {
        parkmc_core::formula::Formula::Number(_)
        | parkmc_core::formula::Formula::Name(_)
        | parkmc_core::formula::Formula::Binary(_, _)
        | parkmc_core::formula::Formula::Call(_, _) => {}
    }
}
fn formula_formula_parse(text: &str, own_functions: &[&str]) -> Result<parkmc_core::formula::Formula, String> {
    <parkmc_core::formula::Formula>::parse(text, own_functions)
}
fn formula_formula_evaluate<'s>(
    this: &'s parkmc_core::formula::Formula,
    supply: &mut dyn FnMut(&parkmc_core::formula::Formula) -> Option<f64>,
) -> f64 {
    <parkmc_core::formula::Formula>::evaluate(this, supply)
}
fn formula_formula_with<'s>(this: &'s parkmc_core::formula::Formula, value_of: impl FnMut(&str) -> f64) -> f64 {
    <parkmc_core::formula::Formula>::with(this, value_of)
}
fn formula_formula_names<'s>(this: &'s parkmc_core::formula::Formula) -> Vec<String> {
    <parkmc_core::formula::Formula>::names(this)
}
fn traits_of_formula_formula()
where
    parkmc_core::formula::Formula: Clone + PartialEq + Send + Sync,
{
}
use parkmc_core::memory::Table as _;
fn call_memory_table<T: Clone>(value: T, length: usize) -> parkmc_core::memory::Table<T> {
    parkmc_core::memory::table(value, length)
}
fn call_memory_prefetch<T>(table: &[T], index: u32) {
    parkmc_core::memory::prefetch(table, index)
}
use parkmc_core::random::Exponential as _;
fn random_exponential_sample(
    this: parkmc_core::random::Exponential,
    source: &mut impl parkmc_core::random::Bits,
) -> f64 {
    <parkmc_core::random::Exponential>::sample(this, source)
}
fn traits_of_random_exponential()
where
    parkmc_core::random::Exponential: Clone + Copy + Default + Send + Sync,
{
}
fn call_random_binomial(trials: u64, chance: f64, source: &mut impl parkmc_core::random::Bits) -> u64 {
    parkmc_core::random::binomial(trials, chance, source)
}
fn call_random_gamma(shape: f64, source: &mut impl parkmc_core::random::Bits) -> f64 {
    parkmc_core::random::gamma(shape, source)
}
fn call_random_poisson(mean: f64, source: &mut impl parkmc_core::random::Bits) -> u64 {
    parkmc_core::random::poisson(mean, source)
}
use parkmc_core::random::Bits as _;
fn random_bits_bits<'s, This: parkmc_core::random::Bits>(this: &'s mut This) -> u64 {
    <This as parkmc_core::random::Bits>::bits(this)
}
fn random_bits_uniform<'s, This: parkmc_core::random::Bits>(this: &'s mut This) -> f64 {
    <This as parkmc_core::random::Bits>::uniform(this)
}
fn random_bits_below<'s, This: parkmc_core::random::Bits>(this: &'s mut This, count: u32) -> u32 {
    <This as parkmc_core::random::Bits>::below(this, count)
}
fn random_bits_rounded<'s, This: parkmc_core::random::Bits>(this: &'s mut This, value: f64) -> u64 {
    <This as parkmc_core::random::Bits>::rounded(this, value)
}
fn random_bits_shuffle<'s, This: parkmc_core::random::Bits, T>(this: &'s mut This, items: &mut [T]) {
    <This as parkmc_core::random::Bits>::shuffle(this, items)
}
impl parkmc_core::random::Bits for crate::Implementor {
    fn bits(&mut self) -> u64 {
        unreachable!()
    }
}
fn call_random_unit(bits: u64) -> f64 {
    parkmc_core::random::unit(bits)
}
fn call_random_split(bits: u64, count: u32) -> (u32, u64) {
    parkmc_core::random::split(bits, count)
}
fn call_random_threshold(probability: f64) -> u64 {
    parkmc_core::random::threshold(probability)
}
fn call_random_mix(bits: u64) -> u64 {
    parkmc_core::random::mix(bits)
}
fn call_random_derive(seed: u64, label: u64) -> u64 {
    parkmc_core::random::derive(seed, label)
}
fn call_random_indexed(key: u64, index: u64) -> u64 {
    parkmc_core::random::indexed(key, index)
}
fn call_random_offset(index: u64) -> u64 {
    parkmc_core::random::offset(index)
}
use parkmc_core::random::Counted as _;
fn fields_of_random_counted(this: parkmc_core::random::Counted) {
    let parkmc_core::random::Counted { key, next } = this;
    let _: (u64, u64) = (key, next);
}
fn traits_of_random_counted()
where
    parkmc_core::random::Counted: Clone + Copy + Send + Sync,
{
}
fn call_random_derive_named(seed: u64, name: &str) -> u64 {
    parkmc_core::random::derive_named(seed, name)
}
use parkmc_core::random::Stream as _;
fn random_stream_new(seed: u64) -> parkmc_core::random::Stream {
    <parkmc_core::random::Stream>::new(seed)
}
fn random_stream_persist<'s>(this: &'s mut parkmc_core::random::Stream, archive: &mut parkmc_core::Archive) {
    <parkmc_core::random::Stream>::persist(this, archive)
}
fn traits_of_random_stream()
where
    parkmc_core::random::Stream: Clone + Send + Sync,
{
}
use parkmc_core::random::Keyed as _;
fn random_keyed_new(seed: u64, place: u32, time: f64) -> parkmc_core::random::Keyed {
    <parkmc_core::random::Keyed>::new(seed, place, time)
}
fn traits_of_random_keyed()
where
    parkmc_core::random::Keyed: Clone + Copy + Send + Sync,
{
}
use parkmc_core::settings::SettingError as _;
fn fields_of_settings_setting_error(this: parkmc_core::settings::SettingError) {
    let parkmc_core::settings::SettingError { key, cause, cure } = this;
    let _: (String, String, String) = (key, cause, cure);
}
fn settings_setting_error_new(
    key: impl Into<String>,
    cause: impl Into<String>,
    cure: impl Into<String>,
) -> parkmc_core::settings::SettingError {
    <parkmc_core::settings::SettingError>::new(key, cause, cure)
}
fn traits_of_settings_setting_error()
where
    parkmc_core::settings::SettingError: Clone + Eq + PartialEq + Send + Sync,
{
}
fn call_settings_suggest<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    parkmc_core::settings::suggest(unknown, known)
}
use parkmc_core::settings::Node as _;
fn settings_node_new<'a>(
    value: Option<&'a serde_json::Value>,
    path: impl Into<String>,
) -> parkmc_core::settings::Node<'a> {
    <parkmc_core::settings::Node<'a>>::new(value, path)
}
fn settings_node_value<'a, 's>(this: &'s parkmc_core::settings::Node<'a>) -> &'a serde_json::Value {
    <parkmc_core::settings::Node<'a>>::value(this)
}
fn settings_node_is_absent<'a, 's>(this: &'s parkmc_core::settings::Node<'a>) -> bool {
    <parkmc_core::settings::Node<'a>>::is_absent(this)
}
fn settings_node_error<'a, 's>(
    this: &'s parkmc_core::settings::Node<'a>,
    cause: impl Into<String>,
    cure: impl Into<String>,
) -> parkmc_core::settings::SettingError {
    <parkmc_core::settings::Node<'a>>::error(this, cause, cure)
}
fn settings_node_at<'a, 's>(this: &'s parkmc_core::settings::Node<'a>, key: &str) -> parkmc_core::settings::Node<'a> {
    <parkmc_core::settings::Node<'a>>::at(this, key)
}
fn settings_node_entries<'a, 's>(
    this: &'s parkmc_core::settings::Node<'a>,
) -> Result<Vec<(&'a str, parkmc_core::settings::Node<'a>)>, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::entries(this)
}
fn settings_node_allow<'a, 's>(
    this: &'s parkmc_core::settings::Node<'a>,
    known: &[&str],
) -> Result<(), parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::allow(this, known)
}
fn settings_node_items<'a, 's>(this: &'s parkmc_core::settings::Node<'a>) -> Vec<parkmc_core::settings::Node<'a>> {
    <parkmc_core::settings::Node<'a>>::items(this)
}
fn settings_node_each<'a, 's, T>(
    this: &'s parkmc_core::settings::Node<'a>,
    read: impl FnMut(&parkmc_core::settings::Node<'a>) -> Result<T, parkmc_core::settings::SettingError>,
) -> Result<Vec<T>, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::each(this, read)
}
fn settings_node_optional<'a, 's, T>(
    this: &'s parkmc_core::settings::Node<'a>,
    read: impl FnOnce(&parkmc_core::settings::Node<'a>) -> Result<T, parkmc_core::settings::SettingError>,
) -> Result<Option<T>, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::optional(this, read)
}
fn settings_node_text<'a, 's>(
    this: &'s parkmc_core::settings::Node<'a>,
) -> Result<String, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::text(this)
}
fn settings_node_number_in<'a, 's>(
    this: &'s parkmc_core::settings::Node<'a>,
    shape: parkmc_core::settings::Shape,
) -> Result<f64, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::number_in(this, shape)
}
fn settings_node_number<'a, 's>(
    this: &'s parkmc_core::settings::Node<'a>,
) -> Result<f64, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::number(this)
}
fn settings_node_interval<'a, 's>(
    this: &'s parkmc_core::settings::Node<'a>,
) -> Result<[f64; 2], parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::interval(this)
}
fn settings_node_flag<'a, 's>(
    this: &'s parkmc_core::settings::Node<'a>,
) -> Result<bool, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::flag(this)
}
fn settings_node_word<'a, 's, T: Copy>(
    this: &'s parkmc_core::settings::Node<'a>,
    meanings: &[(&str, T)],
) -> Result<T, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::word(this, meanings)
}
fn settings_node_formula<'a, 's>(
    this: &'s parkmc_core::settings::Node<'a>,
    names: &[&str],
    own_functions: &[&str],
) -> Result<parkmc_core::formula::Formula, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Node<'a>>::formula(this, names, own_functions)
}
use parkmc_core::settings::Shape as _;
fn variants_of_settings_shape(this: parkmc_core::settings::Shape) {
    match this {
        parkmc_core::settings::Shape::Number { least: _, most: _ }
        | parkmc_core::settings::Shape::Whole { least: _, most: _ }
        | parkmc_core::settings::Shape::Word(_)
        | parkmc_core::settings::Shape::Counts
        | parkmc_core::settings::Shape::Choice(_, _)
        | parkmc_core::settings::Shape::Data(_) => {}
        _ => {}
    }
}
const _: parkmc_core::settings::Shape = parkmc_core::settings::Shape::ANY;
const _: parkmc_core::settings::Shape = parkmc_core::settings::Shape::POSITIVE;
const _: parkmc_core::settings::Shape = parkmc_core::settings::Shape::NOT_NEGATIVE;
const _: parkmc_core::settings::Shape = parkmc_core::settings::Shape::COUNT;
fn settings_shape_read<'s>(
    this: &'s parkmc_core::settings::Shape,
    value: &serde_json::Value,
    path: &str,
) -> Result<serde_json::Value, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Shape>::read(this, value, path)
}
fn traits_of_settings_shape()
where
    parkmc_core::settings::Shape: Clone + Copy + Send + Sync,
{
}
fn call_settings_flag(value: &serde_json::Value, path: &str) -> Result<bool, parkmc_core::settings::SettingError> {
    parkmc_core::settings::flag(value, path)
}
fn call_settings_same_word(typed: &str, word: &str) -> bool {
    parkmc_core::settings::same_word(typed, word)
}
use parkmc_core::settings::Key as _;
fn fields_of_settings_key(this: parkmc_core::settings::Key) {
    let parkmc_core::settings::Key { name, shape, help, absent, .. } = this;
    let _: (&'static str, parkmc_core::settings::Shape, &'static str, parkmc_core::settings::Absent) =
        (name, shape, help, absent);
}
fn settings_key_new(
    name: &'static str,
    shape: parkmc_core::settings::Shape,
    help: &'static str,
) -> parkmc_core::settings::Key {
    <parkmc_core::settings::Key>::new(name, shape, help)
}
fn settings_key_or(this: parkmc_core::settings::Key, json: &'static str) -> parkmc_core::settings::Key {
    <parkmc_core::settings::Key>::or(this, json)
}
fn settings_key_optional(this: parkmc_core::settings::Key) -> parkmc_core::settings::Key {
    <parkmc_core::settings::Key>::optional(this)
}
fn settings_key_default_value<'s>(this: &'s parkmc_core::settings::Key) -> Option<serde_json::Value> {
    <parkmc_core::settings::Key>::default_value(this)
}
fn traits_of_settings_key()
where
    parkmc_core::settings::Key: Clone + Copy + Send + Sync,
{
}
use parkmc_core::settings::Absent as _;
fn variants_of_settings_absent(this: parkmc_core::settings::Absent) {
    match this {
        parkmc_core::settings::Absent::Refused
        | parkmc_core::settings::Absent::Unset
        | parkmc_core::settings::Absent::Default(_) => {}
    }
}
fn traits_of_settings_absent()
where
    parkmc_core::settings::Absent: Clone + Copy + Eq + PartialEq + Send + Sync,
{
}
use parkmc_core::settings::Kind as _;
fn fields_of_settings_kind(this: parkmc_core::settings::Kind) {
    let parkmc_core::settings::Kind { name, summary, keys, .. } = this;
    let _: (&'static str, &'static str, &'static [parkmc_core::settings::Key]) = (name, summary, keys);
}
fn settings_kind_new(
    name: &'static str,
    summary: &'static str,
    keys: &'static [parkmc_core::settings::Key],
) -> parkmc_core::settings::Kind {
    <parkmc_core::settings::Kind>::new(name, summary, keys)
}
fn settings_kind_resolve<'s>(
    this: &'s parkmc_core::settings::Kind,
    section: &str,
    written: &serde_json::Map<String, serde_json::Value>,
) -> Result<parkmc_core::settings::Settings, parkmc_core::settings::SettingError> {
    <parkmc_core::settings::Kind>::resolve(this, section, written)
}
fn settings_kind_defaults<'s>(this: &'s parkmc_core::settings::Kind) -> parkmc_core::settings::Settings {
    <parkmc_core::settings::Kind>::defaults(this)
}
fn traits_of_settings_kind()
where
    parkmc_core::settings::Kind: Clone + Copy + Send + Sync,
{
}
use parkmc_core::settings::Settings as _;
fn settings_settings_kind<'s>(this: &'s parkmc_core::settings::Settings) -> &'static str {
    <parkmc_core::settings::Settings>::kind(this)
}
fn settings_settings_values<'s>(
    this: &'s parkmc_core::settings::Settings,
) -> &'s serde_json::Map<String, serde_json::Value> {
    <parkmc_core::settings::Settings>::values(this)
}
fn settings_settings_identity<'s>(this: &'s parkmc_core::settings::Settings) -> String {
    <parkmc_core::settings::Settings>::identity(this)
}
fn settings_settings_optional_number<'s>(this: &'s parkmc_core::settings::Settings, path: &str) -> Option<f64> {
    <parkmc_core::settings::Settings>::optional_number(this, path)
}
fn settings_settings_number<'s>(this: &'s parkmc_core::settings::Settings, path: &str) -> f64 {
    <parkmc_core::settings::Settings>::number(this, path)
}
fn settings_settings_word<'s>(this: &'s parkmc_core::settings::Settings, path: &str) -> &'s str {
    <parkmc_core::settings::Settings>::word(this, path)
}
fn settings_settings_choice<'s>(this: &'s parkmc_core::settings::Settings, name: &str) -> &'s str {
    <parkmc_core::settings::Settings>::choice(this, name)
}
fn settings_settings_counts<'s>(this: &'s parkmc_core::settings::Settings, name: &str) -> Option<Vec<u32>> {
    <parkmc_core::settings::Settings>::counts(this, name)
}
fn traits_of_settings_settings()
where
    parkmc_core::settings::Settings: Clone + PartialEq + Send + Sync,
{
}
fn call_sums_scan(weights: impl Iterator<Item = f64> + Clone, target: f64) -> (usize, f64) {
    parkmc_core::sums::scan(weights, target)
}
fn call_sums_sum(weights: &[f64]) -> f64 {
    parkmc_core::sums::sum(weights)
}
fn call_sums_sum_of_eight(a0: &[f64; 8]) -> f64 {
    parkmc_core::sums::sum_of_eight(a0)
}
use parkmc_core::Archive as _;
fn archive_loading(words: Vec<u64>) -> parkmc_core::Archive {
    <parkmc_core::Archive>::loading(words)
}
fn archive_saved(list: impl FnOnce(&mut parkmc_core::Archive)) -> Vec<u64> {
    <parkmc_core::Archive>::saved(list)
}
fn archive_is_loading<'s>(this: &'s parkmc_core::Archive) -> bool {
    <parkmc_core::Archive>::is_loading(this)
}
fn archive_words_left<'s>(this: &'s parkmc_core::Archive) -> Option<usize> {
    <parkmc_core::Archive>::words_left(this)
}
fn archive_slice<'s, T: bytemuck::Pod>(this: &'s mut parkmc_core::Archive, values: &mut [T]) {
    <parkmc_core::Archive>::slice(this, values)
}
fn archive_value<'s, T: bytemuck::Pod>(this: &'s mut parkmc_core::Archive, value: &mut T) {
    <parkmc_core::Archive>::value(this, value)
}
fn archive_list<'s, T: bytemuck::Pod>(this: &'s mut parkmc_core::Archive, values: &mut Vec<T>) {
    <parkmc_core::Archive>::list(this, values)
}
fn traits_of_archive()
where
    parkmc_core::Archive: Default + Send + Sync,
{
}
use parkmc_core::Attempts as _;
fn attempts_new(rates: &parkmc_core::Rates) -> parkmc_core::Attempts {
    <parkmc_core::Attempts>::new(rates)
}
fn attempts_threshold<'s>(this: &'s parkmc_core::Attempts, class: parkmc_core::Class) -> u64 {
    <parkmc_core::Attempts>::threshold(this, class)
}
fn attempts_decide<'s>(
    this: &'s parkmc_core::Attempts,
    site: parkmc_core::Site,
    class: parkmc_core::Class,
    bits: u64,
) -> parkmc_core::Firing {
    <parkmc_core::Attempts>::decide(this, site, class, bits)
}
fn traits_of_attempts()
where
    parkmc_core::Attempts: Clone + Send + Sync,
{
}
use parkmc_core::Chains as _;
fn fields_of_chains(this: parkmc_core::Chains) {
    let parkmc_core::Chains { paths, .. } = this;
    let _: (Vec<parkmc_core::cost::CriticalPath>,) = (paths,);
}
fn chains_new(
    decomposition: parkmc_core::Decomposition,
    distance: u32,
    link: &dyn parkmc_core::Transport,
) -> parkmc_core::Chains {
    <parkmc_core::Chains>::new(decomposition, distance, link)
}
fn chains_wait<'s>(
    this: &'s mut parkmc_core::Chains,
    link: &mut dyn parkmc_core::Transport,
    send: impl FnOnce(&mut dyn parkmc_core::Transport) -> Result<(), parkmc_core::RunError>,
) -> Result<(), parkmc_core::RunError> {
    <parkmc_core::Chains>::wait(this, link, send)
}
fn chains_meet<'s>(
    this: &'s mut parkmc_core::Chains,
    link: &mut dyn parkmc_core::Transport,
) -> Result<parkmc_core::cost::CriticalPath, parkmc_core::RunError> {
    <parkmc_core::Chains>::meet(this, link)
}
fn traits_of_chains()
where
    parkmc_core::Chains: Send + Sync,
{
}
use parkmc_core::Direct as _;
fn direct_new<P: parkmc_core::Picker>(
    picker: P,
    patch: &parkmc_core::Patch,
    rates: &parkmc_core::Rates,
    seeds: parkmc_core::Seeds,
) -> parkmc_core::Direct<P> {
    <parkmc_core::Direct<P>>::new(picker, patch, rates, seeds)
}
use parkmc_core::PickRate as _;
fn pick_rate_of<This: parkmc_core::PickRate>(class: parkmc_core::Class, rates: &parkmc_core::Rates) -> This {
    <This as parkmc_core::PickRate>::of(class, rates)
}
impl parkmc_core::PickRate for crate::Implementor {
    fn of(_: parkmc_core::Class, _: &parkmc_core::Rates) -> Self {
        unreachable!()
    }
}
use parkmc_core::Picker as _;
fn picker_set<'s, This: parkmc_core::Picker>(this: &'s mut This, item: u32, rate: This::Rate) -> Option<This::Undo> {
    <This as parkmc_core::Picker>::set(this, item, rate)
}
fn picker_slide<'s, This: parkmc_core::Picker>(
    this: &'s mut This,
    a1: [u32; 2],
    a2: [This::Rate; 2],
) -> [Option<This::Undo>; 2] {
    <This as parkmc_core::Picker>::slide(this, a1, a2)
}
fn picker_undo<'s, This: parkmc_core::Picker>(this: &'s mut This, undo: This::Undo) {
    <This as parkmc_core::Picker>::undo(this, undo)
}
fn picker_total<'s, This: parkmc_core::Picker>(this: &'s mut This) -> f64 {
    <This as parkmc_core::Picker>::total(this)
}
fn picker_find<'s, This: parkmc_core::Picker>(
    this: &'s This,
    target: f64,
    source: &mut impl parkmc_core::random::Bits,
) -> u32 {
    <This as parkmc_core::Picker>::find(this, target, source)
}
fn picker_anticipate<'s, This: parkmc_core::Picker>(
    this: &'s This,
    target: f64,
    patch: &parkmc_core::Patch,
) -> Option<u32> {
    <This as parkmc_core::Picker>::anticipate(this, target, patch)
}
fn picker_order<'s, This: parkmc_core::Picker>(this: &'s This) -> Vec<u32> {
    <This as parkmc_core::Picker>::order(this)
}
fn picker_pick<'s, This: parkmc_core::Picker>(
    this: &'s mut This,
    source: &mut impl parkmc_core::random::Bits,
) -> Option<u32> {
    <This as parkmc_core::Picker>::pick(this, source)
}
impl parkmc_core::Picker for crate::Implementor {
    type Rate = f64;
    type Undo = u8;
    fn set(&mut self, _: u32, _: Self::Rate) -> Option<Self::Undo> {
        unreachable!()
    }
    fn undo(&mut self, _: Self::Undo) {
        unreachable!()
    }
    fn total(&mut self) -> f64 {
        unreachable!()
    }
    fn find(&self, _: f64, _: &mut impl parkmc_core::random::Bits) -> u32 {
        unreachable!()
    }
}
use parkmc_core::Domain as _;
fn domain_advance<'s, This: parkmc_core::Domain>(
    this: &'s mut This,
    until: f64,
    incoming: &[parkmc_core::Event],
) -> parkmc_core::Work {
    <This as parkmc_core::Domain>::advance(this, until, incoming)
}
fn domain_rewind<'s, This: parkmc_core::Domain>(this: &'s mut This, from: parkmc_core::Stamp) -> parkmc_core::Work {
    <This as parkmc_core::Domain>::rewind(this, from)
}
fn domain_pending<'s, This: parkmc_core::Domain>(this: &'s This) -> parkmc_core::Work {
    <This as parkmc_core::Domain>::pending(this)
}
fn domain_reports<'s, This: parkmc_core::Domain>(this: &'s This) -> &'s [parkmc_core::Event] {
    <This as parkmc_core::Domain>::reports(this)
}
fn domain_commit<'s, This: parkmc_core::Domain>(this: &'s mut This) {
    <This as parkmc_core::Domain>::commit(this)
}
fn domain_run<'s, This: parkmc_core::Domain>(this: &'s mut This, until: f64) -> parkmc_core::Work {
    <This as parkmc_core::Domain>::run(this, until)
}
fn domain_fire_next<'s, This: parkmc_core::Domain>(this: &'s mut This) -> parkmc_core::Work {
    <This as parkmc_core::Domain>::fire_next(this)
}
fn domain_attempt<'s, This: parkmc_core::Domain>(
    this: &'s mut This,
    site: parkmc_core::Site,
    bits: u64,
    stamp: parkmc_core::Stamp,
) -> parkmc_core::Work {
    <This as parkmc_core::Domain>::attempt(this, site, bits, stamp)
}
fn domain_attempt_anywhere<'s, This: parkmc_core::Domain>(
    this: &'s mut This,
    count: u64,
    stream: &mut parkmc_core::random::Stream,
) -> parkmc_core::Work {
    <This as parkmc_core::Domain>::attempt_anywhere(this, count, stream)
}
fn domain_overwrite<'s, This: parkmc_core::Domain>(this: &'s mut This, events: &[parkmc_core::Event]) {
    <This as parkmc_core::Domain>::overwrite(this, events)
}
fn domain_firing_rate<'s, This: parkmc_core::Domain>(this: &'s This) -> f64 {
    <This as parkmc_core::Domain>::firing_rate(this)
}
fn domain_persist<'s, This: parkmc_core::Domain>(this: &'s mut This, archive: &mut parkmc_core::Archive) {
    <This as parkmc_core::Domain>::persist(this, archive)
}
impl parkmc_core::Domain for crate::Implementor {
    fn advance(&mut self, _: f64, _: &[parkmc_core::Event]) -> parkmc_core::Work {
        unreachable!()
    }
    fn rewind(&mut self, _: parkmc_core::Stamp) -> parkmc_core::Work {
        unreachable!()
    }
    fn pending(&self) -> parkmc_core::Work {
        unreachable!()
    }
    fn reports(&self) -> &[parkmc_core::Event] {
        unreachable!()
    }
    fn commit(&mut self) {
        unreachable!()
    }
    fn run(&mut self, _: f64) -> parkmc_core::Work {
        unreachable!()
    }
    fn fire_next(&mut self) -> parkmc_core::Work {
        unreachable!()
    }
    fn attempt(&mut self, _: parkmc_core::Site, _: u64, _: parkmc_core::Stamp) -> parkmc_core::Work {
        unreachable!()
    }
    fn attempt_anywhere(&mut self, _: u64, _: &mut parkmc_core::random::Stream) -> parkmc_core::Work {
        unreachable!()
    }
    fn overwrite(&mut self, _: &[parkmc_core::Event]) {
        unreachable!()
    }
    fn firing_rate(&self) -> f64 {
        unreachable!()
    }
    fn persist(&mut self, _: &mut parkmc_core::Archive) {
        unreachable!()
    }
}
use parkmc_core::Event as _;
fn event_nothing(stamp: parkmc_core::Stamp) -> parkmc_core::Event {
    <parkmc_core::Event>::nothing(stamp)
}
fn event_stamp<'s>(this: &'s parkmc_core::Event) -> parkmc_core::Stamp {
    <parkmc_core::Event>::stamp(this)
}
fn event_writes<'s>(this: &'s parkmc_core::Event) -> impl Iterator<Item = (u32, u16)> + use<> {
    <parkmc_core::Event>::writes(this)
}
fn event_keeping(this: parkmc_core::Event, keep: impl FnMut(u32) -> bool) -> parkmc_core::Event {
    <parkmc_core::Event>::keeping(this, keep)
}
fn event_first_difference(ours: &[parkmc_core::Event], theirs: &[parkmc_core::Event]) -> Option<parkmc_core::Stamp> {
    <parkmc_core::Event>::first_difference(ours, theirs)
}
fn traits_of_event()
where
    parkmc_core::Event: Clone + Copy + Eq + Ord + PartialEq + Send + Sync,
{
}
use parkmc_core::HaloDomain as _;
fn halo_domain_advance<'s, This: parkmc_core::HaloDomain>(
    this: &'s mut This,
    limit: parkmc_core::Stamp,
) -> parkmc_core::Work {
    <This as parkmc_core::HaloDomain>::advance(this, limit)
}
fn halo_domain_rewind<'s, This: parkmc_core::HaloDomain>(
    this: &'s mut This,
    from: parkmc_core::Stamp,
) -> parkmc_core::Work {
    <This as parkmc_core::HaloDomain>::rewind(this, from)
}
fn halo_domain_pending<'s, This: parkmc_core::HaloDomain>(this: &'s This) -> (u64, u64) {
    <This as parkmc_core::HaloDomain>::pending(this)
}
fn halo_domain_seam<'s, This: parkmc_core::HaloDomain>(
    this: &'s This,
) -> (&'s [parkmc_core::Event], &'s [parkmc_core::Event]) {
    <This as parkmc_core::HaloDomain>::seam(this)
}
fn halo_domain_changes<'s, This: parkmc_core::HaloDomain>(this: &'s This, states: &mut Vec<parkmc_core::SiteState>) {
    <This as parkmc_core::HaloDomain>::changes(this, states)
}
fn halo_domain_refresh<'s, This: parkmc_core::HaloDomain>(
    this: &'s mut This,
    changes: &[parkmc_core::SiteState],
) -> u64 {
    <This as parkmc_core::HaloDomain>::refresh(this, changes)
}
fn halo_domain_rebase<'s, This: parkmc_core::HaloDomain>(this: &'s mut This) {
    <This as parkmc_core::HaloDomain>::rebase(this)
}
fn halo_domain_reset<'s, This: parkmc_core::HaloDomain>(
    this: &'s mut This,
    halo: u32,
    states: &mut Vec<parkmc_core::SiteState>,
) {
    <This as parkmc_core::HaloDomain>::reset(this, halo, states)
}
fn halo_domain_commit<'s, This: parkmc_core::HaloDomain>(this: &'s mut This) {
    <This as parkmc_core::HaloDomain>::commit(this)
}
fn halo_domain_firing_rate<'s, This: parkmc_core::HaloDomain>(this: &'s This) -> f64 {
    <This as parkmc_core::HaloDomain>::firing_rate(this)
}
fn halo_domain_persist<'s, This: parkmc_core::HaloDomain>(this: &'s mut This, archive: &mut parkmc_core::Archive) {
    <This as parkmc_core::HaloDomain>::persist(this, archive)
}
impl parkmc_core::HaloDomain for crate::Implementor {
    fn advance(&mut self, _: parkmc_core::Stamp) -> parkmc_core::Work {
        unreachable!()
    }
    fn rewind(&mut self, _: parkmc_core::Stamp) -> parkmc_core::Work {
        unreachable!()
    }
    fn pending(&self) -> (u64, u64) {
        unreachable!()
    }
    fn seam(&self) -> (&[parkmc_core::Event], &[parkmc_core::Event]) {
        unreachable!()
    }
    fn changes(&self, _: &mut Vec<parkmc_core::SiteState>) {
        unreachable!()
    }
    fn refresh(&mut self, _: &[parkmc_core::SiteState]) -> u64 {
        unreachable!()
    }
    fn rebase(&mut self) {
        unreachable!()
    }
    fn reset(&mut self, _: u32, _: &mut Vec<parkmc_core::SiteState>) {
        unreachable!()
    }
    fn commit(&mut self) {
        unreachable!()
    }
    fn firing_rate(&self) -> f64 {
        unreachable!()
    }
    fn persist(&mut self, _: &mut parkmc_core::Archive) {
        unreachable!()
    }
}
use parkmc_core::Observe as _;
fn observe_patch<'s, This: parkmc_core::Observe>(this: &'s This) -> &'s parkmc_core::Patch {
    <This as parkmc_core::Observe>::patch(this)
}
fn observe_tally<'s, This: parkmc_core::Observe>(this: &'s This) -> parkmc_core::Tally {
    <This as parkmc_core::Observe>::tally(this)
}
fn observe_for_each_owned<'s, This: parkmc_core::Observe>(this: &'s This, visit: &mut dyn FnMut(u32, u16)) {
    <This as parkmc_core::Observe>::for_each_owned(this, visit)
}
fn observe_value_at<'s, This: parkmc_core::Observe>(this: &'s This, point: parkmc_core::Point) -> u16 {
    <This as parkmc_core::Observe>::value_at(this, point)
}
impl parkmc_core::Observe for crate::Implementor {
    fn patch(&self) -> &parkmc_core::Patch {
        unreachable!()
    }
    fn tally(&self) -> parkmc_core::Tally {
        unreachable!()
    }
    fn for_each_owned(&self, _: &mut dyn FnMut(u32, u16)) {
        unreachable!()
    }
    fn value_at(&self, _: parkmc_core::Point) -> u16 {
        unreachable!()
    }
}
use parkmc_core::SiteState as _;
fn fields_of_site_state(this: parkmc_core::SiteState) {
    let parkmc_core::SiteState { site, .. } = this;
    let _: (u32,) = (site,);
}
fn traits_of_site_state()
where
    parkmc_core::SiteState: Clone + Copy + Default + Eq + PartialEq + Send + Sync,
{
}
use parkmc_core::System as _;
fn system_facts<'s, This: parkmc_core::System>(this: &'s This) -> &'s parkmc_core::Facts {
    <This as parkmc_core::System>::facts(this)
}
fn system_observe<'s, This: parkmc_core::System>(
    this: &'s This,
    lattice: parkmc_core::Lattice,
    sums: &[u64],
    clusters: u64,
) -> Vec<f64> {
    <This as parkmc_core::System>::observe(this, lattice, sums, clusters)
}
fn system_trajectory<'s, This: parkmc_core::System>(
    this: &'s This,
    lattice: parkmc_core::Lattice,
    run_seed: u64,
) -> Box<dyn parkmc_core::Trajectory> {
    <This as parkmc_core::System>::trajectory(this, lattice, run_seed)
}
fn system_domain<'s, This: parkmc_core::System>(
    this: &'s This,
    patch: parkmc_core::Patch,
    unwatched: &parkmc_core::Block,
    seeds: parkmc_core::Seeds,
) -> Box<dyn parkmc_core::Domain> {
    <This as parkmc_core::System>::domain(this, patch, unwatched, seeds)
}
fn system_halo_domain<'s, This: parkmc_core::System>(
    this: &'s This,
    owned: parkmc_core::Block,
    halo: u32,
    widest: u32,
    run_seed: u64,
) -> Option<Box<dyn parkmc_core::HaloDomain>> {
    <This as parkmc_core::System>::halo_domain(this, owned, halo, widest, run_seed)
}
fn system_subcell_kernel<'s, This: parkmc_core::System>(
    this: &'s This,
    slab: parkmc_core::Block,
    subcell: [u32; 3],
    run_seed: u64,
) -> Option<Box<dyn parkmc_core::SubcellKernel>> {
    <This as parkmc_core::System>::subcell_kernel(this, slab, subcell, run_seed)
}
impl parkmc_core::System for crate::Implementor {
    fn facts(&self) -> &parkmc_core::Facts {
        unreachable!()
    }
    fn observe(&self, _: parkmc_core::Lattice, _: &[u64], _: u64) -> Vec<f64> {
        unreachable!()
    }
    fn trajectory(&self, _: parkmc_core::Lattice, _: u64) -> Box<dyn parkmc_core::Trajectory> {
        unreachable!()
    }
    fn domain(
        &self,
        _: parkmc_core::Patch,
        _: &parkmc_core::Block,
        _: parkmc_core::Seeds,
    ) -> Box<dyn parkmc_core::Domain> {
        unreachable!()
    }
    fn halo_domain(&self, _: parkmc_core::Block, _: u32, _: u32, _: u64) -> Option<Box<dyn parkmc_core::HaloDomain>> {
        unreachable!()
    }
    fn subcell_kernel(
        &self,
        _: parkmc_core::Block,
        _: [u32; 3],
        _: u64,
    ) -> Option<Box<dyn parkmc_core::SubcellKernel>> {
        unreachable!()
    }
}
use parkmc_core::Trajectory as _;
fn trajectory_advance<'s, This: parkmc_core::Trajectory>(this: &'s mut This, until: f64) -> parkmc_core::Work {
    <This as parkmc_core::Trajectory>::advance(this, until)
}
fn trajectory_firing_rate<'s, This: parkmc_core::Trajectory>(this: &'s This) -> f64 {
    <This as parkmc_core::Trajectory>::firing_rate(this)
}
fn trajectory_persist<'s, This: parkmc_core::Trajectory>(this: &'s mut This, archive: &mut parkmc_core::Archive) {
    <This as parkmc_core::Trajectory>::persist(this, archive)
}
impl parkmc_core::Trajectory for crate::Implementor {
    fn advance(&mut self, _: f64) -> parkmc_core::Work {
        unreachable!()
    }
    fn firing_rate(&self) -> f64 {
        unreachable!()
    }
    fn persist(&mut self, _: &mut parkmc_core::Archive) {
        unreachable!()
    }
}
use parkmc_core::Work as _;
fn fields_of_work(this: parkmc_core::Work) {
    let parkmc_core::Work { events, rejected } = this;
    let _: (u64, u64) = (events, rejected);
}
fn work_firings(this: parkmc_core::Work) -> u64 {
    <parkmc_core::Work>::firings(this)
}
fn traits_of_work()
where
    parkmc_core::Work: Clone + Copy + Default + Eq + PartialEq + Send + Sync,
{
}
fn call_keyed_system<M: parkmc_core::Model, S: parkmc_core::Selector>(
    model: M,
    selector: impl Fn(&parkmc_core::Patch, &parkmc_core::Rates, parkmc_core::Seeds) -> S + Send + Sync + 'static,
) -> Box<dyn parkmc_core::System> {
    parkmc_core::keyed_system(model, selector)
}
fn call_system<M: parkmc_core::Model, S: parkmc_core::Selector>(
    model: M,
    selector: impl Fn(&parkmc_core::Patch, &parkmc_core::Rates, parkmc_core::Seeds) -> S + Send + Sync + 'static,
) -> Box<dyn parkmc_core::System> {
    parkmc_core::system(model, selector)
}
use parkmc_core::Process as _;
fn process_advance<'s, This: parkmc_core::Process>(
    this: &'s mut This,
    link: &mut dyn parkmc_core::Transport,
    now: f64,
    until: f64,
) -> Result<parkmc_core::Progress, parkmc_core::RunError> {
    <This as parkmc_core::Process>::advance(this, link, now, until)
}
fn process_parts<'s, This: parkmc_core::Process>(this: &'s This) -> Vec<&'s dyn parkmc_core::Observe> {
    <This as parkmc_core::Process>::parts(this)
}
fn process_observe<'s, This: parkmc_core::Process>(
    this: &'s mut This,
    link: &mut dyn parkmc_core::Transport,
    events: u64,
) -> Result<Vec<f64>, parkmc_core::RunError> {
    <This as parkmc_core::Process>::observe(this, link, events)
}
fn process_finish<'s, This: parkmc_core::Process>(
    this: &'s mut This,
    link: &mut dyn parkmc_core::Transport,
    outcome: &mut parkmc_core::Outcome,
) -> Result<(), parkmc_core::RunError> {
    <This as parkmc_core::Process>::finish(this, link, outcome)
}
fn process_carried<'s, This: parkmc_core::Process>(this: &'s This) -> std::ops::Range<usize> {
    <This as parkmc_core::Process>::carried(this)
}
fn process_persist_shared<'s, This: parkmc_core::Process>(this: &'s mut This, archive: &mut parkmc_core::Archive) {
    <This as parkmc_core::Process>::persist_shared(this, archive)
}
fn process_persist_domain<'s, This: parkmc_core::Process>(
    this: &'s mut This,
    nth: usize,
    archive: &mut parkmc_core::Archive,
) {
    <This as parkmc_core::Process>::persist_domain(this, nth, archive)
}
fn process_resume<'s, This: parkmc_core::Process>(
    this: &'s mut This,
    link: &mut dyn parkmc_core::Transport,
) -> Result<(), parkmc_core::RunError> {
    <This as parkmc_core::Process>::resume(this, link)
}
impl parkmc_core::Process for crate::Implementor {
    fn advance(
        &mut self,
        _: &mut dyn parkmc_core::Transport,
        _: f64,
        _: f64,
    ) -> Result<parkmc_core::Progress, parkmc_core::RunError> {
        unreachable!()
    }
    fn parts(&self) -> Vec<&dyn parkmc_core::Observe> {
        unreachable!()
    }
    fn finish(
        &mut self,
        _: &mut dyn parkmc_core::Transport,
        _: &mut parkmc_core::Outcome,
    ) -> Result<(), parkmc_core::RunError> {
        unreachable!()
    }
    fn carried(&self) -> std::ops::Range<usize> {
        unreachable!()
    }
    fn persist_shared(&mut self, _: &mut parkmc_core::Archive) {
        unreachable!()
    }
    fn persist_domain(&mut self, _: usize, _: &mut parkmc_core::Archive) {
        unreachable!()
    }
}
use parkmc_core::Progress as _;
fn fields_of_progress(this: parkmc_core::Progress) {
    let parkmc_core::Progress { time, events } = this;
    let _: (f64, u64) = (time, events);
}
fn traits_of_progress()
where
    parkmc_core::Progress: Clone + Copy + Send + Sync,
{
}
fn call_drive<P: parkmc_core::Process>(
    job: &parkmc_core::Job<'_>,
    link: &mut dyn parkmc_core::Transport,
    build: impl FnOnce(&mut dyn parkmc_core::Transport) -> P,
) -> Result<parkmc_core::Outcome, parkmc_core::RunError> {
    parkmc_core::drive(job, link, build)
}
use parkmc_core::Array as _;
fn fields_of_array(this: parkmc_core::Array) {
    let parkmc_core::Array { name, points } = this;
    let _: (&'static str, Vec<[f64; 3]>) = (name, points);
}
fn traits_of_array()
where
    parkmc_core::Array: Clone + PartialEq + Send + Sync,
{
}
use parkmc_core::Engine as _;
fn engine_domains<'s, This: parkmc_core::Engine>(this: &'s This) -> usize {
    <This as parkmc_core::Engine>::domains(this)
}
fn engine_run<'s, This: parkmc_core::Engine>(
    this: &'s This,
    job: &parkmc_core::Job<'_>,
    link: &mut dyn parkmc_core::Transport,
) -> Result<parkmc_core::Outcome, parkmc_core::RunError> {
    <This as parkmc_core::Engine>::run(this, job, link)
}
fn engine_observables<'s, This: parkmc_core::Engine>(this: &'s This) -> &'static [&'static str] {
    <This as parkmc_core::Engine>::observables(this)
}
fn engine_memory<'s, This: parkmc_core::Engine>(this: &'s This, job: &parkmc_core::Job<'_>, per_site: f64) -> f64 {
    <This as parkmc_core::Engine>::memory(this, job, per_site)
}
fn engine_repeatable<'s, This: parkmc_core::Engine>(this: &'s This) -> bool {
    <This as parkmc_core::Engine>::repeatable(this)
}
impl parkmc_core::Engine for crate::Implementor {
    fn domains(&self) -> usize {
        unreachable!()
    }
    fn run(
        &self,
        _: &parkmc_core::Job<'_>,
        _: &mut dyn parkmc_core::Transport,
    ) -> Result<parkmc_core::Outcome, parkmc_core::RunError> {
        unreachable!()
    }
}
use parkmc_core::EngineKind as _;
fn fields_of_engine_kind(this: parkmc_core::EngineKind) {
    let parkmc_core::EngineKind { kind, build, exact, selector, takes_model, .. } = this;
    let _: (
        parkmc_core::settings::Kind,
        fn(
            &parkmc_core::settings::Settings,
            parkmc_core::Problem<'_>,
        ) -> Result<Box<dyn parkmc_core::Engine>, parkmc_core::settings::SettingError>,
        bool,
        Option<&'static str>,
        bool,
    ) = (kind, build, exact, selector, takes_model);
}
fn engine_kind_exact(
    kind: parkmc_core::settings::Kind,
    build: fn(
        &parkmc_core::settings::Settings,
        parkmc_core::Problem<'_>,
    ) -> Result<Box<dyn parkmc_core::Engine>, parkmc_core::settings::SettingError>,
) -> parkmc_core::EngineKind {
    <parkmc_core::EngineKind>::exact(kind, build)
}
fn engine_kind_approximate(
    kind: parkmc_core::settings::Kind,
    build: fn(
        &parkmc_core::settings::Settings,
        parkmc_core::Problem<'_>,
    ) -> Result<Box<dyn parkmc_core::Engine>, parkmc_core::settings::SettingError>,
) -> parkmc_core::EngineKind {
    <parkmc_core::EngineKind>::approximate(kind, build)
}
fn engine_kind_on_selector(this: parkmc_core::EngineKind, selector: &'static str) -> parkmc_core::EngineKind {
    <parkmc_core::EngineKind>::on_selector(this, selector)
}
fn engine_kind_without_model(this: parkmc_core::EngineKind) -> parkmc_core::EngineKind {
    <parkmc_core::EngineKind>::without_model(this)
}
fn traits_of_engine_kind()
where
    parkmc_core::EngineKind: Clone + Copy + Send + Sync,
{
}
use parkmc_core::Job as _;
fn fields_of_job<'a>(this: parkmc_core::Job<'a>) {
    let parkmc_core::Job { system, lattice, seed, sample_times, costs, picture, checkpoints, progress, .. } = this;
    let _: (
        &'a dyn parkmc_core::System,
        parkmc_core::Lattice,
        u64,
        &'a [f64],
        parkmc_core::cost::CostProfile,
        bool,
        Option<parkmc_core::checkpoint::Checkpoints<'a>>,
        &'a (dyn Fn(f64) + Sync),
    ) = (system, lattice, seed, sample_times, costs, picture, checkpoints, progress);
}
fn job_new<'a>(
    system: &'a dyn parkmc_core::System,
    lattice: parkmc_core::Lattice,
    seed: u64,
    sample_times: &'a [f64],
) -> parkmc_core::Job<'a> {
    <parkmc_core::Job<'a>>::new(system, lattice, seed, sample_times)
}
fn job_end_time<'a, 's>(this: &'s parkmc_core::Job<'a>) -> f64 {
    <parkmc_core::Job<'a>>::end_time(this)
}
use parkmc_core::Outcome as _;
fn fields_of_outcome(this: parkmc_core::Outcome) {
    let parkmc_core::Outcome { samples, events, state_hash, setup_seconds, wall_seconds, counters, arrays, .. } = this;
    let _: (Vec<f64>, u64, u64, f64, f64, Vec<(&'static str, f64)>, Vec<parkmc_core::Array>) =
        (samples, events, state_hash, setup_seconds, wall_seconds, counters, arrays);
}
fn traits_of_outcome()
where
    parkmc_core::Outcome: Clone + Default + PartialEq + Send + Sync,
{
}
use parkmc_core::Problem as _;
fn fields_of_problem<'a>(this: parkmc_core::Problem<'a>) {
    let parkmc_core::Problem { lattice, facts } = this;
    let _: (parkmc_core::Lattice, &'a parkmc_core::Facts) = (lattice, facts);
}
use parkmc_core::RunError as _;
fn variants_of_run_error(this: parkmc_core::RunError) {
    match this {
        parkmc_core::RunError::Failed(_) | parkmc_core::RunError::PeerFailed | parkmc_core::RunError::Interrupted => {}
        _ => {}
    }
}
fn traits_of_run_error()
where
    parkmc_core::RunError: Clone + Eq + PartialEq + Send + Sync,
{
}
use parkmc_core::Block as _;
fn block_new(lattice: parkmc_core::Lattice, origin: parkmc_core::Point, size: [u32; 3]) -> parkmc_core::Block {
    <parkmc_core::Block>::new(lattice, origin, size)
}
fn block_whole(lattice: parkmc_core::Lattice) -> parkmc_core::Block {
    <parkmc_core::Block>::whole(lattice)
}
fn block_lattice<'s>(this: &'s parkmc_core::Block) -> parkmc_core::Lattice {
    <parkmc_core::Block>::lattice(this)
}
fn block_origin<'s>(this: &'s parkmc_core::Block) -> parkmc_core::Point {
    <parkmc_core::Block>::origin(this)
}
fn block_size<'s>(this: &'s parkmc_core::Block) -> [u32; 3] {
    <parkmc_core::Block>::size(this)
}
fn block_sites<'s>(this: &'s parkmc_core::Block) -> u32 {
    <parkmc_core::Block>::sites(this)
}
fn block_spans<'s>(this: &'s parkmc_core::Block, axis: usize) -> bool {
    <parkmc_core::Block>::spans(this, axis)
}
fn block_grown<'s>(this: &'s parkmc_core::Block, layers: u32) -> parkmc_core::Block {
    <parkmc_core::Block>::grown(this, layers)
}
fn block_shrunk<'s>(this: &'s parkmc_core::Block, layers: u32) -> parkmc_core::Block {
    <parkmc_core::Block>::shrunk(this, layers)
}
fn block_emptied<'s>(this: &'s parkmc_core::Block) -> parkmc_core::Block {
    <parkmc_core::Block>::emptied(this)
}
fn block_offset_of<'s>(this: &'s parkmc_core::Block, point: parkmc_core::Point) -> parkmc_core::Point {
    <parkmc_core::Block>::offset_of(this, point)
}
fn block_point_at<'s>(this: &'s parkmc_core::Block, offset: parkmc_core::Point) -> parkmc_core::Point {
    <parkmc_core::Block>::point_at(this, offset)
}
fn block_contains<'s>(this: &'s parkmc_core::Block, point: parkmc_core::Point) -> bool {
    <parkmc_core::Block>::contains(this, point)
}
fn block_for_each_layer_outside<'s>(
    this: &'s parkmc_core::Block,
    inner: &parkmc_core::Block,
    visit: impl FnMut(&parkmc_core::Block),
) {
    <parkmc_core::Block>::for_each_layer_outside(this, inner, visit)
}
fn block_points<'s>(this: &'s parkmc_core::Block) -> impl Iterator<Item = parkmc_core::Point> + use<> {
    <parkmc_core::Block>::points(this)
}
fn traits_of_block()
where
    parkmc_core::Block: Clone + Copy + Eq + PartialEq + Send + Sync,
{
}
use parkmc_core::Decomposition as _;
const _: parkmc_core::settings::Key = parkmc_core::Decomposition::DOMAINS;
const _: parkmc_core::settings::Key = parkmc_core::Decomposition::SHAPE;
fn decomposition_new(lattice: parkmc_core::Lattice, counts: [u32; 3]) -> parkmc_core::Decomposition {
    <parkmc_core::Decomposition>::new(lattice, counts)
}
fn decomposition_spread(count: u32, blocks: bool, dimensions: usize) -> [u32; 3] {
    <parkmc_core::Decomposition>::spread(count, blocks, dimensions)
}
fn decomposition_counts_in(
    settings: &parkmc_core::settings::Settings,
    dimensions: usize,
) -> Result<[u32; 3], parkmc_core::settings::SettingError> {
    <parkmc_core::Decomposition>::counts_in(settings, dimensions)
}
fn decomposition_from_settings(
    settings: &parkmc_core::settings::Settings,
    lattice: parkmc_core::Lattice,
    least_width: u32,
    why: &str,
) -> Result<parkmc_core::Decomposition, parkmc_core::settings::SettingError> {
    <parkmc_core::Decomposition>::from_settings(settings, lattice, least_width, why)
}
fn decomposition_at_reach(
    settings: &parkmc_core::settings::Settings,
    lattice: parkmc_core::Lattice,
    reach: u32,
) -> Result<parkmc_core::Decomposition, parkmc_core::settings::SettingError> {
    <parkmc_core::Decomposition>::at_reach(settings, lattice, reach)
}
fn decomposition_memory<'s>(this: &'s parkmc_core::Decomposition, rim: u32, per_site: f64) -> f64 {
    <parkmc_core::Decomposition>::memory(this, rim, per_site)
}
fn decomposition_edge_share<'s>(this: &'s parkmc_core::Decomposition, rim: u32) -> f64 {
    <parkmc_core::Decomposition>::edge_share(this, rim)
}
fn decomposition_lattice<'s>(this: &'s parkmc_core::Decomposition) -> parkmc_core::Lattice {
    <parkmc_core::Decomposition>::lattice(this)
}
fn decomposition_counts<'s>(this: &'s parkmc_core::Decomposition) -> [u32; 3] {
    <parkmc_core::Decomposition>::counts(this)
}
fn decomposition_grid<'s>(this: &'s parkmc_core::Decomposition) -> parkmc_core::Lattice {
    <parkmc_core::Decomposition>::grid(this)
}
fn decomposition_domains<'s>(this: &'s parkmc_core::Decomposition) -> usize {
    <parkmc_core::Decomposition>::domains(this)
}
fn decomposition_position<'s>(this: &'s parkmc_core::Decomposition, domain: usize) -> parkmc_core::Point {
    <parkmc_core::Decomposition>::position(this, domain)
}
fn decomposition_block<'s>(this: &'s parkmc_core::Decomposition, domain: usize) -> parkmc_core::Block {
    <parkmc_core::Decomposition>::block(this, domain)
}
fn decomposition_owner<'s>(this: &'s parkmc_core::Decomposition, point: parkmc_core::Point) -> usize {
    <parkmc_core::Decomposition>::owner(this, point)
}
fn decomposition_neighbors<'s>(this: &'s parkmc_core::Decomposition, domain: usize, distance: u32) -> Vec<usize> {
    <parkmc_core::Decomposition>::neighbors(this, domain, distance)
}
fn decomposition_carried_by<'s>(
    this: &'s parkmc_core::Decomposition,
    worker: usize,
    workers: usize,
) -> std::ops::Range<usize> {
    <parkmc_core::Decomposition>::carried_by(this, worker, workers)
}
fn decomposition_carrier<'s>(this: &'s parkmc_core::Decomposition, domain: usize, workers: usize) -> usize {
    <parkmc_core::Decomposition>::carrier(this, domain, workers)
}
fn traits_of_decomposition()
where
    parkmc_core::Decomposition: Clone + Copy + Eq + PartialEq + Send + Sync,
{
}
use parkmc_core::Lattice as _;
const _: u64 = parkmc_core::Lattice::MAX_SITES;
fn lattice_new(sides: &[u64]) -> Result<parkmc_core::Lattice, parkmc_core::settings::SettingError> {
    <parkmc_core::Lattice>::new(sides)
}
fn lattice_dimensions<'s>(this: &'s parkmc_core::Lattice) -> usize {
    <parkmc_core::Lattice>::dimensions(this)
}
fn lattice_sides<'s>(this: &'s parkmc_core::Lattice) -> [u32; 3] {
    <parkmc_core::Lattice>::sides(this)
}
fn lattice_sites<'s>(this: &'s parkmc_core::Lattice) -> u32 {
    <parkmc_core::Lattice>::sites(this)
}
fn lattice_index<'s>(this: &'s parkmc_core::Lattice, point: parkmc_core::Point) -> u32 {
    <parkmc_core::Lattice>::index(this, point)
}
fn lattice_point<'s>(this: &'s parkmc_core::Lattice, index: u32) -> parkmc_core::Point {
    <parkmc_core::Lattice>::point(this, index)
}
fn traits_of_lattice()
where
    parkmc_core::Lattice: Clone + Copy + Eq + PartialEq + Send + Sync,
{
}
use parkmc_core::Patch as _;
fn patch_new(owned: parkmc_core::Block, active: parkmc_core::Block, stored: parkmc_core::Block) -> parkmc_core::Patch {
    <parkmc_core::Patch>::new(owned, active, stored)
}
fn patch_with_rim(owned: parkmc_core::Block, rim: u32) -> parkmc_core::Patch {
    <parkmc_core::Patch>::with_rim(owned, rim)
}
fn patch_whole(lattice: parkmc_core::Lattice) -> parkmc_core::Patch {
    <parkmc_core::Patch>::whole(lattice)
}
fn patch_lattice<'s>(this: &'s parkmc_core::Patch) -> parkmc_core::Lattice {
    <parkmc_core::Patch>::lattice(this)
}
fn patch_owned<'s>(this: &'s parkmc_core::Patch) -> &'s parkmc_core::Block {
    <parkmc_core::Patch>::owned(this)
}
fn patch_active<'s>(this: &'s parkmc_core::Patch) -> &'s parkmc_core::Block {
    <parkmc_core::Patch>::active(this)
}
fn patch_stored<'s>(this: &'s parkmc_core::Patch) -> &'s parkmc_core::Block {
    <parkmc_core::Patch>::stored(this)
}
fn patch_sites<'s>(this: &'s parkmc_core::Patch) -> usize {
    <parkmc_core::Patch>::sites(this)
}
fn patch_beside<'s>(this: &'s parkmc_core::Patch, site: parkmc_core::Site, axis: usize) -> [parkmc_core::Site; 2] {
    <parkmc_core::Patch>::beside(this, site, axis)
}
fn patch_stride<'s>(this: &'s parkmc_core::Patch, axis: usize) -> u32 {
    <parkmc_core::Patch>::stride(this, axis)
}
fn patch_has_room<'s>(this: &'s parkmc_core::Patch, site: parkmc_core::Site, axis: usize, steps: u32) -> bool {
    <parkmc_core::Patch>::has_room(this, site, axis, steps)
}
fn patch_is_large<'s>(this: &'s parkmc_core::Patch) -> bool {
    <parkmc_core::Patch>::is_large(this)
}
fn patch_prefetch_near<'s, T>(this: &'s parkmc_core::Patch, table: &[T], site: parkmc_core::Site, distance: u32) {
    <parkmc_core::Patch>::prefetch_near(this, table, site, distance)
}
fn patch_window<'s>(this: &'s parkmc_core::Patch, block: &parkmc_core::Block) -> parkmc_core::Window {
    <parkmc_core::Patch>::window(this, block)
}
fn patch_site_at<'s>(this: &'s parkmc_core::Patch, point: parkmc_core::Point) -> parkmc_core::Site {
    <parkmc_core::Patch>::site_at(this, point)
}
fn patch_point<'s>(this: &'s parkmc_core::Patch, site: parkmc_core::Site) -> parkmc_core::Point {
    <parkmc_core::Patch>::point(this, site)
}
fn patch_global<'s>(this: &'s parkmc_core::Patch, site: parkmc_core::Site) -> u32 {
    <parkmc_core::Patch>::global(this, site)
}
fn patch_local<'s>(this: &'s parkmc_core::Patch, global: u32) -> Option<parkmc_core::Site> {
    <parkmc_core::Patch>::local(this, global)
}
fn patch_random_active_site<'s>(this: &'s parkmc_core::Patch, bits: u64) -> (parkmc_core::Site, u64) {
    <parkmc_core::Patch>::random_active_site(this, bits)
}
fn patch_random_site_in<'s>(
    this: &'s parkmc_core::Patch,
    block: &parkmc_core::Block,
    bits: u64,
) -> (parkmc_core::Site, u64) {
    <parkmc_core::Patch>::random_site_in(this, block, bits)
}
fn patch_for_each_site<'s>(
    this: &'s parkmc_core::Patch,
    block: &parkmc_core::Block,
    visit: impl FnMut(parkmc_core::Site),
) {
    <parkmc_core::Patch>::for_each_site(this, block, visit)
}
fn traits_of_patch()
where
    parkmc_core::Patch: Clone + Send + Sync,
{
}
use parkmc_core::Point as _;
use parkmc_core::Site as _;
use parkmc_core::Window as _;
fn window_contains<'s>(this: &'s parkmc_core::Window, site: parkmc_core::Site) -> bool {
    <parkmc_core::Window>::contains(this, site)
}
fn traits_of_window()
where
    parkmc_core::Window: Clone + Copy + Send + Sync,
{
}
use parkmc_core::Cell as _;
fn cell_from_stored<This: parkmc_core::Cell>(value: u16) -> This {
    <This as parkmc_core::Cell>::from_stored(value)
}
use parkmc_core::Grid as _;
fn grid_new<C: parkmc_core::Cell>(patch: parkmc_core::Patch, value_at: impl FnMut(u32) -> C) -> parkmc_core::Grid<C> {
    <parkmc_core::Grid<C>>::new(patch, value_at)
}
fn grid_patch<'s, C: parkmc_core::Cell>(this: &'s parkmc_core::Grid<C>) -> &'s parkmc_core::Patch {
    <parkmc_core::Grid<C>>::patch(this)
}
use parkmc_core::Facts as _;
fn fields_of_facts(this: parkmc_core::Facts) {
    let parkmc_core::Facts {
        rates, reads, writes, diagonal, processes, fastest_rate, observables, latest_time, ..
    } = this;
    let _: (parkmc_core::Rates, u32, u32, bool, Vec<String>, f64, Vec<String>, f64) =
        (rates, reads, writes, diagonal, processes, fastest_rate, observables, latest_time);
}
fn facts_new(
    rates: parkmc_core::Rates,
    reads: u32,
    writes: u32,
    fastest_rate: f64,
    observables: &[&str],
) -> parkmc_core::Facts {
    <parkmc_core::Facts>::new(rates, reads, writes, fastest_rate, observables)
}
fn facts_rim<'s>(this: &'s parkmc_core::Facts) -> u32 {
    <parkmc_core::Facts>::rim(this)
}
fn facts_reach<'s>(this: &'s parkmc_core::Facts) -> u32 {
    <parkmc_core::Facts>::reach(this)
}
fn traits_of_facts()
where
    parkmc_core::Facts: Clone + Send + Sync,
{
}
use parkmc_core::Model as _;
fn model_facts<'s, This: parkmc_core::Model>(this: &'s This) -> &'s parkmc_core::Facts {
    <This as parkmc_core::Model>::facts(this)
}
fn model_initial<'s, This: parkmc_core::Model>(this: &'s This, bits: u64) -> This::Cell {
    <This as parkmc_core::Model>::initial(this, bits)
}
fn model_class<'s, This: parkmc_core::Model>(
    this: &'s This,
    grid: &parkmc_core::Grid<This::Cell>,
    site: parkmc_core::Site,
) -> parkmc_core::Class {
    <This as parkmc_core::Model>::class(this, grid, site)
}
fn model_choose<'s, This: parkmc_core::Model>(
    this: &'s This,
    grid: &parkmc_core::Grid<This::Cell>,
    site: parkmc_core::Site,
    bits: u64,
) -> parkmc_core::Move<This::Cell> {
    <This as parkmc_core::Model>::choose(this, grid, site, bits)
}
fn model_slide<'s, This: parkmc_core::Model>(
    this: &'s This,
    grid: &parkmc_core::Grid<This::Cell>,
    site: parkmc_core::Site,
    bits: u64,
) -> Option<(parkmc_core::Site, parkmc_core::Class)> {
    <This as parkmc_core::Model>::slide(this, grid, site, bits)
}
fn model_arrive<'s, This: parkmc_core::Model>(this: &'s This, cell: This::Cell) -> This::Cell {
    <This as parkmc_core::Model>::arrive(this, cell)
}
fn model_reclassify<'s, This: parkmc_core::Model>(
    this: &'s This,
    grid: &parkmc_core::Grid<This::Cell>,
    before: parkmc_core::Move<This::Cell>,
    update: impl FnMut(parkmc_core::Site, parkmc_core::Class),
) {
    <This as parkmc_core::Model>::reclassify(this, grid, before, update)
}
fn model_tally<'s, This: parkmc_core::Model>(
    this: &'s This,
    grid: &parkmc_core::Grid<This::Cell>,
) -> parkmc_core::Tally {
    <This as parkmc_core::Model>::tally(this, grid)
}
fn model_observe<'s, This: parkmc_core::Model>(
    this: &'s This,
    lattice: parkmc_core::Lattice,
    sums: &[u64],
    clusters: u64,
) -> Vec<f64> {
    <This as parkmc_core::Model>::observe(this, lattice, sums, clusters)
}
fn model_attempt_kernel<'s, This: parkmc_core::Model>(
    this: &'s This,
    lattice: parkmc_core::Lattice,
    initial: &dyn Fn(u32) -> This::Cell,
) -> Option<Box<dyn parkmc_core::AttemptKernel>> {
    <This as parkmc_core::Model>::attempt_kernel(this, lattice, initial)
}
fn model_subcell_kernel<'s, This: parkmc_core::Model>(
    this: &'s This,
    slab: parkmc_core::Block,
    subcell: [u32; 3],
    initial: &dyn Fn(u32) -> This::Cell,
) -> Option<Box<dyn parkmc_core::SubcellKernel>> {
    <This as parkmc_core::Model>::subcell_kernel(this, slab, subcell, initial)
}
impl parkmc_core::Model for crate::Implementor {
    type Cell = u8;
    fn facts(&self) -> &parkmc_core::Facts {
        unreachable!()
    }
    fn initial(&self, _: u64) -> Self::Cell {
        unreachable!()
    }
    fn class(&self, _: &parkmc_core::Grid<Self::Cell>, _: parkmc_core::Site) -> parkmc_core::Class {
        unreachable!()
    }
    fn choose(&self, _: &parkmc_core::Grid<Self::Cell>, _: parkmc_core::Site, _: u64) -> parkmc_core::Move<Self::Cell> {
        unreachable!()
    }
    fn reclassify(
        &self,
        _: &parkmc_core::Grid<Self::Cell>,
        _: parkmc_core::Move<Self::Cell>,
        _: impl FnMut(parkmc_core::Site, parkmc_core::Class),
    ) {
        unreachable!()
    }
    fn tally(&self, _: &parkmc_core::Grid<Self::Cell>) -> parkmc_core::Tally {
        unreachable!()
    }
    fn observe(&self, _: parkmc_core::Lattice, _: &[u64], _: u64) -> Vec<f64> {
        unreachable!()
    }
}
use parkmc_core::Move as _;
fn fields_of_move<C>(this: parkmc_core::Move<C>) {
    let parkmc_core::Move { origin, other, process } = this;
    let _: ((parkmc_core::Site, C), Option<(parkmc_core::Site, C)>, u8) = (origin, other, process);
}
fn move_new<C>(origin: (parkmc_core::Site, C), other: Option<(parkmc_core::Site, C)>) -> parkmc_core::Move<C> {
    <parkmc_core::Move<C>>::new(origin, other)
}
use parkmc_core::Tally as _;
fn fields_of_tally(this: parkmc_core::Tally) {
    let parkmc_core::Tally { sums, clusters, .. } = this;
    let _: (Vec<u64>, parkmc_core::clusters::Clusters) = (sums, clusters);
}
fn tally_new(sums: Vec<u64>, clusters: parkmc_core::clusters::Clusters) -> parkmc_core::Tally {
    <parkmc_core::Tally>::new(sums, clusters)
}
fn traits_of_tally()
where
    parkmc_core::Tally: Clone + Default + Send + Sync,
{
}
use parkmc_core::Mosaic as _;
fn fields_of_mosaic(this: parkmc_core::Mosaic) {
    let parkmc_core::Mosaic { tiles, .. } = this;
    let _: (Vec<parkmc_core::Tile>,) = (tiles,);
}
fn mosaic_new(
    job: &parkmc_core::Job<'_>,
    tiling: parkmc_core::Tiling,
    selectors: bool,
    link: &dyn parkmc_core::Transport,
) -> parkmc_core::Mosaic {
    <parkmc_core::Mosaic>::new(job, tiling, selectors, link)
}
fn mosaic_carried<'s>(this: &'s parkmc_core::Mosaic) -> std::ops::Range<usize> {
    <parkmc_core::Mosaic>::carried(this)
}
fn mosaic_tiles_of<'s>(this: &'s parkmc_core::Mosaic, nth: usize) -> std::ops::Range<usize> {
    <parkmc_core::Mosaic>::tiles_of(this, nth)
}
fn mosaic_by_color<'s>(
    this: &'s parkmc_core::Mosaic,
    colors: usize,
    color_at: impl Fn(parkmc_core::Point) -> usize,
) -> Vec<Vec<usize>> {
    <parkmc_core::Mosaic>::by_color(this, colors, color_at)
}
fn mosaic_publish<'s>(this: &'s mut parkmc_core::Mosaic, place: usize) -> u64 {
    <parkmc_core::Mosaic>::publish(this, place)
}
fn mosaic_dispatch<'s>(
    this: &'s mut parkmc_core::Mosaic,
    link: &mut dyn parkmc_core::Transport,
) -> Result<(), parkmc_core::RunError> {
    <parkmc_core::Mosaic>::dispatch(this, link)
}
fn mosaic_collect<'s>(
    this: &'s mut parkmc_core::Mosaic,
    link: &mut dyn parkmc_core::Transport,
    changed: impl FnMut(usize, &parkmc_core::Tile),
) -> Result<(), parkmc_core::RunError> {
    <parkmc_core::Mosaic>::collect(this, link, changed)
}
fn mosaic_parts<'s>(this: &'s parkmc_core::Mosaic) -> Vec<&'s dyn parkmc_core::Observe> {
    <parkmc_core::Mosaic>::parts(this)
}
fn mosaic_persist<'s>(this: &'s mut parkmc_core::Mosaic, nth: usize, archive: &mut parkmc_core::Archive) {
    <parkmc_core::Mosaic>::persist(this, nth, archive)
}
fn traits_of_mosaic()
where
    parkmc_core::Mosaic: Send,
{
}
use parkmc_core::Tile as _;
fn fields_of_tile(this: parkmc_core::Tile) {
    let parkmc_core::Tile { domain, number, group, .. } = this;
    let _: (Box<dyn parkmc_core::Domain>, usize, usize) = (domain, number, group);
}
fn traits_of_tile()
where
    parkmc_core::Tile: Send,
{
}
use parkmc_core::Tiling as _;
fn fields_of_tiling(this: parkmc_core::Tiling) {
    let parkmc_core::Tiling { tiles, domains } = this;
    let _: (parkmc_core::Decomposition, parkmc_core::Decomposition) = (tiles, domains);
}
fn tiling_new(tiles: parkmc_core::Decomposition, counts: [u32; 3]) -> parkmc_core::Tiling {
    <parkmc_core::Tiling>::new(tiles, counts)
}
fn tiling_color<'s>(this: &'s parkmc_core::Tiling, position: parkmc_core::Point) -> usize {
    <parkmc_core::Tiling>::color(this, position)
}
fn tiling_colors<'s>(this: &'s parkmc_core::Tiling) -> usize {
    <parkmc_core::Tiling>::colors(this)
}
fn traits_of_tiling()
where
    parkmc_core::Tiling: Clone + Copy + Send + Sync,
{
}
use parkmc_core::Audience as _;
fn audience_new(
    decomposition: &parkmc_core::Decomposition,
    domain: usize,
    rim: u32,
    writes: u32,
) -> parkmc_core::Audience {
    <parkmc_core::Audience>::new(decomposition, domain, rim, writes)
}
fn audience_all<'s>(this: &'s parkmc_core::Audience) -> impl Iterator<Item = usize> {
    <parkmc_core::Audience>::all(this)
}
fn audience_of_sites<'s>(this: &'s parkmc_core::Audience, sites: [u32; 2]) -> impl Iterator<Item = usize> {
    <parkmc_core::Audience>::of_sites(this, sites)
}
fn audience_tell<'s>(
    this: &'s parkmc_core::Audience,
    events: &[parkmc_core::Event],
    post: impl FnMut(usize, &parkmc_core::Event),
) -> u64 {
    <parkmc_core::Audience>::tell(this, events, post)
}
fn traits_of_audience()
where
    parkmc_core::Audience: Clone + Send + Sync,
{
}
use parkmc_core::Post as _;
fn post_new<T: bytemuck::Pod>(
    decomposition: parkmc_core::Decomposition,
    distance: u32,
    link: &dyn parkmc_core::Transport,
) -> parkmc_core::Post<T> {
    <parkmc_core::Post<T>>::new(decomposition, distance, link)
}
fn post_carried<'s, T: bytemuck::Pod>(this: &'s parkmc_core::Post<T>) -> std::ops::Range<usize> {
    <parkmc_core::Post<T>>::carried(this)
}
fn post_send<'s, T: bytemuck::Pod>(this: &'s mut parkmc_core::Post<T>, to: usize, letter: T) {
    <parkmc_core::Post<T>>::send(this, to, letter)
}
fn post_exchange<'s, T: bytemuck::Pod>(
    this: &'s mut parkmc_core::Post<T>,
    link: &mut dyn parkmc_core::Transport,
) -> Result<(), parkmc_core::RunError> {
    <parkmc_core::Post<T>>::exchange(this, link)
}
fn post_dispatch<'s, T: bytemuck::Pod>(
    this: &'s mut parkmc_core::Post<T>,
    link: &mut dyn parkmc_core::Transport,
) -> Result<(), parkmc_core::RunError> {
    <parkmc_core::Post<T>>::dispatch(this, link)
}
fn post_collect<'s, T: bytemuck::Pod>(
    this: &'s mut parkmc_core::Post<T>,
    link: &mut dyn parkmc_core::Transport,
) -> Result<(), parkmc_core::RunError> {
    <parkmc_core::Post<T>>::collect(this, link)
}
fn post_trade<'s, T: bytemuck::Pod>(
    this: &'s mut parkmc_core::Post<T>,
    link: &mut dyn parkmc_core::Transport,
) -> Result<bool, parkmc_core::RunError> {
    <parkmc_core::Post<T>>::trade(this, link)
}
fn post_close<'s, T: bytemuck::Pod>(
    this: &'s mut parkmc_core::Post<T>,
    link: &mut dyn parkmc_core::Transport,
) -> Result<(), parkmc_core::RunError> {
    <parkmc_core::Post<T>>::close(this, link)
}
fn post_inboxes<'s, T: bytemuck::Pod>(this: &'s mut parkmc_core::Post<T>) -> &'s mut [Vec<T>] {
    <parkmc_core::Post<T>>::inboxes(this)
}
use parkmc_core::Class as _;
const _: parkmc_core::Class = parkmc_core::Class::IDLE;
fn class_index(this: parkmc_core::Class) -> usize {
    <parkmc_core::Class>::index(this)
}
fn traits_of_class()
where
    parkmc_core::Class: Clone + Copy + Default + Eq + PartialEq + Send + Sync,
{
}
use parkmc_core::Rates as _;
fn rates_with_uniform(rate: f64) -> parkmc_core::Rates {
    <parkmc_core::Rates>::with_uniform(rate)
}
fn rates_with_attempt_frequency(frequency: f64) -> parkmc_core::Rates {
    <parkmc_core::Rates>::with_attempt_frequency(frequency)
}
fn rates_class_of<'s>(this: &'s mut parkmc_core::Rates, rate: f64) -> parkmc_core::Class {
    <parkmc_core::Rates>::class_of(this, rate)
}
fn rates_rate<'s>(this: &'s parkmc_core::Rates, class: parkmc_core::Class) -> f64 {
    <parkmc_core::Rates>::rate(this, class)
}
fn rates_by_class<'s>(this: &'s parkmc_core::Rates) -> &'s [f64] {
    <parkmc_core::Rates>::by_class(this)
}
fn rates_uniform<'s>(this: &'s parkmc_core::Rates) -> f64 {
    <parkmc_core::Rates>::uniform(this)
}
fn rates_bound<'s>(this: &'s parkmc_core::Rates) -> f64 {
    <parkmc_core::Rates>::bound(this)
}
fn traits_of_rates()
where
    parkmc_core::Rates: Clone + Default + Send + Sync,
{
}
fn call_assert_valid_rate(rate: f64) {
    parkmc_core::assert_valid_rate(rate)
}
fn call_replace_rate(slot: &mut f64, rate: f64) -> Option<f64> {
    parkmc_core::replace_rate(slot, rate)
}
use parkmc_core::Firing as _;
fn variants_of_firing(this: parkmc_core::Firing) {
    match this {
        parkmc_core::Firing::Move(_, _) | parkmc_core::Firing::Arrival(_) | parkmc_core::Firing::Rejected => {}
    }
}
fn traits_of_firing()
where
    parkmc_core::Firing: Clone + Copy + Eq + PartialEq + Send + Sync,
{
}
use parkmc_core::Log as _;
fn log_note<'s, U, This: parkmc_core::Log<U>>(this: &'s mut This, undo: U) {
    <This as parkmc_core::Log<U>>::note(this, undo)
}
impl<U> parkmc_core::Log<U> for crate::Implementor {
    fn note(&mut self, _: U) {
        unreachable!()
    }
}
use parkmc_core::Seeds as _;
fn fields_of_seeds(this: parkmc_core::Seeds) {
    let parkmc_core::Seeds { run, domain } = this;
    let _: (u64, usize) = (run, domain);
}
fn seeds_stream(this: parkmc_core::Seeds) -> parkmc_core::random::Stream {
    <parkmc_core::Seeds>::stream(this)
}
fn traits_of_seeds()
where
    parkmc_core::Seeds: Clone + Copy + Send + Sync,
{
}
use parkmc_core::Selector as _;
fn selector_set<'s, This: parkmc_core::Selector>(
    this: &'s mut This,
    site: parkmc_core::Site,
    class: parkmc_core::Class,
    now: f64,
    log: &mut impl parkmc_core::Log<This::Undo>,
) {
    <This as parkmc_core::Selector>::set(this, site, class, now, log)
}
fn selector_slide<'s, This: parkmc_core::Selector>(
    this: &'s mut This,
    a1: [parkmc_core::Site; 2],
    class: parkmc_core::Class,
    now: f64,
    log: &mut impl parkmc_core::Log<This::Undo>,
) {
    <This as parkmc_core::Selector>::slide(this, a1, class, now, log)
}
fn selector_restart<'s, This: parkmc_core::Selector>(this: &'s mut This, now: f64) {
    <This as parkmc_core::Selector>::restart(this, now)
}
fn selector_carry_on<'s, This: parkmc_core::Selector>(this: &'s mut This, now: f64) {
    <This as parkmc_core::Selector>::carry_on(this, now)
}
fn selector_due<'s, This: parkmc_core::Selector>(this: &'s This) -> parkmc_core::Stamp {
    <This as parkmc_core::Selector>::due(this)
}
fn selector_fire<'s, This: parkmc_core::Selector>(
    this: &'s mut This,
    class_at: impl FnOnce(parkmc_core::Site) -> parkmc_core::Class,
    log: &mut impl parkmc_core::Log<This::Undo>,
) -> parkmc_core::Firing {
    <This as parkmc_core::Selector>::fire(this, class_at, log)
}
fn selector_anticipate<'s, This: parkmc_core::Selector>(this: &'s This) -> Option<parkmc_core::Site> {
    <This as parkmc_core::Selector>::anticipate(this)
}
fn selector_firing_rate<'s, This: parkmc_core::Selector>(this: &'s This) -> f64 {
    <This as parkmc_core::Selector>::firing_rate(this)
}
fn selector_mark<'s, This: parkmc_core::Selector>(this: &'s This) -> This::Mark {
    <This as parkmc_core::Selector>::mark(this)
}
fn selector_undo<'s, This: parkmc_core::Selector>(this: &'s mut This, undo: This::Undo) {
    <This as parkmc_core::Selector>::undo(this, undo)
}
fn selector_restore<'s, This: parkmc_core::Selector>(this: &'s mut This, mark: This::Mark) {
    <This as parkmc_core::Selector>::restore(this, mark)
}
fn selector_persist<'s, This: parkmc_core::Selector>(
    this: &'s mut This,
    archive: &mut parkmc_core::Archive,
    class_at: &dyn Fn(parkmc_core::Site) -> parkmc_core::Class,
) {
    <This as parkmc_core::Selector>::persist(this, archive, class_at)
}
fn selector_clock<'s, This: parkmc_core::Selector>(
    this: &'s This,
    site: parkmc_core::Site,
) -> (parkmc_core::Class, f64) {
    <This as parkmc_core::Selector>::clock(this, site)
}
fn selector_set_clock<'s, This: parkmc_core::Selector>(
    this: &'s mut This,
    site: parkmc_core::Site,
    class: parkmc_core::Class,
    time: f64,
) {
    <This as parkmc_core::Selector>::set_clock(this, site, class, time)
}
fn selector_attempts_within<'s, This: parkmc_core::Selector>(
    this: &'s mut This,
    duration: f64,
) -> Option<(u64, &'s mut parkmc_core::random::Counted)> {
    <This as parkmc_core::Selector>::attempts_within(this, duration)
}
impl parkmc_core::Selector for crate::Implementor {
    type Mark = u8;
    type Undo = u8;
    fn set(&mut self, _: parkmc_core::Site, _: parkmc_core::Class, _: f64, _: &mut impl parkmc_core::Log<Self::Undo>) {
        unreachable!()
    }
    fn restart(&mut self, _: f64) {
        unreachable!()
    }
    fn carry_on(&mut self, _: f64) {
        unreachable!()
    }
    fn due(&self) -> parkmc_core::Stamp {
        unreachable!()
    }
    fn fire(
        &mut self,
        _: impl FnOnce(parkmc_core::Site) -> parkmc_core::Class,
        _: &mut impl parkmc_core::Log<Self::Undo>,
    ) -> parkmc_core::Firing {
        unreachable!()
    }
    fn firing_rate(&self) -> f64 {
        unreachable!()
    }
    fn mark(&self) -> Self::Mark {
        unreachable!()
    }
    fn undo(&mut self, _: Self::Undo) {
        unreachable!()
    }
    fn restore(&mut self, _: Self::Mark) {
        unreachable!()
    }
    fn persist(&mut self, _: &mut parkmc_core::Archive, _: &dyn Fn(parkmc_core::Site) -> parkmc_core::Class) {
        unreachable!()
    }
}
use parkmc_core::Stamp as _;
const _: parkmc_core::Stamp = parkmc_core::Stamp::FIRST;
const _: parkmc_core::Stamp = parkmc_core::Stamp::NEVER;
fn stamp_new(time: f64, tie_break: u64) -> parkmc_core::Stamp {
    <parkmc_core::Stamp>::new(time, tie_break)
}
fn stamp_time(this: parkmc_core::Stamp) -> f64 {
    <parkmc_core::Stamp>::time(this)
}
fn stamp_tie_break(this: parkmc_core::Stamp) -> u64 {
    <parkmc_core::Stamp>::tie_break(this)
}
fn traits_of_stamp()
where
    parkmc_core::Stamp: Clone + Copy + Eq + Ord + PartialEq + Send + Sync,
{
}
use parkmc_core::Unlogged as _;
fn traits_of_unlogged()
where
    parkmc_core::Unlogged: Clone + Copy + Send + Sync,
{
}
fn call_later(now: f64, wait: f64) -> f64 {
    parkmc_core::later(now, wait)
}
use parkmc_core::Faces as _;
fn faces_send<'s>(
    this: &'s mut parkmc_core::Faces,
    link: &mut dyn parkmc_core::Transport,
    face: impl Fn(parkmc_core::End, &mut Vec<u64>),
) -> Result<(), parkmc_core::RunError> {
    <parkmc_core::Faces>::send(this, link, face)
}
fn faces_receive<'s>(
    this: &'s mut parkmc_core::Faces,
    link: &mut dyn parkmc_core::Transport,
    take: impl FnMut(parkmc_core::End, &[u64]),
) -> Result<(), parkmc_core::RunError> {
    <parkmc_core::Faces>::receive(this, link, take)
}
fn traits_of_faces()
where
    parkmc_core::Faces: Default + Send + Sync,
{
}
use parkmc_core::Transport as _;
fn transport_worker<'s, This: parkmc_core::Transport>(this: &'s This) -> usize {
    <This as parkmc_core::Transport>::worker(this)
}
fn transport_workers<'s, This: parkmc_core::Transport>(this: &'s This) -> usize {
    <This as parkmc_core::Transport>::workers(this)
}
fn transport_send<'s, This: parkmc_core::Transport>(
    this: &'s mut This,
    to: usize,
    message: &[u64],
) -> Result<(), parkmc_core::RunError> {
    <This as parkmc_core::Transport>::send(this, to, message)
}
fn transport_receive<'s, This: parkmc_core::Transport>(
    this: &'s mut This,
    from: usize,
    message: &mut Vec<u64>,
) -> Result<(), parkmc_core::RunError> {
    <This as parkmc_core::Transport>::receive(this, from, message)
}
fn transport_poll<'s, This: parkmc_core::Transport>(
    this: &'s mut This,
    from: usize,
    message: &mut Vec<u64>,
) -> Result<bool, parkmc_core::RunError> {
    <This as parkmc_core::Transport>::poll(this, from, message)
}
impl parkmc_core::Transport for crate::Implementor {
    fn worker(&self) -> usize {
        unreachable!()
    }
    fn workers(&self) -> usize {
        unreachable!()
    }
    fn send(&mut self, _: usize, _: &[u64]) -> Result<(), parkmc_core::RunError> {
        unreachable!()
    }
    fn receive(&mut self, _: usize, _: &mut Vec<u64>) -> Result<(), parkmc_core::RunError> {
        unreachable!()
    }
    fn poll(&mut self, _: usize, _: &mut Vec<u64>) -> Result<bool, parkmc_core::RunError> {
        unreachable!()
    }
}
use parkmc_core::AttemptKernel as _;
fn attempt_kernel_attempt<'s, This: parkmc_core::AttemptKernel>(
    this: &'s mut This,
    count: u64,
    stream: &mut parkmc_core::random::Counted,
) -> u64 {
    <This as parkmc_core::AttemptKernel>::attempt(this, count, stream)
}
fn attempt_kernel_persist<'s, This: parkmc_core::AttemptKernel>(
    this: &'s mut This,
    archive: &mut parkmc_core::Archive,
) {
    <This as parkmc_core::AttemptKernel>::persist(this, archive)
}
impl parkmc_core::AttemptKernel for crate::Implementor {
    fn attempt(&mut self, _: u64, _: &mut parkmc_core::random::Counted) -> u64 {
        unreachable!()
    }
    fn persist(&mut self, _: &mut parkmc_core::Archive) {
        unreachable!()
    }
}
use parkmc_core::End as _;
fn variants_of_end(this: parkmc_core::End) {
    match this {
        parkmc_core::End::Low | parkmc_core::End::High => {}
    }
}
fn traits_of_end()
where
    parkmc_core::End: Clone + Copy + Eq + PartialEq + Send + Sync,
{
}
use parkmc_core::SubcellKernel as _;
fn subcell_kernel_attempt<'s, This: parkmc_core::SubcellKernel>(
    this: &'s mut This,
    plane: usize,
    color: u32,
    keys: &[u64],
) -> u64 {
    <This as parkmc_core::SubcellKernel>::attempt(this, plane, color, keys)
}
fn subcell_kernel_face<'s, This: parkmc_core::SubcellKernel>(
    this: &'s This,
    end: parkmc_core::End,
    words: &mut Vec<u64>,
) {
    <This as parkmc_core::SubcellKernel>::face(this, end, words)
}
fn subcell_kernel_set_beyond<'s, This: parkmc_core::SubcellKernel>(
    this: &'s mut This,
    end: parkmc_core::End,
    words: &[u64],
) {
    <This as parkmc_core::SubcellKernel>::set_beyond(this, end, words)
}
fn subcell_kernel_persist<'s, This: parkmc_core::SubcellKernel>(
    this: &'s mut This,
    plane: usize,
    archive: &mut parkmc_core::Archive,
) {
    <This as parkmc_core::SubcellKernel>::persist(this, plane, archive)
}
impl parkmc_core::SubcellKernel for crate::Implementor {
    fn attempt(&mut self, _: usize, _: u32, _: &[u64]) -> u64 {
        unreachable!()
    }
    fn face(&self, _: parkmc_core::End, _: &mut Vec<u64>) {
        unreachable!()
    }
    fn set_beyond(&mut self, _: parkmc_core::End, _: &[u64]) {
        unreachable!()
    }
    fn persist(&mut self, _: usize, _: &mut parkmc_core::Archive) {
        unreachable!()
    }
}
