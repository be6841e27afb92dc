//! Reading a rules model's keys. Every error names the key at fault.

mod cluster;
mod parameters;
mod pattern;
mod process;

use std::collections::HashSet;

use parameters::Parameters;
use parkmc_core::lattice::Lattice;
use parkmc_core::settings::{Node, SettingError, Settings, suggest};

use super::description::Description;
use crate::BOLTZMANN;

const MOST_SPECIES: usize = 250;

struct Reader<'a> {
    lattice: Lattice,
    species: Vec<String>,
    parameters: Parameters<'a>,
    /// k_B T, if it is given.
    thermal_energy: Option<f64>,
}

/// The names that are taken, among species, processes or clusters.
#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn read(&mut self, node: &Node<'_>) -> Result<String, SettingError> {
        self.take(node.text()?, node)
    }

    fn take(&mut self, name: String, node: &Node<'_>) -> Result<String, SettingError> {
        if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || "-_*+".contains(c)) {
            let cure = "use letters, digits, `-`, `_`, `*` and `+`";
            return Err(node.error(format!("`{name}` cannot name an observable"), cure));
        }
        if !self.0.insert(name.clone()) {
            return Err(node.error(format!("`{name}` is given twice"), "give each its own name"));
        }
        Ok(name)
    }
}

impl Reader<'_> {
    fn species(&self, name: &str, node: &Node<'_>) -> Result<u16, SettingError> {
        let position = self.species.iter().position(|known| known == name).map(|position| position as u16);
        position.ok_or_else(|| {
            node.error(format!("there is no species `{name}`"), suggest(name, self.species.iter().map(String::as_str)))
        })
    }

    fn species_list(&self, node: &Node<'_>) -> Result<Vec<u16>, SettingError> {
        node.each(|item| self.species(&item.text()?, item))
    }

    /// A number, or arithmetic on the parameters, that lies from `least` to `most`.
    fn value_within(&mut self, node: &Node<'_>, least: f64, most: f64) -> Result<f64, SettingError> {
        let value = self.parameters.apply(node)?;
        if (least..=most).contains(&value) {
            // Adding 0 turns −0 into 0.
            return Ok(value + 0.0);
        }
        let short = |end: f64| if end == 0.0 || end == 1.0 { end.to_string() } else { format!("{end:e}") };
        let cure = format!("make it a number from {} to {}", short(least), short(most));
        Err(node.error(format!("`{}` comes to {value}", node.text()?), cure))
    }

    /// A rate, a factor or a share.
    fn amount(&mut self, node: &Node<'_>) -> Result<f64, SettingError> {
        self.value_within(node, 0.0, 1e30)
    }

    fn energy(&mut self, node: &Node<'_>) -> Result<f64, SettingError> {
        self.thermal_energy_for(node)?;
        self.value_within(node, -1e30, 1e30)
    }

    /// k_B T, which the energy at `node` needs.
    fn thermal_energy_for(&self, node: &Node<'_>) -> Result<f64, SettingError> {
        let cure = "give the model a `temperature` in K, for energies in eV; or `kt` in the energies' own unit";
        self.thermal_energy.ok_or_else(|| node.error("an energy needs a temperature", cure))
    }

    fn read_thermal_energy(&mut self, temperature: &Node<'_>, kt: &Node<'_>) -> Result<(), SettingError> {
        if !temperature.is_absent() && !kt.is_absent() {
            return Err(kt.error("`temperature` and `kt` say the same", "keep one of them"));
        }
        let kelvins = temperature.optional(|node| self.value_within(node, 1e-30, 1e30))?;
        let given = kt.optional(|node| self.value_within(node, 1e-30, 1e30))?;
        self.thermal_energy = given.or(kelvins.map(|kelvins| BOLTZMANN * kelvins));
        Ok(())
    }

    /// An amount for each species that a mapping names, and `rest` for the others.
    fn by_species(&mut self, node: &Node<'_>, rest: f64) -> Result<Vec<f64>, SettingError> {
        let mut amounts = vec![rest; self.species.len()];
        for (name, amount) in node.entries()? {
            let species = self.species(name, &amount)?;
            amounts[usize::from(species)] = self.amount(&amount)?;
        }
        Ok(amounts)
    }

    /// The share of the sites that each species starts with.
    fn shares(&mut self, initial: &Node<'_>) -> Result<Vec<f64>, SettingError> {
        let mut shares = self.by_species(initial, 0.0)?;
        let given: f64 = shares.iter().sum();
        let first_takes_the_rest = initial.at(&self.species[0]).is_absent();
        if given > 1.0 + 1e-9 || (given < 1.0 - 1e-9 && !first_takes_the_rest) {
            let cause = format!("the shares come to {given}");
            return Err(initial.error(cause, "make them sum to 1, or leave the rest to the first species"));
        }
        shares[0] += (1.0 - given).max(0.0);
        Ok(shares)
    }
}

fn species_names(list: &Node<'_>) -> Result<Vec<String>, SettingError> {
    if !(2..=MOST_SPECIES).contains(&list.items().len()) {
        let cause = format!("a model has 2 to {MOST_SPECIES} species");
        return Err(list.error(cause, "list them, with the empty site, as [empty, A]"));
    }
    let mut names = Names::default();
    list.each(|node| names.read(node))
}

pub fn description(settings: &Settings, lattice: Lattice) -> Result<Description, SettingError> {
    let at = |key: &str| Node::new(settings.values().get(key), format!("model.{key}"));
    let parameters = Parameters::read(&at("parameters"))?;
    let species = species_names(&at("species"))?;
    let mut reader = Reader { lattice, species, parameters, thermal_energy: None };
    reader.read_thermal_energy(&at("temperature"), &at("kt"))?;
    let shares = reader.shares(&at("initial"))?;
    let clusters = reader.clusters(&at("clusters"))?;
    let processes = reader.processes(&at("processes"), !clusters.is_empty())?;
    Ok(Description { species: reader.species, shares, processes, clusters, parameters: reader.parameters.summary() })
}
