use crate::RunError;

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
}

impl dyn Transport + '_ {
    /// Replaces `sums` with their wrapping sums over all workers, and `maxima` with their maxima, in ⌈log₂ workers⌉
    /// rounds of recursive doubling. Whole numbers make the result independent of the number of workers.
    pub fn all_reduce(&mut self, sums: &mut [u64], maxima: &mut [u64], scratch: &mut Vec<u64>) -> Result<(), RunError> {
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

    /// Every worker's message, in order, on worker 0; `None` on the others.
    pub fn gather(&mut self, message: Vec<u64>) -> Result<Option<Vec<Vec<u64>>>, RunError> {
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
