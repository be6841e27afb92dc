//! Workers as threads, with a lock-free ring of words from each to each.

use std::collections::VecDeque;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering, fence};
use std::thread;
use std::time::Duration;

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use rtrb::{Consumer, Producer, RingBuffer};

use crate::waiting::{Pause, Waiting};
use crate::{Inline, catching};

/// A sender that fills a ring must wait until the receiver looks at it. So rings are large, while their number allows.
const WORDS_IN_ALL_RINGS: usize = 1 << 18;
const LEAST_RING_WORDS: usize = 4096;
/// Some microseconds. It is longer than most waits, and short enough not to starve a worker that shares the core.
const SPINS: u32 = 200;
/// A sender takes no lock, so very rarely it misses that its receiver has just fallen asleep. This also ends a wait for
/// room in a ring, or for a worker that has failed.
const LONGEST_SLEEP: Duration = Duration::from_millis(1);

/// Does `work` on this many workers and returns worker 0's result, or the error of a worker that failed.
pub fn run<T: Send>(
    workers: usize,
    work: impl Fn(&mut dyn Transport) -> Result<T, RunError> + Sync,
) -> Result<T, RunError> {
    if workers == 1 {
        return catching(|| work(&mut Inline));
    }
    let failed = AtomicBool::new(false);
    let sleepers: Vec<Sleeper> = (0..workers).map(|_| Sleeper::default()).collect();
    let guarded = |mut link: Link<'_>| {
        link.sleepers[link.worker].thread.get_or_init(thread::current);
        let result = catching(|| work(&mut link));
        // All workers agree on an interruption, and some may still be reading the last messages.
        if result.as_ref().is_err_and(|error| *error != RunError::Interrupted) {
            failed.store(true, Ordering::Relaxed);
        }
        result
    };
    let mut results: Vec<Result<T, RunError>> = thread::scope(|scope| {
        let mut links = Link::mesh(&sleepers, &failed).into_iter();
        let first = links.next().expect("there is a worker 0");
        let spawn = |link| {
            let spawned = thread::Builder::new().spawn_scoped(scope, || guarded(link));
            spawned.inspect_err(|_| failed.store(true, Ordering::Relaxed))
        };
        let others: Vec<_> = links.map(spawn).collect();
        let mut results = vec![guarded(first)];
        for other in others {
            results.push(match other {
                Ok(thread) => thread.join().expect("panics are caught"),
                Err(error) => Err(RunError::Failed(format!("a thread could not be started: {error}"))),
            });
        }
        results
    });
    let at_fault = results.iter().position(|result| matches!(result, Err(RunError::Failed(_))));
    results.swap_remove(at_fault.unwrap_or(0))
}

/// How others wake a worker. It has a cache line to itself, which nobody writes while the machine is idle.
#[derive(Default)]
#[repr(align(128))]
struct Sleeper {
    wants_waking: AtomicBool,
    thread: OnceLock<thread::Thread>,
}

impl Sleeper {
    /// The first call only asks to be woken, so that the worker looks for messages once more before it sleeps.
    fn sleep(&self) {
        if self.wants_waking.swap(true, Ordering::SeqCst) {
            thread::park_timeout(LONGEST_SLEEP);
        }
        fence(Ordering::SeqCst);
    }

    #[inline]
    fn wake(&self) {
        if self.wants_waking.load(Ordering::Relaxed) && self.wants_waking.swap(false, Ordering::SeqCst) {
            self.thread.get().expect("a worker that sleeps has started").unpark();
        }
    }
}

struct Link<'a> {
    worker: usize,
    outgoing: Vec<Producer<u64>>,
    incoming: Vec<Incoming>,
    failed: &'a AtomicBool,
    sleepers: &'a [Sleeper],
    waiting: Waiting,
    framed: Vec<u64>,
}

/// Words from one worker: each message's length, then the message.
struct Incoming {
    ring: Consumer<u64>,
    taken: VecDeque<u64>,
}

