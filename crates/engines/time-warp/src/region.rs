//! One domain as a logical process. It is the same in a run and in a replay; only who calls it, and when, differs.

use std::collections::VecDeque;

use parkmc_core::comm::Neighbors;
use parkmc_core::domain::{Event, Pausable, Work};
use parkmc_core::engine::Job;
use parkmc_core::lattice::Patch;
use parkmc_core::select::{Seeds, Stamp};

use crate::counters::Counts;
use crate::gvt::Gvt;
use crate::message::{Message, annihilate};
use crate::window::Window;
use crate::{Cancellation, TimeWarp};

/// An entry of the undo log with the selector's changes, on the default selector.
pub const BYTES_PER_LOGGED_EVENT: f64 = 200.0;

/// After so many anti-messages, or one for each event of a longer GVT interval, a domain waits for the next GVT. Where
/// messages are slow, each could otherwise cause a rerun that sends many more, without bound. A round of the GVT first
/// delivers all that are under way.
const ANTI_MESSAGES_PER_ROUND: u64 = 256;

pub fn ghost_width(job: &Job<'_>) -> u32 {
    job.system.properties().ghost_width().max(1)
}

/// How far apart two domains can be and still write to each other.
pub fn contact_distance(job: &Job<'_>) -> u32 {
    ghost_width(job) + job.system.properties().writes
}

pub struct Region {
    pub domain: Box<dyn Pausable>,
    pub window: Window,
    /// Since the last commit.
    pub counts: Counts,
    neighbors: Neighbors,
    cancellation: Cancellation,
    /// The neighbours' events, in order.
    incoming: Vec<Event>,
    /// Events that were sent and then rolled back, but not cancelled yet, in order.
    unconfirmed: VecDeque<Event>,
    /// The stamp of the next event, own or incoming, or that at which it has halted.
    next: Stamp,
    has_halted: bool,
    /// The latest that it has heard of.
    gvt: Stamp,
    /// The logged events from the GVT on.
    lead: u64,
    anti_messages_in_round: u64,
    most_anti_messages: u64,
}

impl Region {
    pub fn new(engine: &TimeWarp, job: &Job<'_>, number: usize) -> Self {
        let ghost_width = ghost_width(job);
        let owned = engine.decomposition.block(number);
        let patch = Patch::with_ghost_layer(owned, ghost_width);
        let seeds = Seeds { run: job.seed, domain: number };
        Self {
            domain: job.system.reversible_domain(patch, &owned.shrunk(ghost_width), seeds),
            window: Window::new(engine.window),
            counts: Counts::default(),
            neighbors: Neighbors::new(&engine.decomposition, number, ghost_width, job.system.properties().writes),
            cancellation: engine.cancellation,
            incoming: Vec::new(),
            unconfirmed: VecDeque::new(),
            next: Stamp::FIRST,
            has_halted: false,
            gvt: Stamp::FIRST,
            lead: 0,
            anti_messages_in_round: 0,
            most_anti_messages: ANTI_MESSAGES_PER_ROUND.max(engine.firings_between_rounds()),
        }
    }

    /// Starts from a time at which all domains stand committed. It will halt after so many firings.
    pub fn start(&mut self, now: f64, most_firings: u64) {
        self.domain.halt_after(most_firings);
        self.has_halted = false;
        self.gvt = Stamp::new(now, 0);
        self.next = self.domain.next_stamp(&[]);
        self.lead = 0;
        self.anti_messages_in_round = 0;
    }

    /// Its local virtual time: no message that it sends unprompted will be earlier.
    #[inline]
    pub fn next(&self) -> Stamp {
        self.next
    }

    /// Its part in the GVT.
    #[inline]
    pub fn earliest(&self) -> Gvt {
        Gvt { stamp: self.next, can_advance: !self.has_halted }
    }

    /// Whether it has halted at the GVT, so that no rollback can free it.
    pub fn has_halted_for_good(&self) -> bool {
        self.has_halted && self.next <= self.gvt
    }

    /// About its own firings before the GVT, since the last commit.
    pub fn final_firings(&self) -> u64 {
        self.domain.pending().firings().saturating_sub(self.lead)
    }

    /// The time up to which the window lets it go on the way to `end`.
    #[inline]
    fn horizon(&self, end: f64) -> f64 {
        end.min(self.gvt.time() + self.window.time())
    }

    /// How many more firings it may make on the way to `end`, before it needs a later GVT.
    #[inline]
    pub fn room(&self, end: f64) -> u64 {
        let must_wait = self.has_halted || self.anti_messages_in_round >= self.most_anti_messages;
        if must_wait || self.next.time() > self.horizon(end) {
            return 0;
        }
        // The event at the GVT is always allowed.
        let least = u64::from(self.next <= self.gvt);
        self.window.events().saturating_sub(self.lead).max(least)
    }

