//! The solver against a separate solution, to all of its 12 digits.

use parkmc_analysis::exact::{SmallIsing, Sweep};

struct Known {
    sides: &'static [usize],
    beta: f64,
    field: f64,
    /// At each sample time.
    magnetizations: [f64; 5],
    energies: [f64; 5],
    equilibrium: Equilibrium,
}

struct Equilibrium {
    magnetization: f64,
    energy: f64,
    binder: f64,
}

#[test]
fn relaxation_and_equilibrium_have_the_known_digits() {
    let known = [
        Known {
            sides: &[16],
            beta: 0.5,
            field: 0.0,
            magnetizations: [0.887627663285, 0.787882868629, 0.62075941468, 0.303604558054, 0.092175727671],
            energies: [-0.818885096824, -0.709957701606, -0.590855726638, -0.484760026692, -0.463701474404],
            equilibrium: Equilibrium { magnetization: 0.0, energy: -0.462124518473, binder: 2.51336231804 },
        },
        Known {
            sides: &[4, 4],
            beta: 0.3,
            field: 0.0,
            magnetizations: [0.924369665392, 0.860754397189, 0.757037129046, 0.540046919584, 0.317825682647],
            energies: [-1.72674380925, -1.53642919429, -1.29016363834, -0.980526848113, -0.864464815112],
            equilibrium: Equilibrium { magnetization: 0.0, energy: -0.844054073624, binder: 1.76391512649 },
        },
        Known {
            sides: &[4, 4],
            beta: 0.4,
            field: -0.5,
            magnetizations: [0.946487568141, 0.898640767434, 0.811346852473, 0.554070281283, 0.118369216727],
            energies: [-1.33335990003, -1.21386831051, -1.0534463583, -0.884134494535, -1.08864652316],
            equilibrium: Equilibrium { magnetization: -0.888748822739, energy: -2.11924231998, binder: 1.07954259002 },
        },
    ];
    let close = |ours: f64, theirs: f64| assert!((ours - theirs).abs() < 1e-11, "{ours} for {theirs}");
    for Known { sides, beta, field, magnetizations, energies, equilibrium } in known {
        let model = SmallIsing::new(sides, beta, field, false).unwrap();
        for (sample, moments) in model.relax(false, &[0.5, 1.0, 2.0, 5.0, 10.0]).into_iter().enumerate() {
            close(moments.magnetization, magnetizations[sample]);
            close(moments.energy, energies[sample]);
        }
        let moments = model.moments(&model.equilibrium());
        close(moments.magnetization, equilibrium.magnetization);
        close(moments.energy, equilibrium.energy);
        close(moments.binder, equilibrium.binder);
    }
}

#[test]
fn a_ring_in_four_domains_keeps_its_known_bias_at_one_step() {
    let model = SmallIsing::new(&[16], 0.5, 0.0, false).unwrap();
    let sweep = Sweep::new(&model, &[16], &[4], 1);
    let all_up = (0..1 << 16).map(|state| f64::from(state == 0xffff)).collect();
    let at_time_5 =
        (0..(5.0 / sweep.duration()) as u32).fold(all_up, |before: Vec<f64>, _| sweep.in_random_order(&before));
    assert!((model.moments(&at_time_5).magnetization - 0.2841).abs() < 5e-5);
}
