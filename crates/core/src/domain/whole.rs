use super::kernel::{Kernel, OnKernel};
use super::{Trajectory, Work};
use crate::base::Archive;
use crate::lattice::{Patch, Point};
use crate::model::{AttemptKernel, Class, Model, Observe, Start, Tally};
use crate::select::{Firing, Selector, Unlogged};

/// The whole lattice at time 0, on the model's tuned kernel where the selector makes attempts and one is offered.
pub(super) fn trajectory<M: Model, S: Selector>(
    model: &M,
    patch: Patch,
    selector: S,
    start: &Start,
) -> Box<dyn Trajectory> {
    if !S::KEEPS_RATES
        && let Some(kernel) = model.attempt_kernel(patch.lattice(), &start.values(model))
    {
        let mut selector = selector;
        selector.restart(0.0);
        return Box::new(Tuned { kernel, selector, now: 0.0 });
    }
    let all = *patch.active();
    Box::new(Plain { kernel: Kernel::new(model, patch, &all, selector, start), now: 0.0 })
}

struct Plain<M: Model, S> {
    kernel: Kernel<M, S>,
    now: f64,
}

impl<M: Model, S: Selector> Plain<M, S> {
    #[inline(always)]
    fn step(&mut self, now: f64, work: &mut Work) {
        match self.kernel.pick(&mut Unlogged) {
            Firing::Rejected => work.rejected += 1,
            firing => {
                self.kernel.execute_deep(firing, now, &mut Unlogged);
                work.events += 1;
            }
        }
    }
}

impl<M: Model, S: Selector> Trajectory for Plain<M, S> {
    fn advance(&mut self, until: f64) -> Work {
        let mut work = Work::default();
        let duration = until - self.now;
        self.now = until;
        if let Some((attempts, _)) = self.kernel.selector.attempts_within(duration) {
            (0..attempts).for_each(|_| self.step(until, &mut work));
            return work;
        }
        loop {
            let now = self.kernel.selector.due().time();
            if now > until {
                return work;
            }
            self.step(now, &mut work);
            self.kernel.selector.restart(now);
        }
    }

    fn firing_rate(&self) -> f64 {
        self.kernel.selector.firing_rate()
    }

    fn next_event_time(&self) -> Option<f64> {
        S::KEEPS_RATES.then(|| self.kernel.selector.due().time())
    }

    fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.now);
        self.kernel.persist(archive);
    }
}

impl<M: Model, S> OnKernel for Plain<M, S> {
    type Model = M;
    type Selector = S;

    fn kernel(&self) -> &Kernel<M, S> {
        &self.kernel
    }
}

struct Tuned<S> {
    kernel: Box<dyn AttemptKernel>,
    selector: S,
    now: f64,
}

impl<S: Selector> Trajectory for Tuned<S> {
    fn advance(&mut self, until: f64) -> Work {
        let duration = until - self.now;
        self.now = until;
        let (attempts, stream) =
            self.selector.attempts_within(duration).expect("a selector without rates makes attempts");
        let events = self.kernel.attempt(attempts, stream);
        Work { events, rejected: attempts - events }
    }

    fn firing_rate(&self) -> f64 {
        self.selector.firing_rate()
    }

    fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.now);
        self.kernel.persist(archive);
        self.selector.persist(archive, &|_| Class::IDLE);
    }
}

impl<S> Observe for Tuned<S> {
    fn patch(&self) -> &Patch {
        self.kernel.patch()
    }

    fn tally(&self) -> Tally {
        self.kernel.tally()
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        self.kernel.for_each_owned(visit);
    }

    fn value_at(&self, point: Point) -> u16 {
        self.kernel.value_at(point)
    }
}
