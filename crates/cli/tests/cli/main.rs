//! The program as its users run it.

mod advise;
mod compare;
mod docs;
mod endless;
mod formats;
mod import;
mod input;
mod names;
mod projected;
#[cfg(feature = "mpi")]
mod ranks;
mod report;
mod resume;
mod support;
mod sweeps;
mod verdicts;
mod workflows;
