//! Finding the workflows that an argument names: on disk first, then among those built in.

use std::fs;
use std::path::{Path, PathBuf};

use include_dir::{Dir, File, include_dir};
use parkmc_core::settings::suggest;
use parkmc_workflow::{Source, is_legacy_text};
use serde::{Deserialize, Serialize};

use crate::error::Error;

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
        eprintln!(
            "warning: {} is not UTF-8, and is read as Windows-1252; if a name or label looks wrong, save it as UTF-8",
            source.path.display()
        );
    }
    Ok(source)
}

pub fn select(argument: &Path) -> Result<Selection, Error> {
    let group = |sources| Selection {
        group: Some(argument.file_name().map_or("workflows".into(), |name| name.to_string_lossy().into_owned())),
        sources,
    };
    let mut paths: Vec<PathBuf> = fs::read_dir(argument)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| is_workflow(path))
        .collect();
    if !paths.is_empty() {
        paths.sort();
        return Ok(group(paths.into_iter().map(read).collect::<Result<_, _>>()?));
    }
    if argument.exists() && !argument.is_dir() {
        return Ok(Selection { group: None, sources: vec![read(argument.to_owned())?] });
    }
    if let Some(folder) = WORKFLOWS.get_dir(argument) {
        return Ok(group(folder.files().filter(|file| is_workflow(file.path())).map(source).collect()));
    }
    let is_named = |file: &&File<'_>| {
        Path::new(&name_of(file)) == argument || file.path().file_stem() == Some(argument.as_os_str())
    };
    let file = files().find(is_named).ok_or_else(|| {
        let names = names();
        let close = suggest(&argument.to_string_lossy(), names.iter().flat_map(|name| name.split('/')));
        let cure = match argument.with_added_extension("yaml") {
            file if file.is_file() => format!("did you mean `{}`?", file.display()),
            _ if close.ends_with('?') => close,
            _ => "give a YAML file, a folder of them, or a name from `parkmc list`".to_owned(),
        };
        Error::bad_input(format!(
            "{}: there is no such workflow, on disk or bundled\n  help: {cure}",
            argument.display()
        ))
    })?;
    Ok(Selection { group: None, sources: vec![source(file)] })
}
