//! Each exact kernel against a plain serial program on the same draws, bit for bit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use parkmc_core::engine::GpuMethod;
use parkmc_core::engine::cycle::CycleRule;
use parkmc_core::lattice::Lattice;
use parkmc_core::model::local::{Partner, Values};
use parkmc_core::settings::json;
use parkmc_models::ising::Ising;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::models::{AsSubject, MODELS, hops, random_values, square, visit, zgb};
use super::{RELAXATION, Subject, batch_from, lattice, run_to_the_end, shared, unusual};
use crate::GpuEngine;
use crate::batch::Batch;
use crate::draws::{Plan, mean_wait};
use crate::spins::thresholds;
use crate::stencil::{Surroundings, neighbors_of};

pub fn fitting(partner: Partner, neighbors: &[Option<u32>], values: &[u16]) -> impl Iterator<Item = u32> {
    let allowed = neighbors.iter().zip(0..).filter(move |&(_, nth)| partner.among >> nth & 1 == 1);
    let fits = move |&site: &u32| partner.before.is_none_or(|before| values[site as usize] == u16::from(before));
    allowed.filter_map(|(&neighbor, _)| neighbor).filter(fits)
}

/// The whole lattice, one event after another.
struct Twin<'a> {
    engine: &'a GpuEngine,
    values: Vec<u16>,
    events: u64,
    by_process: Vec<u64>,
    /// The events that fell on the tick of the one before.
    ties: u64,
}

impl Twin<'_> {
    fn rate(&self, site: u32) -> f64 {
        Surroundings::of(site, &self.values, &self.engine.shape).choices(self.engine).total_rate
    }

    fn change(&mut self, site: u32, after: i16) {
        let value = &mut self.values[site as usize];
        *value =
            if self.engine.shape.values == Values::Heights { value.wrapping_add_signed(after) } else { after as u16 };
    }

    /// Returns the sites that it changes.
    fn fire(&mut self, site: u32, bits: u64) -> Vec<u32> {
        let choices = Surroundings::of(site, &self.values, &self.engine.shape).choices(self.engine);
        let chosen = choices.all.iter().find(|choice| bits <= choice.threshold).unwrap().chosen;
        let mut changed = vec![site];
        if let Some(partner) = chosen.partner {
            let neighbors: Vec<_> = neighbors_of(site, &self.engine.shape).collect();
            let all: Vec<u32> = fitting(partner, &neighbors, &self.values).collect();
            changed.push(all[((bits as u32).reverse_bits() as usize * all.len()) >> 32]);
            self.change(changed[1], partner.after);
        }
        self.change(site, chosen.after);
        self.events += 1;
        self.by_process.get_mut(usize::from(chosen.process)).into_iter().for_each(|count| *count += 1);
        changed
    }

    fn next_reaction(&mut self, plan: Plan) {
        let due = |site: u32, now: u32, rate: f64| {
            if rate > 0.0 { plan.due_after(now, plan.draw(site, now).for_a_wait, rate) } else { u32::MAX }
        };
        let sites = 0..self.values.len() as u32;
        let mut rates: Vec<f64> = sites.clone().map(|site| self.rate(site)).collect();
        let mut dues: Vec<u32> = sites.clone().map(|site| due(site, 0, rates[site as usize])).collect();
        let mut queue: BinaryHeap<_> = dues.iter().copied().zip(sites).map(Reverse).collect();
        let mut last = 0;
        while let Some(Reverse((now, site))) = queue.pop().filter(|next| next.0.0 <= plan.end) {
            if dues[site as usize] != now {
                continue;
            }
            self.ties += u64::from(std::mem::replace(&mut last, now) == now);
            for changed in self.fire(site, plan.draw(site, now).for_a_move) {
                for touched in neighbors_of(changed, &self.engine.shape).flatten().chain([changed]) {
                    let rate = self.rate(touched);
                    if mean_wait(rate) != mean_wait(rates[touched as usize]) || touched == site {
                        rates[touched as usize] = rate;
                        dues[touched as usize] = due(touched, now, rate);
                        queue.push(Reverse((dues[touched as usize], touched)));
                    }
                }
            }
        }
    }

    fn attempts(&mut self, plan: Plan) {
        let GpuEngine { shape, attempt_rate, .. } = self.engine;
        let thresholds = thresholds(self.engine);
        let color = |site: u32| shape.lattice.point(site).iter().sum::<u32>() % 2;
        let next = |site: u32, now: u32| {
            Reverse((plan.due_after(now, plan.draw(site, now).for_a_wait, *attempt_rate), color(site), site))
        };
        let mut queue: BinaryHeap<_> = (0..shape.lattice.sites()).map(|site| next(site, 0)).collect();
        while let Some(Reverse((now, _, site))) = queue.pop().filter(|next| next.0.0 <= plan.end) {
            let ups: u16 = neighbors_of(site, shape).flatten().map(|other| self.values[other as usize]).sum();
            let spin = &mut self.values[site as usize];
            if plan.draw(site, now).for_a_move
                < thresholds[usize::from(*spin) * thresholds.len() / 2 + usize::from(ups)]
            {
                *spin ^= 1;
                self.events += 1;
            }
            queue.push(next(site, now));
        }
    }
}

