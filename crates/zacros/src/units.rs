//! The units that the format fixes, for the axes of figures.

use std::collections::BTreeMap;

pub fn all() -> BTreeMap<String, String> {
    let mut units = BTreeMap::new();
    let mut declare = |unit: &str, names: &[&str]| {
        units.extend(names.iter().map(|&name| (name.to_owned(), unit.to_owned())));
    };
    declare("s", &["time"]);
    declare("K", &["temperature", "model.temperature", "model.temperature.start"]);
    declare("K/s", &["model.temperature.rate"]);
    declare("bar", &["model.pressure", "model.partial_pressures."]);
    declare("eV per site", &["energy"]);
    declare("eV", &["activation_energy"]);
    declare("site⁻¹ s⁻¹", &["production.", "frequency."]);
    units
}
