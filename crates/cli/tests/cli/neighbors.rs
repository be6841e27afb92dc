//! Which sites are neighbours, and what depends on their number.

use crate::support::{WorkFolder, assert_has};

const BONDS: &str = "model: {kind: rules, species: [M, gone], kt: 1, clusters: [{name: bond, species: [M, M], energy: -1}], \
    processes: [{name: hop, from: [M, gone], to: [gone, M], rate: 1}]}\nsample_times: 1\n";

#[test]
fn a_rounded_third_keeps_its_bonds() {
    for [third, two_thirds] in [["0.333", "0.667"], ["0.3333", "0.6667"], ["1/3", "2/3"]] {
        let work = WorkFolder::with(&format!(
            "replicas: 20\nsample_times: 0.5\nmodel: {{kind: rules, species: [e, H, gone], seeds: [{{species: H, count: 1800, on: hollow}}], \
             processes: [{{name: leave, from: [H, e], to: [gone, e], on: [hollow, bridge], rate: 1}}]}}\n\
             lattice: {{cells: [30, 30], vectors: [[2.77, 0], [1.385, 2.39889]], types: {{bridge: [p, q, r], hollow: [f, h]}}, \
             sites: {{p: [0.5, 0], q: [0, 0.5], r: [0.5, 0.5], f: [{third}, {third}], h: [{two_thirds}, {two_thirds}]}}}}"
        ));
        assert_has(&work.parkmc("check w.yaml", 0), &["2 for bridge", "3 for hollow"]);
        assert!(!work.assert_gives("coverage.H.hollow", (-1.5f64).exp()).contains("warning"));
    }
}

#[test]
fn a_shell_that_is_hardly_further_gets_a_warning_until_a_distance_is_given() {
    let magnesium = "cells: [4, 4, 4], vectors: [[3.21, 0, 0], [-1.605, 2.779942, 0], [0, 0, 5.21304]], \
        sites: {a: [0, 0, 0], b: [0.333333, 0.666667, 0.5]}";
    let work = WorkFolder::with(&format!("{BONDS}lattice: {{{magnesium}}}"));
    assert_has(&work.assert_gives("energy", -3.0), &["w.yaml:3: lattice", "only 0.4% further", "`within`"]);
    work.write("w.yaml", format!("{BONDS}lattice: {{{magnesium}, within: 3.3}}"));
    assert!(!work.assert_gives("energy", -6.0).contains("warning"));
    work.parkmc("report results/w", 0);
    assert_has(&work.read("reports/w/README.md"), &["Neighbours", "12 for each site"]);
}

#[test]
fn unconnected_parts_and_open_edges_are_stated() {
    let rows = WorkFolder::with(&format!(
        "{BONDS}lattice: {{cells: [6, 5], vectors: [[1, 0], [0, 2]], sites: {{a: [0, 0]}}}}"
    ));
    assert_has(&rows.parkmc("check w.yaml", 0), &["falls into 5 parts", "2 for each site"]);
    let strip = WorkFolder::with(&format!("{BONDS}lattice: {{cells: [6, 4], periodic: [true, false]}}"));
    assert_has(&strip.parkmc("check w.yaml", 0), &["up to 4 (3.50 on average)"]);
}

#[test]
fn an_energy_for_each_number_of_neighbors_fits_fcc() {
    let gold = |energy: &str| {
        format!(
            "model: {{kind: rules, species: [Au, e], kt: 1, {energy}, processes: [{{name: hop, from: [Au, e], to: [e, Au], rate: 1}}]}}\n\
             lattice: {{kind: fcc, cells: [4, 4, 4]}}\nsample_times: 1"
        )
    };
    let star = "clusters: [{name: six, species: [Au, Au, Au, Au, Au, Au, Au], \
        bonds: [[0, 1], [0, 2], [0, 3], [0, 4], [0, 5], [0, 6]], energy: 0.001}]";
    assert_has(&WorkFolder::with(&gold(star)).parkmc("run w.yaml", 2), &["`coordination`", "`by_neighbor_count`"]);
    let counted =
        "coordination: [{species: Au, energies: [0, 0, 0, 0, 0, 0, 0.001, 0.007, 0.028, 0.084, 0.21, 0.462, 0.924]}]";
    WorkFolder::with(&gold(counted)).assert_gives("energy", 0.924);
}

#[test]
fn a_rate_follows_the_number_of_neighbors() {
    // The A never change, so a B with n of them as neighbours decays at the nth rate.
    let work = WorkFolder::with(
        "model: {kind: rules, species: [B, A, gone], initial: {A: 0.5}, processes: \
         [{name: decay, from: [B], to: [gone], rate: 1, by_neighbor_count: {A: [3, 0, 1]}}]}\n\
         lattice: [4096]\nsample_times: 1\nreplicas: 30",
    );
    work.assert_gives("coverage.B", 0.5 * (0.25 * (-3f64).exp() + 0.5 + 0.25 * (-1f64).exp()));
}

#[test]
fn a_pattern_may_join_two_sites_round_an_axis_of_one_cell() {
    let work = WorkFolder::with(
        "replicas: 2000\nsample_times: 1\nmodel: {kind: rules, species: [e, A], processes: [{name: land, from: [e], to: [A], on: [row], rate: 1}, \
         {name: hop, from: [A, e], to: [e, A], at: [[row, 0, 0], [gap, 1, 0]], rate: 2}]}\n\
         lattice: {cells: [1, 2], vectors: [[6, 0], [0, 3]], sites: {gap: [0, 0.5], row: [0.5, 0.5]}, within: 3.1}",
    );
    work.assert_gives("coverage.A.gap", (1.0 - (-1f64).exp()).powi(2));
}
