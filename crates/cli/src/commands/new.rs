use std::fs::OpenOptions;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use parkmc_runner::Catalog;

use super::schema;
use crate::error::{Error, Status};
use crate::summary::{self, say};

/// It lies beside the workflow.
const SCHEMA_FILE: &str = "parkmc.schema.json";

/// Write a short workflow that runs as it is. It overwrites nothing
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  parkmc new study\n  parkmc new my-model --template model")]
pub struct Arguments {
    /// The workflow's name or path; `.yaml` is added if it is missing
    name: PathBuf,
    /// What to start from
    #[arg(long, short, value_enum, default_value = "sweep")]
    template: Template,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Template {
    /// Find the best value of a setting
    Sweep,
    /// Efficiency against the number of domains
    Scaling,
    /// Compare an approximate engine with serial runs
    Bias,
    /// A model of your own, written as rules
    Model,
    /// A gate for CI
    Gate,
}

impl Template {
    /// `NAME` stands for the workflow's name, and `FILE` for its path.
    fn text(self) -> &'static str {
        match self {
            Self::Sweep => include_str!("../../templates/sweep.yaml"),
            Self::Scaling => include_str!("../../templates/scaling.yaml"),
            Self::Bias => include_str!("../../templates/bias.yaml"),
            Self::Model => include_str!("../../templates/model.yaml"),
            Self::Gate => include_str!("../../templates/gate.yaml"),
        }
    }
}

/// The file for a name, which must be able to name a results folder too.
fn file_for(name: &Path) -> Result<PathBuf, Error> {
    let has_ending = name.extension().is_some_and(|ending| ending == "yaml" || ending == "yml");
    let file = if has_ending { name.to_owned() } else { name.with_added_extension("yaml") };
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_. ".contains(letter);
    let names_a_folder = name.to_string_lossy().ends_with(std::path::is_separator);
    if !stem.starts_with(char::is_alphanumeric) || !stem.chars().all(is_plain) || names_a_folder {
        return Err(Error::bad_input(format!(
            "`{}` cannot name a workflow\n  help: begin with a letter or a digit, and use only those, `-`, `_` and `.`",
            name.display().to_string().escape_debug()
        )));
    }
    Ok(file)
}

/// Fails with [`ErrorKind::AlreadyExists`] if anything has that name.
fn create(path: &Path, text: &str) -> io::Result<()> {
    OpenOptions::new().write(true).create_new(true).open(path)?.write_all(text.as_bytes())
}

fn failed(path: &Path, error: io::Error) -> Error {
    Error::bad_input(format!("{}: {error}", path.display()))
}

/// The path as one would type it in a shell.
fn as_typed(file: &Path) -> String {
    let quote = if file.to_string_lossy().contains(' ') { "'" } else { "" };
    format!("{quote}{}{quote}", file.display()).replace(char::is_control, " ")
}

fn write_workflow(file: &Path, template: Template) -> Result<(), Error> {
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    // Splitting first keeps a name with `FILE` in it, or a path with `NAME`, from being replaced again.
    let pieces: Vec<String> = template.text().split("FILE").map(|piece| piece.replace("NAME", &name)).collect();
    let body = pieces.join(&as_typed(file));
    match create(file, &format!("# yaml-language-server: $schema={SCHEMA_FILE}\n{body}")) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            return Err(Error::bad_input(format!(
                "{} exists already, and is left as it is\n  help: choose another name",
                file.display()
            )));
        }
        written => written.map_err(|error| failed(file, error))?,
    }
    say(format!("wrote {}", file.display()));
    Ok(())
}

/// The workflow runs without it, so a failure is only a warning.
fn write_schema(folder: &Path, catalog: &Catalog) {
    let schema_file = folder.join(SCHEMA_FILE);
    match create(&schema_file, &format!("{:#}\n", schema::of(catalog))) {
        Ok(()) => say(format!("wrote {}, from which editors complete its keys", schema_file.display())),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
        Err(error) => summary::warn(format!("{}: {error}", schema_file.display())),
    }
}

pub fn run(arguments: &Arguments, catalog: &Catalog) -> Result<Status, Error> {
    let file = file_for(&arguments.name)?;
    let folder = file.parent().unwrap_or(Path::new(""));
    std::fs::create_dir_all(folder).map_err(|error| failed(folder, error))?;
    write_workflow(&file, arguments.template)?;
    write_schema(folder, catalog);
    say(format!("  run it with: parkmc run {}", as_typed(&file)));
    Ok(Status::Done)
}
