const _: parkmc_core::settings::Kind = parkmc_models::growth::BOND_COUNTING;
use parkmc_models::growth::ByBonds as _;
fn traits_of_growth_by_bonds()
where
    parkmc_models::growth::ByBonds: Clone + Send + Sync,
{
}
const _: parkmc_core::settings::Kind = parkmc_models::growth::FRACTAL;
fn call_growth_bond_counting(
    settings: &parkmc_core::settings::Settings,
    lattice: parkmc_core::Lattice,
) -> parkmc_models::Built<parkmc_models::growth::Growth<parkmc_models::growth::ByBonds>> {
    parkmc_models::growth::bond_counting(settings, lattice)
}
fn call_growth_fractal(
    settings: &parkmc_core::settings::Settings,
    lattice: parkmc_core::Lattice,
) -> parkmc_models::Built<parkmc_models::growth::Growth<parkmc_models::growth::ByBonds>> {
    parkmc_models::growth::fractal(settings, lattice)
}
const _: parkmc_core::settings::Kind = parkmc_models::growth::EDGE_CORNER;
use parkmc_models::growth::EdgeCorner as _;
fn traits_of_growth_edge_corner()
where
    parkmc_models::growth::EdgeCorner: Clone + Send + Sync,
{
}
fn call_growth_edge_corner(
    settings: &parkmc_core::settings::Settings,
    lattice: parkmc_core::Lattice,
) -> parkmc_models::Built<parkmc_models::growth::Growth<parkmc_models::growth::EdgeCorner>> {
    parkmc_models::growth::edge_corner(settings, lattice)
}
const _: parkmc_core::settings::Kind = parkmc_models::growth::REVERSIBLE;
use parkmc_models::growth::Reversible as _;
fn traits_of_growth_reversible()
where
    parkmc_models::growth::Reversible: Clone + Send + Sync,
{
}
fn call_growth_reversible(
    settings: &parkmc_core::settings::Settings,
    lattice: parkmc_core::Lattice,
) -> parkmc_models::Built<parkmc_models::growth::Growth<parkmc_models::growth::Reversible>> {
    parkmc_models::growth::reversible(settings, lattice)
}
use parkmc_models::growth::Column as _;
use parkmc_models::growth::Film as _;
fn traits_of_growth_column()
where
    parkmc_models::growth::Column: Clone + Copy + Send + Sync,
{
}
use parkmc_models::growth::Hops as _;
fn growth_hops_class<'s, This: parkmc_models::growth::Hops>(
    this: &'s This,
    film: &parkmc_models::growth::Film,
    column: &parkmc_models::growth::Column,
) -> parkmc_core::Class {
    <This as parkmc_models::growth::Hops>::class(this, film, column)
}
fn growth_hops_destination<'s, This: parkmc_models::growth::Hops>(
    this: &'s This,
    film: &parkmc_models::growth::Film,
    site: parkmc_core::Site,
    bits: u64,
) -> parkmc_core::Site {
    <This as parkmc_models::growth::Hops>::destination(this, film, site, bits)
}
fn growth_hops_slide<'s, This: parkmc_models::growth::Hops>(
    this: &'s This,
    film: &parkmc_models::growth::Film,
    site: parkmc_core::Site,
    bits: u64,
) -> Option<(parkmc_core::Site, parkmc_core::Class)> {
    <This as parkmc_models::growth::Hops>::slide(this, film, site, bits)
}
impl parkmc_models::growth::Hops for crate::Implementor {
    fn class(&self, _: &parkmc_models::growth::Film, _: &parkmc_models::growth::Column) -> parkmc_core::Class {
        unreachable!()
    }
    fn destination(&self, _: &parkmc_models::growth::Film, _: parkmc_core::Site, _: u64) -> parkmc_core::Site {
        unreachable!()
    }
}
use parkmc_models::growth::Growth as _;
const _: parkmc_core::settings::Kind = parkmc_models::ising::ISING;
use parkmc_models::ising::Ising as _;
fn traits_of_ising_ising()
where
    parkmc_models::ising::Ising: Clone + Send + Sync,
{
}
fn call_ising_ising(
    settings: &parkmc_core::settings::Settings,
    lattice: parkmc_core::Lattice,
) -> parkmc_models::Built<parkmc_models::ising::Ising> {
    parkmc_models::ising::ising(settings, lattice)
}
use parkmc_models::none::Nothing as _;
fn traits_of_none_nothing()
where
    parkmc_models::none::Nothing: Clone + Default + Send + Sync,
{
}
const _: parkmc_core::settings::Kind = parkmc_models::rules::RULES;
use parkmc_models::rules::Rules as _;
fn traits_of_rules_rules()
where
    parkmc_models::rules::Rules: Clone + Send + Sync,
{
}
fn call_rules_rules(
    settings: &parkmc_core::settings::Settings,
    lattice: parkmc_core::Lattice,
) -> parkmc_models::Built<parkmc_models::rules::Rules> {
    parkmc_models::rules::rules(settings, lattice)
}
use parkmc_models::Built as _;
