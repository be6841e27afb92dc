//! A file for each command.

pub mod calibrate;
pub mod check;
pub mod list;
pub mod report;
pub mod run;