/// Follows each run of a batch for at most so many cycles. Returns the ties that there were.
pub fn assert_twins(batch: &mut Batch<'_>, start: &[u16], most_cycles: usize) -> u64 {
    let twin_of = |engine| Twin {
        engine,
        values: start.to_vec(),
        events: 0,
        by_process: vec![0; engine.shape.processes],
        ties: 0,
    };
    let mut twins: Vec<Twin<'_>> = batch.runs.iter().map(|run| twin_of(run.engine)).collect();
    for _ in 0..most_cycles {
        let times: Vec<f64> = batch.runs.iter().map(|run| run.course.time).collect();
        batch.step().unwrap();
        batch.lattices.download().unwrap();
        for (nth, (twin, run)) in twins.iter_mut().zip(&batch.runs).enumerate() {
            let length = run.course.time - times[nth];
            if length > 0.0 {
                assert!((run.last_plan.length() / length - 1.0).abs() < 1e-8);
                if run.engine.shape.layout.is_some() {
                    twin.next_reaction(run.last_plan)
                } else {
                    twin.attempts(run.last_plan)
                }
            }
            assert!(batch.lattices.values(nth) == twin.values, "run {nth} after cycle {}", run.course.cycles);
            assert_eq!((run.course.events, &run.by_process), (twin.events, &twin.by_process));
        }
    }
    assert!(twins.iter().all(|twin| twin.events > 0));
    twins.iter().map(|twin| twin.ties).sum()
}

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), max_shrink_iters: 0, failure_persistence: None, ..Config::default() }
}

fn cycle() -> impl Strategy<Value = Option<CycleRule>> {
    prop_oneof![Just(None), (0.1..300.0).prop_map(|phi| Some(CycleRule::Phi(phi))), Just(Some(CycleRule::Events(40.0)))]
}

