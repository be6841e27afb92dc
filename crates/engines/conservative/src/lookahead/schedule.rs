//! One domain's boundary attempts in a round, and the messages that their conflicts call for.

use std::collections::VecDeque;
use std::ops::Range;

use parkmc_core::base::Archive;
use parkmc_core::domain::BoundaryAttempt;
use parkmc_core::lattice::Decomposition;
use parkmc_core::model::ModelProperties;
use parkmc_core::select::Stamp;

use super::boundary::{Direction, Zone};
use super::contact::{Contact, Side};
use super::source::Source;
use crate::neighbor_set::NeighborSet;

/// A round has about this many pairs of attempts in conflict. Each costs a message, and so does the round's end.
const CONFLICTS_PER_ROUND: f64 = 3.0;

/// An own attempt within reach of a neighbour's in the same round.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub stamp: Stamp,
    pub attempt: BoundaryAttempt,
    /// Whose next message it needs, and who needs one after it.
    pub receive_from: NeighborSet,
    pub send_to: NeighborSet,
}

/// A domain's own attempts in a round.
#[derive(Default)]
pub struct Round {
    /// In order.
    pub conflicts: VecDeque<Conflict>,
    /// The others. No neighbour depends on their times, so the domain draws those for itself.
    pub independent: Vec<BoundaryAttempt>,
}

/// An attempt of either side that is in conflict at a contact with the nth neighbour.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Found {
    stamp: Stamp,
    source: usize,
    /// Its place among its source's attempts.
    nth: usize,
    neighbor: usize,
    side: Side,
}

/// The length of a round, which is the same for all domains. It is infinite if nothing can conflict.
pub fn round_length(layout: &Decomposition, properties: &ModelProperties) -> f64 {
    let mut pairs = 0.0;
    for direction in Direction::all(layout, properties) {
        let crossed_axes = (0..3).filter(|&axis| direction.crosses(axis));
        let depth = |axis: usize| f64::from(properties.reach() * layout.lattice().cell_length(axis));
        let sites_per_place: f64 = crossed_axes.map(depth).product();
        let contact = Contact::new(0, &layout.block(0), direction, properties);
        pairs += contact.interacting_pairs() * sites_per_place * sites_per_place;
    }
    // A pair of sites conflicts with probability about (bound · length)².
    (CONFLICTS_PER_ROUND / pairs).sqrt() / properties.rates.bound()
}

/// About the bytes that all domains take to plan their rounds.
pub fn memory(layout: &Decomposition, properties: &ModelProperties) -> f64 {
    /// With its lists, and its share of the contacts and the messages.
    const BYTES_PER_SOURCE: f64 = 400.0;
    let sources = Schedule::new(layout, properties, 0, 0).sources.len();
    (layout.domains() * sources) as f64 * BYTES_PER_SOURCE
}

pub struct Schedule {
    /// The numbers of the domains that it can interact with, in order.
    neighbors: Vec<usize>,
    contacts: Vec<Contact>,
    sources: Vec<Source>,
    found: Vec<Found>,
}

impl Schedule {
    pub fn new(layout: &Decomposition, properties: &ModelProperties, run_seed: u64, domain: usize) -> Self {
        let directions = Direction::all(layout, properties);
        let mut neighbors: Vec<usize> = directions.iter().map(|way| way.neighbor(layout, domain)).collect();
        neighbors.sort_unstable();
        neighbors.dedup();
        let mut schedule = Self { neighbors, contacts: Vec::new(), sources: Vec::new(), found: Vec::new() };
        for direction in directions {
            let neighbor = direction.neighbor(layout, domain);
            let mut add_zones = |side, owner, facing| {
                for zone in Zone::all(layout, owner, properties.reach()).iter().filter(|zone| zone.faces(facing)) {
                    schedule.add_to_next_contact(Source::new(zone, side, properties, run_seed));
                }
            };
            add_zones(Side::Own, domain, direction);
            add_zones(Side::Neighbor, neighbor, direction.opposite());
            let nth = schedule.neighbors.partition_point(|&other| other < neighbor);
            schedule.contacts.push(Contact::new(nth, &layout.block(domain), direction, properties));
        }
        schedule
    }

    /// An edge or a corner lies on several contacts, and still has one source.
    fn add_to_next_contact(&mut self, source: Source) {
        let place = match self.sources.iter().position(|known| known.number == source.number) {
            Some(place) => place,
            None => {
                self.sources.push(source);
                self.sources.len() - 1
            }
        };
        self.sources[place].contacts.push(self.contacts.len());
    }

    pub fn neighbors(&self) -> &[usize] {
        &self.neighbors
    }

    /// Draws the round over these times.
    pub fn plan(&mut self, times: Range<f64>, round: &mut Round) {
        self.contacts.iter_mut().for_each(Contact::clear);
        for source in &mut self.sources {
            source.draw(times.end - times.start);
            for &contact in &source.contacts {
                self.contacts[contact].note(&source.attempts, source.side);
            }
        }
        self.find_conflicts(&times);
        self.list_conflicts(&mut round.conflicts);
        self.take_independent(&mut round.independent);
    }

    fn find_conflicts(&mut self, times: &Range<f64>) {
        self.found.clear();
        for (place, source) in self.sources.iter().enumerate() {
            for contact in source.contacts.iter().map(|&contact| &self.contacts[contact]) {
                contact.find_conflicts(&source.attempts, source.side, |nth| {
                    let stamp = source.stamp(nth, times);
                    self.found.push(Found { stamp, source: place, nth, neighbor: contact.neighbor, side: source.side });
                });
            }
        }
        self.found.sort_unstable();
    }

