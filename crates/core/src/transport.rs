use crate::checkpoint::Relay;
use crate::{End, RunError};

const IDLE_PASSES_BEFORE_YIELDING: u32 = 20;

/// An end of the part of a run that is timed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClockMark {
    /// Every worker is set up.
    Start,
    /// The last sample is taken.
    Stop,
}

/// One worker's link to the other workers of a run. Messages between two workers arrive in the order sent.
pub trait Transport {
    /// This worker's number, from 0.
    fn worker(&self) -> usize;

    /// How many workers share the run.
    fn workers(&self) -> usize;

    /// Sends a message. Two workers may send to each other at once, whatever the size, without deadlock.
    fn send(&mut self, to: usize, message: &[u64]) -> Result<(), RunError>;

    /// Replaces `message` with the next one from a worker, waiting for it. Fails if another worker has failed.
    fn receive(&mut self, from: usize, message: &mut Vec<u64>) -> Result<(), RunError>;

    /// As [`receive`](Self::receive), but returns `false` at once if no message has come.
    fn poll(&mut self, from: usize, message: &mut Vec<u64>) -> Result<bool, RunError>;

    /// Is told that this worker can do nothing until one of its polls succeeds, and that it has found so in this many
    /// passes in a row.
    fn idle(&mut self, passes: u32) {
        // The awaited worker may need this core.
        if passes > IDLE_PASSES_BEFORE_YIELDING {
            std::thread::yield_now();
        }
    }

    /// Is told when the run's clock starts and stops.
    fn mark(&mut self, _mark: ClockMark) -> Result<(), RunError> {
        Ok(())
    }

    /// Its own collective operations. With none, they are built from messages.
    fn collectives(&mut self) -> Option<&mut dyn Collectives> {
        None
    }

    /// On worker 0, the way to the run's checkpoint if another process keeps it.
    fn checkpoint_relay(&mut self) -> Option<&mut dyn Relay> {
        None
    }
}

/// Operations that all workers call in the same order, each after it has received all that was sent to it before.
pub trait Collectives {
    /// Replaces `sums` with their wrapping sums over all workers, and `maxima` with their maxima. With neither, it is
    /// a barrier.
    fn all_reduce(&mut self, sums: &mut [u64], maxima: &mut [u64]) -> Result<(), RunError>;

    /// Every worker's message, in order, on worker 0; `None` on the others.
    fn gather(&mut self, message: Vec<u64>) -> Result<Option<Vec<Vec<u64>>>, RunError>;
}

impl dyn Transport + '_ {
    /// Replaces `sums` with their wrapping sums over all workers, and `maxima` with their maxima: by the transport's
    /// own operation, or else in ⌈log₂ workers⌉ rounds of recursive doubling. Whole numbers make the result independent of the number of workers.
    pub fn all_reduce(&mut self, sums: &mut [u64], maxima: &mut [u64], scratch: &mut Vec<u64>) -> Result<(), RunError> {
        if let Some(collectives) = self.collectives() {
            return collectives.all_reduce(sums, maxima);
        }
        let (me, workers) = (self.worker(), self.workers());
        let send = |link: &mut Self, to, sums: &[u64], maxima: &[u64], scratch: &mut Vec<u64>| {
            scratch.clear();
            scratch.extend(sums.iter().chain(maxima));
            link.send(to, scratch)
        };
        let fold = |sums: &mut [u64], maxima: &mut [u64], theirs: &[u64]| {
            let (their_sums, their_maxima) = theirs.split_at(sums.len());
            sums.iter_mut().zip(their_sums).for_each(|(sum, &part)| *sum = sum.wrapping_add(part));
            maxima.iter_mut().zip(their_maxima).for_each(|(most, &part)| *most = part.max(*most));
        };
        // Workers beyond the largest power of two hand their part to a partner and wait for the answer.
        let paired = 1 << workers.ilog2();
        if me >= paired {
            send(self, me - paired, sums, maxima, scratch)?;
            self.receive(me - paired, scratch)?;
            sums.fill(0);
            fold(sums, maxima, scratch);
            return Ok(());
        }
        let extra = Some(me + paired).filter(|&extra| extra < workers);
        if let Some(extra) = extra {
            self.receive(extra, scratch)?;
            fold(sums, maxima, scratch);
        }
        for round in 0..paired.ilog2() {
            send(self, me ^ (1 << round), sums, maxima, scratch)?;
            self.receive(me ^ (1 << round), scratch)?;
            fold(sums, maxima, scratch);
        }
        extra.map_or(Ok(()), |extra| send(self, extra, sums, maxima, scratch))
    }

    /// Returns once every worker has called it.
    pub fn barrier(&mut self) -> Result<(), RunError> {
        self.all_reduce(&mut [], &mut [], &mut Vec::new())
    }

    /// Whether it holds on any worker.
    pub fn any(&mut self, holds: bool) -> Result<bool, RunError> {
        let mut votes = [holds.into()];
        self.all_reduce(&mut [], &mut votes, &mut Vec::new())?;
        Ok(votes != [0])
    }

    /// Every worker's message, in order, on worker 0; `None` on the others.
    pub fn gather(&mut self, message: Vec<u64>) -> Result<Option<Vec<Vec<u64>>>, RunError> {
        if let Some(collectives) = self.collectives() {
            return collectives.gather(message);
        }
        if self.worker() != 0 {
            return self.send(0, &message).map(|()| None);
        }
        let mut messages = vec![Vec::new(); self.workers()];
        messages[0] = message;
        for (from, message) in messages.iter_mut().enumerate().skip(1) {
            self.receive(from, message)?;
        }
        Ok(Some(messages))
    }
}

/// The faces that workers pass to their neighbours when each holds a slab across the first axis.
#[derive(Debug, Default)]
pub struct Faces([Vec<u64>; 2]);

impl Faces {
    /// The workers below and above this one.
    fn beside(link: &dyn Transport) -> [usize; 2] {
        [link.workers() - 1, 1].map(|step| (link.worker() + step) % link.workers())
    }

    /// Sends the words that `face` appends for each end of this worker's slab. It does not wait.
    pub fn send(&mut self, link: &mut dyn Transport, face: impl Fn(End, &mut Vec<u64>)) -> Result<(), RunError> {
        for ((end, to), words) in [End::Low, End::High].into_iter().zip(Self::beside(link)).zip(&mut self.0) {
            words.clear();
            face(end, words);
            if link.workers() > 1 {
                link.send(to, words)?;
            }
        }
        Ok(())
    }

    /// Gives `take` the face that lies beyond each end. A lone worker gets its own.
    pub fn receive(&mut self, link: &mut dyn Transport, mut take: impl FnMut(End, &[u64])) -> Result<(), RunError> {
        let [below, above] = Self::beside(link);
        // Of two workers, each is both neighbours of the other, whose low face comes first.
        for ((end, from), words) in [(End::High, above), (End::Low, below)].into_iter().zip(&mut self.0) {
            if link.workers() > 1 {
                link.receive(from, words)?;
            }
            take(end, words);
        }
        Ok(())
    }
}
