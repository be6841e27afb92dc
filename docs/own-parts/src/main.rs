//! The whole command line of parkmc, with four more names.

fn main() -> std::process::ExitCode {
    parkmc::main(&own_parts::catalog())
}
