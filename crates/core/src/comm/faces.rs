use crate::base::RunError;
use crate::comm::Transport;
use crate::lattice::End;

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
