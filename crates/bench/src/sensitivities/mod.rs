//! Three estimators of the degrees of rate control, by the seconds that each needs to know them all to one precision.

mod estimators;
mod surface;

use estimators::Estimates;
use surface::Surface;

use crate::runs::Result;

const PRECISION: f64 = 0.05;
/// The molecules for each site in a window. A short one has less variance, but too little time to respond, and a visible bias.
const TURNOVERS_OF_A_WINDOW: [f64; 3] = [0.25, 1.0, 4.0];

const ZGB: &str = "{kind: rules, species: [empty, CO, O], gases: [CO2], processes: [\
    {name: co-adsorption, from: [empty], to: [CO], rate: 0.3, reverse: 0.2}, \
    {name: o2-adsorption, from: [empty, empty], to: [O, O], rate: 0.05, reverse: 0.02}, \
    {name: reaction, from: [CO, O], to: [empty, empty], rate: 0.2, gas: {CO2: 1}}]}";
const STIFF: &str = "{kind: rules, species: [empty, A, B], gases: [B], processes: [\
    {name: adsorption, from: [empty], to: [A], rate: 100, reverse: 100}, \
    {name: reaction, from: [A], to: [B], rate: 2}, {name: desorption, from: [B], to: [empty], rate: 2, gas: {B: 1}}]}";

fn show(estimator: &str, estimates: &Estimates, baseline: &Estimates) {
    let values: Vec<String> = estimates.by_step.iter().map(|it| format!("{:.2}±{:.2}", it.value, it.error)).collect();
    let seconds = estimates.seconds_for(PRECISION);
    let ratio = seconds / baseline.seconds_for(PRECISION);
    println!("  {estimator:<36} {seconds:>9.4} s {ratio:>8.1}×   {}", values.join(" "));
}

fn compare(name: &str, keys: &str, gas: &str) -> Result<()> {
    let surface = Surface::new(keys, gas)?;
    println!("{name}: seconds for ±{PRECISION} in all, projected from the variances; that over the first; the values");
    let independent = estimators::independent_differences(&surface);
    show("independent differences", &independent, &independent);
    for turnovers in TURNOVERS_OF_A_WINDOW {
        let coupled = estimators::coupled_differences(&surface, turnovers);
        show(&format!("coupled differences, window {turnovers}"), &coupled, &independent);
    }
    for turnovers in TURNOVERS_OF_A_WINDOW {
        let ratios = estimators::likelihood_ratios(&surface, turnovers);
        show(&format!("likelihood ratios, window {turnovers}"), &ratios, &independent);
    }
    Ok(())
}

pub fn examples() -> Result<()> {
    compare("CO oxidation, 8²", &format!("model: {ZGB}, lattice: [8, 8]"), "CO2")?;
    compare("CO oxidation, 64²", &format!("model: {ZGB}, lattice: [64, 64]"), "CO2")?;
    compare("a fast adsorption, 8²", &format!("model: {STIFF}, lattice: [8, 8]"), "B")
}

pub fn own_folder(folder: &str, gas: &str) -> Result<()> {
    compare(folder, &format!("model: {{kind: zacros, folder: {folder:?}}}"), gas)
}
