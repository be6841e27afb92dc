use parkmc_analysis::bias::Bias as _;
fn fields_of_bias_bias(this: parkmc_analysis::bias::Bias) {
    let parkmc_analysis::bias::Bias { difference, interval, verdict, replica_factor, .. } = this;
    let _: (parkmc_analysis::stats::Mean, [f64; 2], parkmc_analysis::Verdict, Option<f64>) =
        (difference, interval, verdict, replica_factor);
}
fn bias_bias_judge(
    difference: parkmc_analysis::stats::Mean,
    margin: f64,
    confidence: f64,
) -> parkmc_analysis::bias::Bias {
    <parkmc_analysis::bias::Bias>::judge(difference, margin, confidence)
}
fn traits_of_bias_bias()
where
    parkmc_analysis::bias::Bias: Clone + Copy + PartialEq + Send + Sync,
{
}
use parkmc_analysis::exact::Moments as _;
fn fields_of_exact_moments(this: parkmc_analysis::exact::Moments) {
    let parkmc_analysis::exact::Moments { magnetization, energy, binder, .. } = this;
    let _: (f64, f64, f64) = (magnetization, energy, binder);
}
fn traits_of_exact_moments()
where
    parkmc_analysis::exact::Moments: Clone + Copy + PartialEq + Send + Sync,
{
}
use parkmc_analysis::exact::SmallIsing as _;
const _: usize = parkmc_analysis::exact::SmallIsing::MOST_SITES;
fn exact_small_ising_new(
    sides: &[usize],
    beta: f64,
    field: f64,
    metropolis: bool,
) -> Option<parkmc_analysis::exact::SmallIsing> {
    <parkmc_analysis::exact::SmallIsing>::new(sides, beta, field, metropolis)
}
fn exact_small_ising_sites<'s>(this: &'s parkmc_analysis::exact::SmallIsing) -> usize {
    <parkmc_analysis::exact::SmallIsing>::sites(this)
}
fn exact_small_ising_rate<'s>(this: &'s parkmc_analysis::exact::SmallIsing, state: usize, site: usize) -> f64 {
    <parkmc_analysis::exact::SmallIsing>::rate(this, state, site)
}
fn exact_small_ising_equilibrium<'s>(this: &'s parkmc_analysis::exact::SmallIsing) -> Vec<f64> {
    <parkmc_analysis::exact::SmallIsing>::equilibrium(this)
}
fn exact_small_ising_moments<'s>(
    this: &'s parkmc_analysis::exact::SmallIsing,
    distribution: &[f64],
) -> parkmc_analysis::exact::Moments {
    <parkmc_analysis::exact::SmallIsing>::moments(this, distribution)
}
fn exact_small_ising_relax<'s>(
    this: &'s parkmc_analysis::exact::SmallIsing,
    random_start: bool,
    times: &[f64],
) -> Vec<parkmc_analysis::exact::Moments> {
    <parkmc_analysis::exact::SmallIsing>::relax(this, random_start, times)
}
fn traits_of_exact_small_ising()
where
    parkmc_analysis::exact::SmallIsing: Clone + PartialEq + Send + Sync,
{
}
fn call_exact_onsager_energy(beta: f64) -> f64 {
    parkmc_analysis::exact::onsager_energy(beta)
}
fn call_exact_onsager_magnetization(beta: f64) -> f64 {
    parkmc_analysis::exact::onsager_magnetization(beta)
}
use parkmc_analysis::exact::Sweep as _;
const _: usize = parkmc_analysis::exact::Sweep::MOST_DOMAINS;
fn exact_sweep_new<'a>(
    model: &'a parkmc_analysis::exact::SmallIsing,
    sides: &[usize],
    counts: &[usize],
    steps: u32,
) -> parkmc_analysis::exact::Sweep<'a> {
    <parkmc_analysis::exact::Sweep<'a>>::new(model, sides, counts, steps)
}
fn exact_sweep_duration<'a, 's>(this: &'s parkmc_analysis::exact::Sweep<'a>) -> f64 {
    <parkmc_analysis::exact::Sweep<'a>>::duration(this)
}
fn exact_sweep_turn<'a, 's>(this: &'s parkmc_analysis::exact::Sweep<'a>, before: &[f64], domain: usize) -> Vec<f64> {
    <parkmc_analysis::exact::Sweep<'a>>::turn(this, before, domain)
}
fn exact_sweep_in_fixed_order<'a, 's>(this: &'s parkmc_analysis::exact::Sweep<'a>, before: &[f64]) -> Vec<f64> {
    <parkmc_analysis::exact::Sweep<'a>>::in_fixed_order(this, before)
}
fn exact_sweep_in_random_order<'a, 's>(this: &'s parkmc_analysis::exact::Sweep<'a>, before: &[f64]) -> Vec<f64> {
    <parkmc_analysis::exact::Sweep<'a>>::in_random_order(this, before)
}
fn exact_sweep_imbalance<'a, 's>(
    this: &'s parkmc_analysis::exact::Sweep<'a>,
    step: impl Fn(&parkmc_analysis::exact::Sweep<'a>, &[f64]) -> Vec<f64>,
) -> f64 {
    <parkmc_analysis::exact::Sweep<'a>>::imbalance(this, step)
}
fn call_labels_words(name: &str) -> String {
    parkmc_analysis::labels::words(name)
}
fn call_labels_axis<'a>(name: &str, cases: impl IntoIterator<Item = &'a parkmc_results::CaseInfo>) -> String {
    parkmc_analysis::labels::axis(name, cases)
}
fn call_labels_value(value: &serde_json::Value) -> String {
    parkmc_analysis::labels::value(value)
}
fn call_labels_setting(key: &str, written: &serde_json::Value) -> String {
    parkmc_analysis::labels::setting(key, written)
}
use parkmc_analysis::regression::Tolerances as _;
fn fields_of_regression_tolerances(this: parkmc_analysis::regression::Tolerances) {
    let parkmc_analysis::regression::Tolerances { repeatable, wall_clock } = this;
    let _: (f64, f64) = (repeatable, wall_clock);
}
fn traits_of_regression_tolerances()
where
    parkmc_analysis::regression::Tolerances: Clone + Copy + Send + Sync,
{
}
use parkmc_analysis::regression::Comparison as _;
fn fields_of_regression_comparison(this: parkmc_analysis::regression::Comparison) {
    let parkmc_analysis::regression::Comparison { table, regressions, .. } = this;
    let _: (parkmc_analysis::Table, usize) = (table, regressions);
}
fn regression_comparison_new(
    baseline: &parkmc_results::Results,
    new: &parkmc_results::Results,
    tolerances: parkmc_analysis::regression::Tolerances,
) -> parkmc_analysis::regression::Comparison {
    <parkmc_analysis::regression::Comparison>::new(baseline, new, tolerances)
}
fn traits_of_regression_comparison()
where
    parkmc_analysis::regression::Comparison: Clone + Send + Sync,
{
}
fn call_rounding_significant(value: f64, digits: usize) -> String {
    parkmc_analysis::rounding::significant(value, digits)
}
fn call_rounding_setting(value: f64) -> String {
    parkmc_analysis::rounding::setting(value)
}
fn call_rounding_with_error(value: f64, error: f64) -> String {
    parkmc_analysis::rounding::with_error(value, error)
}
fn call_stats_mean(values: &[f64]) -> f64 {
    parkmc_analysis::stats::mean(values)
}
fn call_stats_variance(values: &[f64]) -> f64 {
    parkmc_analysis::stats::variance(values)
}
fn call_stats_median(values: &[f64]) -> f64 {
    parkmc_analysis::stats::median(values)
}
fn call_stats_normal_quantile(probability: f64) -> f64 {
    parkmc_analysis::stats::normal_quantile(probability)
}
use parkmc_analysis::stats::Mean as _;
fn fields_of_stats_mean(this: parkmc_analysis::stats::Mean) {
    let parkmc_analysis::stats::Mean { value, error, freedom } = this;
    let _: (f64, f64, f64) = (value, error, freedom);
}
fn stats_mean_of(values: &[f64]) -> parkmc_analysis::stats::Mean {
    <parkmc_analysis::stats::Mean>::of(values)
}
fn stats_mean_exact(value: f64) -> parkmc_analysis::stats::Mean {
    <parkmc_analysis::stats::Mean>::exact(value)
}
fn stats_mean_minus(
    this: parkmc_analysis::stats::Mean,
    other: parkmc_analysis::stats::Mean,
) -> parkmc_analysis::stats::Mean {
    <parkmc_analysis::stats::Mean>::minus(this, other)
}
fn stats_mean_critical(this: parkmc_analysis::stats::Mean, chance: f64) -> f64 {
    <parkmc_analysis::stats::Mean>::critical(this, chance)
}
fn traits_of_stats_mean()
where
    parkmc_analysis::stats::Mean: Clone + Copy + PartialEq + Send + Sync,
{
}
use parkmc_analysis::Check as _;
const _: [&str; 4] = parkmc_analysis::Check::CITING_KEYS;
fn check_kinds() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
    <parkmc_analysis::Check>::kinds()
}
fn check_all_in(
    manifest: &parkmc_results::Manifest,
) -> Result<Vec<parkmc_analysis::Check>, parkmc_core::settings::SettingError> {
    <parkmc_analysis::Check>::all_in(manifest)
}
fn check_judge<'s>(
    this: &'s parkmc_analysis::Check,
    results: &parkmc_results::Results,
) -> Vec<parkmc_analysis::Finding> {
    <parkmc_analysis::Check>::judge(this, results)
}
fn check_is_measured<'s>(this: &'s parkmc_analysis::Check) -> bool {
    <parkmc_analysis::Check>::is_measured(this)
}
use parkmc_analysis::Estimate as _;
fn estimate_exact(value: f64) -> parkmc_analysis::Estimate {
    <parkmc_analysis::Estimate>::exact(value)
}
fn estimate_value<'s>(this: &'s parkmc_analysis::Estimate) -> f64 {
    <parkmc_analysis::Estimate>::value(this)
}
fn estimate_error<'s>(this: &'s parkmc_analysis::Estimate) -> f64 {
    <parkmc_analysis::Estimate>::error(this)
}
fn estimate_combine(
    parts: &[&parkmc_analysis::Estimate],
    function: impl FnMut(&[f64]) -> f64,
) -> parkmc_analysis::Estimate {
    <parkmc_analysis::Estimate>::combine(parts, function)
}
fn estimate_combine_many(
    parts: &[&parkmc_analysis::Estimate],
    functions: impl FnMut(&[f64]) -> Vec<f64>,
) -> Vec<parkmc_analysis::Estimate> {
    <parkmc_analysis::Estimate>::combine_many(parts, functions)
}
fn traits_of_estimate()
where
    parkmc_analysis::Estimate: Clone + PartialEq + Send + Sync,
{
}
use parkmc_analysis::Filter as _;
fn filter_read(
    node: &parkmc_core::settings::Node<'_>,
    manifest: &parkmc_results::Manifest,
) -> Result<parkmc_analysis::Filter, parkmc_core::settings::SettingError> {
    <parkmc_analysis::Filter>::read(node, manifest)
}
fn filter_and(this: parkmc_analysis::Filter, other: parkmc_analysis::Filter) -> parkmc_analysis::Filter {
    <parkmc_analysis::Filter>::and(this, other)
}
fn filter_cases<'s>(this: &'s parkmc_analysis::Filter, manifest: &parkmc_results::Manifest) -> Vec<usize> {
    <parkmc_analysis::Filter>::cases(this, manifest)
}
fn traits_of_filter()
where
    parkmc_analysis::Filter: Clone + Default + Send + Sync,
{
}
use parkmc_analysis::Cell as _;
fn variants_of_cell(this: parkmc_analysis::Cell) {
    match this {
        parkmc_analysis::Cell::Text(_) | parkmc_analysis::Cell::Number(_, _) => {}
    }
}
fn traits_of_cell()
where
    parkmc_analysis::Cell: Clone + PartialEq + Send + Sync,
{
}
use parkmc_analysis::Finding as _;
fn fields_of_finding(this: parkmc_analysis::Finding) {
    let parkmc_analysis::Finding { statement, verdict, ours, against, remark, source, cases, table, .. } = this;
    let _: (
        String,
        parkmc_analysis::Verdict,
        String,
        String,
        String,
        Option<(String, String)>,
        Vec<usize>,
        Option<parkmc_analysis::Table>,
    ) = (statement, verdict, ours, against, remark, source, cases, table);
}
fn finding_is_bias<'s>(this: &'s parkmc_analysis::Finding) -> bool {
    <parkmc_analysis::Finding>::is_bias(this)
}
fn traits_of_finding()
where
    parkmc_analysis::Finding: Clone + Send + Sync,
{
}
use parkmc_analysis::Table as _;
fn fields_of_table(this: parkmc_analysis::Table) {
    let parkmc_analysis::Table { columns, rows } = this;
    let _: (Vec<String>, Vec<Vec<parkmc_analysis::Cell>>) = (columns, rows);
}
fn table_new(columns: impl IntoIterator<Item = impl ToString>) -> parkmc_analysis::Table {
    <parkmc_analysis::Table>::new(columns)
}
fn traits_of_table()
where
    parkmc_analysis::Table: Clone + Default + PartialEq + Send + Sync,
{
}
use parkmc_analysis::Verdict as _;
fn variants_of_verdict(this: parkmc_analysis::Verdict) {
    match this {
        parkmc_analysis::Verdict::Pass
        | parkmc_analysis::Verdict::Fail
        | parkmc_analysis::Verdict::Agrees
        | parkmc_analysis::Verdict::Differs
        | parkmc_analysis::Verdict::Equivalent
        | parkmc_analysis::Verdict::Biased
        | parkmc_analysis::Verdict::Undecided => {}
        _ => {}
    }
}
fn traits_of_verdict()
where
    parkmc_analysis::Verdict: Clone + Copy + Eq + Ord + PartialEq + Send + Sync,
{
}
use parkmc_analysis::Fit as _;
fn fit_text<'s>(this: &'s parkmc_analysis::Fit) -> &'s str {
    <parkmc_analysis::Fit>::text(this)
}
fn fit_parameters<'s>(this: &'s parkmc_analysis::Fit) -> impl Iterator<Item = &'s str> {
    <parkmc_analysis::Fit>::parameters(this)
}
fn fit_apply<'s>(this: &'s parkmc_analysis::Fit, series: &parkmc_analysis::Series) -> Option<parkmc_analysis::Fitted> {
    <parkmc_analysis::Fit>::apply(this, series)
}
fn traits_of_fit()
where
    parkmc_analysis::Fit: Clone + Send + Sync,
{
}
use parkmc_analysis::Fitted as _;
fn fields_of_fitted(this: parkmc_analysis::Fitted) {
    let parkmc_analysis::Fitted { parameters, span, .. } = this;
    let _: (Vec<(String, parkmc_analysis::Estimate)>, [f64; 2]) = (parameters, span);
}
fn fitted_at<'s>(this: &'s parkmc_analysis::Fitted, x: f64) -> f64 {
    <parkmc_analysis::Fitted>::at(this, x)
}
fn fitted_parameter<'s>(this: &'s parkmc_analysis::Fitted, name: &str) -> Option<&'s parkmc_analysis::Estimate> {
    <parkmc_analysis::Fitted>::parameter(this, name)
}
fn fitted_window<'s>(this: &'s parkmc_analysis::Fitted) -> String {
    <parkmc_analysis::Fitted>::window(this)
}
fn traits_of_fitted()
where
    parkmc_analysis::Fitted: Clone + Send + Sync,
{
}
fn call_case_names(manifest: &parkmc_results::Manifest, cases: &[usize]) -> Vec<String> {
    parkmc_analysis::case_names(manifest, cases)
}
fn call_serial_partners(manifest: &parkmc_results::Manifest) -> Vec<Option<usize>> {
    parkmc_analysis::serial_partners(manifest)
}
fn call_varying_keys(manifest: &parkmc_results::Manifest, cases: &[usize], given: &[String]) -> Vec<String> {
    parkmc_analysis::varying_keys(manifest, cases, given)
}
use parkmc_analysis::Quantity as _;
fn quantity_read(
    node: &parkmc_core::settings::Node<'_>,
    manifest: &parkmc_results::Manifest,
    in_array: bool,
) -> Result<parkmc_analysis::Quantity, parkmc_core::settings::SettingError> {
    <parkmc_analysis::Quantity>::read(node, manifest, in_array)
}
fn quantity_text<'s>(this: &'s parkmc_analysis::Quantity) -> &'s str {
    <parkmc_analysis::Quantity>::text(this)
}
fn quantity_names<'s>(this: &'s parkmc_analysis::Quantity) -> Vec<String> {
    <parkmc_analysis::Quantity>::names(this)
}
fn quantity_is_measured<'s>(this: &'s parkmc_analysis::Quantity) -> bool {
    <parkmc_analysis::Quantity>::is_measured(this)
}
fn quantity_is_modelled<'s>(this: &'s parkmc_analysis::Quantity) -> bool {
    <parkmc_analysis::Quantity>::is_modelled(this)
}
fn traits_of_quantity()
where
    parkmc_analysis::Quantity: Clone + Send + Sync,
{
}
use parkmc_analysis::Point as _;
fn fields_of_point(this: parkmc_analysis::Point) {
    let parkmc_analysis::Point { x, y, case, .. } = this;
    let _: (parkmc_analysis::Estimate, parkmc_analysis::Estimate, usize) = (x, y, case);
}
fn traits_of_point()
where
    parkmc_analysis::Point: Clone + Send + Sync,
{
}
use parkmc_analysis::Query as _;
const _: [&str; 7] = parkmc_analysis::Query::KEYS;
fn query_read(
    node: &parkmc_core::settings::Node<'_>,
    manifest: &parkmc_results::Manifest,
) -> Result<parkmc_analysis::Query, parkmc_core::settings::SettingError> {
    <parkmc_analysis::Query>::read(node, manifest)
}
fn query_x<'s>(this: &'s parkmc_analysis::Query) -> Option<&'s parkmc_analysis::Quantity> {
    <parkmc_analysis::Query>::x(this)
}
fn query_ys<'s>(this: &'s parkmc_analysis::Query) -> impl Iterator<Item = &'s parkmc_analysis::Quantity> {
    <parkmc_analysis::Query>::ys(this)
}
fn query_filter<'s>(this: &'s parkmc_analysis::Query) -> &'s parkmc_analysis::Filter {
    <parkmc_analysis::Query>::filter(this)
}
fn query_fit<'s>(this: &'s parkmc_analysis::Query) -> Option<&'s parkmc_analysis::Fit> {
    <parkmc_analysis::Query>::fit(this)
}
fn query_is_measured<'s>(this: &'s parkmc_analysis::Query) -> bool {
    <parkmc_analysis::Query>::is_measured(this)
}
fn query_categories<'s>(this: &'s parkmc_analysis::Query, manifest: &parkmc_results::Manifest) -> Vec<String> {
    <parkmc_analysis::Query>::categories(this, manifest)
}
fn query_series<'s>(
    this: &'s parkmc_analysis::Query,
    results: &parkmc_results::Results,
) -> Vec<parkmc_analysis::Series> {
    <parkmc_analysis::Query>::series(this, results)
}
fn query_series_of<'a, 's>(
    this: &'s parkmc_analysis::Query,
    results: &parkmc_results::Results,
    ys: impl IntoIterator<Item = (&'a str, &'a parkmc_analysis::Quantity)>,
) -> Vec<parkmc_analysis::Series> {
    <parkmc_analysis::Query>::series_of(this, results, ys)
}
fn traits_of_query()
where
    parkmc_analysis::Query: Clone + Default + Send + Sync,
{
}
use parkmc_analysis::Series as _;
fn fields_of_series(this: parkmc_analysis::Series) {
    let parkmc_analysis::Series { label, points, measured, modelled, .. } = this;
    let _: (String, Vec<parkmc_analysis::Point>, bool, bool) = (label, points, measured, modelled);
}
fn traits_of_series()
where
    parkmc_analysis::Series: Clone + Send + Sync,
{
}
