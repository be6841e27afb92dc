//! Reading a rules model's keys. Every error names the key at fault.

use parkmc_core::model::Parameter;
use parkmc_core::settings::{Node, SettingError, Settings, suggest};

use super::parameters::Parameters;

pub const MOST_SPECIES: usize = 32;
const MOST_PROCESSES: usize = 256;

/// A site's species before and after a process.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub before: u8,
    pub after: u8,
}

/// A one-site process, or a two-site one on each ordered pair of nearest neighbours.
#[derive(Clone, Debug)]
pub struct Process {
    pub name: String,
    pub first: Change,
    pub second: Option<Change>,
    pub rate: f64,
    /// By species, the factor for each one beside the first site.
    pub per_neighbor: Vec<f64>,
    pub most: f64,
}

#[derive(Clone, Debug)]
pub struct Description {
    pub species: Vec<String>,
    /// By species; they sum to 1.
    pub shares: Vec<f64>,
    pub processes: Vec<Process>,
    pub parameters: Vec<Parameter>,
}

struct Reader<'a> {
    species: Vec<String>,
    parameters: Parameters<'a>,
}

fn name(node: &Node<'_>, earlier: &[String]) -> Result<String, SettingError> {
    match node.text()? {
        name if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || "-_*+".contains(c)) => {
            Err(node.error(format!("`{name}` cannot name an observable"), "use letters, digits, `-`, `_`, `*` and `+`"))
        }
        name if earlier.contains(&name) => {
            Err(node.error(format!("`{name}` is given twice"), "give each its own name"))
        }
        name => Ok(name),
    }
}

/// A process must change one site or two.
fn check_sites(process: &Node<'_>, from: &[u8], to: &[u8]) -> Result<(), SettingError> {
    if from == to && !from.is_empty() {
        return Err(process.at("to").error("the process changes nothing", "make `to` differ from `from`"));
    }
    if !(1..=2).contains(&from.len()) {
        return Err(process.at("from").error("a process has one site or two", "write `from: [A]` or `from: [A, B]`"));
    }
    if to.len() != from.len() {
        return Err(process.at("to").error("`to` does not have as many sites as `from`", "give a species for each"));
    }
    Ok(())
}

impl Reader<'_> {
    fn species(&self, name: &str, node: &Node<'_>) -> Result<u8, SettingError> {
        let position = self.species.iter().position(|known| known == name).map(|position| position as u8);
        position.ok_or_else(|| {
            node.error(format!("there is no species `{name}`"), suggest(name, self.species.iter().map(String::as_str)))
        })
    }

    fn species_list(&self, node: &Node<'_>) -> Result<Vec<u8>, SettingError> {
        node.each(|item| self.species(&item.text()?, item))
    }

    /// A number, or arithmetic on the parameters, that is finite and not negative.
    fn amount(&mut self, node: &Node<'_>) -> Result<f64, SettingError> {
        match self.parameters.apply(node)? {
            // Adding 0 turns −0 into 0.
            value if (0.0..=1e30).contains(&value) => Ok(value + 0.0),
            value => Err(node.error(format!("`{}` comes to {value}", node.text()?), "make it a number from 0 to 1e30")),
        }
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

    fn process(&mut self, node: &Node<'_>, earlier: &[String]) -> Result<Process, SettingError> {
        node.allow(&["name", "from", "to", "rate", "per_neighbor", "at_most"])?;
        let from = self.species_list(&node.at("from"))?;
        let to = self.species_list(&node.at("to"))?;
        check_sites(node, &from, &to)?;
        let mut changes = from.into_iter().zip(to).map(|(before, after)| Change { before, after });
        let first = changes.next().expect("a process has a site");
        let second = changes.next();
        Ok(Process {
            name: name(&node.at("name"), earlier)?,
            rate: self.amount(&node.at("rate"))?,
            per_neighbor: self.by_species(&node.at("per_neighbor"), 1.0)?,
            most: node.at("at_most").optional(|most| self.amount(most))?.unwrap_or(f64::INFINITY),
            first,
            second,
        })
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

    fn processes(&mut self, list: &Node<'_>) -> Result<Vec<Process>, SettingError> {
        if !(1..=MOST_PROCESSES).contains(&list.items().len()) {
            let cause = format!("a model has 1 to {MOST_PROCESSES} processes");
            return Err(list.error(cause, "list each as {name, from, to, rate}"));
        }
        let mut processes = Vec::new();
        let mut names = Vec::new();
        for node in list.items() {
            let process = self.process(&node, &names)?;
            names.push(process.name.clone());
            processes.push(process);
        }
        Ok(processes)
    }
}

fn species_names(list: &Node<'_>) -> Result<Vec<String>, SettingError> {
    if !(2..=MOST_SPECIES).contains(&list.items().len()) {
        let cause = format!("a model has 2 to {MOST_SPECIES} species");
        return Err(list.error(cause, "list them, with the empty site, as [empty, A]"));
    }
    let mut names = Vec::new();
    for node in list.items() {
        names.push(name(&node, &names)?);
    }
    Ok(names)
}

pub fn read(settings: &Settings) -> Result<Description, SettingError> {
    let at = |key: &str| Node::new(settings.values().get(key), format!("model.{key}"));
    let parameters = Parameters::read(&at("parameters"))?;
    let species = species_names(&at("species"))?;
    let mut reader = Reader { species, parameters };
    let shares = reader.shares(&at("initial"))?;
    let processes = reader.processes(&at("processes"))?;
    Ok(Description { species: reader.species, shares, processes, parameters: reader.parameters.summary() })
}
