//! Finding the global virtual time while every worker goes on.
//!
//! 1. A worker *joins* a round by sending each partner a marker.
//! 2. Messages between two workers keep their order. So once it has all its partners' markers, it has all that they sent
//!    before them. Its part is then the earliest of its domains' next stamps and of the messages that it has sent behind
//!    its own marker, which may still be under way. Whatever it sends later follows from something that is counted.
//! 3. The least of all parts reaches every worker in ⌈log₂ workers⌉ steps of messages.

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::select::Stamp;

use crate::mail::Mail;

/// The earliest stamp of any event still to be executed or under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gvt {
    pub stamp: Stamp,
    /// False if a domain has halted there, so that the stretch must end. At one stamp, that comes first.
    pub can_advance: bool,
}

impl Gvt {
    pub const NEVER: Self = Self::at(Stamp::NEVER);

    pub const fn at(stamp: Stamp) -> Self {
        Self { stamp, can_advance: true }
    }
}

/// Where one worker is in a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Round {
    NotJoined,
    AwaitingMarkers,
    Reducing { step: usize, minimum: Gvt },
}

impl Round {
    pub fn join(&mut self, mail: &mut Mail, link: &mut dyn Transport) -> Result<(), RunError> {
        *self = Self::AwaitingMarkers;
        mail.send_markers(link)
    }

    /// Goes as far as it can without waiting, and returns the GVT if that ends the round. Every message that has come
    /// must have been delivered.
    pub fn proceed(
        &mut self,
        earliest_next: impl Fn() -> Gvt,
        mail: &mut Mail,
        link: &mut dyn Transport,
    ) -> Result<Option<Gvt>, RunError> {
        loop {
            let (step, minimum) = match *self {
                Self::NotJoined => return Ok(None),
                Self::AwaitingMarkers => {
                    let Some(earliest_sent) = mail.take_markers() else { return Ok(None) };
                    (0, earliest_next().min(Gvt::at(earliest_sent)))
                }
                Self::Reducing { step, minimum } => {
                    let Some(theirs) = mail.take_minimum(step, link)? else { return Ok(None) };
                    (step + 1, minimum.min(theirs))
                }
            };
            if step == mail.steps() {
                *self = Self::NotJoined;
                return Ok(Some(minimum));
            }
            mail.send_minimum(step, minimum, link)?;
            *self = Self::Reducing { step, minimum };
        }
    }
}
