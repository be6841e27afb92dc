//! How a worker spends a wait for a message.
//!
//! A cycle can be as short as a microsecond, so it spins first. Then it offers its core to others, which costs little
//! while nobody wants it. But a busy program that takes the offer keeps the core for milliseconds, at every message. So
//! once that has happened the worker sleeps instead, and the system runs it again as soon as it is woken.

use std::thread;
use std::time::{Duration, Instant};

/// A yield that takes longer than this has lost the core to another program.
const LONGEST_FREE_YIELD: Duration = Duration::from_micros(400);
/// Beside a wait of this length, being woken costs nothing.
const LONGEST_YIELDING: Duration = Duration::from_millis(5);
/// After losing its core it does not yield for a spell, which doubles each time that it soon loses it again.
const SHORTEST_SPELL: Duration = Duration::from_millis(4);
const LONGEST_SPELL: Duration = Duration::from_secs(1);

/// What is left to do in one step of a wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// It has paused, and should look again.
    Done,
    /// It should sleep.
    Sleep,
}

#[derive(Debug)]
pub struct Waiting {
    /// The tries before it first yields.
    spins: u32,
    /// When the present wait stopped spinning.
    yielding_since: Instant,
    busy_spell: BusySpell,
}

/// A time in which the machine is taken to be busy.
#[derive(Clone, Copy, Debug)]
struct BusySpell {
    end: Instant,
    length: Duration,
}

impl BusySpell {
    /// The spell that follows a yield which lost the core through these times.
    fn next(self, yielded: Instant, returned: Instant) -> Self {
        let is_still_busy = yielded < self.end + self.length;
        let length =
            if is_still_busy { (2 * self.length).clamp(SHORTEST_SPELL, LONGEST_SPELL) } else { SHORTEST_SPELL };
        Self { end: returned + length, length }
    }
}

impl Waiting {
    pub fn new(spins: u32) -> Self {
        let now = Instant::now();
        Self { spins, yielding_since: now, busy_spell: BusySpell { end: now, length: Duration::ZERO } }
    }

    /// Whether a wait that has looked in vain so often is still spinning.
    #[inline]
    pub fn is_spinning(&self, tries: u32) -> bool {
        tries <= self.spins
    }

    /// One step of a wait that has looked in vain so often, counted from 1.
    #[inline]
    pub fn pause(&mut self, tries: u32) -> Pause {
        if self.is_spinning(tries) {
            std::hint::spin_loop();
            return Pause::Done;
        }
        let now = Instant::now();
        if tries == self.spins + 1 {
            self.yielding_since = now;
        }
        if now < self.busy_spell.end || now - self.yielding_since > LONGEST_YIELDING {
            return Pause::Sleep;
        }
        thread::yield_now();
        let returned = Instant::now();
        if returned - now > LONGEST_FREE_YIELD {
            self.busy_spell = self.busy_spell.next(now, returned);
        }
        Pause::Done
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spell_doubles_while_the_machine_stays_busy() {
        let lose_core_after =
            |spell: BusySpell, gap: Duration| spell.next(spell.end + gap, spell.end + gap + SHORTEST_SPELL);
        let mut spell = lose_core_after(Waiting::new(0).busy_spell, Duration::ZERO);
        assert_eq!(spell.length, SHORTEST_SPELL);
        for _ in 0..20 {
            spell = lose_core_after(spell, Duration::from_micros(10));
        }
        assert_eq!(spell.length, LONGEST_SPELL);
        assert_eq!(lose_core_after(spell, 2 * LONGEST_SPELL).length, SHORTEST_SPELL);
    }

    #[test]
    fn a_worker_on_a_busy_machine_sleeps_once_it_has_spun() {
        let mut waiting = Waiting::new(2);
        waiting.busy_spell.end += Duration::from_secs(3600);
        assert_eq!([1, 2, 3].map(|tries| waiting.pause(tries)), [Pause::Done, Pause::Done, Pause::Sleep]);
    }
}
