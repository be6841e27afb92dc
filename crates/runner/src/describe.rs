//! What the results say of a case: its settings, and all that its entries in the catalogue declare.

use parkmc_core::engine::{self, Counter};
use parkmc_core::lattice::UnitCell;
use parkmc_core::model::{self, Observable, States};
use parkmc_core::select::Draws;
use parkmc_core::settings::{Key, Settings, Shape};
use parkmc_results::{
    Better, Bounds, CaseInfo, Column, ColumnKind, Declarations, IsingCase, ObservableKind, Role, Source, SteadyCase,
    SweepCase, Temperature, suite,
};

use parkmc_workflow::{AUTO_SELECTOR, RESCALE, STEADY_STATE, SteadyState};

use crate::connections::neighbors_in_words;
use crate::gpu::OnGpu;
use crate::{PlannedCase, chosen_device, stretches};

/// An observable of a case.
#[doc(hidden)]
pub struct Sampled {
    pub name: String,
    pub kind: ObservableKind,
}

/// Adds a column for each labelled key, also within choices.
fn add_keys(prefix: &str, keys: &[Key], columns: &mut Vec<Column>) {
    for key in keys {
        let name = format!("{prefix}.{}", key.name);
        if let Some(label) = key.label {
            columns.push(Column::new(
                &name,
                label.words,
                label.symbol,
                ColumnKind::Setting { has_optimum: key.has_optimum },
            ));
        }
        if let Shape::Choice(_, choices) = key.shape {
            add_keys(&name, choices, columns);
        }
    }
}

fn of_observable(observable: &Observable) -> Column {
    let kind = ColumnKind::Observable { is_plotted: observable.is_plotted };
    Column::new(observable.name, observable.label.words, observable.label.symbol, kind)
}

fn of_counter(counter: &Counter) -> Column {
    let better = counter.better.map(|better| match better {
        engine::Better::Higher => Better::Higher,
        engine::Better::Lower => Better::Lower,
    });
    let kind = ColumnKind::Counter { heading: counter.heading.map(str::to_owned), better };
    let source = if counter.is_modelled { Source::Modelled } else { Source::Counted };
    Column::new(counter.name, counter.label.words, counter.label.symbol, kind).from_source(source)
}

fn of_bounds(bounds: &model::Bounds) -> Bounds {
    Bounds {
        observable: bounds.observable.clone(),
        least: bounds.least,
        most: bounds.most,
        is_within_arrivals: bounds.is_within_arrivals,
    }
}

fn temperature_in(model: &Settings) -> Option<Temperature> {
    let written = model.values().get("temperature")?;
    let start = written.get("start").unwrap_or(written).as_f64()?;
    Some(Temperature { start, rate: written["rate"].as_f64().unwrap_or(0.0) })
}

impl PlannedCase {
    /// What the results say of the case.
    pub fn info(&self) -> CaseInfo {
        let case = &self.case;
        let mut info = CaseInfo::default();
        info.key = self.key();
        info.settings = case.columns();
        if case.is_selector_chosen {
            let chosen = info.settings.insert("selector.kind".to_owned(), AUTO_SELECTOR.name.into());
            info.settings.extend(chosen.map(|chosen| (CaseInfo::CHOSEN_SELECTOR.to_owned(), chosen)));
        }
        info.seed = case.seed;
        info.sites = case.lattice.sites().into();
        info.domains = self.engine.domains() as u64;
        info.scaling = self.scaling().to_owned();
        info.exact = self.catalog.engine(case).exact && case.rescale.is_none();
        info.declare(self.declarations());
        info.repeatable = self.engine.repeatable();
        info.projected = case.projected;
        info.sample_times = case.sample_times.clone();
        info.inputs = self.inputs();
        let properties = self.system.properties();
        // They go last, so that a legend names the parameter that was swept and not one that follows it.
        for parameter in properties.parameters.iter().filter(|parameter| parameter.is_derived) {
            info.settings.shift_remove(&parameter.key);
            info.settings.insert(parameter.key.clone(), parameter.value.into());
        }
        info.rate_bound = case.has_model().then(|| properties.rates.bound());
        info.observables = self.sampled().into_iter().map(|observable| observable.name).collect();
        info
    }

    /// Its observables, in the order of a sample's values.
    #[doc(hidden)]
    pub fn sampled(&self) -> Vec<Sampled> {
        let observed = self.observations.columns().into_iter();
        let observed = observed.map(|column| Sampled { name: column.name, kind: ObservableKind::State });
        let sensitivities = self.sensitivities.iter().flat_map(|planned| &planned.columns);
        let sensitivities =
            sensitivities.map(|it| Sampled { name: it.name.clone(), kind: ObservableKind::Sensitivity });
        self.sampled_unasked().into_iter().chain(observed).chain(sensitivities).collect()
    }

