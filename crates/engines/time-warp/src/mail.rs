//! What workers send each other. Nothing here waits, until a stretch is closed.

use std::collections::VecDeque;
use std::ops::Range;

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::lattice::Decomposition;
use parkmc_core::select::Stamp;

use crate::gvt::Gvt;
use crate::message::Message;

// The first word of each packet says what it is.
const MESSAGES: u64 = 0;
const MARKER: u64 = 1;
const MINIMUM: u64 = 2;
const CLOSE: u64 = 3;

/// A worker that carries a neighbour of one of our domains.
struct Partner {
    worker: usize,
    /// The packet of messages that is being filled.
    packet: Vec<u64>,
    has_closed: bool,
}

pub struct Mail {
    decomposition: Decomposition,
    carried: Range<usize>,
    workers: usize,
    partners: Vec<Partner>,
    /// For each carried domain.
    inboxes: Vec<Vec<Message>>,
    /// The carried domains whose inboxes are not empty.
    unread: Vec<usize>,
    /// The earliest message for another worker since the last marker.
    earliest_sent: Stamp,
    /// The partners' markers of the present round.
    markers: usize,
    /// For each step of the reduction, the minima that have come.
    minima: Vec<VecDeque<Gvt>>,
    received: Vec<u64>,
}

impl Mail {
    pub fn new(decomposition: Decomposition, distance: u32, link: &dyn Transport) -> Self {
        let workers = link.workers();
        let carried = decomposition.carried_by(link.worker(), workers);
        let partners = decomposition.partners(link.worker(), workers, distance);
        let partner = |worker| Partner { worker, packet: vec![MESSAGES], has_closed: false };
        Self {
            decomposition,
            workers,
            partners: partners.into_iter().map(partner).collect(),
            inboxes: vec![Vec::new(); carried.len()],
            carried,
            unread: Vec::new(),
            earliest_sent: Stamp::NEVER,
            markers: 0,
            minima: vec![VecDeque::new(); workers.next_power_of_two().ilog2() as usize],
            received: Vec::new(),
        }
    }

    /// Sends messages, in one packet for each worker, and empties their list.
    #[inline]
    pub fn send(&mut self, messages: &mut Vec<Message>, link: &mut dyn Transport) -> Result<(), RunError> {
        if messages.is_empty() {
            return Ok(());
        }
        for message in messages.drain(..) {
            if self.carried.contains(&(message.to as usize)) {
                self.put_in_inbox(message);
            } else {
                self.put_in_packet(message);
            }
        }
        for partner in self.partners.iter_mut().filter(|partner| partner.packet.len() > 1) {
            link.send(partner.worker, &partner.packet)?;
            partner.packet.truncate(1);
        }
        Ok(())
    }

    fn put_in_inbox(&mut self, message: Message) {
        let nth = message.to as usize - self.carried.start;
        if self.inboxes[nth].is_empty() {
            self.unread.push(nth);
        }
        self.inboxes[nth].push(message);
    }

    fn put_in_packet(&mut self, message: Message) {
        let carrier = self.decomposition.carrier(message.to as usize, self.workers);
        let partner = self.partners.iter_mut().find(|partner| partner.worker == carrier);
        let packet = &mut partner.expect("a neighbour's worker is a partner").packet;
        packet.extend_from_slice(bytemuck::cast_slice(&[message]));
        self.earliest_sent = self.earliest_sent.min(message.event.stamp());
    }

    /// A carried domain that has messages, with its inbox. The reader empties it.
    #[inline]
    pub fn next_unread(&mut self) -> Option<(usize, &mut Vec<Message>)> {
        let nth = self.unread.pop()?;
        Some((nth, &mut self.inboxes[nth]))
    }

    /// Takes in all that the partners have sent. Returns whether there was anything.
    #[inline]
    pub fn poll(&mut self, link: &mut dyn Transport) -> Result<bool, RunError> {
        let mut has_heard = false;
        for nth in 0..self.partners.len() {
            // What a partner sends after it has closed is not for this engine.
            while !self.partners[nth].has_closed && link.poll(self.partners[nth].worker, &mut self.received)? {
                self.partners[nth].has_closed = self.received[0] == CLOSE;
                self.read_packet();
                has_heard = true;
            }
        }
        Ok(has_heard)
    }

    fn read_packet(&mut self) {
        let packet = std::mem::take(&mut self.received);
        match packet[..] {
            [MESSAGES, ref messages @ ..] => {
                bytemuck::cast_slice(messages).iter().for_each(|&message| self.put_in_inbox(message));
            }
            [MARKER] => self.markers += 1,
            [MINIMUM, step, time, tie_break, can_advance] => {
                let stamp = Stamp::new(f64::from_bits(time), tie_break);
                self.minima[step as usize].push_back(Gvt { stamp, can_advance: can_advance == 1 });
            }
            [CLOSE] => {}
            _ => unreachable!("a packet is of a known kind"),
        }
        self.received = packet;
    }

    /// Sends each partner a marker, behind all messages so far.
    pub fn send_markers(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.earliest_sent = Stamp::NEVER;
        self.partners.iter().try_for_each(|partner| link.send(partner.worker, &[MARKER]))
    }

    /// Once every partner's marker has come: the earliest message that this worker has sent behind its own.
    #[inline]
    pub fn take_markers(&mut self) -> Option<Stamp> {
        if self.markers < self.partners.len() {
            return None;
        }
        self.markers = 0;
        Some(self.earliest_sent)
    }

    /// The steps of a reduction over all workers. In step k each sends its minimum so far to the worker 2^k further on.
    pub fn steps(&self) -> usize {
        self.minima.len()
    }

    pub fn send_minimum(&self, step: usize, minimum: Gvt, link: &mut dyn Transport) -> Result<(), RunError> {
        let to = (link.worker() + (1 << step)) % self.workers;
        let Gvt { stamp, can_advance } = minimum;
        link.send(to, &[MINIMUM, step as u64, stamp.time().to_bits(), stamp.tie_break(), can_advance.into()])
    }

    /// Another worker's minimum for a step, if it has come.
    pub fn take_minimum(&mut self, step: usize, link: &mut dyn Transport) -> Result<Option<Gvt>, RunError> {
        let from = (link.worker() + self.workers - (1 << step)) % self.workers;
        let is_partner = self.partners.iter().any(|partner| partner.worker == from);
        if !is_partner && link.poll(from, &mut self.received)? {
            self.read_packet();
        }
        Ok(self.minima[step].pop_front())
    }

    /// After the last round of a stretch: waits until the partners have finished it too, and so stopped polling. What is
    /// still under way lies beyond the GVT, and is dropped.
    pub fn close(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        for partner in &self.partners {
            link.send(partner.worker, &[CLOSE])?;
        }
        for partner in &mut self.partners {
            while !partner.has_closed {
                link.receive(partner.worker, &mut self.received)?;
                partner.has_closed = self.received[0] == CLOSE;
            }
            partner.has_closed = false;
        }
        Ok(())
    }
}
