//! The keys of a case that read or write files.

use std::path::{Path, PathBuf};

use parkmc_core::settings::Shape;
use parkmc_settings::{Node, SettingError, same_word};

use crate::document::Document;
use crate::draft::{Draft, Origin, origin_of};

/// Which replicas keep their lattice at each sample time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Snapshots {
    /// None of them.
    Off,
    /// The first.
    First,
    /// Every one.
    All,
}

/// The path at a key starts at the workflow's folder. One that `--set` gives is looked for in the working folder too.
pub fn locate(key: &str, name: &str, draft: &Draft, document: &Document) -> PathBuf {
    let beside_workflow = document.path().parent().unwrap_or(Path::new("")).join(name);
    let is_from_flag = matches!(origin_of(&draft.origins, key), Origin::Flag(_));
    if is_from_flag && !beside_workflow.exists() { name.into() } else { beside_workflow }
}

fn without_a_model(node: &Node<'_>) -> SettingError {
    node.error("this engine runs no model, so its lattice holds nothing to read or keep", "remove the key")
}

/// The value of `start`.
pub struct StartFile {
    /// As it is written.
    pub path: String,
    pub lattice_constant: Option<f64>,
}

impl StartFile {
    fn read(node: &Node<'_>) -> Result<Self, SettingError> {
        if !node.value().is_object() {
            return Ok(Self { path: node.text()?, lattice_constant: None });
        }
        node.allow(&["file", "lattice_constant"])?;
        let lattice_constant = node.at("lattice_constant").optional(|constant| constant.number_in(Shape::POSITIVE))?;
        Ok(Self { path: node.at("file").text()?, lattice_constant })
    }
}

pub fn start(draft: &Draft, has_model: bool) -> Result<Option<StartFile>, SettingError> {
    let read = |node: &Node<'_>| if has_model { StartFile::read(node) } else { Err(without_a_model(node)) };
    Node::new(draft.get("start"), "start").optional(read)
}

pub fn snapshots(draft: &Draft, has_model: bool) -> Result<Snapshots, SettingError> {
    let node = Node::new(draft.get("snapshots"), "snapshots");
    let snapshots = if node.value().as_str().is_some_and(|word| same_word(word, "all")) {
        Snapshots::All
    } else {
        let cure = "give `true` for the first replica, `all` for every one, or `false`";
        let is_on = node.optional(Node::flag).map_err(|error| node.error(error.cause, cure))?;
        if is_on == Some(true) { Snapshots::First } else { Snapshots::Off }
    };
    if has_model || snapshots == Snapshots::Off { Ok(snapshots) } else { Err(without_a_model(&node)) }
}
