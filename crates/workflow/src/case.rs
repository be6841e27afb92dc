//! One case's settings, checked and typed.

use std::path::Path;

use parkmc_core::engine::cost::CostProfile;
use parkmc_core::lattice::{Decomposition, Lattice};
use parkmc_settings::{Kind, SettingError, Settings, Shape, flag, same_word, suggest};
use serde_json::{Map, Value};

use crate::document::{Document, Draft, Edit, Origin, origin_of};
use crate::verbatim::Verbatim;
use crate::{Vocabulary, WorkflowError, range, yaml};

/// The keys that a case or a sweep may change.
pub(crate) const CASE_KEYS: [&str; 14] = [
    "label",
    "seed",
    "replicas",
    "model",
    "lattice",
    "domain_size",
    "selector",
    "engine",
    "sample_times",
    "cost_profile",
    "workers",
    "picture",
    "projected",
    "instructions",
];

const NO_MODEL: Kind = Kind::new("none", "the model of an engine that takes none", &[]);

/// What stays fixed as domains are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scaling {
    /// The lattice.
    Strong,
    /// Each domain's size.
    Weak,
}

/// One combination of settings, to be run `replicas` times.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// Its number, from 0.
    pub number: usize,
    /// The workflow's own name for it, for legends and filters.
    pub label: Option<String>,
    /// The workflow's seed.
    pub seed: u64,
    /// How many independent runs.
    pub replicas: u32,
    /// The model.
    pub model: Settings,
    /// The whole lattice.
    pub lattice: Lattice,
    /// One domain's size, if that is what the workflow fixes.
    pub domain_size: Option<Lattice>,
    /// The selector.
    pub selector: Settings,
    /// The engine.
    pub engine: Settings,
    /// When to sample, in rising order.
    pub sample_times: Vec<f64>,
    /// The prices behind the modelled efficiency.
    pub cost_profile: Settings,
    /// How many workers a run should use, unless the command line says.
    pub workers: Option<usize>,
    /// Whether the first replica keeps a picture of its final lattice.
    pub picture: bool,
    /// Whether each run is also projected to a core for each domain.
    pub projected: bool,
    /// Whether the first replica's instructions are counted.
    pub instructions: bool,
    has_model: bool,
    pub(crate) origins: Vec<(String, Origin)>,
    pub(crate) edits: Vec<Edit>,
}

impl Case {
    pub(crate) fn resolve(
        number: usize,
        draft: Draft,
        document: &Document,
        vocabulary: &Vocabulary,
    ) -> Result<Self, WorkflowError> {
        let cost_profile = cost_profile(&draft, document)?;
        Self::typed(number, &draft, cost_profile, vocabulary).map_err(|error| document.blame(&draft.origins, error))
    }

    fn typed(
        number: usize,
        draft: &Draft,
        cost_profile: Settings,
        vocabulary: &Vocabulary,
    ) -> Result<Self, SettingError> {
        let whole = |key, least, most| {
            draft
                .get(key)
                .map(|value| Ok(Shape::Whole { least, most }.read(value, key)?.as_u64()))
                .transpose()
                .map(Option::flatten)
        };
        let engines: Vec<Kind> = vocabulary.engines.iter().map(|engine| engine.kind).collect();
        let engine = kind_settings(draft, "engine", &engines, engines.first())?;
        let needs =
            vocabulary.engines.iter().find(|known| known.kind.name == engine.kind()).expect("it was found among them");
        let model = match draft.get("model") {
            _ if needs.takes_model => kind_settings(draft, "model", &vocabulary.models, None)?,
            None => NO_MODEL.defaults(),
            Some(_) => {
                let cause = format!("`{}` simulates no model", engine.kind());
                return Err(SettingError::new("model", cause, "remove the key, or write `model: null` in that case"));
            }
        };
        let usual =
            vocabulary.selectors.iter().find(|selector| needs.selector.is_none_or(|name| name == selector.name));
        let selector = kind_settings(draft, "selector", &vocabulary.selectors, usual)?;
        // A selector that is written for all the cases is not meant for an engine that has no choice.
        let selector = match usual.filter(|only| needs.selector.is_some() && only.name != selector.kind()) {
            Some(only)
                if draft
                    .origins
                    .iter()
                    .rev()
                    .find(|(key, _)| key.starts_with("selector"))
                    .is_some_and(|(_, origin)| origin.is_top_level()) =>
            {
                only.defaults()
            }
            Some(only) => {
                let cause = format!("`{}` runs on `{}` only", engine.kind(), only.name);
                return Err(SettingError::new("selector", cause, "leave the selector out"));
            }
            None => selector,
        };
        let (lattice, domain_size) = lattices(draft, &engine)?;
        let flag_at = |key| draft.get(key).map(|value| flag(value, key)).transpose();
        Ok(Self {
            number,
            label: draft.get("label").map(|label| label.as_str().map_or_else(|| label.to_string(), str::to_owned)),
            seed: whole("seed", 0, u64::MAX)?.unwrap_or(1),
            replicas: whole("replicas", 1, 10_000_000)?.unwrap_or(1) as u32,
            model,
            lattice,
            domain_size,
            selector,
            engine,
            sample_times: sample_times(draft)?,
            cost_profile,
            workers: whole("workers", 1, 1024)?.map(|workers| workers as usize),
            picture: flag_at("picture")?.unwrap_or(number == 0 && lattice.dimensions() > 1),
            projected: flag_at("projected")?.unwrap_or(false),
            instructions: flag_at("instructions")?.unwrap_or(false),
            has_model: needs.takes_model,
            origins: draft.origins.clone(),
            edits: draft.edits.clone(),
        })
    }

