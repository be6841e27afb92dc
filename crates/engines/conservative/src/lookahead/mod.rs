//! The same algorithm with lookahead: an attempt waits only on a true dependency.
//!
//! The times and sites of boundary attempts do not depend on the state, so a domain draws its neighbours' too, from the
//! same streams as they do. Time is cut into *rounds* with about √B attempts on a boundary of B sites. In each:
//!
//! 1. Both sides find the same few *conflicts*: attempts within reach of one on the other side in this round. Only
//!    those are given times that both know.
//! 2. A domain runs from each of its conflicts to the next, with its other attempts scattered among the interior's.
//!    Before a conflict it waits for the results of the neighbours' earlier ones, and after one it sends its own.
//! 3. At the end it exchanges the rest of its events with its neighbours, and draws the next round while it waits.
//!
//! A domain waits only for what is earlier, so there is no deadlock.

mod boundary;
mod contact;
mod messages;
mod region;
mod schedule;
mod source;
mod worker;

pub use schedule::memory;
pub use worker::Worker;