    /// The same without those of `observe` and `sensitivity`.
    #[doc(hidden)]
    pub fn sampled_unasked(&self) -> Vec<Sampled> {
        let properties = self.system.properties();
        let counted = properties.counted_names();
        let mut all = Vec::new();
        let mut add = |kind, names: Vec<String>| all.extend(names.into_iter().map(|name| Sampled { name, kind }));
        add(ObservableKind::State, properties.observables.clone());
        add(ObservableKind::Frequency, counted.frequencies);
        add(ObservableKind::Total, counted.gases);
        add(ObservableKind::Production, counted.productions);
        add(ObservableKind::Condition, counted.conditions);
        add(ObservableKind::Events, vec![suite::EVENTS_PER_SITE.name.to_owned()]);
        if self.stretches.is_none() {
            add(ObservableKind::OfTheEngine, self.engine.observables().iter().map(|&name| name.to_owned()).collect());
        }
        all
    }

    /// What its engine counts over a run.
    pub(crate) fn counters(&self) -> &'static [Counter] {
        self.on_gpu.as_ref().map_or(self.catalog.engine(&self.case).counters, OnGpu::counters)
    }

    fn declarations(&self) -> Declarations {
        let engine = self.catalog.engine(&self.case);
        let selector = self.catalog.selector(&self.case.selector);
        let properties = self.system.properties();
        let dimensions = self.case.lattice.dimensions();
        let per_axis = |counts: [u32; 3]| counts[..dimensions].iter().map(|&count| count as usize).collect();
        let mut declarations = Declarations::default();
        declarations.role = match engine {
            _ if engine.is_reference && self.case.rescale.is_none() => Role::Reference,
            _ if engine.takes_model => Role::Parallel,
            _ => Role::WithoutModel,
        };
        declarations.is_keyed =
            engine.draws == Draws::KeyedBySite && selector.draws == Draws::KeyedBySite && self.stretches.is_none();
        let sensitivity = self.sensitivities.as_ref().map(|planned| planned.declared.clone());
        let steady_case = |SteadyState { of, precision, .. }: SteadyState| SteadyCase { of, precision, sensitivity };
        declarations.steady_state = self.case.steady_state.clone().map(steady_case);
        declarations.gpu = self.on_gpu.as_ref().and_then(|_| chosen_device()).map(|device| device.name);
        declarations.is_rescaled = self.case.rescale.is_some();
        if self.stretches.is_some() {
            declarations.steps = stretches::step_names(properties);
        }
        if let Some(model) = self.catalog.model(&self.case) {
            declarations.time_axis = model.time_axis.map(str::to_owned);
            declarations.picture_subject = model.picture.subject.to_owned();
            declarations.picture_values = model.picture.values.to_owned();
        }
        if let States::Species(names) = &properties.states {
            let pictured = properties.pictured_as.iter().max().map_or(names.len(), |&last| usize::from(last) + 1);
            declarations.picture_names = names[..pictured].to_vec();
        }
        let cell = self.case.lattice.cell();
        declarations.is_picture_off_grid = cell.kind() != UnitCell::hypercubic(dimensions).kind();
        declarations.neighbors = self.case.has_model().then(|| neighbors_in_words(self.case.lattice));
        declarations.start = self.start.as_ref().map(|start| start.summary.clone());
        declarations.has_open_times = !self.case.limits.are_none();
        if let Some(translation) = &self.case.translation {
            declarations.temperature = temperature_in(&translation.model);
            declarations.units = translation.units.clone();
        }
        declarations.is_ramped = properties.ramp.is_some();
        declarations.bounds = properties.bounds.iter().map(of_bounds).collect();
        // These, and the exact solutions, take the model's own start for granted.
        if self.start.is_some() {
            declarations.bounds.iter_mut().for_each(|bounds| bounds.is_within_arrivals = false);
        }
        declarations.ising = properties.ising.filter(|_| self.start.is_none()).map(|ising| IsingCase {
            sides: per_axis(self.case.lattice.sides()),
            beta: ising.beta,
            field: ising.field,
            is_metropolis: ising.is_metropolis,
            starts_at_random: ising.starts_at_random,
        });
        declarations.random_sweep =
            self.engine.random_sweep().map(|sweep| SweepCase { counts: per_axis(sweep.counts), steps: sweep.steps });
        declarations
    }

    /// The columns that its entries label.
    pub(crate) fn columns(&self) -> Vec<Column> {
        let engine = self.catalog.engine(&self.case);
        let mut columns: Vec<Column> = self.counters().iter().map(of_counter).collect();
        columns.extend(engine.observables.iter().map(of_observable));
        columns.extend(self.observations.columns());
        columns.extend(self.sensitivities.iter().flat_map(|planned| planned.columns.clone()));
        add_keys("engine", engine.kind.keys, &mut columns);
        if self.stretches.is_some() {
            columns.extend(parkmc_steady::COUNTERS.iter().map(of_counter));
            for kind in [STEADY_STATE, RESCALE] {
                add_keys(kind.name, kind.keys, &mut columns);
            }
        }
        add_keys("selector", self.catalog.selector(&self.case.selector).kind.keys, &mut columns);
        if let Some(model) = self.catalog.model(&self.case) {
            columns.extend(model.observables.iter().map(of_observable));
            let named = self.catalog.vocabulary().models.iter().find(|kind| kind.name == self.case.model.kind());
            add_keys("model", named.unwrap_or(&model.kind).keys, &mut columns);
        }
        columns
    }
}
