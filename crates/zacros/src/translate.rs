//! From the five files to a workflow's keys.

use parkmc_models::rules::RULES;
use parkmc_settings::{
    Map, Place, Remark, SettingError, Translation, TranslationError, TranslationRequest, Value, json,
};

use crate::guesses::Guesses;
use crate::lattice::Lattice;
use crate::names::observable_name;
use crate::pattern::{Context, Translated};
use crate::simulation::Simulation;
use crate::state::Seeds;
use crate::text::Text;
use crate::{
    ENERGETICS, LATTICE, MECHANISM, SIMULATION, STATE, conditions, energetics, lattice, mechanism, simulation, state,
    units,
};

/// The keys of the model, with the lines behind them.
struct ModelKeys {
    keys: Map<String, Value>,
    origins: Vec<(String, Place)>,
}

impl ModelKeys {
    fn set(&mut self, key: &str, value: Value) {
        self.keys.insert(key.to_owned(), value);
    }

    /// An empty list is left out.
    fn set_list(&mut self, key: &str, items: Vec<Translated>) {
        self.origins
            .extend(items.iter().enumerate().map(|(nth, item)| (format!("model.{key}.{nth}"), item.place.clone())));
        if !items.is_empty() {
            self.set(key, items.into_iter().map(|item| item.keys).collect());
        }
    }

    fn set_species(&mut self, simulation: &Simulation<'_>) {
        self.set("species", simulation.species.iter().map(|species| observable_name(species.name)).collect());
        let large = simulation.species.iter().filter(|species| species.dentates > 1);
        let dentates: Map<String, Value> =
            large.map(|species| (observable_name(species.name), species.dentates.into())).collect();
        if !dentates.is_empty() {
            self.set("dentates", dentates.into());
        }
        self.set("gases", simulation.gases.iter().map(|gas| observable_name(gas.name)).collect());
    }
}

fn cells(request: TranslationRequest<'_>, lattice: &Lattice) -> Result<[u64; 2], SettingError> {
    match request.cells {
        None => Ok(lattice.cells),
        Some(&[x, y]) if lattice.is_periodic || [x, y] == lattice.cells => Ok([x, y]),
        Some([_, _]) => {
            let cause = "the folder lists every site of a lattice that has no `cell_vectors`, so it cannot be repeated";
            Err(SettingError::new("lattice", cause, "leave the size out"))
        }
        Some(_) => Err(SettingError::new("lattice", "the folder's lattice has two axes", "give two counts of cells")),
    }
}

/// The seeds for a lattice of so many cells.
fn fit_seeds(
    Seeds { mut on_sites, mut counted }: Seeds,
    request: TranslationRequest<'_>,
    [own, cells]: [[u64; 2]; 2],
    warnings: &mut Vec<Remark>,
) -> Result<Vec<Translated>, Remark> {
    let is_repeated = request.settings.word("state") == "repeated";
    let sizes = format!("{}x{} cells, and the lattice has {}x{}", own[0], own[1], cells[0], cells[1]);
    let remark = |seed: &Translated, cause: String, cure: &str| Remark {
        place: seed.place.clone(),
        cause,
        cure: cure.to_owned(),
    };
    let fits = if is_repeated { (0..2).all(|axis| cells[axis].is_multiple_of(own[axis])) } else { cells == own };
    if let Some(seed) = on_sites.first().filter(|_| !fits) {
        let cure = "keep the size; or take a multiple of it, with `model.state: repeated`; or set `model.state: empty`";
        return Err(remark(seed, format!("the state's site numbers are for {sizes}"), cure));
    }
    if let Some(seed) = counted.first().filter(|_| !is_repeated && cells != own) {
        let cause = format!("the state's counts are for {sizes}, so the coverage differs");
        warnings.push(remark(seed, cause, "to keep the coverage, set `model.state: repeated`"));
    }
    on_sites.iter_mut().for_each(|seed| seed.keys["cells"] = json!(own));
    counted.iter_mut().for_each(|seed| seed.keys["cells"] = json!(if is_repeated { own } else { cells }));
    on_sites.extend(counted);
    Ok(on_sites)
}

