use parkmc_workflow::Case as _;
fn fields_of_case(this: parkmc_workflow::Case) {
    let parkmc_workflow::Case {
        number,
        label,
        seed,
        replicas,
        model,
        lattice,
        domain_size,
        selector,
        engine,
        sample_times,
        cost_profile,
        workers,
        picture,
        ..
    } = this;
    let _: (
        usize,
        Option<String>,
        u64,
        u32,
        parkmc_core::settings::Settings,
        parkmc_core::Lattice,
        Option<parkmc_core::Lattice>,
        parkmc_core::settings::Settings,
        parkmc_core::settings::Settings,
        Vec<f64>,
        parkmc_core::settings::Settings,
        Option<usize>,
        bool,
    ) = (
        number,
        label,
        seed,
        replicas,
        model,
        lattice,
        domain_size,
        selector,
        engine,
        sample_times,
        cost_profile,
        workers,
        picture,
    );
}
fn case_has_model<'s>(this: &'s parkmc_workflow::Case) -> bool {
    <parkmc_workflow::Case>::has_model(this)
}
fn case_scaling<'s>(this: &'s parkmc_workflow::Case) -> parkmc_workflow::Scaling {
    <parkmc_workflow::Case>::scaling(this)
}
fn case_columns<'s>(this: &'s parkmc_workflow::Case) -> serde_json::Map<String, serde_json::Value> {
    <parkmc_workflow::Case>::columns(this)
}
fn traits_of_case()
where
    parkmc_workflow::Case: Clone + Send + Sync,
{
}
use parkmc_workflow::Scaling as _;
fn variants_of_scaling(this: parkmc_workflow::Scaling) {
    match this {
        parkmc_workflow::Scaling::Strong | parkmc_workflow::Scaling::Weak => {}
    }
}
fn traits_of_scaling()
where
    parkmc_workflow::Scaling: Clone + Copy + Eq + PartialEq + Send + Sync,
{
}
use parkmc_workflow::WorkflowError as _;
fn fields_of_workflow_error(this: parkmc_workflow::WorkflowError) {
    let parkmc_workflow::WorkflowError { place, line, cause, cure, .. } = this;
    let _: (String, Option<usize>, String, String) = (place, line, cause, cure);
}
fn traits_of_workflow_error()
where
    parkmc_workflow::WorkflowError: Clone + Eq + PartialEq + Send + Sync,
{
}
fn call_decode(bytes: &[u8]) -> String {
    parkmc_workflow::decode(bytes)
}
fn call_is_legacy_text(bytes: &[u8]) -> bool {
    parkmc_workflow::is_legacy_text(bytes)
}
use parkmc_workflow::Source as _;
fn fields_of_source(this: parkmc_workflow::Source) {
    let parkmc_workflow::Source { path, text } = this;
    let _: (std::path::PathBuf, String) = (path, text);
}
fn source_read(path: impl Into<std::path::PathBuf>) -> Result<parkmc_workflow::Source, parkmc_workflow::WorkflowError> {
    <parkmc_workflow::Source>::read(path)
}
fn traits_of_source()
where
    parkmc_workflow::Source: Clone + Send + Sync,
{
}
use parkmc_workflow::Overrides as _;
fn fields_of_overrides(this: parkmc_workflow::Overrides) {
    let parkmc_workflow::Overrides { full, set } = this;
    let _: (bool, Vec<String>) = (full, set);
}
fn traits_of_overrides()
where
    parkmc_workflow::Overrides: Clone + Default + Send + Sync,
{
}
use parkmc_workflow::Vocabulary as _;
fn fields_of_vocabulary(this: parkmc_workflow::Vocabulary) {
    let parkmc_workflow::Vocabulary { models, selectors, engines } = this;
    let _: (Vec<parkmc_core::settings::Kind>, Vec<parkmc_core::settings::Kind>, Vec<parkmc_core::EngineKind>) =
        (models, selectors, engines);
}
fn vocabulary_schema<'s>(
    this: &'s parkmc_workflow::Vocabulary,
    checks: serde_json::Value,
    report: serde_json::Value,
) -> serde_json::Value {
    <parkmc_workflow::Vocabulary>::schema(this, checks, report)
}
fn traits_of_vocabulary()
where
    parkmc_workflow::Vocabulary: Clone + Send + Sync,
{
}
use parkmc_workflow::Workflow as _;
fn workflow_parse(
    source: parkmc_workflow::Source,
    overrides: &parkmc_workflow::Overrides,
    vocabulary: &parkmc_workflow::Vocabulary,
) -> Result<parkmc_workflow::Workflow, parkmc_workflow::WorkflowError> {
    <parkmc_workflow::Workflow>::parse(source, overrides, vocabulary)
}
fn workflow_name<'s>(this: &'s parkmc_workflow::Workflow) -> &'s str {
    <parkmc_workflow::Workflow>::name(this)
}
fn workflow_cases<'s>(this: &'s parkmc_workflow::Workflow) -> &'s [parkmc_workflow::Case] {
    <parkmc_workflow::Workflow>::cases(this)
}
fn workflow_timed<'s>(this: &'s parkmc_workflow::Workflow) -> Option<bool> {
    <parkmc_workflow::Workflow>::timed(this)
}
fn workflow_resolved<'s>(this: &'s parkmc_workflow::Workflow) -> serde_json::Map<String, serde_json::Value> {
    <parkmc_workflow::Workflow>::resolved(this)
}
fn workflow_blame<'s>(
    this: &'s parkmc_workflow::Workflow,
    error: parkmc_core::settings::SettingError,
) -> parkmc_workflow::WorkflowError {
    <parkmc_workflow::Workflow>::blame(this, error)
}
fn workflow_blame_case<'s>(
    this: &'s parkmc_workflow::Workflow,
    case: &parkmc_workflow::Case,
    error: parkmc_core::settings::SettingError,
) -> parkmc_workflow::WorkflowError {
    <parkmc_workflow::Workflow>::blame_case(this, case, error)
}
fn traits_of_workflow()
where
    parkmc_workflow::Workflow: Clone + Send + Sync,
{
}
