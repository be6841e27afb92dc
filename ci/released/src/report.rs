use parkmc_report::Entry as _;
fn traits_of_entry()
where
    parkmc_report::Entry: Clone + Send + Sync,
{
}
fn call_write_index(
    folder: &std::path::Path,
    title: &str,
    entries: &[parkmc_report::Entry],
) -> Result<std::path::PathBuf, parkmc_report::ReportError> {
    parkmc_report::write_index(folder, title, entries)
}
use parkmc_report::Layout as _;
const _: [&str; 4] = parkmc_report::Layout::KEYS;
fn layout_figure_keys() -> Vec<&'static str> {
    <parkmc_report::Layout>::figure_keys()
}
fn layout_read(
    manifest: &parkmc_results::Manifest,
) -> Result<parkmc_report::Layout, parkmc_core::settings::SettingError> {
    <parkmc_report::Layout>::read(manifest)
}
fn layout_is_measured<'s>(this: &'s parkmc_report::Layout) -> bool {
    <parkmc_report::Layout>::is_measured(this)
}
fn call_plain(text: &str) -> String {
    parkmc_report::plain(text)
}
use parkmc_report::ReportError as _;
fn traits_of_report_error()
where
    parkmc_report::ReportError: Send + Sync,
{
}
fn call_markdown(table: &parkmc_analysis::Table) -> String {
    parkmc_report::markdown(table)
}
use parkmc_report::Report as _;
fn report_entry<'s>(this: &'s parkmc_report::Report<'_>, folder_name: &str) -> parkmc_report::Entry {
    <parkmc_report::Report<'_>>::entry(this, folder_name)
}
fn report_new<'a>(
    layout: &'a parkmc_report::Layout,
    results: &'a parkmc_results::Results,
) -> parkmc_report::Report<'a> {
    <parkmc_report::Report<'a>>::new(layout, results)
}
fn report_findings<'a, 's>(this: &'s parkmc_report::Report<'a>) -> &'s [parkmc_analysis::Finding] {
    <parkmc_report::Report<'a>>::findings(this)
}
fn report_failed<'a, 's>(this: &'s parkmc_report::Report<'a>) -> bool {
    <parkmc_report::Report<'a>>::failed(this)
}
fn report_headline<'a, 's>(this: &'s parkmc_report::Report<'a>) -> String {
    <parkmc_report::Report<'a>>::headline(this)
}
fn report_write<'a, 's>(
    this: &'s parkmc_report::Report<'a>,
    folder: &std::path::Path,
) -> Result<std::path::PathBuf, parkmc_report::ReportError> {
    <parkmc_report::Report<'a>>::write(this, folder)
}
