//! Solid-on-solid growth on a square lattice.
//!
//! Each column gains an atom at rate F = 1, so time is coverage in monolayers. Only a column's top atom moves, never
//! at height 0, and it lands on top of another column. Its *bonds* are the lateral neighbours at least as high as it.
//! The models differ only in their [`Hops`].

mod by_bonds;
mod edge_corner;
mod entries;
mod local;
mod reversible;

use std::sync::Arc;

pub use by_bonds::{BOND_COUNTING, ByBonds, FRACTAL, bond_counting, fractal};
pub use edge_corner::{EDGE_CORNER, EdgeCorner, edge_corner};
pub use entries::{BondCountingEntry, EdgeCornerEntry, FractalEntry, ReversibleEntry};
pub use reversible::{REVERSIBLE, Reversible, reversible};

use parkmc_core::lattice::{Clusters, Grid, Lattice, Site};
use parkmc_core::model::{
    Bounds, Class, Mechanism, Model, ModelProperties, Move, Process, Rates, Reverse, States, Step, Tally,
};
use parkmc_core::settings::{Key, Label, SettingError, Settings, Shape};

use crate::{BOLTZMANN, Built};
use local::{Columns, Destination};

/// Column heights.
pub type Film = Grid<u16>;

/// Leaves 16-bit heights room for a column that runs 5,000 layers ahead of the mean.
const MOST_MONOLAYERS: f64 = 60_000.0;

const D_OVER_F: Key = Key::new(
    "d_over_f",
    Shape::Number { least: 0.0, most: 1e12 },
    "a free atom's total hop rate over the deposition rate per site",
)
.labelled(Label::new("", "D/F"));
const TEMPERATURE: Key = Key::new("temperature", Shape::POSITIVE, "in kelvin");

/// exp(−E/kT) for the energy under `key`.
fn boltzmann_factor(settings: &Settings, key: &str) -> f64 {
    libm::exp(-settings.number(key) / (BOLTZMANN * settings.number(TEMPERATURE.name)))
}

/// A column with its four neighbours. Directions are +x, −x, +y, −y, so `direction ^ 1` is the opposite one.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    height: u16,
    around: [Site; 4],
    heights: [u16; 4],
}

#[inline(always)]
fn around(film: &Film, site: Site) -> [Site; 4] {
    let [east, west] = film.patch().beside(site, 0);
    let [north, south] = film.patch().beside(site, 1);
    [east, west, north, south]
}

impl Column {
    #[inline(always)]
    fn at(film: &Film, site: Site) -> Self {
        let around = around(film, site);
        let [east, west, north, south] = around;
        Self { height: film[site], around, heights: [film[east], film[west], film[north], film[south]] }
    }

    /// At height 0 this is 4.
    #[inline(always)]
    fn bonds(&self) -> usize {
        self.heights.iter().filter(|&&height| height >= self.height).count()
    }
}

/// How a top atom moves. Its rate may depend only on which nearby columns are at least as high as it, and which are
/// one lower.
pub trait Hops: Clone + Send + Sync + 'static {
    /// Whether a rate also reads the four diagonal columns.
    const READS_DIAGONALS: bool = false;

    /// The class of the top atom's total hop rate.
    fn class(&self, film: &Film, column: &Column) -> Class;

    /// Where the top atom goes, chosen by `bits` in proportion to the rates.
    fn destination(&self, film: &Film, site: Site, bits: u64) -> Site;

    /// All the places that [`Self::destination`] chooses among.
    #[doc(hidden)]
    fn destinations(&self, film: &Film, site: Site) -> Vec<Destination> {
        around(film, site).map(|site| Destination { site, weight: 1.0 }).to_vec()
    }

    /// See [`Model::slide`].
    #[inline(always)]
    fn slide(&self, _film: &Film, _site: Site, _bits: u64) -> Option<(Site, Class)> {
        None
    }
}

/// A growth model.
#[derive(Clone, Debug)]
pub struct Growth<H> {
    hops: H,
    properties: ModelProperties,
}

