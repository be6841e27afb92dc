//! What a program uses in place of the command line. The commands are built on it.

mod finished;
mod options;
mod study;
mod workflow;

pub use finished::Finished;
pub use options::RunOptions;
pub(crate) use study::Simulated;
pub use study::Study;
pub use workflow::Workflow;
