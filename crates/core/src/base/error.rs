/// Why a run stopped early.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// This worker met a fault.
    #[error("{0}")]
    Failed(String),
    /// Another worker met a fault, and has the message.
    #[error("another worker failed")]
    PeerFailed,
    /// The run's checkpoint cannot be used. All its workers end with this.
    #[error("{0}")]
    DamagedCheckpoint(String),
    /// The run was asked to stop, and has saved its state if it has checkpoints.
    #[error("interrupted")]
    Interrupted,
}
