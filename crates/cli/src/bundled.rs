//! Finding the workflows that an argument names: on disk first, then among those built in.

use std::fs;
use std::path::{Path, PathBuf};

use include_dir::{Dir, File, include_dir};
use parkmc_core::settings::closest;
use parkmc_workflow::{Source, is_legacy_text};
use parkmc_zacros::{ZACROS, is_model_folder};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::error::Error;
use crate::summary;

static WORKFLOWS: Dir<'_> = include_dir!("$PARKMC_WORKFLOWS");

/// One workflow, or a folder of them.
#[derive(Serialize, Deserialize)]
pub struct Selection {
    /// The folder's name.
    pub group: Option<String>,
    pub sources: Vec<Source>,
}

fn is_workflow(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "yaml" || ending == "yml")
}

fn files() -> impl Iterator<Item = &'static File<'static>> {
    WORKFLOWS.files().chain(WORKFLOWS.dirs().flat_map(Dir::files)).filter(|file| is_workflow(file.path()))
}

fn name_of(file: &File<'_>) -> String {
    file.path().with_extension("").to_string_lossy().replace('\\', "/")
}

/// Each bundled workflow's name, with its folder.
pub fn names() -> Vec<String> {
    files().map(name_of).collect()
}

fn source(file: &File<'_>) -> Source {
    Source { path: file.path().to_owned(), text: file.contents_utf8().expect("bundled workflows are UTF-8").to_owned() }
}

fn read(path: PathBuf) -> Result<Source, Error> {
    let source = Source::read(path)?;
    if source.path.is_file() && fs::read(&source.path).is_ok_and(|bytes| is_legacy_text(&bytes)) {
        summary::warn(format!(
            "{} is not UTF-8, and is read as Windows-1252; if a name or label looks wrong, save it as UTF-8",
            source.path.display()
        ));
    }
    Ok(source)
}

/// The workflow files in a folder on disk, in order; none if it is no folder.
fn workflows_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| is_workflow(path));
    paths.sort();
    paths
}

impl Selection {
    fn single(source: Source) -> Self {
        Self { group: None, sources: vec![source] }
    }

    fn of_folder(folder: &Path, sources: Vec<Source>) -> Self {
        let name = folder.file_name().map_or("workflows".into(), |name| name.to_string_lossy().into_owned());
        Self { group: Some(name), sources }
    }
}

/// The workflow that runs a model's folder as it is.
pub fn of_model_folder(folder: &Path) -> Option<Source> {
    // `.` and `..` have no name of their own.
    let path = if folder.file_name().is_some() { folder.to_owned() } else { folder.canonicalize().ok()? };
    let name = path.file_name()?.to_string_lossy();
    let plain_name = name.trim_start_matches('.').replace(|c: char| c.is_control() || "\\:".contains(c), "-");
    let text = json!({"name": plain_name, "model": {"kind": ZACROS.name, "folder": name}}).to_string();
    is_model_folder(folder).then_some(Source { path, text })
}

pub fn select(argument: &Path) -> Result<Selection, Error> {
    if argument == Path::new("-") && !argument.exists() {
        return Ok(Selection::single(Source::from_reader("workflow", std::io::stdin())?));
    }
    let paths = workflows_in(argument);
    if !paths.is_empty() {
        let sources = paths.into_iter().map(read).collect::<Result<_, _>>()?;
        return Ok(Selection::of_folder(argument, sources));
    }
    if let Some(source) = of_model_folder(argument) {
        return Ok(Selection::single(source));
    }
    if argument.exists() && !argument.is_dir() {
        return Ok(Selection::single(read(argument.to_owned())?));
    }
    if let Some(folder) = WORKFLOWS.get_dir(argument) {
        let sources = folder.files().filter(|file| is_workflow(file.path())).map(source).collect();
        return Ok(Selection::of_folder(argument, sources));
    }
    let is_named = |file: &&File<'_>| {
        Path::new(&name_of(file)) == argument || file.path().file_stem() == Some(argument.as_os_str())
    };
    match files().find(is_named) {
        Some(file) => Ok(Selection::single(source(file))),
        None => Err(Error::bad_input(format!(
            "{}: there is no such workflow, on disk or bundled\n  help: {}",
            argument.display(),
            cure_for_unknown(argument)
        ))),
    }
}

fn cure_for_unknown(argument: &Path) -> String {
    let with_ending = argument.with_added_extension("yaml");
    if with_ending.is_file() {
        return format!("did you mean `{}`?", with_ending.display());
    }
    let names = names();
    let known = names.iter().flat_map(|name| name.split('/'));
    match closest(&argument.to_string_lossy(), known) {
        Some(name) => format!("did you mean `{name}`?"),
        None => "give a YAML file, a folder of them, a folder of Zacros input files, or a name from `parkmc list`"
            .to_owned(),
    }
}
