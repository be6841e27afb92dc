use parkmc_import::ImportError as _;
fn traits_of_import_error()
where
    parkmc_import::ImportError: Clone + Send + Sync,
{
}
use parkmc_import::Mapping as _;
fn fields_of_mapping(this: parkmc_import::Mapping) {
    let parkmc_import::Mapping { formulas, time_tolerance, decimal_comma } = this;
    let _: (Vec<String>, f64, bool) = (formulas, time_tolerance, decimal_comma);
}
fn mapping_read<'s>(
    this: &'s parkmc_import::Mapping,
    files: &[std::path::PathBuf],
    like: &parkmc_results::CaseInfo,
) -> Result<parkmc_import::Samples, parkmc_import::ImportError> {
    <parkmc_import::Mapping>::read(this, files, like)
}
fn traits_of_mapping()
where
    parkmc_import::Mapping: Clone + Send + Sync,
{
}
use parkmc_import::Samples as _;
fn fields_of_samples(this: parkmc_import::Samples) {
    let parkmc_import::Samples { observables, replicas, .. } = this;
    let _: (Vec<String>, Vec<Vec<f64>>) = (observables, replicas);
}
fn traits_of_samples()
where
    parkmc_import::Samples: Clone + PartialEq + Send + Sync,
{
}
