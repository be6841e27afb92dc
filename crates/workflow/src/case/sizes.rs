//! The size of a case's lattice, given as a whole or for one domain.

use parkmc_core::lattice::{Decomposition, Lattice};
use parkmc_settings::{SettingError, Settings, Shape};

use crate::draft::Draft;

pub struct Sizes {
    pub lattice: Lattice,
    /// One domain's size, if that is what is given.
    pub domain_size: Option<Lattice>,
}

pub fn read(draft: &Draft, engine: &Settings) -> Result<Sizes, SettingError> {
    let is_per_domain = draft.get("domain_size").is_some();
    let key = if is_per_domain { "domain_size" } else { "lattice" };
    let sides = sides(draft, key)?;
    let given = lattice(&sides, key)?;
    if !is_per_domain {
        return Ok(Sizes { lattice: given, domain_size: None });
    }
    let domain_counts = Decomposition::counts_in(engine, sides.len())?;
    let whole_sides: Vec<u64> = sides.iter().zip(domain_counts).map(|(side, count)| side * u64::from(count)).collect();
    Ok(Sizes { lattice: lattice(&whole_sides, key)?, domain_size: Some(given) })
}

fn sides(draft: &Draft, key: &str) -> Result<Vec<u64>, SettingError> {
    let Some(written) = draft.get(key) else {
        let cure = "add `lattice: [256, 256]`, or a `domain_size` that grows with the domains";
        return Err(SettingError::new(key, "no size is given", cure));
    };
    // Tables print a size as `256x256`, so users are likely to type that.
    if let Some(text) = written.as_str() {
        let parts: Vec<&str> = text.split(['x', '×', ',']).map(str::trim).collect();
        if parts.len() > 1 {
            return Err(SettingError::new(key, "the sides are not a list", format!("write [{}]", parts.join(", "))));
        }
    }
    let listed = written.as_array().map_or(std::slice::from_ref(written), Vec::as_slice);
    let mut sides = Vec::new();
    for (axis, side) in listed.iter().enumerate() {
        let side = Shape::COUNT.read(side, &format!("{key}.{axis}"))?;
        sides.push(side.as_u64().expect("a whole number"));
    }
    Ok(sides)
}

fn lattice(sides: &[u64], key: &str) -> Result<Lattice, SettingError> {
    Lattice::new(sides).map_err(|error| SettingError { key: key.to_owned(), ..error })
}
