use parkmc::Catalog as _;
fn call_main(catalog: &parkmc_runner::Catalog) -> std::process::ExitCode {
    parkmc::main(catalog)
}
