//! The program as its users run it.

mod advise;
mod compare;
mod docs;
mod formats;
mod import;
mod input;
mod projected;
#[cfg(feature = "mpi")]
mod ranks;
mod report;
mod resume;
mod support;
mod sweeps;
mod verdicts;
mod workflows;
