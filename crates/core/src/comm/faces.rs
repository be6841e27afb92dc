use crate::base::RunError;
use crate::comm::Transport;
use crate::lattice::End;

/// The faces that workers pass to their neighbours when each holds a slab across the first axis.
#[derive(Debug, Default)]
pub struct Faces {
    low: Vec<u64>,
    high: Vec<u64>,
}

/// The worker whose slab lies beyond one end of this worker's.
fn worker_beyond(link: &dyn Transport, end: End) -> usize {
    let step = match end {
        End::Low => link.workers() - 1,
        End::High => 1,
    };
    (link.worker() + step) % link.workers()
}

impl Faces {
    /// Sends the words that `face` appends for each end of this worker's slab. It does not wait.
    pub fn send(&mut self, link: &mut dyn Transport, face: impl Fn(End, &mut Vec<u64>)) -> Result<(), RunError> {
        for end in [End::Low, End::High] {
            let words = match end {
                End::Low => &mut self.low,
                End::High => &mut self.high,
            };
            words.clear();
            face(end, words);
            if link.workers() > 1 {
                link.send(worker_beyond(link, end), words)?;
            }
        }
        Ok(())
    }

    /// Gives `take` the face that lies beyond each end. A lone worker gets its own.
    pub fn receive(&mut self, link: &mut dyn Transport, mut take: impl FnMut(End, &[u64])) -> Result<(), RunError> {
        // Of two workers, each is both neighbours of the other, whose low face comes first.
        for end in [End::High, End::Low] {
            // What lies beyond one end is the face of a slab's opposite end.
            let words = match end {
                End::High => &mut self.low,
                End::Low => &mut self.high,
            };
            if link.workers() > 1 {
                link.receive(worker_beyond(link, end), words)?;
            }
            take(end, words);
        }
        Ok(())
    }
}
