use std::path::Path;

/// What is wrong with a file or a mapping, and how to mend it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{place}: {cause}\n  help: {cure}")]
pub struct ImportError {
    place: String,
    cause: String,
    cure: String,
}

impl ImportError {
    pub(crate) fn new(path: &Path, line: Option<u64>, cause: impl Into<String>, cure: impl Into<String>) -> Self {
        let line = line.map(|line| format!(":{line}")).unwrap_or_default();
        Self { place: format!("{}{line}", path.display()), cause: cause.into(), cure: cure.into() }
    }

    pub(crate) fn of_map(map: &str, cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { place: format!("--map {map}"), cause: cause.into(), cure: cure.into() }
    }
}
