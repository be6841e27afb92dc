//! Reading manifests that have no [`Declarations`]. They name only the engines and models that existed when they were
//! written, so these lists never grow.

use std::sync::LazyLock;

use parkmc_core::lattice::Decomposition;
use serde_json::Value;

use crate::{
    Better, Bounds, CaseInfo, Column, ColumnKind, Declarations, IsingCase, ObservableKind, Role, Source, SweepCase,
};

fn setting(name: &str, words: &str, symbol: &str) -> Column {
    Column::new(name, words, symbol, ColumnKind::Setting { has_optimum: name.starts_with("engine.cycle") })
}

fn observable(name: &str, words: &str, symbol: &str) -> Column {
    Column::new(name, words, symbol, ColumnKind::Observable { is_plotted: name != "coverage" })
}

fn counter(name: &str, words: &str, symbol: &str, heading: &str, better: Option<Better>) -> Column {
    Column::new(name, words, symbol, ColumnKind::Counter { heading: Some(heading.to_owned()), better })
}

/// The counters are in the order of the table of cases.
pub static COLUMNS: LazyLock<Vec<Column>> = LazyLock::new(|| {
    vec![
        counter("events_per_cycle", "events per cycle", "n_{av}", "$n_{av}$", None),
        counter("iterations_per_cycle", "iterations per cycle", "I", "$I$", Some(Better::Lower)),
        counter("relative_fluctuation", "relative fluctuation", "", "fluctuation", None),
        counter("utilization", "utilization", "u", "utilization", Some(Better::Higher)),
        counter("cap_violations", "cap violations", "", "cap violations", Some(Better::Lower)),
        counter("efficiency_ideal", "ideal efficiency (modelled)", "", "$η$ ideal", Some(Better::Higher)),
        counter("efficiency_modelled", "modelled efficiency", "", "$η$ modelled", Some(Better::Higher)),
        observable("coverage", "coverage", ""),
        observable("energy", "energy per site", "e"),
        observable("island_density", "island density", "N"),
        observable("magnetization", "magnetization", "m"),
        observable("mean_utilization", "utilization", "u"),
        observable("monomer_density", "monomer density", "N_1"),
        observable("width", "surface width", "w"),
        observable("width_squared", "squared width", "w^2"),
        setting("engine.cycle.events", "target events per cycle", ""),
        setting("engine.cycle.iterations", "target iterations per cycle", ""),
        setting("engine.cycle.phi", "cycle length", "φ"),
        setting("engine.domains", "domains", "N_p"),
        setting("engine.rate_cap.tolerance", "tolerance", ""),
        setting("engine.sites_per_element", "sites per element", "N_V"),
        setting("engine.steps", "steps per turn", ""),
        setting("engine.window", "window", "Δ"),
        setting("model.beta", "inverse temperature", "β"),
        setting("model.d_over_f", "", "D/F"),
        setting("model.field", "field", "H"),
        setting("selector.levels", "levels", "K"),
    ]
});

/// That of a column which was declared without one. Each modelled counter said so in its words.
pub fn source(column: &Column) -> Source {
    if column.words.ends_with("(modelled)") { Source::Modelled } else { column.kind.usual_source() }
}

pub fn observable_kind(name: &str) -> ObservableKind {
    match name.split_once('.').map_or(name, |(family, _)| family) {
        "frequency" => ObservableKind::Frequency,
        "production" => ObservableKind::Production,
        "gas" => ObservableKind::Total,
        "temperature" => ObservableKind::Condition,
        "events_per_site" => ObservableKind::Events,
        "utilization" | "mean_utilization" | "width_squared" => ObservableKind::OfTheEngine,
        _ => ObservableKind::State,
    }
}

fn word<'a>(case: &'a CaseInfo, key: &str) -> &'a str {
    case.settings.get(key).and_then(Value::as_str).unwrap_or_default()
}

fn number(case: &CaseInfo, key: &str) -> Option<f64> {
    case.settings.get(key)?.as_f64()
}

/// Sides or counts, which are written as `8x16`.
fn per_axis(case: &CaseInfo, key: &str) -> Option<Vec<usize>> {
    word(case, key).split('x').map(|side| side.parse().ok()).collect()
}

fn ising(case: &CaseInfo) -> Option<IsingCase> {
    Some(IsingCase {
        sides: per_axis(case, "lattice")?,
        beta: number(case, "model.beta")?,
        field: number(case, "model.field")?,
        is_metropolis: word(case, "model.rates") == "metropolis",
        starts_at_random: word(case, "model.initial") == "random",
    })
}

fn random_sweep(case: &CaseInfo) -> Option<SweepCase> {
    let dimensions = per_axis(case, "lattice")?.len();
    let are_blocks = word(case, "engine.decomposition") == "block";
    let counts = per_axis(case, "engine.domains").unwrap_or_else(|| {
        let spread = Decomposition::spread(case.domains as u32, are_blocks, dimensions);
        spread[..dimensions].iter().map(|&count| count as usize).collect()
    });
    Some(SweepCase { counts, steps: number(case, "engine.steps")? as u64 })
}

fn bounds(case: &CaseInfo, observable: &str) -> Option<Bounds> {
    let dimensions = word(case, "lattice").split('x').count();
    let most_energy = dimensions as f64 + number(case, "model.field").unwrap_or(0.0).abs();
    let range = match observable {
        "magnetization" => -1.0..=1.0,
        "energy" => -most_energy..=most_energy,
        "coverage" => 0.0..=60_000.0,
        "monomer_density" | "island_density" => 0.0..=1.0,
        _ if observable.starts_with("coverage.") => 0.0..=1.0,
        _ => return None,
    };
    Some(Bounds {
        observable: observable.to_owned(),
        least: *range.start(),
        most: *range.end(),
        is_within_arrivals: ["coverage", "monomer_density", "island_density"].contains(&observable),
    })
}

/// What the case's entries would have declared.
pub fn declarations(case: &CaseInfo) -> Declarations {
    let engine = word(case, "engine.kind");
    let model = word(case, "model.kind");
    let role = match engine {
        "serial" => Role::Reference,
        _ if model.is_empty() || model == "none" => Role::WithoutModel,
        _ => Role::Parallel,
    };
    let keeps_keys = ["serial", "relaxation", "time-warp", "overlap"].contains(&engine);
    let is_growth = case.observables.iter().any(|name| name == "monomer_density");
    let picture_values = match model {
        _ if is_growth => "height (layers)",
        "ising" => "spin (1 is up)",
        "rules" => "species, in the order written",
        _ => "state of each site",
    };
    Declarations {
        role,
        is_keyed: keeps_keys && word(case, "selector.kind") == "next-reaction",
        time_axis: is_growth.then(|| "coverage $θ$ (ML)".to_owned()),
        picture_subject: if is_growth { "film" } else { "lattice" }.to_owned(),
        picture_values: picture_values.to_owned(),

        bounds: case.observables.iter().filter_map(|name| bounds(case, name)).collect(),
        ising: if model == "ising" { ising(case) } else { None },
        random_sweep: if engine == "sequential" { random_sweep(case) } else { None },
        ..Declarations::default()
    }
}
