use std::marker::PhantomData;

use super::journal::{Journal, Source};
use super::kernel::{Kernel, OnKernel, reclassify};
use super::marks::Marks;
use super::seam::SeamZone;
use super::{Event, HaloDomain, Halt, SiteState, Work};
use crate::base::Archive;
use crate::lattice::{Block, Cell, Patch, Site, Window};
use crate::model::{Class, Model, Move, Start};
use crate::select::{FineTime, Firing, Races, Selector, SiteClocks, Stamp};

/// Where a site stands, for a halo of some width.
struct Zones {
    owned: Window,
    /// The owned sites and the halo.
    active: Window,
    /// The owned sites within the band.
    inner: Window,
    /// A move that starts here changes nothing in the band.
    deep: Window,
    seam: SeamZone,
}

impl Zones {
    /// The owned sites that no neighbour stores.
    fn inner(owned: &Block, model: &impl Model, halo: u32) -> Block {
        owned.shrunk(halo + model.properties().ghost_width())
    }

    fn new(patch: &Patch, model: &impl Model, halo: u32) -> Self {
        let owned = patch.owned();
        let inner = Self::inner(owned, model, halo);
        Self {
            owned: patch.window(owned),
            active: patch.window(&owned.grown(halo)),
            inner: patch.window(&inner),
            deep: patch.window(&inner.shrunk(model.properties().reach())),
            seam: SeamZone::new(patch, model.properties()),
        }
    }
}

/// The sites of the band and the halo that may differ from the baseline, with their state in it.
struct Touched {
    marks: Marks,
    baseline: Vec<(Site, FineState)>,
}

/// How a selector's clocks are reached: through [`SiteClocks`], or through the earlier methods that it replaces.
pub(crate) trait ClockAccess<S>: Send + 'static {
    fn get(selector: &S, site: Site) -> (Class, FineTime);

    fn set(selector: &mut S, site: Site, class: Class, due: FineTime);
}

pub(super) struct BySiteClocks;

impl<S: SiteClocks> ClockAccess<S> for BySiteClocks {
    #[inline(always)]
    fn get(selector: &S, site: Site) -> (Class, FineTime) {
        selector.site_clock(site)
    }

    #[inline(always)]
    fn set(selector: &mut S, site: Site, class: Class, due: FineTime) {
        selector.set_site_clock(site, class, due);
    }
}

/// The one implementation of [`HaloDomain`]. The patch's active block is the widest that the halo can become.
pub(super) struct Haloed<M: Model, S: Selector, Clocks> {
    kernel: Kernel<M, S>,
    clocks: PhantomData<Clocks>,
    zones: Zones,
    halo: u32,
    journal: Journal<M, S>,
    touched: Touched,
    /// The seam's events that started on owned sites.
    own_seam_events: Vec<Event>,
    /// Those that started in the halo.
    halo_seam_events: Vec<Event>,
    pending: Pending,
    /// It halts once its log has so many entries.
    most_logged: u64,
}

/// The events since the last commit that still stand, by where they started.
#[derive(Default)]
struct Pending {
    own: u64,
    halo: u64,
}

/// What came of a firing.
struct Executed<C> {
    /// The move that takes it back, if it changed anything.
    back: Option<Move<C>>,
    source: Source,
}

impl<C> Executed<C> {
    const NOTHING: Self = Self { back: None, source: Source::Halo };
}

/// A [`SiteState`] with the fraction of its time.
#[derive(Clone, Copy, PartialEq, Eq)]
struct FineState {
    whole: SiteState,
    fraction: u32,
}

impl FineState {
    /// The class of the record that carries a fraction, which few states have.
    const FRACTION: u16 = u16::MAX;

    fn append_to(self, records: &mut Vec<SiteState>) {
        records.push(self.whole);
        if self.fraction != 0 {
            records.push(SiteState { time: self.fraction.into(), class: Self::FRACTION, ..self.whole });
        }
    }

    fn all_in(records: &[SiteState]) -> impl Iterator<Item = Self> {
        let of_one_site = records.chunk_by(|_, next| next.class == Self::FRACTION);
        of_one_site
            .map(|records| Self { whole: records[0], fraction: records.get(1).map_or(0, |next| next.time as u32) })
    }
}

/// A site's state, from its value and its [clock](Selector::fine_clock).
#[inline(always)]
fn state<C: Cell>(site: u32, value: C, (class, due): (Class, FineTime)) -> FineState {
    let whole = SiteState { time: due.time.to_bits(), site, value: value.into(), class: class.0 };
    FineState { whole, fraction: due.fraction }
}

