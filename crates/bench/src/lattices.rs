//! What an event costs on other lattices, with patterns and lateral energies, and what `seam` gains there.

use crate::problem::{GRAINS, Problem, ZGB};
use crate::runs::{Result, compare, nanoseconds_per_event};
use crate::speed_up::SEAM;

const ROUNDS: usize = 7;

/// Each site takes as much oxygen as on the square lattice.
const TRIANGULAR_ZGB: Problem<'_> = Problem {
    name: "triangular ZGB",
    model: "{kind: rules, species: [empty, CO, O], processes: [\
        {name: co-adsorption, from: [empty], to: [CO], rate: 0.45}, \
        {name: o2-adsorption, from: [empty, empty], to: [O, O], rate: 0.55 / 6}, \
        {name: reaction, from: [CO, O], to: [empty, empty], rate: 100}]}",
    cell: "kind: triangular,",
    ..ZGB
};

const TWO_SITES: Problem<'_> = Problem {
    name: "CO oxidation on two kinds of site",
    model: "{kind: rules, species: [empty, CO, O], processes: [\
        {name: co-on-cus, on: [cus], from: [empty], to: [CO], rate: 1, reverse: 0.5}, \
        {name: co-on-bridge, on: [bridge], from: [empty], to: [CO], rate: 1, reverse: 0.1}, \
        {name: o2, at: [[cus, 0, 0], [cus, 0, 1]], from: [empty, empty], to: [O, O], rate: 1}, \
        {name: reaction, on: [any, cus], from: [CO, O], to: [empty, empty], rate: 10}]}",
    cell: "vectors: [[6.43, 0], [0, 3.12]], sites: {bridge: [0, 0.5], cus: [0.5, 0.5]}, within: 3.3,",
    dimensions: 2,
    side: 512,
    stretch: 1,
    time: 2.0,
};

const ALLOY: Problem<'_> = Problem {
    name: "fcc alloy",
    model: "{kind: rules, species: [A, B, V], initial: {B: 0.495, V: 0.01}, kt: 1, \
        clusters: [{name: unlike, species: [A, B], energy: 0.5}], processes: [\
        {name: a-hop, from: [A, V], to: [V, A], rate: 1}, {name: b-hop, from: [B, V], to: [V, B], rate: 1}]}",
    cell: "kind: fcc,",
    dimensions: 3,
    side: 32,
    stretch: 12,
    time: 3.0,
};

/// A repelling layer, with so many further processes of species that never appear.
fn repulsion(idle_processes: usize) -> String {
    let absent: Vec<String> = (0..100).map(|nth| format!("X{nth}")).collect();
    let idle = |nth: usize| {
        let partner = ["empty", "CO"][nth / 100 % 2];
        format!(", {{name: idle-{nth}, from: [{partner}, X{}], to: [X{}, X0], rate: 1}}", nth % 100, nth / 200)
    };
    format!(
        "{{kind: rules, species: [empty, CO, {}], initial: {{CO: 0.25}}, kt: 1, \
         clusters: [{{name: neighbors, species: [CO, CO], energy: 1}}], processes: [\
         {{name: adsorption, from: [empty], to: [CO], rate: 1, reverse: 1}}, \
         {{name: hop, from: [CO, empty], to: [empty, CO], rate: 1}}{}]}}",
        absent.join(", "),
        (0..idle_processes).map(idle).collect::<String>()
    )
}

fn hexagonal(model: &str, side: u32) -> Problem<'_> {
    let time = 2e5 / f64::from(side * side);
    Problem { name: "hexagonal repulsion", model, cell: "kind: triangular,", side, time, ..ZGB }
}

fn compare_costs(what: &str, above: Problem<'_>, below: Problem<'_>) -> Result<()> {
    let cost = |problem: Problem<'_>| nanoseconds_per_event([problem.run_serially(0)]);
    compare(&format!("ns per event, {what}"), ROUNDS, || cost(above), || cost(below))
}

pub fn costs() -> Result<()> {
    for (side, time) in [(128, 200.0), (1024, 3.0)] {
        let what = format!("ZGB on {side}²: triangular over square");
        compare_costs(&what, Problem { side, time, ..TRIANGULAR_ZGB }, Problem { side, time, ..ZGB })?;
    }
    let model = repulsion(0);
    for side in [256, 1024] {
        compare_costs(
            &format!("hexagonal repulsion: {side}² over 32²"),
            hexagonal(&model, side),
            hexagonal(&model, 32),
        )?;
    }
    let what = "hexagonal repulsion: with 1000 more processes, which no event touches, over without";
    compare_costs(what, hexagonal(&repulsion(1000), 64), hexagonal(&model, 64))
}

pub fn speed_ups() -> Result<()> {
    Problem { time: 3.0, ..TRIANGULAR_ZGB }.compare(&[SEAM])?;
    TWO_SITES.compare(&[SEAM])?;
    Problem { time: 1.0, ..hexagonal(&repulsion(0), 1024) }.compare(&[SEAM])?;
    ALLOY.compare(&[SEAM])?;
    let triangular = Problem { name: "triangular Potts", cell: "kind: triangular,", dimensions: 2, ..GRAINS };
    Problem { side: 1024, time: 10.0, ..triangular }.compare(&[SEAM])?;
    Problem { side: 40, stretch: 16, ..GRAINS }.compare(&[SEAM])
}
