//! The `parkmc` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    parkmc::main(&parkmc::Catalog::default())
}