pub fn translate(request: TranslationRequest<'_>) -> Result<Translation, TranslationError> {
    let folder = request.folder;
    if !folder.is_dir() {
        let cure = format!("name the folder that holds {SIMULATION}; the path starts at the workflow's folder");
        return Err(SettingError::new("model.folder", format!("{} is not a folder", folder.display()), cure).into());
    }
    let [simulation_text, lattice_text, energetics_text, mechanism_text] =
        [SIMULATION, LATTICE, ENERGETICS, MECHANISM].map(|name| Text::read(folder, name));
    let [simulation_text, lattice_text] = [simulation_text?, lattice_text?];
    let [energetics_text, mechanism_text] = [energetics_text?, mechanism_text?];
    let has_state = folder.join(STATE).symlink_metadata().is_ok() && request.settings.word("state") != "empty";
    let state_text = has_state.then(|| Text::read(folder, STATE)).transpose()?;

    let mut warnings = Vec::new();
    let mut guesses = Guesses::default();
    let simulation = simulation::read(&simulation_text, &mut warnings)?;
    let lattice = lattice::read(&lattice_text, &mut warnings)?;
    let cells = cells(request, &lattice)?;
    let mut context = Context { simulation: &simulation, types: &lattice.types, guesses: &mut guesses };

    let mut model = ModelKeys { keys: Map::new(), origins: Vec::new() };
    model.set_species(&simulation);
    model.set("temperature", conditions::temperature(&simulation, request.settings)?);
    model.set("parameters", conditions::parameters(&simulation, request.settings)?);
    model.set("plain_graph", true.into());
    model.set_list("clusters", energetics::read(&energetics_text, &mut context, &mut warnings)?);
    let mechanism = mechanism::read(&mechanism_text, &mut context, &mut warnings)?;
    model.set_list("processes", mechanism.processes);
    if let Some(text) = &state_text {
        let seeds = state::read(text, &lattice, &mut context, &mut warnings)?;
        model.set_list("seeds", fit_seeds(seeds, request, [lattice.cells, cells], &mut warnings)?);
    }
    warnings.extend(guesses.warning(Place { path: folder.to_owned(), line: None }));

    let settings = RULES.resolve("model", &model.keys)?;
    let mut translation = Translation::new(workflow_keys(model.keys, &simulation, lattice.keys(cells)), settings);
    translation.origins = model.origins;
    translation.conditions = conditions::all(&simulation.gases);
    translation.units = units::all();
    let sections = [
        ("model", simulation_text.place()),
        ("model.temperature", simulation.temperature_place),
        ("model.clusters", energetics_text.place()),
        ("model.processes", mechanism_text.place()),
        ("lattice", lattice.place),
        ("sample_times", simulation.times.place),
    ];
    translation.origins.extend(sections.map(|(key, place)| (key.to_owned(), place)));
    translation.warnings = warnings;
    translation.warnings_if_exact =
        simulation.stiffness_warning.into_iter().chain(mechanism.stiffness_warning).collect();
    if !simulation.scales_all_steps {
        translation.unscalable_processes = mechanism.unmarked;
    }
    translation.warnings_of_times = simulation.times.warnings;
    let texts = [simulation_text, lattice_text, energetics_text, mechanism_text].into_iter().chain(state_text);
    translation.files = texts.map(|text| text.file).collect();
    Ok(translation)
}

fn workflow_keys(model: Map<String, Value>, simulation: &Simulation<'_>, lattice: Value) -> Map<String, Value> {
    let mut keys = Map::new();
    keys.extend(simulation.seed.map(|seed| ("seed".to_owned(), seed.into())));
    keys.insert("sample_times".to_owned(), simulation.times.sample_times.clone());
    keys.insert("lattice".to_owned(), lattice);
    let kind = ("kind".to_owned(), Value::from(RULES.name));
    keys.insert("model".to_owned(), [kind].into_iter().chain(model).collect());
    keys
}
