//! A worker's loop through one stretch: its earliest domain runs a batch, and then it reads its mail.

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::engine::Job;
use parkmc_core::select::Stamp;

use crate::TimeWarp;
use crate::gvt::{Gvt, Round};
use crate::mail::Mail;
use crate::message::Message;
use crate::queue::EarliestFirst;
use crate::region::{Region, contact_distance, ghost_width};

/// A worker joins a round early once the window holds back one in this many of its domains.
const HELD_BACK_SHARE: usize = 8;
/// What a pass of the loop costs beside its batch, in events whose rates come from a table.
const PASS_COST: f64 = 0.75;
const LONGEST_BATCH: u64 = 256;

/// The simulated time from one meeting of the workers to the next.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub start: f64,
    pub end: f64,
    /// After so many rounds it ends just before the GVT.
    pub most_rounds: u64,
    /// It also ends once any domain has so many firings that stand.
    pub most_firings: u64,
}

pub struct Scheduler {
    mail: Mail,
    queue: EarliestFirst,
    outbox: Vec<Message>,
    /// The most firings of a batch.
    batch: u64,
    firings_between_rounds: u64,
}

/// What a worker has done since it last joined a round.
#[derive(Default)]
struct SinceJoining {
    firings: u64,
    held_back: usize,
}

/// A longer batch shares out the cost of reading the mail, and is rolled back further by each event that waits there.
/// The sum is least at the root of their ratio.
fn batch_length(engine: &TimeWarp, job: &Job<'_>) -> u64 {
    let boundary_share = engine.decomposition.edge_share(ghost_width(job));
    let pass_cost = PASS_COST / job.system.properties().relative_event_cost;
    let best = (2.0 * pass_cost / boundary_share).sqrt();
    (best as u64).clamp(1, LONGEST_BATCH)
}

impl Scheduler {
    pub fn new(engine: &TimeWarp, job: &Job<'_>, carried: usize, link: &dyn Transport) -> Self {
        Self {
            mail: Mail::new(engine.decomposition, contact_distance(job), link),
            queue: EarliestFirst::new(carried),
            outbox: Vec::new(),
            batch: batch_length(engine, job).min(engine.gvt_interval),
            firings_between_rounds: engine.gvt_interval * carried as u64,
        }
    }

    /// Returns the GVT at the end of the stretch. All that stands in the domains is then final.
    pub fn run(
        &mut self,
        regions: &mut [Region],
        link: &mut dyn Transport,
        stretch: Stretch,
    ) -> Result<Stamp, RunError> {
        let Stretch { start, end, most_rounds, most_firings } = stretch;
        for (nth, region) in regions.iter_mut().enumerate() {
            region.start(start, most_firings);
            self.enqueue(nth, region, end);
        }
        let mut since = SinceJoining::default();
        let mut rounds = 0;
        loop {
            let Gvt { stamp: gvt, can_advance } = self.run_round(regions, link, end, &mut since)?;
            rounds += 1;
            if gvt.time() > end || rounds >= most_rounds || !can_advance {
                for region in regions {
                    region.domain.rewind(gvt);
                }
                self.mail.close(link)?;
                return Ok(gvt);
            }
            for (nth, region) in regions.iter_mut().enumerate() {
                region.take_gvt(gvt);
                region.collect_fossils();
                self.enqueue(nth, region, end);
            }
        }
    }

    /// Runs the domains, not past `end`, until the next GVT is known.
    fn run_round(
        &mut self,
        regions: &mut [Region],
        link: &mut dyn Transport,
        end: f64,
        since: &mut SinceJoining,
    ) -> Result<Gvt, RunError> {
        let mut round = Round::NotJoined;
        let mut idle_passes = 0;
        loop {
            if let Some(nth) = self.queue.first() {
                let region = &mut regions[nth];
                since.firings += region.execute(end, self.batch.min(region.room(end)), &mut self.outbox).firings();
                since.held_back += usize::from(region.is_held_back(end));
                self.enqueue(nth, region, end);
                self.mail.send(&mut self.outbox, link)?;
                link.busy();
            }
            let has_heard = self.mail.poll(link)?;
            self.deliver(regions, link, end)?;

            let round_before = round;
            if round == Round::NotJoined && self.is_round_due(since, regions.len()) {
                round.join(&mut self.mail, link)?;
                *since = SinceJoining::default();
            }
            let earliest_next = || regions.iter().map(Region::earliest).fold(Gvt::NEVER, Gvt::min);
            if let Some(gvt) = round.proceed(earliest_next, &mut self.mail, link)? {
                return Ok(gvt);
            }
            if has_heard || round != round_before || self.queue.first().is_some() {
                idle_passes = 0;
            } else {
                idle_passes += 1;
                link.idle(idle_passes);
            }
        }
    }

    #[inline]
    fn enqueue(&mut self, nth: usize, region: &Region, end: f64) {
        self.queue.set(nth, (region.room(end) > 0).then(|| region.next()));
    }

    /// Gives the domains their messages, and those that follow from them on this worker.
    #[inline]
    fn deliver(&mut self, regions: &mut [Region], link: &mut dyn Transport, end: f64) -> Result<(), RunError> {
        while let Some((nth, inbox)) = self.mail.next_unread() {
            regions[nth].receive(inbox, &mut self.outbox);
            self.enqueue(nth, &regions[nth], end);
            self.mail.send(&mut self.outbox, link)?;
        }
        Ok(())
    }

    #[inline]
    fn is_round_due(&self, since: &SinceJoining, carried: usize) -> bool {
        since.firings >= self.firings_between_rounds
            || since.held_back * HELD_BACK_SHARE >= carried
            || self.queue.first().is_none()
    }
}
