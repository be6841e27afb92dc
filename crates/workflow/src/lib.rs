//! Reads a YAML workflow, expands its cases and sweeps, and checks every value.
//!
//! An error names the file, the line, the cause and the cure. The names of models, selectors and engines come from a
//! [`Vocabulary`]; `checks` and `report` are kept as data for the crates that understand them.

mod audit;
mod case;
mod document;
mod error;
mod expand;
mod range;
mod schema;
mod text;
mod yaml;

use std::path::PathBuf;

use parkmc_core::EngineKind;
use parkmc_core::settings::{Kind, SettingError};
use serde_json::{Map, Value};

pub use case::{Case, Scaling};
pub use error::WorkflowError;
pub use text::{decode, is_legacy_text};

use document::Document;

/// A workflow's text and where it came from.
#[derive(Clone, Debug)]
pub struct Source {
    /// Names the workflow in errors, gives its default name, and anchors the paths in it.
    pub path: PathBuf,
    /// The YAML.
    pub text: String,
}

impl Source {
    /// Reads a file.
    pub fn read(path: impl Into<PathBuf>) -> Result<Self, WorkflowError> {
        let path = path.into();
        Ok(Self { text: text::read_text(&path)?, path })
    }
}

/// What the command line changes in a workflow.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Whether the workflow's `full` section applies.
    pub full: bool,
    /// `KEY=VALUE` pairs, which win over the file's cases and sweeps.
    pub set: Vec<String>,
}

/// The kinds that a workflow may name. The first selector and the first engine are the defaults.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    /// For `model`.
    pub models: Vec<Kind>,
    /// For `selector`.
    pub selectors: Vec<Kind>,
    /// For `engine`.
    pub engines: Vec<EngineKind>,
}

/// A workflow with its cases spelled out.
#[derive(Clone, Debug)]
pub struct Workflow {
    name: String,
    timed: Option<bool>,
    cases: Vec<Case>,
    document: Document,
}

impl Workflow {
    /// Reads and checks a workflow.
    pub fn parse(source: Source, overrides: &Overrides, vocabulary: &Vocabulary) -> Result<Self, WorkflowError> {
        let document = Document::parse(source, overrides)?;
        let drafts = expand::drafts(&document, vocabulary)?;
        let cases =
            drafts.into_iter().enumerate().map(|(number, draft)| Case::resolve(number, draft, &document, vocabulary));
        Ok(Self { cases: cases.collect::<Result<_, _>>()?, name: document.name()?, timed: document.timed()?, document })
    }

    /// The name of its results and report folders.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The cases, in order.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// The value of the `timed` key: whether wall-clock figures matter. `None` if the workflow does not say.
    pub fn timed(&self) -> Option<bool> {
        self.timed
    }

    /// The workflow as data, with `--full` and `--set` applied.
    pub fn resolved(&self) -> Map<String, Value> {
        self.document.resolved()
    }

    /// Finds the line behind an error about a top-level section, such as `checks.0.where`.
    pub fn blame(&self, error: SettingError) -> WorkflowError {
        self.document.blame(&self.document.top().origins, error)
    }

    /// Finds the line behind an error about one case's settings, which may be in a sweep.
    pub fn blame_case(&self, case: &Case, error: SettingError) -> WorkflowError {
        self.document.blame(&case.origins, error)
    }
}
