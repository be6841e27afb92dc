//! What the ranks say to each other about runs.

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_results::Run;
use parkmc_transport::ranks::Ranks;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Task;

/// From the first rank of a group to rank 0.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// The answer is an [`Assignment`], or none once the group is done with the batch.
    NextTask { needs_relay: bool },
    /// A run to store. If timings are to follow, it comes again.
    Store { run: Box<Run>, is_final: bool },
    /// The group was told to stop, and is done with the batch.
    Interrupted,
    /// The answer is the checkpoint's version, and then its records.
    Load(Task),
    /// After an empty answer come the records, and after those a second answer.
    Save(Task),
}

/// A task for a group.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Assignment {
    pub task: Task,
    /// Whether it has a checkpoint to be relayed.
    pub has_checkpoint: bool,
}

/// As JSON, padded with spaces to whole words.
pub fn to_words(value: &impl Serialize) -> Vec<u64> {
    let mut bytes = serde_json::to_vec(value).expect("a message is plain data");
    bytes.resize(bytes.len().next_multiple_of(8), b' ');
    bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect()
}

pub fn from_words<T: DeserializeOwned>(words: &[u64]) -> Result<T, RunError> {
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    serde_json::from_slice(&bytes).map_err(|error| {
        RunError::Failed(format!(
            "a rank sent what this one cannot read: {error}\n  help: run the same build on all nodes"
        ))
    })
}

pub fn receive_words(link: &mut Ranks, from: usize) -> Result<Vec<u64>, RunError> {
    let mut words = Vec::new();
    link.receive(from, &mut words)?;
    Ok(words)
}

pub fn receive<T: DeserializeOwned>(link: &mut Ranks, from: usize) -> Result<T, RunError> {
    from_words(&receive_words(link, from)?)
}

/// Rank 0's value, on every rank. Every rank must call it, and only rank 0 calls `make`.
pub fn share<T: Serialize + DeserializeOwned>(link: &mut Ranks, make: impl FnOnce() -> T) -> Result<T, RunError> {
    let mut words = if link.worker() == 0 { to_words(&make()) } else { Vec::new() };
    link.broadcast(&mut words);
    from_words(&words)
}
