//! Named constants. Each name states its unit, and a user's own name always comes first.

/// The exact values of the SI; the atomic mass unit is CODATA's of 2022.
const BOLTZMANN: f64 = 1.380_649e-23;
const PLANCK: f64 = 6.626_070_15e-34;
const ELECTRONVOLT: f64 = 1.602_176_634e-19;
const AVOGADRO: f64 = 6.022_140_76e23;
const JOULES_PER_KILOCALORIE: f64 = 4184.0;
const ATMOSPHERE: f64 = 101_325.0;

const CONSTANTS: [(&str, f64); 17] = [
    ("pi", std::f64::consts::PI),
    ("kB_eV", BOLTZMANN / ELECTRONVOLT),
    ("kB_J", BOLTZMANN),
    ("h_eV", PLANCK / ELECTRONVOLT),
    ("h_J", PLANCK),
    ("hbar_eV", PLANCK / std::f64::consts::TAU / ELECTRONVOLT),
    ("hbar_J", PLANCK / std::f64::consts::TAU),
    ("R_J", BOLTZMANN * AVOGADRO),
    ("R_kJ", BOLTZMANN * AVOGADRO / 1000.0),
    ("R_kcal", BOLTZMANN * AVOGADRO / JOULES_PER_KILOCALORIE),
    ("N_A", AVOGADRO),
    ("eV", ELECTRONVOLT),
    ("amu", 1.660_539_068_92e-27),
    ("angstrom", 1e-10),
    ("bar", 1e5),
    ("atm", ATMOSPHERE),
    ("torr", ATMOSPHERE / 760.0),
];

pub fn value_of(name: &str) -> Option<f64> {
    CONSTANTS.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
}

/// How to write a constant whose usual symbol leaves its unit open.
pub fn advice_for(symbol: &str) -> Option<&'static str> {
    match symbol {
        "kB" | "kb" | "k_B" | "kboltzmann" => Some("for Boltzmann's constant write `kB_eV` (eV/K) or `kB_J` (J/K)"),
        "h" => Some("for Planck's constant write `h_eV` (eV s) or `h_J` (J s)"),
        "hbar" => Some("write `hbar_eV` (eV s) or `hbar_J` (J s)"),
        "R" => Some("for the gas constant write `R_J`, `R_kJ` or `R_kcal` (each per mol and K)"),
        "e" => Some("write `exp(x)` for eˣ, or `eV` for the elementary charge"),
        "NA" => Some("for Avogadro's number write `N_A`"),
        _ => None,
    }
}
