//! What all workers work out together.

use crate::base::RunError;
use crate::comm::Transport;
use crate::lattice::Clusters;
use crate::select::Stamp;

impl dyn Transport + '_ {
    /// Replaces `sums` with their wrapping sums over all workers, and `maxima` with their maxima: by the transport's
    /// own operation, or else in ⌈log₂ workers⌉ rounds of recursive doubling. Whole numbers make the result independent of the number of workers.
    pub fn all_reduce(&mut self, sums: &mut [u64], maxima: &mut [u64], scratch: &mut Vec<u64>) -> Result<(), RunError> {
        if let Some(collectives) = self.collectives() {
            return collectives.all_reduce(sums, maxima);
        }
        let me = self.worker();
        let workers = self.workers();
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

    /// The wrapping sum of one number from each worker.
    pub fn sum(&mut self, part: u64) -> Result<u64, RunError> {
        let mut sums = [part];
        self.all_reduce(&mut sums, &mut [], &mut Vec::new())?;
        Ok(sums[0])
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

impl Stamp {
    /// The earliest of all workers' stamps.
    pub fn earliest_of_all_workers(self, link: &mut dyn Transport) -> Result<Self, RunError> {
        // The reduction takes maxima, so the bits are inverted.
        let mut time = [!self.time().to_bits()];
        link.all_reduce(&mut [], &mut time, &mut Vec::new())?;
        let time = f64::from_bits(!time[0]);
        let mut tie_break = [if self.time() == time { !self.tie_break() } else { 0 }];
        if time.is_finite() {
            link.all_reduce(&mut [], &mut tie_break, &mut Vec::new())?;
        }
        Ok(Self::new(time, !tie_break[0]))
    }
}

impl Clusters {
    /// On worker 0, the number of clusters in all workers' parts. Neighbouring workers merge in pairs, so that none
    /// holds more crossings than lie round two merged regions.
    pub(crate) fn count_over_workers(mut self, link: &mut dyn Transport) -> Result<u64, RunError> {
        let mut stride = 1;
        while stride < link.workers() {
            self.join_pieces();
            if link.worker() & stride != 0 {
                link.send(link.worker() - stride, &[&[self.pieces], self.crossings.as_flattened()].concat())?;
                return Ok(0);
            }
            if link.worker() + stride < link.workers() {
                let mut message = Vec::new();
                link.receive(link.worker() + stride, &mut message)?;
                self.absorb(Self { pieces: message[0], crossings: message[1..].as_chunks().0.to_vec() });
            }
            stride *= 2;
        }
        Ok(self.count())
    }
}