proptest! {
    #![proptest_config(config(3))]

    #[test]
    fn relaxation_is_the_serial_next_reaction_method(
        cases in prop::array::uniform12((
            prop::array::uniform2(5..60u32),
            any::<[bool; 2]>(),
            prop::option::of(prop::array::uniform2(1..6u32)),
            cycle(),
        )),
        seed: u64,
    ) {
        for (model, (cells, periodic, domains, cycle)) in (0..MODELS).zip(cases) {
            let subject = visit(model, cells, periodic, AsSubject);
            let gpu = if (seed as usize).wrapping_add(model).is_multiple_of(3) && model != 3 && model != 8 { unusual() } else { shared() };
            let given = subject.on(gpu, GpuMethod::Relaxation { domains: domains.map(|[x, y]| [x, y, 1]), cycle });
            let engine = given.or_else(|_| subject.on(gpu, GpuMethod::Relaxation { domains: None, cycle })).unwrap();
            let start = random_values(engine.shape.values, subject.lattice.sites(), seed);
            let runs = if std::ptr::eq(gpu, shared()) { 2 } else { 1 };
            assert_twins(&mut batch_from(&vec![&engine; runs], &start, seed, 3.0), &start, 5);
        }
    }

    #[test]
    fn an_element_for_each_spin_is_the_serial_order_of_attempts(
        halves in prop::array::uniform3(1..12u64),
        beta in 0.1..0.6,
        seed: u64,
    ) {
        for (dimensions, rates, gpu) in [(2, "glauber", shared()), (3, "metropolis", unusual())] {
            let lattice = Lattice::new(&halves.map(|half| 2 * half)[..dimensions]).unwrap();
            let subject = Subject::of::<Ising>(&json!({"beta": beta, "field": -0.1, "rates": rates}), lattice);
            let engine = subject.on(gpu, GpuMethod::ElementPerSpin).unwrap();
            let start = random_values(Values::Species(2), lattice.sites(), seed);
            assert_twins(&mut batch_from(&[&engine], &start, seed, 40.0), &start, 2);
        }
    }
}

#[test]
fn events_on_one_tick_go_in_the_order_of_their_sites() {
    let subject = Subject::of::<parkmc_models::rules::Rules>(&zgb(), square([12, 9]));
    let mut engine = subject.on(shared(), GpuMethod::Relaxation { domains: Some([4, 3, 1]), cycle: None }).unwrap();
    // With its bound hidden, the clock is so coarse that most fast events tie.
    engine.table.bound = 1e-8;
    let start = random_values(engine.shape.values, subject.lattice.sites(), 3);
    let ties = assert_twins(&mut batch_from(&[&engine; 20], &start, 3, 1e9), &start, 1);
    assert!(ties > 200, "{ties}");
}

#[test]
fn spins_have_their_twin_whether_or_not_a_row_is_whole_fours() {
    for sides in [[4, 6, 16], [2, 2, 8], [6, 2, 10]] {
        let subject = Subject::of::<Ising>(&json!({"beta": 0.2}), Lattice::new(&sides).unwrap());
        let engine = subject.on(shared(), GpuMethod::ElementPerSpin).unwrap();
        let start = random_values(Values::Species(2), subject.lattice.sites(), 1);
        assert_twins(&mut batch_from(&[&engine], &start, 1, 40.0), &start, 2);
    }
}

#[test]
fn a_move_can_affect_more_sites_than_any_team_has_threads() {
    let with_28_neighbors = lattice(&json!({"kind": "square", "cells": [30, 27], "shells": 6}));
    let subject = Subject::of::<parkmc_models::rules::AnyLatticeEntry>(&hops(), with_28_neighbors);
    let engine = subject.on(shared(), GpuMethod::Relaxation { domains: Some([3, 2, 1]), cycle: None }).unwrap();
    let start = random_values(engine.shape.values, subject.lattice.sites(), 1);
    assert_twins(&mut batch_from(&[&engine], &start, 1, 1.0), &start, 4);
}

#[test]
fn a_run_has_the_same_bits_alone_and_beside_other_cases() {
    let lattice = square([40, 40]);
    let engine_at = |beta: f64| Subject::of::<Ising>(&json!({"beta": beta}), lattice).on(shared(), RELAXATION).unwrap();
    let [hot, cold] = [0.1, 0.6].map(engine_at);
    let start = random_values(Values::Species(2), lattice.sites(), 1);
    let mut together = batch_from(&[&hot, &hot, &cold], &start, 10, 6.0);
    let mut alone = batch_from(&[&cold], &start, 12, 6.0);
    run_to_the_end(&mut together);
    run_to_the_end(&mut alone);
    assert!(together.runs[0].course.cycles > alone.runs[0].course.cycles);
    assert_eq!(together.runs[2].course, alone.runs[0].course);
    assert!(together.lattices.values(2) == alone.lattices.values(0));
    assert!(together.lattices.values(0) != together.lattices.values(1));
}
