//! Reading the processes.

use parkmc_core::settings::{Node, SettingError, Shape, suggest};

use super::{Names, Reader, pattern, require_name};
use crate::rules::barrier::{Barrier, Direction, EnergyChange};
use crate::rules::description::{Change, Process};

const MOST_PROCESSES: usize = 4000;
const KEYS: [&str; 15] = [
    "name",
    "counted_as",
    "from",
    "to",
    "from_adsorbates",
    "to_adsorbates",
    "rate",
    "per_neighbor",
    "by_neighbor_count",
    "at_most",
    "barrier",
    "proximity",
    "gas",
    "gas_energy",
    "reverse",
];

impl Reader<'_> {
    /// Each process, followed by its reverse if it has one.
    pub(super) fn processes(&mut self, list: &Node<'_>) -> Result<Vec<Process>, SettingError> {
        if !(1..=MOST_PROCESSES).contains(&list.items().len()) {
            let cause = format!("a model has 1 to {MOST_PROCESSES} processes");
            return Err(list.error(cause, "list each as {name, from, to, rate}"));
        }
        let mut processes = Vec::new();
        let mut names = Names::default();
        for node in list.items() {
            let forward = self.process(&node, &mut names)?;
            let reverse = node.at("reverse").optional(|reverse| self.reverse(reverse, &forward, &mut names))?;
            processes.push(forward);
            processes.extend(reverse);
        }
        Ok(processes)
    }

    fn process(&mut self, node: &Node<'_>, names: &mut Names) -> Result<Process, SettingError> {
        node.allow(&[&KEYS[..], &pattern::KEYS].concat())?;
        let before = self.occupancy(&node.at("from"), &node.at("from_adsorbates"), false)?;
        if node.at("to").items().len() != before.species.len() {
            return Err(node.at("to").error("`to` does not have as many sites as `from`", "give a species for each"));
        }
        let after = self.occupancy(&node.at("to"), &node.at("to_adsorbates"), false)?;
        let gases = self.gases_made(&node.at("gas"))?;
        if before == after && gases.is_empty() {
            return Err(node.at("to").error("the process changes nothing", "make `to` differ from `from`"));
        }
        let changes = Change::between(&before.species, &after.species);
        let name = names.read(&node.at("name"))?;
        let prefactor = self.prefactor(&node.at("rate"))?;
        Ok(Process {
            counted_as: counted_as(node, &name)?,
            name,
            key: node.path().to_owned(),
            pattern: pattern::read(node, changes.len(), self.lattice)?,
            changes,
            before,
            after,
            gases,
            rate: prefactor.at_start,
            ramped_rate: prefactor.formula,
            per_neighbor: self.by_species(&node.at("per_neighbor"), 1.0)?,
            by_neighbor_count: self.count_factors(&node.at("by_neighbor_count"))?,
            most: node.at("at_most").optional(|most| self.amount(most))?.unwrap_or(f64::INFINITY),
            barrier: self.barrier(node)?,
        })
    }

    fn gases_made(&self, node: &Node<'_>) -> Result<Vec<(String, i64)>, SettingError> {
        let mut made = Vec::new();
        for (name, count) in node.entries()? {
            if !self.gases.iter().any(|gas| gas == name) {
                let known = self.gases.iter().map(String::as_str);
                let cure = if self.gases.is_empty() { "list it in `gases`".to_owned() } else { suggest(name, known) };
                return Err(count.error(format!("there is no gas `{name}`"), cure));
            }
            let molecules = count.number_in(Shape::Number { least: -1000.0, most: 1000.0 })?;
            if molecules.fract() != 0.0 {
                return Err(count.error(format!("{molecules} is no count of molecules"), "give a whole number"));
            }
            made.push((name.to_owned(), molecules as i64));
        }
        Ok(made)
    }

    /// `None` in a model with no temperature, which then has no energies.
    fn barrier(&mut self, process: &Node<'_>) -> Result<Option<Barrier>, SettingError> {
        let is_reversible = !process.at("reverse").is_absent();
        if let Some(key) =
            ["per_neighbor", "by_neighbor_count", "at_most"].into_iter().find(|key| !process.at(key).is_absent())
            && is_reversible
        {
            let cause = format!("`{key}` would break the detailed balance of a process with a `reverse`");
            return Err(process
                .at(key)
                .error(cause, "give the interaction in the model's `clusters` or `coordination`"));
        }
        let gas = process.at("gas_energy");
        if !gas.is_absent() && !is_reversible {
            let cause = "`gas_energy` has no effect on a process without a `reverse`";
            return Err(gas.error(cause, "remove it, or add `reverse`"));
        }
        let lone_height = process.at("barrier").optional(|node| self.energy(node))?.unwrap_or(0.0);
        let gas_energy = gas.optional(|node| self.energy(node))?.unwrap_or(0.0);
        let proximity = process.at("proximity").optional(|node| self.value_within(node, 0.0, 1.0))?.unwrap_or(0.5);
        let direction = if is_reversible { Direction::Forward } else { Direction::OneWay };
        let barrier = |thermal_energy| Barrier { lone_height, proximity, gas_energy, thermal_energy, direction };
        Ok(self.thermal_energy.map(barrier))
    }

    /// It is written as its rate, or as `{rate, name, counted_as}`.
    fn reverse(&mut self, node: &Node<'_>, forward: &Process, names: &mut Names) -> Result<Process, SettingError> {
        let mut rate = node.clone();
        if node.value().is_object() {
            node.allow(&["name", "counted_as", "rate"])?;
            rate = node.at("rate");
        }
        let name = match node.at("name") {
            name if name.is_absent() => names.take(format!("{}-reverse", forward.name), node)?,
            name => names.read(&name)?,
        };
        let prefactor = self.prefactor(&rate)?;
        Ok(Process {
            counted_as: counted_as(node, &name)?,
            name,
            changes: Change::between(&forward.after.species, &forward.before.species),
            before: forward.after.clone(),
            after: forward.before.clone(),
            gases: forward.gases.iter().map(|(gas, made)| (gas.clone(), -made)).collect(),
            rate: prefactor.at_start,
            ramped_rate: prefactor.formula,
            barrier: forward.barrier.map(|barrier| Barrier { direction: Direction::Reverse, ..barrier }),
            ..forward.clone()
        })
    }
}

fn counted_as(process: &Node<'_>, name: &str) -> Result<String, SettingError> {
    let node = process.at("counted_as");
    let name = node.optional(Node::text)?.unwrap_or_else(|| name.to_owned());
    require_name(&name, &node)?;
    Ok(name)
}

/// For a model in which each species has the same energy everywhere.
pub fn take_barrier_into_rate(process: &mut Process, species_energies: &[f64]) {
    let energy = |species: u16| species_energies[usize::from(species)];
    let change = process.changes.iter().map(|change| energy(change.after) - energy(change.before)).sum();
    if let Some(barrier) = process.barrier.take().filter(|_| process.rate > 0.0) {
        process.rate *= barrier.factor(EnergyChange { actual: change, lone: change });
    }
}
