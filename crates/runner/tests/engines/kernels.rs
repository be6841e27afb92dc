//! A tuned kernel gives the bits of the plain path.

use parkmc_core::{Class, Facts, Grid, Lattice, Model, Move, Site, Tally, system};
use parkmc_models::ising::{Ising, ising};

use crate::support::{plan, run, try_run};

const MODELS: [&str; 2] =
    ["{kind: ising, beta: 0.2216546, rates: metropolis}", "{kind: ising, beta: 0.3, field: 0.2, initial: random}"];

/// The Ising model without its offer of kernels.
#[derive(Clone)]
struct Untuned(Ising);

impl Model for Untuned {
    type Cell = u8;

    fn facts(&self) -> &Facts {
        self.0.facts()
    }

    fn initial(&self, bits: u64) -> u8 {
        self.0.initial(bits)
    }

    fn class(&self, grid: &Grid<u8>, site: Site) -> Class {
        self.0.class(grid, site)
    }

    fn choose(&self, grid: &Grid<u8>, site: Site, bits: u64) -> Move<u8> {
        self.0.choose(grid, site, bits)
    }

    fn reclassify(&self, grid: &Grid<u8>, before: Move<u8>, update: impl FnMut(Site, Class)) {
        self.0.reclassify(grid, before, update);
    }

    fn tally(&self, grid: &Grid<u8>) -> Tally {
        self.0.tally(grid)
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], clusters: u64) -> Vec<f64> {
        self.0.observe(lattice, sums, clusters)
    }
}

/// The run on each number of workers equals that of the model without kernels.
fn assert_plain(keys: &str, workers: &[usize]) {
    let plan = plan(keys);
    let case = plan.cases()[0].case();
    let model = ising(&case.model, case.lattice).unwrap();
    assert!(model.attempt_kernel(case.lattice, &|_| 1).is_some());
    let untuned = system(Untuned(model), parkmc_selector_rejection::selector);
    let plain = try_run(&plan, 0, 1, |job| job.system = untuned.as_ref()).unwrap();
    workers.iter().for_each(|&workers| assert!(run(&plan, workers) == plain, "{workers} workers: {keys}"));
}

#[test]
fn packed_attempts_are_the_plain_ones() {
    for (model, lattice) in
        MODELS.into_iter().flat_map(|model| ["[8, 8, 8]", "[16, 40, 24]"].map(|lattice| (model, lattice)))
    {
        assert_plain(
            &format!("model: {model}, lattice: {lattice}, selector: rejection, sample_times: [0, 0.3, 4]"),
            &[1],
        );
    }
}

#[test]
fn waves_of_packed_subcells_are_the_plain_cycles() {
    for (model, (lattice, domains)) in MODELS
        .into_iter()
        .flat_map(|model| [("[16, 16, 16]", 2), ("[48, 32, 16]", 5), ("[320, 16, 32]", 3)].map(|cut| (model, cut)))
    {
        let engine = format!("{{kind: null-event, rate_cap: bound, domains: {domains}}}");
        assert_plain(
            &format!("model: {model}, lattice: {lattice}, engine: {engine}, sample_times: [0, 0.3, 2]"),
            &[1, 2, 3],
        );
    }
}
