use parkmc_results::Array as _;
fn fields_of_array(this: parkmc_results::Array) {
    let parkmc_results::Array { name, points } = this;
    let _: (String, Vec<[f64; 3]>) = (name, points);
}
fn traits_of_array()
where
    parkmc_results::Array: Clone + PartialEq + Send + Sync,
{
}
use parkmc_results::CaseInfo as _;
fn fields_of_case_info(this: parkmc_results::CaseInfo) {
    let parkmc_results::CaseInfo {
        key,
        settings,
        seed,
        sites,
        domains,
        scaling,
        exact,
        repeatable,
        sample_times,
        observables,
        ..
    } = this;
    let _: (
        String,
        serde_json::Map<String, serde_json::Value>,
        u64,
        u64,
        u64,
        String,
        bool,
        bool,
        Vec<f64>,
        Vec<String>,
    ) = (key, settings, seed, sites, domains, scaling, exact, repeatable, sample_times, observables);
}
const _: &str = parkmc_results::CaseInfo::IMPORTED;
fn case_info_has_model<'s>(this: &'s parkmc_results::CaseInfo) -> bool {
    <parkmc_results::CaseInfo>::has_model(this)
}
fn case_info_is_imported<'s>(this: &'s parkmc_results::CaseInfo) -> bool {
    <parkmc_results::CaseInfo>::is_imported(this)
}
fn traits_of_case_info()
where
    parkmc_results::CaseInfo: Clone + Default + PartialEq + Send + Sync,
{
}
const _: [&str; 17] = parkmc_results::FIGURE_COLUMNS;
const _: u64 = parkmc_results::FORMAT_VERSION;
use parkmc_results::Machine as _;
fn fields_of_machine(this: parkmc_results::Machine) {
    let parkmc_results::Machine { cpu, cores, memory_bytes, system } = this;
    let _: (String, usize, u64, String) = (cpu, cores, memory_bytes, system);
}
fn traits_of_machine()
where
    parkmc_results::Machine: Clone + Default + PartialEq + Send + Sync,
{
}
use parkmc_results::Manifest as _;
fn fields_of_manifest(this: parkmc_results::Manifest) {
    let parkmc_results::Manifest { format_version, name, program, machine, workflow, cases, .. } = this;
    let _: (
        u64,
        String,
        parkmc_results::Program,
        parkmc_results::Machine,
        serde_json::Map<String, serde_json::Value>,
        Vec<parkmc_results::CaseInfo>,
    ) = (format_version, name, program, machine, workflow, cases);
}
fn manifest_new(
    name: String,
    program: parkmc_results::Program,
    machine: parkmc_results::Machine,
    workflow: serde_json::Map<String, serde_json::Value>,
    cases: Vec<parkmc_results::CaseInfo>,
) -> parkmc_results::Manifest {
    <parkmc_results::Manifest>::new(name, program, machine, workflow, cases)
}
fn traits_of_manifest()
where
    parkmc_results::Manifest: Clone + Default + PartialEq + Send + Sync,
{
}
use parkmc_results::Program as _;
fn fields_of_program(this: parkmc_results::Program) {
    let parkmc_results::Program { version, commit } = this;
    let _: (String, Option<String>) = (version, commit);
}
fn traits_of_program()
where
    parkmc_results::Program: Clone + Default + PartialEq + Send + Sync,
{
}
use parkmc_results::Results as _;
fn results_new(manifest: parkmc_results::Manifest, runs: Vec<parkmc_results::Run>) -> parkmc_results::Results {
    <parkmc_results::Results>::new(manifest, runs)
}
fn results_merged(named: Vec<(String, parkmc_results::Results)>) -> parkmc_results::Results {
    <parkmc_results::Results>::merged(named)
}
fn results_manifest<'s>(this: &'s parkmc_results::Results) -> &'s parkmc_results::Manifest {
    <parkmc_results::Results>::manifest(this)
}
fn results_runs<'s>(this: &'s parkmc_results::Results) -> &'s [parkmc_results::Run] {
    <parkmc_results::Results>::runs(this)
}
fn results_runs_of<'s>(this: &'s parkmc_results::Results, case: usize) -> &'s [parkmc_results::Run] {
    <parkmc_results::Results>::runs_of(this, case)
}
fn results_into_parts(this: parkmc_results::Results) -> (parkmc_results::Manifest, Vec<parkmc_results::Run>) {
    <parkmc_results::Results>::into_parts(this)
}
fn results_read(folder: &std::path::Path) -> Result<parkmc_results::Results, parkmc_results::ResultsError> {
    <parkmc_results::Results>::read(folder)
}
fn results_write<'s>(
    this: &'s parkmc_results::Results,
    folder: &std::path::Path,
) -> Result<(), parkmc_results::ResultsError> {
    <parkmc_results::Results>::write(this, folder)
}
fn traits_of_results()
where
    parkmc_results::Results: Clone + Default + PartialEq + Send + Sync,
{
}
use parkmc_results::Run as _;
fn fields_of_run(this: parkmc_results::Run) {
    let parkmc_results::Run {
        case,
        replica,
        seed,
        workers,
        transport,
        events,
        wall_seconds,
        setup_seconds,
        state_hash,
        figures,
        samples,
        arrays,
        ..
    } = this;
    let _: (
        usize,
        u32,
        u64,
        usize,
        String,
        u64,
        f64,
        f64,
        String,
        std::collections::BTreeMap<String, f64>,
        Vec<f64>,
        Vec<parkmc_results::Array>,
    ) = (
        case,
        replica,
        seed,
        workers,
        transport,
        events,
        wall_seconds,
        setup_seconds,
        state_hash,
        figures,
        samples,
        arrays,
    );
}
fn run_array<'s>(this: &'s parkmc_results::Run, name: &str) -> Option<&'s parkmc_results::Array> {
    <parkmc_results::Run>::array(this, name)
}
fn traits_of_run()
where
    parkmc_results::Run: Clone + Default + PartialEq + Send + Sync,
{
}
use parkmc_results::ResultsError as _;
fn variants_of_results_error(this: parkmc_results::ResultsError) {
    match this {
        parkmc_results::ResultsError::Io { path: _, cause: _ }
        | parkmc_results::ResultsError::Damaged { path: _, cause: _ }
        | parkmc_results::ResultsError::Missing(_)
        | parkmc_results::ResultsError::TooNew(_, _)
        | parkmc_results::ResultsError::Busy(_)
        | parkmc_results::ResultsError::Foreign(_, _) => {}
        _ => {}
    }
}
fn traits_of_results_error()
where
    parkmc_results::ResultsError: Send + Sync,
{
}
fn call_rows_of(path: &std::path::Path) -> Result<Vec<Vec<String>>, parkmc_results::ResultsError> {
    parkmc_results::rows_of(path)
}
use parkmc_results::Store as _;
fn store_open(
    folder: &std::path::Path,
    manifest: parkmc_results::Manifest,
    fresh: bool,
) -> Result<parkmc_results::Store, parkmc_results::ResultsError> {
    <parkmc_results::Store>::open(folder, manifest, fresh)
}
fn store_checkpoints_in(folder: &std::path::Path) -> std::path::PathBuf {
    <parkmc_results::Store>::checkpoints_in(folder)
}
fn store_warnings<'s>(this: &'s parkmc_results::Store) -> &'s [String] {
    <parkmc_results::Store>::warnings(this)
}
fn store_run<'s>(this: &'s parkmc_results::Store, case: usize, replica: u32) -> Option<&'s parkmc_results::Run> {
    <parkmc_results::Store>::run(this, case, replica)
}
fn store_add<'s>(
    this: &'s mut parkmc_results::Store,
    run: parkmc_results::Run,
) -> Result<(), parkmc_results::ResultsError> {
    <parkmc_results::Store>::add(this, run)
}
fn store_add_unsaved<'s>(this: &'s mut parkmc_results::Store, run: parkmc_results::Run) {
    <parkmc_results::Store>::add_unsaved(this, run)
}
fn store_finish(this: parkmc_results::Store) -> Result<parkmc_results::Results, parkmc_results::ResultsError> {
    <parkmc_results::Store>::finish(this)
}
fn traits_of_store()
where
    parkmc_results::Store: Send + Sync,
{
}
