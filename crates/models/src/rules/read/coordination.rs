//! Reading the energies and the factors that follow a site's number of neighbours.

use parkmc_core::settings::{Node, SettingError};

use super::{Reader, pattern};
use crate::general::most_neighbors;
use crate::rules::description::{CoordinationEnergy, CountFactors};

const MOST_TERMS: usize = 100;

impl Reader<'_> {
    pub(super) fn coordination(&mut self, list: &Node<'_>) -> Result<Vec<CoordinationEnergy>, SettingError> {
        if list.items().len() > MOST_TERMS {
            return Err(list.error(format!("a model has at most {MOST_TERMS} of these"), "list fewer"));
        }
        list.each(|node| self.coordination_energy(node))
    }

    fn coordination_energy(&mut self, node: &Node<'_>) -> Result<CoordinationEnergy, SettingError> {
        node.allow(&["species", "neighbors", "on", "energies"])?;
        let species = self.atom(&node.at("species").text()?, &node.at("species"))?;
        let mut neighbors = node.at("neighbors").each(|item| self.atom(&item.text()?, item))?;
        if neighbors.is_empty() {
            neighbors.push(species);
        }
        let cell = self.lattice.cell();
        let may_lie_on = node.at("on").optional(|name| pattern::sites_called(name, cell))?;
        let may_lie_on = may_lie_on.unwrap_or_else(|| vec![true; cell.sites().len()]);
        let of_its_sites = cell.neighbors().iter().zip(&may_lie_on).filter(|&(_, &may)| may);
        let most = of_its_sites.map(|(offsets, _)| offsets.len()).max().unwrap_or(0);
        let list = node.at("energies");
        require_one_for_each_count(&list, most)?;
        Ok(CoordinationEnergy { species, neighbors, may_lie_on, energies: list.each(|item| self.energy(item))? })
    }

    /// A process's `by_neighbor_count`.
    pub(super) fn count_factors(&mut self, node: &Node<'_>) -> Result<Vec<CountFactors>, SettingError> {
        let mut all = Vec::new();
        for (name, list) in node.entries()? {
            let species = self.atom(name, &list)?;
            require_one_for_each_count(&list, most_neighbors(self.lattice))?;
            all.push(CountFactors { species, factors: list.each(|item| self.amount(item))? });
        }
        Ok(all)
    }

    /// A species that lies on one site.
    fn atom(&self, name: &str, node: &Node<'_>) -> Result<u16, SettingError> {
        let species = self.species(name, node)?;
        if self.dentates[usize::from(species)] > 1 {
            let cause = format!("`{name}` lies on several sites, so it cannot be counted as a neighbour");
            return Err(node.error(cause, "give its interactions as `clusters`"));
        }
        Ok(species)
    }
}

fn require_one_for_each_count(list: &Node<'_>, most_neighbors: usize) -> Result<(), SettingError> {
    let given = list.items().len();
    if given == most_neighbors + 1 {
        return Ok(());
    }
    let cause = format!("{given} values are given, and a site of this lattice has up to {most_neighbors} neighbours");
    Err(list.error(cause, format!("give {}: one for each number from 0 to {most_neighbors}", most_neighbors + 1)))
}