impl Incoming {
    fn empty_ring(&mut self) {
        let chunk = self.ring.read_chunk(self.ring.slots()).expect("the slots were just counted");
        if !chunk.is_empty() {
            let (first, second) = chunk.as_slices();
            self.taken.extend(first);
            self.taken.extend(second);
            chunk.commit_all();
        }
    }

    fn take_message(&mut self, message: &mut Vec<u64>) -> bool {
        let Some(&length) = self.taken.front() else { return false };
        let length = length as usize;
        let is_complete = self.taken.len() > length;
        if !is_complete {
            return false;
        }
        self.taken.pop_front();
        message.clear();
        let (first, second) = self.taken.as_slices();
        message.extend_from_slice(&first[..first.len().min(length)]);
        message.extend_from_slice(&second[..length - message.len()]);
        self.taken.drain(..length);
        true
    }
}

impl<'a> Link<'a> {
    fn mesh(sleepers: &'a [Sleeper], failed: &'a AtomicBool) -> Vec<Self> {
        let workers = sleepers.len();
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let spins = if workers <= cores { SPINS } else { 0 };
        let link = |worker| Self {
            worker,
            outgoing: Vec::new(),
            incoming: Vec::new(),
            failed,
            sleepers,
            waiting: Waiting::new(spins),
            framed: Vec::new(),
        };
        let mut links: Vec<Self> = (0..workers).map(link).collect();
        let ring_words = (WORDS_IN_ALL_RINGS / (workers * workers)).max(LEAST_RING_WORDS);
        for from in 0..workers {
            for to in 0..workers {
                let (producer, ring) = RingBuffer::new(ring_words);
                links[from].outgoing.push(producer);
                links[to].incoming.push(Incoming { ring, taken: VecDeque::new() });
            }
        }
        links
    }

    /// One step of a wait that has had `tries` already.
    fn pause(&mut self, tries: &mut u32) -> Result<(), RunError> {
        *tries = tries.saturating_add(1);
        if !self.waiting.is_spinning(*tries) {
            if self.failed.load(Ordering::Relaxed) {
                return Err(RunError::PeerFailed);
            }
            // The worker that we wait for may itself be stuck behind a full ring to us, or behind one who is.
            self.incoming.iter_mut().for_each(Incoming::empty_ring);
        }
        self.idle(*tries);
        Ok(())
    }
}

impl Transport for Link<'_> {
    fn worker(&self) -> usize {
        self.worker
    }

    fn workers(&self) -> usize {
        self.outgoing.len()
    }

    fn send(&mut self, to: usize, message: &[u64]) -> Result<(), RunError> {
        self.framed.clear();
        self.framed.push(message.len() as u64);
        self.framed.extend_from_slice(message);
        let mut sent = 0;
        let mut tries = 0;
        loop {
            let (pushed, _) = self.outgoing[to].push_partial_slice(&self.framed[sent..]);
            sent += pushed.len();
            self.sleepers[to].wake();
            if sent == self.framed.len() {
                return Ok(());
            }
            self.pause(&mut tries)?;
        }
    }

    fn receive(&mut self, from: usize, message: &mut Vec<u64>) -> Result<(), RunError> {
        let mut tries = 0;
        while !self.poll(from, message)? {
            self.pause(&mut tries)?;
        }
        Ok(())
    }

    fn poll(&mut self, from: usize, message: &mut Vec<u64>) -> Result<bool, RunError> {
        self.incoming[from].empty_ring();
        let arrived = self.incoming[from].take_message(message);
        if !arrived && self.failed.load(Ordering::Relaxed) { Err(RunError::PeerFailed) } else { Ok(arrived) }
    }

    fn idle(&mut self, passes: u32) {
        if self.waiting.pause(passes) == Pause::Sleep {
            self.sleepers[self.worker].sleep();
        }
    }
}
