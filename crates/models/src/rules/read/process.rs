//! Reading the processes.

use parkmc_core::settings::{Node, SettingError};

use super::{Names, Reader, pattern};
use crate::rules::barrier::{Barrier, Direction, EnergyChange};
use crate::rules::description::{Change, Process};

const MOST_PROCESSES: usize = 4000;
const KEYS: [&str; 10] =
    ["name", "from", "to", "rate", "per_neighbor", "at_most", "barrier", "proximity", "gas_energy", "reverse"];

impl Reader<'_> {
    /// Each process, followed by its reverse if it has one.
    pub(super) fn processes(&mut self, list: &Node<'_>, has_clusters: bool) -> Result<Vec<Process>, SettingError> {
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
        if !has_clusters {
            processes.iter_mut().for_each(take_barrier_into_rate);
        }
        Ok(processes)
    }

    fn process(&mut self, node: &Node<'_>, names: &mut Names) -> Result<Process, SettingError> {
        node.allow(&[&KEYS[..], &pattern::KEYS].concat())?;
        let changes = self.changes(node)?;
        Ok(Process {
            name: names.read(&node.at("name"))?,
            key: node.path().to_owned(),
            pattern: pattern::read(node, changes.len(), self.lattice)?,
            changes,
            rate: self.amount(&node.at("rate"))?,
            per_neighbor: self.by_species(&node.at("per_neighbor"), 1.0)?,
            most: node.at("at_most").optional(|most| self.amount(most))?.unwrap_or(f64::INFINITY),
            barrier: self.barrier(node)?,
        })
    }

    fn changes(&self, process: &Node<'_>) -> Result<Vec<Change>, SettingError> {
        let from = self.species_list(&process.at("from"))?;
        let to = self.species_list(&process.at("to"))?;
        pattern::require_size(&process.at("from"), from.len())?;
        if to.len() != from.len() {
            return Err(process
                .at("to")
                .error("`to` does not have as many sites as `from`", "give a species for each"));
        }
        if from == to {
            return Err(process.at("to").error("the process changes nothing", "make `to` differ from `from`"));
        }
        Ok(from.into_iter().zip(to).map(|(before, after)| Change { before, after }).collect())
    }

    /// `None` in a model with no temperature, which then has no energies.
    fn barrier(&mut self, process: &Node<'_>) -> Result<Option<Barrier>, SettingError> {
        let is_reversible = !process.at("reverse").is_absent();
        if let Some(key) = ["per_neighbor", "at_most"].into_iter().find(|key| !process.at(key).is_absent())
            && is_reversible
        {
            let cause = format!("`{key}` would break the detailed balance of a process with a `reverse`");
            return Err(process.at(key).error(cause, "give the interaction as one of the model's `clusters`"));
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

    /// It is written as its rate, or as `{rate, name}`.
    fn reverse(&mut self, node: &Node<'_>, forward: &Process, names: &mut Names) -> Result<Process, SettingError> {
        let mut rate = node.clone();
        if node.value().is_object() {
            node.allow(&["name", "rate"])?;
            rate = node.at("rate");
        }
        let name = match node.at("name") {
            name if name.is_absent() => names.take(format!("{}-reverse", forward.name), node)?,
            name => names.read(&name)?,
        };
        let undone = |change: &Change| Change { before: change.after, after: change.before };
        Ok(Process {
            name,
            changes: forward.changes.iter().map(undone).collect(),
            rate: self.amount(&rate)?,
            barrier: forward.barrier.map(|barrier| Barrier { direction: Direction::Reverse, ..barrier }),
            ..forward.clone()
        })
    }
}

fn take_barrier_into_rate(process: &mut Process) {
    if let Some(barrier) = process.barrier.take().filter(|_| process.rate > 0.0) {
        process.rate *= barrier.factor(EnergyChange { actual: 0.0, lone: 0.0 });
    }
}