    /// Whether its engine simulates a model, and is not one itself.
    pub fn has_model(&self) -> bool {
        self.has_model
    }

    /// Whether the case fixes the lattice or the size of a domain.
    pub fn scaling(&self) -> Scaling {
        if self.domain_size.is_some() { Scaling::Weak } else { Scaling::Strong }
    }

    /// Each setting under its dotted key, as a number or text. A list of sides reads `256x1024`.
    pub fn columns(&self) -> Map<String, Value> {
        let mut columns = Map::new();
        columns.extend(self.label.iter().map(|label| ("label".to_owned(), label.as_str().into())));
        for (section, settings) in [("model", &self.model), ("selector", &self.selector), ("engine", &self.engine)] {
            columns.insert(format!("{section}.kind"), settings.kind().into());
            flatten(section, settings.values(), &mut columns);
        }
        columns.insert("lattice".into(), self.lattice.to_string().into());
        columns.insert("side".into(), self.lattice.sides()[0].into());
        columns.extend(self.domain_size.map(|size| ("domain_size".to_owned(), size.to_string().into())));
        if self.cost_profile != CostProfile::KIND.defaults() {
            flatten("cost_profile", self.cost_profile.values(), &mut columns);
        }
        columns
    }
}

fn flatten(prefix: &str, values: &Map<String, Value>, columns: &mut Map<String, Value>) {
    for (key, value) in values {
        let path = format!("{prefix}.{key}");
        match value {
            Value::Object(inner) => flatten(&path, inner, columns),
            Value::Array(items) => {
                let separator = if items.iter().all(Value::is_u64) { "x" } else { ", " };
                columns.insert(path, items.iter().map(Value::to_string).collect::<Vec<_>>().join(separator).into());
            }
            _ => drop(columns.insert(path, value.clone())),
        }
    }
}

fn kind_settings(
    draft: &Draft,
    section: &str,
    kinds: &[Kind],
    default: Option<&Kind>,
) -> Result<Settings, SettingError> {
    let names = || kinds.iter().map(|kind| kind.name);
    let one_of = || format!("one of: {}", names().collect::<Vec<_>>().join(", "));
    let (name, written) = match draft.get(section) {
        None => (None, Map::new()),
        Some(Value::Object(map)) => {
            let mut written = map.clone();
            (written.shift_remove("kind"), written)
        }
        Some(word) => (Some(word.clone()), Map::new()),
    };
    let kind = match (name, default) {
        (Some(name), _) => {
            let typed = name.as_str().map_or_else(|| name.to_string(), str::to_owned);
            kinds.iter().find(|kind| same_word(&typed, kind.name)).ok_or_else(|| {
                SettingError::new(
                    format!("{section}.kind"),
                    format!("there is no {section} `{typed}`"),
                    suggest(&typed, names()),
                )
            })?
        }
        (None, Some(default)) if written.is_empty() => default,
        (None, _) => {
            return Err(SettingError::new(
                section,
                format!("no kind of {section} is named"),
                match written.keys().next() {
                    Some(key) => {
                        format!("write `{section}.{key}` to change that alone, or add `kind` with {}", one_of())
                    }
                    None => format!("add `{section}: {{kind: …}}` with {}", one_of()),
                },
            ));
        }
    };
    kind.resolve(section, &written)
}