impl<M: Model, S: Selector, Clocks: ClockAccess<S>> Haloed<M, S, Clocks> {
    pub fn new(model: &M, patch: Patch, halo: u32, selector: S, start: &Start) -> Self {
        let active = patch.owned().grown(halo);
        Self {
            clocks: PhantomData,
            zones: Zones::new(&patch, model, halo),
            touched: Touched { marks: Marks::new(patch.sites()), baseline: Vec::new() },
            kernel: Kernel::new(model, patch, &active, selector, start),
            halo,
            journal: Journal::new(),
            own_seam_events: Vec::new(),
            halo_seam_events: Vec::new(),
            pending: Pending::default(),
            most_logged: u64::MAX,
        }
    }

    /// With the local number of the site in place of the global one.
    #[inline(always)]
    fn state_at(&self, site: Site) -> FineState {
        state(site, self.kernel.grid[site], Clocks::get(&self.kernel.selector, site))
    }

    fn shared_state(&self, site: Site) -> FineState {
        let mut state = self.state_at(site);
        state.whole.site = self.kernel.grid.patch().global(site);
        state
    }

    /// Notes the baseline of a site that is about to change.
    #[inline(always)]
    fn touch(&mut self, site: Site) {
        if self.touched.marks.insert(site) {
            self.touched.baseline.push((site, self.state_at(site)));
        }
    }

    #[inline(never)]
    fn execute_near_the_edge(&mut self, stamp: Stamp, firing: Firing) -> Executed<M::Cell> {
        match firing {
            Firing::Move(site, _) => {
                let class = self.kernel.model.class(&self.kernel.grid, site);
                // Its clock has stopped already.
                if self.touched.marks.insert(site) {
                    let baseline = state(site, self.kernel.grid[site], (class, stamp.fine_time()));
                    self.touched.baseline.push((site, baseline));
                }
                // A halo that was pieced together from owners who disagree can hold a clock where nothing can move.
                if class == Class::IDLE {
                    return Executed::NOTHING;
                }
            }
            Firing::Arrival(site) if self.zones.active.contains(site) => self.touch(site),
            Firing::Arrival(_) | Firing::Rejected => return Executed::NOTHING,
        }
        let step = self.kernel.move_of(firing, stamp.time()).expect("the firing is not rejected");
        let is_own = self.zones.owned.contains(step.origin_site());
        let events = if is_own { &mut self.own_seam_events } else { &mut self.halo_seam_events };
        self.kernel.record(stamp, step, |origin, other| self.zones.seam.has_event(is_own, origin, other), events);
        self.touch(step.other_site());
        for nth in 0..self.kernel.further_parts().len() {
            let part = self.kernel.further_parts()[nth];
            self.touch(part.origin_site());
            self.touch(part.other_site());
        }
        let before = self.kernel.write(step);
        let Kernel { model, grid, selector, tail, .. } = &mut self.kernel;
        reclassify(model, grid, before, tail, |site, class| {
            if self.zones.active.contains(site) {
                if self.touched.marks.insert(site) {
                    let baseline = state(site, grid[site], Clocks::get(selector, site));
                    self.touched.baseline.push((site, baseline));
                }
                selector.set(site, class, stamp.time(), &mut self.journal.undos);
            }
        });
        let source = if is_own { Source::Own } else { Source::Halo };
        Executed { back: Some(before), source }
    }

    /// Gives a site of the halo or the frozen edge a state; returns whether it had another.
    #[inline]
    fn impose(&mut self, site: Site, FineState { whole: wanted, fraction }: FineState) -> bool {
        let is_active = self.zones.active.contains(site);
        let class = if is_active { Class(wanted.class) } else { Class::IDLE };
        let time = if is_active {
            FineTime { time: f64::from_bits(wanted.time), fraction }
        } else {
            FineTime::new(f64::INFINITY)
        };
        // What an owned rate reads changes by events alone. Those are checked at the seams, and this is not.
        let value = if self.zones.seam.read.contains(site) {
            self.kernel.grid[site]
        } else {
            M::Cell::from_stored(wanted.value)
        };
        let wrong = self.state_at(site) != state(site, value, (class, time));
        if wrong {
            self.touch(site);
            self.kernel.grid[site] = value;
            Clocks::set(&mut self.kernel.selector, site, class, time);
        }
        wrong
    }
}

