//! A lattice at time 0 that comes from a file.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parkmc_core::base::random::derive;
use parkmc_core::lattice::Lattice;
use parkmc_core::model::{ModelProperties, States};
use parkmc_core::settings::SettingError;
use parkmc_import::lattice_files::{self, Contents, Fault, Target};
use parkmc_workflow::{Case, decode};

const KEY: &str = "start";

/// All that decides what a file gives.
#[derive(Clone, PartialEq)]
struct Request {
    path: PathBuf,
    lattice: Lattice,
    states: States,
    has_heights: bool,
    lattice_constant: Option<f64>,
}

#[derive(Clone)]
pub(crate) struct Start {
    request: Request,
    /// In the global order.
    values: Arc<[u16]>,
    /// Of the values. It is part of the case's seed, so a changed file makes another case.
    pub fingerprint: u64,
    /// What the file held, in words.
    pub summary: String,
    pub doubt: Option<SettingError>,
}

/// The files that a plan's cases have read, so that a sweep reads each once.
#[derive(Default)]
pub(crate) struct Starts(Vec<Start>);

impl Starts {
    /// `None` if the case has no file.
    pub fn read(&mut self, case: &Case, model: &ModelProperties) -> Result<Option<Start>, SettingError> {
        let Some(path) = case.start.clone() else { return Ok(None) };
        let request = Request {
            path,
            lattice: case.lattice,
            states: model.states.clone(),
            // Only heights grow with the time.
            has_heights: model.latest_time.is_finite(),
            lattice_constant: case.start_lattice_constant,
        };
        if let Some(known) = self.0.iter().find(|known| known.request == request) {
            return Ok(Some(known.clone()));
        }
        let start = Start::read(request)?;
        self.0.push(start.clone());
        Ok(Some(start))
    }
}

fn text_of(path: &Path) -> Result<String, SettingError> {
    let unreadable = |reason: String| {
        let cure =
            "give a file in extended XYZ, or a dump or sites file of SPPARKS; the path starts at the workflow's folder";
        SettingError::new(KEY, format!("{} cannot be read: {reason}", path.display()), cure)
    };
    // A device or a pipe might never end.
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(unreadable("it is not a file".to_owned()));
    }
    Ok(decode(&fs::read(path).map_err(|error| unreadable(error.to_string()))?))
}

fn summary(request: &Request, contents: &Contents) -> String {
    let mut counts: BTreeMap<u16, usize> = BTreeMap::new();
    for &value in &contents.values {
        *counts.entry(value).or_default() += 1;
    }
    let held = match &request.states {
        States::Species(names) => {
            let counted = |(&value, count): (&u16, &usize)| format!("{count} {}", names[usize::from(value)]);
            counts.iter().map(counted).collect::<Vec<_>>().join(", ")
        }
        _ => match Vec::from_iter(counts.keys())[..] {
            [least, .., most] => format!("{} different states from {least} to {most}", counts.len()),
            _ => format!("the state {} everywhere", contents.values[0]),
        },
    };
    let name = request.path.file_name().unwrap_or_default().to_string_lossy();
    format!("{name} lists {} of the {} sites, and gives {held}", contents.listed, contents.values.len())
}

impl Start {
    fn read(request: Request) -> Result<Self, SettingError> {
        let Request { ref path, lattice, ref states, has_heights, lattice_constant } = request;
        if *states == States::Undeclared {
            return Err(SettingError::new(KEY, "this model does not say what its sites can hold", "remove the key"));
        }
        let located = |fault: Fault| {
            SettingError::new(KEY, format!("{}:{}: {}", path.display(), fault.line, fault.cause), fault.cure)
        };
        let target = Target { lattice, states, has_heights, lattice_constant };
        let contents = lattice_files::read(&text_of(path)?, target).map_err(located)?;
        Ok(Self {
            fingerprint: contents.values.iter().fold(0, |hash, &value| derive(hash, value.into())),
            summary: summary(&request, &contents),
            doubt: contents.doubt.map(located),
            values: contents.values.into(),
            request,
        })
    }

    pub fn highest_value(&self) -> u16 {
        self.values.iter().copied().max().unwrap_or(0)
    }

    /// The values on its own lattice, or on the corner that a smaller one of the same cell covers.
    pub fn values_on(&self, lattice: Lattice) -> Arc<[u16]> {
        let own = self.request.lattice;
        if lattice == own {
            return Arc::clone(&self.values);
        }
        (0..lattice.sites()).map(|index| self.values[own.index(lattice.point(index)) as usize]).collect()
    }
}
