//! The whole command line, with one more engine from a crate outside the workspace.

fn main() -> std::process::ExitCode {
    parkmc::main(&parkmc::Catalog::default().with_engine(own_engine::ENGINE))
}