/// The whole lattice, and one domain's size if that is what is given.
fn lattices(draft: &Draft, engine: &Settings) -> Result<(Lattice, Option<Lattice>), SettingError> {
    let key = if draft.get("domain_size").is_some() { "domain_size" } else { "lattice" };
    let written = draft.get(key).ok_or_else(|| {
        SettingError::new(
            key,
            "no size is given",
            "add `lattice: [256, 256]`, or a `domain_size` that grows with the domains",
        )
    })?;
    let joined = written.as_str().map(|text| text.split(['x', '×', ',']).map(str::trim).collect::<Vec<_>>());
    if let Some(sides) = joined.filter(|sides| sides.len() > 1) {
        return Err(SettingError::new(key, "the sides are not a list", format!("write [{}]", sides.join(", "))));
    }
    let side = |(axis, side)| Ok(Shape::COUNT.read(side, &format!("{key}.{axis}"))?.as_u64().expect("a whole number"));
    let listed = written.as_array().map_or(std::slice::from_ref(written), Vec::as_slice);
    let sides: Vec<u64> = listed.iter().enumerate().map(side).collect::<Result<_, SettingError>>()?;
    let lattice = |sides: &[u64]| Lattice::new(sides).map_err(|error| SettingError { key: key.to_owned(), ..error });
    let given = lattice(&sides)?;
    if key == "lattice" {
        return Ok((given, None));
    }
    let counts = Decomposition::counts_in(engine, sides.len())?;
    let whole: Vec<u64> = sides.iter().zip(counts).map(|(side, count)| side * u64::from(count)).collect();
    Ok((lattice(&whole)?, Some(given)))
}

fn sample_times(draft: &Draft) -> Result<Vec<f64>, SettingError> {
    const KEY: &str = "sample_times";
    let written: Vec<Value> = match draft.get(KEY) {
        Some(Value::Object(range)) => range::values(range, KEY)?.into_iter().map(Value::from).collect(),
        Some(Value::Array(times)) => times.clone(),
        lone => lone.into_iter().cloned().collect(),
    };
    let mut times: Vec<f64> = Vec::new();
    for (position, time) in written.iter().enumerate() {
        let path = format!("{KEY}.{position}");
        let time = Shape::NOT_NEGATIVE.read(time, &path)?.as_f64().expect("a number");
        if let Some(earlier) = times.last().filter(|&&earlier| earlier >= time) {
            return Err(SettingError::new(
                path,
                format!("{time} does not come after {earlier}"),
                "list the times in rising order, with `.` for decimals",
            ));
        }
        times.push(time);
    }
    if times.last().is_none_or(|&end| end == 0.0) {
        return Err(SettingError::new(
            KEY,
            "no time after 0 is given",
            "add `sample_times: [0.1, 0.5]`; the last time ends the run",
        ));
    }
    Ok(times)
}

/// `default`, a mapping of prices, or the path of a file with one, from the workflow's folder. One that `--set` gives
/// is looked for in the working folder too.
fn cost_profile(draft: &Draft, document: &Document) -> Result<Settings, WorkflowError> {
    const KEY: &str = "cost_profile";
    let blame = |error| document.blame(&draft.origins, error);
    match draft.get(KEY) {
        Some(Value::Object(prices)) => CostProfile::KIND.resolve(KEY, prices).map_err(blame),
        Some(Value::String(name)) if !same_word(name, "default") => {
            let beside = document.path().parent().unwrap_or(Path::new("")).join(name);
            let is_flag = matches!(origin_of(&draft.origins, KEY), Origin::Flag(_));
            let path = if is_flag && !beside.exists() { name.into() } else { beside };
            let text = crate::text::read_text(&path).map_err(|error| {
                let cure = "make one with `parkmc calibrate --out FILE`; the path starts at the workflow's folder";
                blame(SettingError::new(KEY, format!("{} {}", error.place, error.cause), cure))
            })?;
            let Value::Object(prices) = yaml::parse(&path, &text, KEY, &Verbatim::default())? else {
                return Err(WorkflowError::new(
                    &path,
                    Some(1),
                    "this is not a mapping of prices",
                    "make one with `parkmc calibrate`",
                ));
            };
            CostProfile::KIND.resolve(KEY, &prices).map_err(|error| {
                let steps: Vec<String> = error.key.split('.').skip(1).map(str::to_owned).collect();
                WorkflowError::new(
                    &path,
                    yaml::line_of(&text, &steps),
                    format!("{}: {}", error.key, error.cause),
                    error.cure,
                )
            })
        }
        None | Some(Value::String(_)) => Ok(CostProfile::KIND.defaults()),
        Some(other) => Err(blame(SettingError::new(
            KEY,
            format!("`{other}` is not a profile"),
            "give `default`, a file's path, or a mapping of prices",
        ))),
    }
}
