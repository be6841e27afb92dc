//! The device's limits. What lies beyond them is said, and gives no number.

use parkmc_core::engine::GpuMethod;
use parkmc_core::settings::{Map, Value, json};
use parkmc_models::ising::Ising;
use parkmc_models::rules::AnyLatticeEntry;

use super::models::{AsSubject, MODELS, hops, random_values, square, visit};
use super::twins::assert_twins;
use super::{RELAXATION, Subject, batch_from, lattice, narrow, shared, unusual};
use crate::buffer::Buffer;
use crate::device::Gpu;
use crate::kernel::{Access, Shader, dispatch};

#[test]
fn a_lost_device_ends_its_runs_with_a_message() {
    let gpu = Box::leak(Box::new(Gpu::open().unwrap()));
    let subject = Subject::of::<Ising>(&json!({"beta": 0.3}), square([40, 40]));
    let engine = subject.on(gpu, RELAXATION).unwrap();
    let mut batch = batch_from(&[&engine], &[0; 1600], 1, 100.0);
    batch.step().unwrap();
    engine.gpu.device.destroy();
    let message = batch.step().unwrap_err().to_string();
    assert!(message.contains("the GPU") && message.contains("last checkpoint"), "{message}");
}

#[test]
fn a_lattice_beyond_the_bindings_is_refused_when_it_is_planned() {
    let subject = Subject::of::<Ising>(&json!({"beta": 0.3}), square([6144, 6144]));
    let Err(error) = subject.on(unusual(), GpuMethod::ElementPerSpin) else {
        // A GPU may bind any number of pages.
        return assert!(!unusual().is_software);
    };
    assert!(error.cause.contains("0.3 GiB"), "{error}");
}

#[test]
fn sixteen_species_that_all_affect_each_other_fit_the_tables() {
    let names: Vec<String> = (0..16).map(|species| format!("S{species}")).collect();
    let process = |own: usize| {
        let factor = |other: usize| (names[other].clone(), json!(1.0 + ((2 + 16 * own + other) as f64).sqrt() / 50.0));
        let factors: Map<String, Value> = (0..16).map(factor).collect();
        json!({"name": format!("p{own}"), "from": [names[own]], "to": [names[(own + 1) % 16]], "rate": 1, "per_neighbor": factors})
    };
    let keys = json!({"species": names, "processes": (0..16).map(process).collect::<Vec<_>>()});
    let engine = Subject::of::<AnyLatticeEntry>(&keys, square([40, 40])).on(shared(), RELAXATION).unwrap();
    let start = random_values(engine.shape.values, 1600, 1);
    assert_twins(&mut batch_from(&[&engine], &start, 1, 1.0), &start, 2);
}

#[test]
fn a_model_can_have_more_classes_than_16_bits_hold() {
    let name = |species: usize| format!("S{species}");
    let mut processes = Vec::new();
    for first in 0..11 {
        for second in (0..11).filter(|&second| second != first) {
            let [a, b] = [name(first), name(second)];
            processes.push(json!({"name": format!("{a}-{b}"), "from": [a, b], "to": [b, a], "rate": 1}));
        }
    }
    let keys = json!({"species": (0..11).map(name).collect::<Vec<_>>(), "processes": processes});
    let triangular = lattice(&json!({"kind": "triangular", "cells": [20, 20]}));
    let engine = Subject::of::<AnyLatticeEntry>(&keys, triangular).on(shared(), RELAXATION).unwrap();
    let start = random_values(engine.shape.values, 400, 1);
    assert_twins(&mut batch_from(&[&engine], &start, 1, 0.2), &start, 1);
}

#[test]
fn the_longest_pass_of_the_narrowest_team_keeps_within_the_loops_that_lavapipe_allows() {
    let with_many_neighbors = lattice(&json!({"kind": "square", "cells": [20, 20], "shells": 6}));
    let mut subjects: Vec<Subject> = (0..MODELS).map(|model| visit(model, [20, 20], [true; 2], AsSubject)).collect();
    subjects.push(Subject::of::<AnyLatticeEntry>(&hops(), with_many_neighbors));
    let turn = |nth: usize| {
        let [from, to] = if nth < 64 { ["A", "B"] } else { ["B", "A"] };
        json!({"name": format!("p{nth}"), "from": [from], "to": [to], "rate": 1})
    };
    let many_choices = json!({"species": ["A", "B"], "processes": (0..128).map(turn).collect::<Vec<_>>()});
    subjects.push(Subject::of::<AnyLatticeEntry>(&many_choices, square([20, 20])));
    for subject in subjects {
        let engine = subject.on(narrow(), GpuMethod::Serial).unwrap();
        let start = random_values(engine.shape.values, subject.lattice.sites(), 1);
        let mut batch = batch_from(&[&engine], &start, 1, 1e3);
        batch.step().unwrap();
        assert!(batch.runs[0].course.events > 200, "{subject:?}");
    }
}

#[test]
fn a_site_takes_at_most_16_bytes() {
    let subject = Subject::of::<Ising>(&json!({"beta": 0.3}), square([1000, 1000]));
    assert!(subject.on(shared(), RELAXATION).unwrap().device_bytes() <= 16_000_000);
}

#[test]
fn loops_that_are_cut_short_are_noticed() {
    let gpu = shared();
    for rounds in [1000, 100_000] {
        let words = Buffer::<u32>::holding(gpu, &[rounds, 0]).unwrap();
        let main = "@compute @workgroup_size(1) fn main(@builtin(num_workgroups) groups: vec3u) {
            while words_at(0u) > 0u { add_to_words(0u, 0xffffffffu); }
            set_words(1u, u32(were_loops_cut_short(groups)));
        }";
        let kernel = Shader::new(gpu).array("words", &words, Access::Atomic).code(main).kernel(1).unwrap();
        let mut commands = gpu.encoder();
        dispatch(&mut commands, [&kernel]);
        let words = words.read_after(commands).unwrap();
        assert_eq!(words[0] > 0, words[1] == 1, "{words:?}");
    }
}
