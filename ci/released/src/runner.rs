use parkmc_runner::Calibration as _;
fn fields_of_calibration(this: parkmc_runner::Calibration) {
    let parkmc_runner::Calibration { serial_event, domain_event, rejected, undo, exchange, byte, reduction, .. } = this;
    let _: (f64, f64, f64, f64, f64, f64, f64) =
        (serial_event, domain_event, rejected, undo, exchange, byte, reduction);
}
fn calibration_prices<'s>(this: &'s parkmc_runner::Calibration) -> [(&'static str, f64); 6] {
    <parkmc_runner::Calibration>::prices(this)
}
fn traits_of_calibration()
where
    parkmc_runner::Calibration: Clone + Copy + Send + Sync,
{
}
fn call_calibrate(
    case: &parkmc_runner::PlannedCase,
    link: &mut dyn parkmc_core::Transport,
) -> Result<parkmc_runner::Calibration, parkmc_core::RunError> {
    parkmc_runner::calibrate(case, link)
}
fn call_calibrate_threads(
    case: &parkmc_runner::PlannedCase,
    threads: usize,
) -> Result<parkmc_runner::Calibration, parkmc_core::RunError> {
    parkmc_runner::calibrate_threads(case, threads)
}
use parkmc_runner::Catalog as _;
fn catalog_with_engine(this: parkmc_runner::Catalog, engine: parkmc_core::EngineKind) -> parkmc_runner::Catalog {
    <parkmc_runner::Catalog>::with_engine(this, engine)
}
fn catalog_vocabulary<'s>(this: &'s parkmc_runner::Catalog) -> &'s parkmc_workflow::Vocabulary {
    <parkmc_runner::Catalog>::vocabulary(this)
}
fn traits_of_catalog()
where
    parkmc_runner::Catalog: Clone + Default + Send + Sync,
{
}
fn call_cores() -> usize {
    parkmc_runner::cores()
}
fn call_launched_ranks() -> usize {
    parkmc_runner::launched_ranks()
}
fn call_this_machine() -> parkmc_results::Machine {
    parkmc_runner::this_machine()
}
use parkmc_runner::Plan as _;
#[cfg(feature = "mpi")]
use parkmc_runner::World as _;
fn plan_new(
    source: parkmc_workflow::Source,
    overrides: &parkmc_workflow::Overrides,
    catalog: &parkmc_runner::Catalog,
) -> Result<parkmc_runner::Plan, parkmc_workflow::WorkflowError> {
    <parkmc_runner::Plan>::new(source, overrides, catalog)
}
fn plan_workflow<'s>(this: &'s parkmc_runner::Plan) -> &'s parkmc_workflow::Workflow {
    <parkmc_runner::Plan>::workflow(this)
}
fn plan_cases<'s>(this: &'s parkmc_runner::Plan) -> &'s [parkmc_runner::PlannedCase] {
    <parkmc_runner::Plan>::cases(this)
}
fn plan_manifest<'s>(this: &'s parkmc_runner::Plan, program: parkmc_results::Program) -> parkmc_results::Manifest {
    <parkmc_runner::Plan>::manifest(this, program)
}
fn plan_tasks<'s>(this: &'s parkmc_runner::Plan) -> Vec<parkmc_runner::Task> {
    <parkmc_runner::Plan>::tasks(this)
}
fn plan_missing_from<'s>(this: &'s parkmc_runner::Plan, store: &parkmc_results::Store) -> Vec<parkmc_runner::Task> {
    <parkmc_runner::Plan>::missing_from(this, store)
}
fn traits_of_plan()
where
    parkmc_runner::Plan: Send + Sync,
{
}
use parkmc_runner::PlannedCase as _;
fn planned_case_estimate_seconds<'s>(this: &'s parkmc_runner::PlannedCase) -> f64 {
    <parkmc_runner::PlannedCase>::estimate_seconds(this)
}
fn planned_case_memory<'s>(this: &'s parkmc_runner::PlannedCase) -> f64 {
    <parkmc_runner::PlannedCase>::memory(this)
}
fn planned_case_case<'s>(this: &'s parkmc_runner::PlannedCase) -> &'s parkmc_workflow::Case {
    <parkmc_runner::PlannedCase>::case(this)
}
fn planned_case_system<'s>(this: &'s parkmc_runner::PlannedCase) -> &'s dyn parkmc_core::System {
    <parkmc_runner::PlannedCase>::system(this)
}
fn planned_case_engine<'s>(this: &'s parkmc_runner::PlannedCase) -> &'s dyn parkmc_core::Engine {
    <parkmc_runner::PlannedCase>::engine(this)
}
fn planned_case_job<'s>(this: &'s parkmc_runner::PlannedCase, replica: u32) -> parkmc_core::Job<'s> {
    <parkmc_runner::PlannedCase>::job(this, replica)
}
fn planned_case_info<'s>(this: &'s parkmc_runner::PlannedCase) -> parkmc_results::CaseInfo {
    <parkmc_runner::PlannedCase>::info(this)
}
fn planned_case_checkpoint_name<'s>(this: &'s parkmc_runner::PlannedCase, replica: u32) -> String {
    <parkmc_runner::PlannedCase>::checkpoint_name(this, replica)
}
fn planned_case_weight<'s>(this: &'s parkmc_runner::PlannedCase) -> f64 {
    <parkmc_runner::PlannedCase>::weight(this)
}
fn traits_of_planned_case()
where
    parkmc_runner::PlannedCase: Send + Sync,
{
}
#[cfg(feature = "mpi")]
fn call_run_on_ranks(
    world: &mut parkmc_transport::ranks::World,
    plan: &parkmc_runner::Plan,
    tasks: &[parkmc_runner::Task],
    resources: parkmc_runner::Resources<'_>,
    watcher: &dyn parkmc_runner::Watcher,
    keep: impl FnMut(parkmc_results::Run) -> Result<(), parkmc_results::ResultsError>,
) -> Result<(), parkmc_core::RunError> {
    parkmc_runner::run_on_ranks(world, plan, tasks, resources, watcher, keep)
}
use parkmc_runner::Failure as _;
fn fields_of_failure(this: parkmc_runner::Failure) {
    let parkmc_runner::Failure { task, error } = this;
    let _: (parkmc_runner::Task, parkmc_core::RunError) = (task, error);
}
fn traits_of_failure()
where
    parkmc_runner::Failure: Clone + Send + Sync,
{
}
use parkmc_runner::Resources as _;
fn fields_of_resources<'a>(this: parkmc_runner::Resources<'a>) {
    let parkmc_runner::Resources { workers, jobs, timed, checkpoints } = this;
    let _: (Option<usize>, Option<usize>, bool, Option<parkmc_core::checkpoint::Checkpoints<'a>>) =
        (workers, jobs, timed, checkpoints);
}
use parkmc_runner::Watcher as _;
fn watcher_advanced<'s, This: parkmc_runner::Watcher>(this: &'s This, share: f64) {
    <This as parkmc_runner::Watcher>::advanced(this, share)
}
fn watcher_ended<'s, This: parkmc_runner::Watcher>(this: &'s This) {
    <This as parkmc_runner::Watcher>::ended(this)
}
fn watcher_warn<'s, This: parkmc_runner::Watcher>(this: &'s This, message: &str) {
    <This as parkmc_runner::Watcher>::warn(this, message)
}
impl parkmc_runner::Watcher for crate::Implementor {
    fn advanced(&self, _: f64) {
        unreachable!()
    }
    fn ended(&self) {
        unreachable!()
    }
}
fn call_run_on_threads(
    plan: &parkmc_runner::Plan,
    tasks: &[parkmc_runner::Task],
    resources: parkmc_runner::Resources<'_>,
    watcher: &dyn parkmc_runner::Watcher,
    keep: impl FnMut(parkmc_results::Run) -> Result<(), parkmc_results::ResultsError> + Send,
) -> Result<Vec<parkmc_runner::Failure>, parkmc_results::ResultsError> {
    parkmc_runner::run_on_threads(plan, tasks, resources, watcher, keep)
}
use parkmc_runner::Task as _;
fn fields_of_task(this: parkmc_runner::Task) {
    let parkmc_runner::Task { case, replica } = this;
    let _: (usize, u32) = (case, replica);
}
fn traits_of_task()
where
    parkmc_runner::Task: Clone + Copy + Eq + PartialEq + Send + Sync,
{
}