    /// Whether it needs a later GVT to go on.
    #[inline]
    pub fn is_held_back(&self, end: f64) -> bool {
        self.next.time() <= end && self.room(end) == 0
    }

    /// Goes on by at most `most` firings, which it must have room for. It stops at a boundary event, and sends it.
    pub fn execute(&mut self, end: f64, most: u64, outbox: &mut Vec<Message>) -> Work {
        let already_sent = self.domain.reports().len();
        let work = self.domain.advance_to_a_report(self.horizon(end), &self.incoming, most);
        self.lead += work.firings();
        self.counts.longest_log = self.counts.longest_log.max(self.lead);
        for nth in already_sent..self.domain.reports().len() {
            self.send(self.domain.reports()[nth], outbox);
        }
        self.find_next(outbox);
        if self.lead >= self.window.events() {
            self.window.note_full(self.next);
        }
        work
    }

    /// Sends an event, unless the neighbours still have it from before a rollback.
    fn send(&mut self, event: Event, outbox: &mut Vec<Message>) {
        if !self.unconfirmed.is_empty() {
            self.cancel_while(|earlier| *earlier < event, outbox);
            if self.unconfirmed.pop_front_if(|earlier| *earlier == event).is_some() {
                return;
            }
        }
        for neighbor in self.neighbors.of_event(&event) {
            outbox.push(Message::new(event, neighbor));
            self.counts.messages += 1;
        }
    }

    #[inline]
    fn cancel_while(&mut self, is_wrong: impl Fn(&Event) -> bool, outbox: &mut Vec<Message>) {
        while let Some(event) = self.unconfirmed.pop_front_if(|event| is_wrong(event)) {
            for neighbor in self.neighbors.of_event(&event) {
                outbox.push(Message::anti(event, neighbor));
                self.counts.anti_messages += 1;
                self.anti_messages_in_round += 1;
            }
        }
    }

    /// What was sent before the next event cannot be repeated any more, so it is cancelled here. The GVT relies on that.
    #[inline(always)]
    fn find_next(&mut self, outbox: &mut Vec<Message>) {
        let halt = self.domain.halt();
        let next = halt.map_or_else(|| self.domain.next_stamp(&self.incoming), |halt| halt.at);
        self.has_halted = halt.is_some();
        self.next = next;
        // There is seldom any, and the test is cheaper than the call.
        if !self.unconfirmed.is_empty() {
            self.cancel_while(|event| event.stamp() < next, outbox);
        }
    }

    /// Takes messages and empties their list. Returns the own firings that it had to undo.
    pub fn receive(&mut self, messages: &mut Vec<Message>, outbox: &mut Vec<Message>) -> u64 {
        annihilate(messages);
        let Some(earliest) = messages.first() else { return 0 };
        assert!(earliest.event.stamp() >= self.gvt, "a message has arrived from before the global virtual time");
        let undone = self.roll_back(earliest.event.stamp());
        for message in messages.drain(..) {
            match self.incoming.binary_search(&message.event) {
                Ok(place) if message.is_anti() => drop(self.incoming.remove(place)),
                Err(place) if !message.is_anti() => self.incoming.insert(place, message.event),
                _ => unreachable!("an event and its anti-message arrive in turns"),
            }
        }
        if self.cancellation == Cancellation::Aggressive {
            self.cancel_while(|_| true, outbox);
        }
        self.find_next(outbox);
        undone
    }

    fn roll_back(&mut self, from: Stamp) -> u64 {
        let sent_since = self.domain.reports().iter().rev().take_while(|event| event.stamp() >= from);
        for &event in sent_since {
            self.unconfirmed.push_front(event);
        }
        let undone = self.domain.rewind(from).firings();
        self.lead = self.lead.saturating_sub(undone);
        self.window.note_rollback(from);
        self.counts.undone += undone;
        self.counts.rollbacks += u64::from(undone > 0);
        undone
    }

    pub fn take_gvt(&mut self, gvt: Stamp) {
        self.window.note_gvt(gvt);
        self.gvt = gvt;
        self.anti_messages_in_round = 0;
        self.lead = self.domain.logged_from(gvt);
    }

    /// Frees the log before the GVT.
    pub fn collect_fossils(&mut self) {
        self.domain.free_before(self.gvt, &mut self.incoming);
    }

    /// Makes all that stands final, and returns the work of it.
    pub fn commit(&mut self) -> Work {
        let work = self.domain.pending();
        self.domain.commit();
        self.incoming.clear();
        self.unconfirmed.clear();
        self.window.forget_edge();
        self.counts = Counts::default();
        work
    }
}
