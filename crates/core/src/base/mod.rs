//! What needs no lattice: random numbers, saved state, memory and errors.
//!
//! The same seed must give the same bits on every machine and any number of workers. So take all randomness from
//! [`random`], and derive a stream for each domain or site, never for a worker:
//!
//! ```
//! use parkmc_core::base::Archive;
//! use parkmc_core::base::random::{Bits, Stream, derive};
//!
//! let run_seed = 1;
//! let domain = 3;
//! let mut stream = Stream::new(derive(run_seed, domain));
//!
//! // One `persist` function both saves a state and loads it.
//! let checkpoint = Archive::saved(|archive| stream.persist(archive));
//! let mut resumed = Stream::new(0);
//! resumed.persist(&mut Archive::loading(checkpoint));
//! assert_eq!(resumed.uniform(), stream.uniform());
//! ```

mod archive;
pub mod disk;
mod error;
pub mod memory;
pub mod random;

pub use archive::Archive;
pub(crate) use archive::FORMAT_VERSION;
pub use error::RunError;
