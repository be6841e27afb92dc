//! What every engine and every model must do, and what each promises beyond that.

mod conformance;
mod exact_in_law;
mod horizon;
mod identity;
mod kernels;
mod lattices;
mod potts;
mod power;
mod refusals;
mod sequential;
mod steering;
mod support;
