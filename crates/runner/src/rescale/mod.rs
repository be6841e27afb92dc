//! Slowing the fast steps of a stiff model.

mod factors;

pub(crate) use factors::{Factors, Stretch};
