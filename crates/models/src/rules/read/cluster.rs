//! Reading the terms of the energy.

use parkmc_core::settings::{Node, SettingError, Shape};

use super::{Names, Reader, pattern};
use crate::rules::description::{ANY, Bond, Cluster, Layout, Occupancy, Pattern};

const MOST_CLUSTERS: usize = 4000;
const KEYS: [&str; 5] = ["name", "species", "adsorbates", "energy", "multiplicity"];
/// The symmetries of a larger cluster could take too long to count.
const MOST_SITES_TO_RENUMBER: usize = 8;

impl Reader<'_> {
    pub(super) fn clusters(&mut self, list: &Node<'_>) -> Result<Vec<Cluster>, SettingError> {
        if list.items().len() > MOST_CLUSTERS {
            return Err(list.error(format!("a model has at most {MOST_CLUSTERS} clusters"), "leave out the weakest"));
        }
        let mut names = Names::default();
        list.each(|node| self.cluster(node, &mut names))
    }

    fn cluster(&mut self, node: &Node<'_>, names: &mut Names) -> Result<Cluster, SettingError> {
        node.allow(&[&KEYS[..], &pattern::KEYS].concat())?;
        let occupancy = self.occupancy(&node.at("species"), &node.at("adsorbates"), true)?;

        let pattern = pattern::read(node, occupancy.species.len(), self.lattice)?;
        let multiplicity = node.at("multiplicity").optional(|given| given.number_in(Shape::COUNT))?;
        Ok(Cluster {
            name: names.read(&node.at("name"))?,
            key: node.path().to_owned(),
            energy: self.energy(&node.at("energy"))?,
            multiplicity: multiplicity
                .map_or_else(|| symmetries(node, &pattern, &occupancy), |given| Ok(given as u64))?,
            pattern,
            occupancy,
        })
    }
}

/// The ways to renumber a cluster's sites that leave it the same. It lies so many times on each set of sites.
fn symmetries(node: &Node<'_>, pattern: &Pattern, occupancy: &Occupancy) -> Result<u64, SettingError> {
    let Layout::Bonds(bonds) = &pattern.layout else { return Ok(1) };
    let species = &occupancy.species;
    if species.len() == 1 {
        return Ok(1);
    }
    let is_simple = pattern.geometry.is_free() && occupancy.adsorbates.is_empty() && !species.contains(&ANY);
    if !is_simple || species.len() > MOST_SITES_TO_RENUMBER {
        let cause = format!(
            "a cluster with angles, `any`, an adsorbate of several sites, or over {MOST_SITES_TO_RENUMBER} sites has no \
             default multiplicity"
        );
        return Err(node.error(cause, "add `multiplicity`: how often it lies on one set of sites"));
    }
    let count = |are_alike| Renumbering { pattern, species, bonds, are_alike }.completions(&mut Vec::new());
    let everywhere = count(|a, b| a == b);
    let somewhere = count(|a, b| a.iter().zip(b).any(|(&a, &b)| a && b));
    if somewhere > everywhere {
        let cause = "with these types the cluster lies more often on some sets of sites than on others";
        return Err(node.at("on").error(cause, "write a cluster for each choice of types, or give its `multiplicity`"));
    }
    Ok(everywhere)
}

struct Renumbering<'a> {
    pattern: &'a Pattern,
    species: &'a [u16],
    bonds: &'a [Bond],
    /// Whether two sites can trade places, from where each may lie.
    are_alike: fn(&[bool], &[bool]) -> bool,
}

impl Renumbering<'_> {
    /// The shell of the bond between two sites, if there is one.
    fn bond(&self, a: usize, b: usize) -> Option<Option<usize>> {
        self.bonds.iter().find(|bond| bond.ends == [a.min(b), a.max(b)]).map(|bond| bond.shell)
    }

    /// Whether the next site can take a number, after the earlier ones have taken theirs.
    fn can_take(&self, taken: &[usize], number: usize) -> bool {
        let site = taken.len();
        let may_lie_on = &self.pattern.may_lie_on;
        let is_alike =
            self.species[site] == self.species[number] && (self.are_alike)(&may_lie_on[site], &may_lie_on[number]);
        let keeps_bond = |(earlier, &its_number)| self.bond(earlier, site) == self.bond(its_number, number);
        is_alike && !taken.contains(&number) && taken.iter().enumerate().all(keeps_bond)
    }

    fn completions(&self, taken: &mut Vec<usize>) -> u64 {
        if taken.len() == self.species.len() {
            return 1;
        }
        let mut count = 0;
        for number in 0..self.species.len() {
            if self.can_take(taken, number) {
                taken.push(number);
                count += self.completions(taken);
                taken.pop();
            }
        }
        count
    }
}