impl<M: Model, S: Selector, Clocks: ClockAccess<S>> HaloDomain for Haloed<M, S, Clocks> {
    fn advance(&mut self, limit: Stamp) -> Work {
        let mut work = Work::default();
        loop {
            let stamp = self.kernel.selector.due();
            if stamp >= limit || self.journal.entries() >= self.most_logged {
                return work;
            }
            let moment = self.journal.moment(stamp, &self.kernel.selector);
            match self.kernel.pick(&mut self.journal.undos) {
                firing @ (Firing::Move(site, _) | Firing::Arrival(site)) if self.zones.deep.contains(site) => {
                    let back = self.kernel.execute_deep(firing, stamp.time(), &mut self.journal.undos);
                    self.journal.note(moment, Some(back), Source::Own, &self.kernel);
                    self.pending.own += 1;
                    work.events += 1;
                }
                firing => {
                    let Executed { back, source } = self.execute_near_the_edge(stamp, firing);
                    self.journal.note(moment, back, source, &self.kernel);
                    if let Some(back) = back {
                        let is_own = source == Source::Own;
                        self.kernel.count(self.kernel.process_of(back), i64::from(is_own));
                        self.pending.own += u64::from(is_own);
                        self.pending.halo += u64::from(!is_own);
                    }
                    work += Work { events: back.is_some().into(), rejected: back.is_none().into() };
                }
            }
            self.kernel.selector.restart(stamp.time());
        }
    }

    fn halt_after(&mut self, firings: u64) {
        self.most_logged = firings;
        self.kernel.selector.halt_at_unresolved_waits(Races::AcrossDomains);
    }

    fn halt(&self) -> Option<Halt> {
        let is_full = self.journal.entries() >= self.most_logged;
        Halt::after(|| self.journal.last_stamp(), is_full, self.kernel.selector.has_halted())
    }

    fn resume_at(&mut self, time: f64) {
        self.kernel.selector.resume_at(time);
    }

    fn rewind(&mut self, from: Stamp) -> Work {
        let undone = self.journal.rewind(&mut self.kernel, from);
        Event::drop_from(&mut self.own_seam_events, from);
        Event::drop_from(&mut self.halo_seam_events, from);
        self.pending.own -= undone.own.events;
        self.pending.halo -= undone.halo.events;
        let mut work = undone.own;
        work += undone.halo;
        work
    }

    fn pending(&self) -> (u64, u64) {
        (self.pending.own, self.pending.halo)
    }

    fn seam(&self) -> (&[Event], &[Event]) {
        (&self.own_seam_events, &self.halo_seam_events)
    }

    fn changes(&self, states: &mut Vec<SiteState>) {
        for &(site, before) in &self.touched.baseline {
            if self.state_at(site) != before && self.zones.owned.contains(site) && !self.zones.inner.contains(site) {
                self.shared_state(site).append_to(states);
            }
        }
    }

    fn refresh(&mut self, changes: &[SiteState]) -> u64 {
        // Sites that a neighbour names lose their mark for a moment, which tells the second pass to leave them.
        let mut wrong = 0;
        let mut named = Vec::with_capacity(changes.len());
        for change in FineState::all_in(changes) {
            if let Some(site) = self.kernel.grid.patch().local(change.whole.site) {
                wrong += u64::from(self.impose(site, change));
                named.push(site);
            }
        }
        for site in named {
            self.touched.marks.remove(site);
        }
        for position in 0..self.touched.baseline.len() {
            let (site, before) = self.touched.baseline[position];
            let was_named = self.touched.marks.insert(site);
            if !was_named && !self.zones.owned.contains(site) {
                wrong += u64::from(self.impose(site, before));
            }
        }
        self.kernel.selector.carry_on(0.0);
        wrong
    }

    fn rebase(&mut self) {
        for (site, _) in self.touched.baseline.drain(..) {
            self.touched.marks.remove(site);
        }
        self.own_seam_events.clear();
        self.halo_seam_events.clear();
    }

    fn reset(&mut self, halo: u32, states: &mut Vec<SiteState>) {
        let patch = self.kernel.grid.patch().clone();
        self.rebase();
        let owned = *patch.owned();
        let old = self.halo;
        self.halo = halo;
        self.zones = Zones::new(&patch, &self.kernel.model, halo);
        // The layers that a thinner halo gives up are frozen.
        owned.grown(old).for_each_layer_outside(&owned.grown(halo.min(old)), |layer| {
            patch.for_each_site(layer, |site| {
                Clocks::set(&mut self.kernel.selector, site, Class::IDLE, FineTime::new(f64::INFINITY))
            });
        });
        let inner = Zones::inner(&owned, &self.kernel.model, halo);
        owned.for_each_layer_outside(&inner, |layer| {
            patch.for_each_site(layer, |site| self.shared_state(site).append_to(states));
        });
    }

    fn commit(&mut self) {
        self.journal.clear();
        self.pending = Pending::default();
    }

    fn firing_rate(&self) -> f64 {
        self.kernel.selector.firing_rate()
    }

    fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.halo);
        self.kernel.persist(archive);
    }
}

impl<M: Model, S: Selector, Clocks: ClockAccess<S>> OnKernel for Haloed<M, S, Clocks> {
    type Model = M;
    type Selector = S;

    fn kernel(&self) -> &Kernel<M, S> {
        &self.kernel
    }
}