impl<H: Hops> Growth<H> {
    /// `hops` is given D, and the table to enter its rates in.
    fn new(settings: &Settings, lattice: Lattice, hops: impl FnOnce(f64, &mut Rates) -> H) -> Built<Self> {
        if !lattice.is_hypercubic() {
            let cause =
                format!("`{}` grows only on a periodic square lattice with nearest neighbours", settings.kind());
            return Err(SettingError::new("lattice", cause, "give two sides, such as [256, 256]"));
        }
        if lattice.dimensions() != 2 {
            let cause = format!("`{}` grows on 2 axes, and the lattice has {}", settings.kind(), lattice.dimensions());
            return Err(SettingError::new("lattice", cause, "give two sides, such as [256, 256]"));
        }
        let diffusion = settings.number(D_OVER_F.name);
        let mut rates = Rates::with_uniform(1.0);
        let hops = hops(diffusion, &mut rates);
        let names = entries::OBSERVABLES.map(|observable| observable.name);
        let mut properties = ModelProperties::new(rates, 1, 1, diffusion.max(1.0), &names);
        let [monomers, islands, _, coverage] = entries::OBSERVABLES;
        properties.bounds = vec![
            Bounds::new(monomers.name, 0.0..=1.0).within_arrivals(),
            Bounds::new(islands.name, 0.0..=1.0).within_arrivals(),
            Bounds::new(coverage.name, 0.0..=MOST_MONOLAYERS).within_arrivals(),
        ];
        properties.latest_time = MOST_MONOLAYERS;
        let hop = Step::new(Process::new("hop", 0, diffusion), Reverse::Itself);
        properties.declare_mechanism(Mechanism::new(vec![hop]).with_arrivals("deposition", 1.0));
        properties.states = States::UpTo(MOST_MONOLAYERS as u16);
        let rates = properties.rates.clone();
        properties.declare_local_form(Ok(Arc::new(Columns { hops: hops.clone(), rates })));
        Ok(Self { hops, properties })
    }

    /// Reclassifies a changed column and those round it, but not `partner`, which has its own turn.
    #[inline(always)]
    fn reclassify_near(
        &self,
        film: &Film,
        site: Site,
        height_before: u16,
        partner: Site,
        update: &mut impl FnMut(Site, Class),
    ) {
        let column = Column::at(film, site);
        update(site, self.hops.class(film, &column));
        // A column no higher than both the old and the new height saw a bond here before, and still does.
        let unaffected_up_to = height_before.min(column.height);
        let affected = |other: Site, height: u16| (height > unaffected_up_to) & (other != partner);
        // Most often none is affected, and one branch for all four is cheaper than one each.
        let mut is_any_affected = false;
        for (other, height) in column.around.into_iter().zip(column.heights) {
            is_any_affected |= affected(other, height);
        }
        if is_any_affected {
            for (other, height) in column.around.into_iter().zip(column.heights) {
                if affected(other, height) {
                    update(other, self.class(film, other));
                }
            }
        }
        if H::READS_DIAGONALS {
            for beside in &column.around[..2] {
                for other in film.patch().beside(*beside, 1) {
                    if affected(other, film[other]) {
                        update(other, self.class(film, other));
                    }
                }
            }
        }
    }
}

impl<H: Hops> Model for Growth<H> {
    type Cell = u16;

    fn properties(&self) -> &ModelProperties {
        &self.properties
    }

    #[inline]
    fn initial(&self, _: u64) -> u16 {
        0
    }

    #[inline(always)]
    fn class(&self, film: &Film, site: Site) -> Class {
        self.hops.class(film, &Column::at(film, site))
    }

    #[inline(always)]
    fn choose(&self, film: &Film, site: Site, bits: u64) -> Move<u16> {
        let to = self.hops.destination(film, site, bits);
        Move::at(site, film[site] - 1).and(to, self.arrive(film[to]))
    }

    #[inline(always)]
    fn slide(&self, film: &Film, site: Site, bits: u64) -> Option<(Site, Class)> {
        self.hops.slide(film, site, bits)
    }

    #[inline(always)]
    fn arrive(&self, height: u16) -> u16 {
        height.checked_add(1).expect("a column has grown past 65,535 atoms")
    }

    #[inline(always)]
    fn reclassify(&self, film: &Film, before: Move<u16>, mut update: impl FnMut(Site, Class)) {
        let (origin, height) = before.origin;
        self.reclassify_near(film, origin, height, before.other_site(), &mut update);
        if let Some((other, height)) = before.other {
            self.reclassify_near(film, other, height, origin, &mut update);
        }
    }

    fn tally(&self, film: &Film) -> Tally {
        let mut monomers = 0;
        let mut atoms = 0;
        let mut squares = 0;
        film.patch().for_each_site(film.patch().owned(), |site| {
            let column = Column::at(film, site);
            monomers += u64::from(column.bonds() == 0);
            atoms += u64::from(column.height);
            squares += u64::from(column.height).pow(2);
        });
        Tally::new(vec![monomers, atoms, squares], Clusters::survey(film, |height| height > 0))
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], islands: u64) -> Vec<f64> {
        let [monomers, atoms, squares] = sums.try_into().expect("the sums of `tally`");
        let sites = lattice.sites();
        // Whole numbers keep the variance of a thick, smooth film from cancelling away.
        let spread = u128::from(sites) * u128::from(squares) - u128::from(atoms).pow(2);
        [monomers as f64, islands as f64, (spread as f64).sqrt(), atoms as f64]
            .map(|sum| sum / f64::from(sites))
            .to_vec()
    }
}
