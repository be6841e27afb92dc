use parkmc_core::cycle::{CycleControl, CycleReport};
use parkmc_core::{Event, Job, Observe, Outcome, Post, Recorder, RunError, Transport};

use crate::counters::{Census, Counters};
use crate::region::Region;
use crate::{Relaxation, Rollback};

struct Worker<'a> {
    job: &'a Job<'a>,
    link: &'a mut dyn Transport,
    rollback: Rollback,
    regions: Vec<Region>,
    post: Post<Event>,
    control: CycleControl,
    counters: Counters,
    /// Committed by this worker's domains.
    events: u64,
    scratch: Vec<u64>,
}

pub fn run(engine: &Relaxation, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
    let mut recorder = Recorder::new(job);
    let (facts, domains) = (job.system.facts(), engine.decomposition.domains());
    let post = Post::new(engine.decomposition, engine.ghost_width + facts.writes, link);
    let regions = post.carried().map(|number| Region::new(engine, job, number)).collect();
    recorder.start(link)?;
    let mut worker = Worker {
        job,
        link,
        rollback: engine.rollback,
        regions,
        post,
        control: CycleControl::new(engine.cycle, facts, job.lattice, domains),
        counters: Counters::new(domains, job.costs, engine.rollback),
        events: 0,
        scratch: Vec::new(),
    };

    // An empty iteration tells every worker the initial rate.
    let (mut now, mut rate_shares) = (0.0, worker.iterate(0.0)?.rate_shares);
    for &sample_time in job.sample_times {
        while now < sample_time {
            let planned_end = parkmc_core::later(now, worker.control.length(rate_shares));
            now = planned_end.min(sample_time);
            let (report, census) = worker.cycle(now)?;
            if now == planned_end {
                worker.control.learn(report);
            }
            rate_shares = census.rate_shares;
            recorder.reached(now);
        }
        recorder.sample(worker.link, parts(&worker.regions), worker.events)?;
    }
    recorder.finish(worker.link, parts(&worker.regions), worker.counters.columns())
}

fn parts(regions: &[Region]) -> impl Iterator<Item = &dyn Observe> {
    regions.iter().map(|region| region.domain.as_ref() as &dyn Observe)
}

impl Worker<'_> {
    fn cycle(&mut self, end: f64) -> Result<(CycleReport, Census), RunError> {
        loop {
            let census = self.iterate(end)?;
            self.counters.count_iteration(&census);
            if census.unsettled == 0 {
                for region in &mut self.regions {
                    self.events += region.domain.pending().events;
                    region.commit();
                }
                return Ok((self.counters.count_cycle(&census), census));
            }
        }
    }

    fn iterate(&mut self, end: f64) -> Result<Census, RunError> {
        let mut census = Census { clock: self.control.clock(), ..Census::default() };
        for region in &mut self.regions {
            let executed = region.simulate(end);
            census.note_simulation(executed, region.send(&mut self.post), &self.job.costs);
            census.note_state(region.domain.pending().events, self.control.rate_share(region.domain.firing_rate()));
        }
        self.post.exchange(self.link)?;
        for (region, inbox) in self.regions.iter_mut().zip(self.post.inboxes()) {
            if let Some(undone) = region.reconcile(inbox, self.rollback) {
                census.note_rollback(undone);
            }
        }
        census.over_all_workers(self.link, &mut self.scratch)
    }
}
