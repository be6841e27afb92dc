//! A tuned kernel gives the bits of the plain path.

use parkmc_core::domain::{Event, ForwardDomain, Ghosted, SystemBuilder};
use parkmc_core::lattice::{Block, Decomposition, Grid, Lattice, Patch, Site};
use parkmc_core::model::{Class, Model, ModelProperties, Move, Tally};
use parkmc_core::select::Seeds;
use parkmc_models::growth::fractal;
use parkmc_models::ising::ising;

use crate::support::{plan, run, try_run};

const MODELS: [&str; 2] =
    ["{kind: ising, beta: 0.2216546, rates: metropolis}", "{kind: ising, beta: 0.3, field: 0.2, initial: random}"];

/// A model without its offers of kernels and slides.
#[derive(Clone)]
struct Untuned<M>(M);

impl<M: Model> Model for Untuned<M> {
    type Cell = M::Cell;

    fn properties(&self) -> &ModelProperties {
        self.0.properties()
    }

    fn initial(&self, bits: u64) -> M::Cell {
        self.0.initial(bits)
    }

    fn class(&self, grid: &Grid<M::Cell>, site: Site) -> Class {
        self.0.class(grid, site)
    }

    fn choose(&self, grid: &Grid<M::Cell>, site: Site, bits: u64) -> Move<M::Cell> {
        self.0.choose(grid, site, bits)
    }

    fn arrive(&self, cell: M::Cell) -> M::Cell {
        self.0.arrive(cell)
    }

    fn reclassify(&self, grid: &Grid<M::Cell>, before: Move<M::Cell>, update: impl FnMut(Site, Class)) {
        self.0.reclassify(grid, before, update);
    }

    fn tally(&self, grid: &Grid<M::Cell>) -> Tally {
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
    assert!(model.subcell_kernel(Block::whole(case.lattice), [4; 3], &|_| 1).is_some());
    let untuned = SystemBuilder::new(Untuned(model), parkmc_selector_rejection::selector).build();
    let plain = try_run(&plan, 0, 1, |job| job.system = untuned.as_ref()).unwrap();
    workers.iter().for_each(|&workers| assert!(run(&plan, workers) == plain, "{workers} workers: {keys}"));
}

#[test]
fn packed_attempts_are_the_plain_ones() {
    for (model, lattice) in MODELS.into_iter().flat_map(|model| {
        ["[8, 8, 8]", "[16, 40, 24]", "[32, 64, 32]", "[24, 40, 264]"].map(|lattice| (model, lattice))
    }) {
        assert_plain(
            &format!("model: {model}, lattice: {lattice}, selector: rejection, sample_times: [0, 0.3, 4]"),
            &[1],
        );
    }
}

#[test]
fn packed_domains_are_the_plain_ones() {
    let cuts = [
        ("[8, 8, 8]", "2"),
        ("[64, 32, 64]", "2"),
        ("[48, 64, 32]", "16"),
        ("[40, 48, 56]", "[2, 3, 2]"),
        ("[24, 40, 8]", "[1, 5, 4]"),
        ("[8, 8, 16]", "[8, 1, 16]"),
    ];
    for (model, (lattice, domains)) in MODELS.into_iter().flat_map(|model| cuts.map(|cut| (model, cut))) {
        for engine in ["kind: conservative, lookahead: true", "kind: sequential", "kind: sequential, steps: 5000"] {
            let problem = format!("model: {model}, lattice: {lattice}, selector: rejection, sample_times: [0, 0.3, 2]");
            assert_plain(&format!("{problem}, engine: {{{engine}, domains: {domains}}}"), &[1, 3]);
        }
    }
}

/// As `sublattice` runs them: on all their own sites, some of which are watched.
#[test]
fn packed_sublattices_are_the_plain_ones() {
    let plan = plan(&format!("model: {}, lattice: [37, 30, 44], selector: rejection, sample_times: 1", MODELS[1]));
    let case = plan.cases()[0].case();
    let untuned =
        SystemBuilder::new(Untuned(ising(&case.model, case.lattice).unwrap()), parkmc_selector_rejection::selector)
            .build();
    for counts in [[2, 1, 1], [4, 2, 1], [2, 4, 6]] {
        let owned = Decomposition::new(case.lattice, counts).block(1);
        let seeds = Seeds { run: 1, domain: 1 };
        let outcomes = [plan.cases()[0].system(), untuned.as_ref()].map(|system| {
            let mut domain = ForwardDomain::new(system, Patch::with_ghost_layer(owned, 1), &owned.shrunk(1), seeds);
            let work = [0.001, 0.1, 2.0].map(|time| domain.run(time));
            let mut reports = Vec::new();
            domain.take_reports(&mut reports);
            let reported: Vec<u32> = reports.iter().flat_map(Event::writes).map(|(site, _)| site).collect();
            let spins: Vec<u16> = owned.points().map(|point| domain.part().value_at(point)).collect();
            (domain.is_packed(), (work, reported, spins, domain.part().tally().sums))
        });
        let [(true, packed), (false, plain)] = outcomes else { panic!("one must be packed, and one plain") };
        let (_, reported, ..) = &packed;
        assert!(packed == plain && !reported.is_empty(), "{counts:?}");
    }
}

#[test]
fn waves_of_packed_subcells_are_the_plain_cycles() {
    let cuts = [
        ("[16, 16, 16]", 2, 8),
        ("[48, 32, 16]", 5, 8),
        ("[320, 16, 32]", 3, 8),
        ("[8, 8, 8]", 2, 4),
        ("[160, 24, 40]", 3, 4),
        ("[8, 136, 152]", 1, 4),
    ];
    for (model, (lattice, domains, subcell)) in MODELS.into_iter().flat_map(|model| cuts.map(|cut| (model, cut))) {
        let engine = format!("{{kind: null-event, rate_cap: bound, domains: {domains}, subcell: {subcell}}}");
        assert_plain(
            &format!("model: {model}, lattice: {lattice}, engine: {engine}, sample_times: [0, 0.3, 2]"),
            &[1, 2, 3],
        );
    }
}

#[test]
fn slides_are_the_plain_hops() {
    for (lattice, engine) in [("[37, 64]", "serial"), ("[5, 4]", "serial"), ("[64, 21]", "relaxation")] {
        let plan = plan(&format!(
            "model: {{kind: fractal, d_over_f: 1e4}}, lattice: {lattice}, engine: {engine}, sample_times: [0.1, 3]"
        ));
        let case = plan.cases()[0].case();
        let untuned =
            SystemBuilder::new(Untuned(fractal(&case.model, case.lattice).unwrap()), parkmc_selector_lists::selector)
                .build();
        assert!(run(&plan, 1) == try_run(&plan, 0, 1, |job| job.system = untuned.as_ref()).unwrap(), "{lattice}");
    }
}