    /// A message passes between two domains wherever, among their conflicts with each other, one's follows the other's.
    fn list_conflicts(&self, conflicts: &mut VecDeque<Conflict>) {
        /// The latest conflict so far with one neighbour.
        #[derive(Clone, Copy)]
        enum Latest {
            None,
            Theirs,
            /// By its place in the list.
            Ours(usize),
        }

        let mut latest = vec![Latest::None; self.neighbors.len()];
        conflicts.clear();
        for one_attempt in self.found.chunk_by(|a, b| a.source == b.source && a.nth == b.nth) {
            let Found { stamp, source, nth, side, .. } = one_attempt[0];
            let mut receive_from = NeighborSet::default();
            for &Found { neighbor, .. } in one_attempt {
                match (side, latest[neighbor]) {
                    (Side::Own, Latest::Theirs) => receive_from.insert(neighbor),
                    (Side::Neighbor, Latest::Ours(place)) => conflicts[place].send_to.insert(neighbor),
                    _ => {}
                }
                latest[neighbor] = if side == Side::Own { Latest::Ours(conflicts.len()) } else { Latest::Theirs };
            }
            if side == Side::Own {
                let attempt = self.sources[source].attempts[nth];
                conflicts.push_back(Conflict { stamp, attempt, receive_from, send_to: NeighborSet::default() });
            }
        }
    }

    fn take_independent(&mut self, independent: &mut Vec<BoundaryAttempt>) {
        // From the last, so that no removal moves an attempt that is still to be removed.
        self.found.sort_unstable_by_key(|found| std::cmp::Reverse((found.source, found.nth)));
        self.found.dedup_by_key(|found| (found.source, found.nth));
        for found in &self.found {
            self.sources[found.source].attempts.swap_remove(found.nth);
        }
        independent.clear();
        for source in self.sources.iter_mut().filter(|source| source.side == Side::Own) {
            independent.append(&mut source.attempts);
        }
    }

    /// Saves or loads its state, between rounds.
    pub fn persist(&mut self, archive: &mut Archive) {
        self.sources.iter_mut().for_each(|source| source.persist(archive));
    }
}

#[cfg(test)]
mod tests {
    use std::array;

    use parkmc_core::lattice::{Lattice, Point};
    use parkmc_core::model::Rates;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn interact(a: Point, b: Point, lattice: Lattice, properties: &ModelProperties) -> bool {
        let distance = |axis: usize| {
            let direct = a[axis].abs_diff(b[axis]);
            direct.min(lattice.sides()[axis] - direct)
        };
        let axes_apart = (0..3).filter(|&axis| distance(axis) > 0).count();
        (0..3).all(|axis| distance(axis) <= properties.reach()) && (properties.diagonal || axes_apart <= 1)
    }

    struct Planned {
        neighbors: Vec<usize>,
        round: Round,
    }

    impl Planned {
        /// The stamps of the conflicts whose set of neighbours has this domain.
        fn stamps(&self, domain: usize, set: fn(&Conflict) -> NeighborSet) -> Vec<Stamp> {
            let Ok(nth) = self.neighbors.binary_search(&domain) else { return Vec::new() };
            self.round.conflicts.iter().filter(|conflict| set(conflict).contains(nth)).map(|it| it.stamp).collect()
        }

        fn points(&self) -> impl Iterator<Item = Point> {
            let conflicts = self.round.conflicts.iter().map(|conflict| &conflict.attempt);
            conflicts.chain(&self.round.independent).map(|attempt| attempt.point)
        }
    }

    proptest! {
        #![proptest_config(Config {
            cases: 400,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        })]

        #[test]
        fn a_message_passes_between_any_two_attempts_that_interact(
            axes in prop::collection::vec((4..14u64, 1..5u32), 1..=3),
            writes in 0..=1u32,
            length in 0.3..3.0,
            seed: u64,
        ) {
            let properties = ModelProperties::new(Rates::with_attempt_frequency(1.0), 1, writes, 1.0, &[]);
            let sides: Vec<u64> = axes.iter().map(|&(side, _)| side).collect();
            let lattice = Lattice::new(&sides).unwrap();
            let most = |side: u64| side as u32 / properties.reach();
            let counts = array::from_fn(|axis| axes.get(axis).map_or(1, |&(side, count)| count.min(most(side))));
            let layout = Decomposition::new(lattice, counts);
            let end = length * round_length(&layout, &properties).min(1.0);
            let plan = |domain| {
                let mut schedule = Schedule::new(&layout, &properties, seed, domain);
                let mut round = Round::default();
                schedule.plan(0.0..end, &mut round);
                Planned { neighbors: schedule.neighbors, round }
            };
            let plans: Vec<Planned> = (0..layout.domains()).map(plan).collect();
            for (sender, from) in plans.iter().enumerate() {
                for (receiver, to) in plans.iter().enumerate().filter(|&(receiver, _)| receiver != sender) {
                    let sent = from.stamps(receiver, |conflict| conflict.send_to);
                    let received = to.stamps(sender, |conflict| conflict.receive_from);
                    prop_assert_eq!(sent.len(), received.len());
                    let messages = || sent.iter().zip(&received);
                    prop_assert!(messages().all(|(sent, received)| sent < received));
                    for attempt in &from.round.independent {
                        prop_assert!(!to.points().any(|point| interact(attempt.point, point, lattice, &properties)));
                    }
                    for earlier in &from.round.conflicts {
                        for later in to.round.conflicts.iter().filter(|later| later.stamp > earlier.stamp) {
                            let is_told = messages().any(|(&sent, &got)| earlier.stamp <= sent && got <= later.stamp);
                            prop_assert!(is_told || !interact(earlier.attempt.point, later.attempt.point, lattice, &properties));
                        }
                    }
                }
            }
        }
    }
}
