//! Comparing the winner's projection with the wall clock.

use parkmc_analysis::stats::median;
use parkmc_core::lattice::Decomposition;

use crate::Error;
use crate::clock::Deadline;
use crate::pilots::{Candidate, Pilots, project, projected_seconds};
use crate::problem::Pilot;
use crate::serial::measure;

/// The safe candidates that are run, if their projections are within this factor of the best one's.
const MOST_CONTENDERS: usize = 3;
const CLOSE: f64 = 1.3;
const MOST_ROUNDS: u32 = 9;
const MOST_PASSES: u32 = 2;
const FIRST_PASS_SHARE: f64 = 0.7;

/// What the clock has said of the projections.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Confirmation {
    /// No safe setting is projected to win.
    NotNeeded,
    /// The best ones were run on all the domains.
    Measured,
    /// This machine has too few cores. On those that it has, the winner ran at this share of its projected speed.
    OnFewerDomains { domains: usize, share_of_projected: f64 },
    /// There is one core, or there was no time.
    NotMade,
}

/// The indices of the safe candidates that have not been run by the clock, and may be the fastest.
fn contenders(pilots: &Pilots<'_>) -> Vec<usize> {
    let safe = || pilots.candidates.iter().enumerate().filter(|(_, candidate)| candidate.is_safe());
    let best = safe().map(|(_, candidate)| candidate.measured_merit().unwrap_or(candidate.merit())).fold(0.0, f64::max);
    let may_win = |candidate: &Candidate| {
        candidate.measured_speed_up.is_none() && candidate.merit() > 1.0 && CLOSE * candidate.merit() >= best
    };
    safe().filter(|(_, candidate)| may_win(candidate)).map(|(index, _)| index).take(MOST_CONTENDERS).collect()
}

pub fn confirm(pilots: &mut Pilots<'_>, domains: u32, deadline: Deadline<'_>) -> Result<Confirmation, Error> {
    let Some(&best) = contenders(pilots).first() else { return Ok(Confirmation::NotNeeded) };
    if domains as usize > deadline.clock.cores() {
        return run_on_fewer_domains(pilots, best, deadline);
    }
    // If the clock disappoints the leaders, those behind them get their turn.
    let mut confirmation = Confirmation::NotMade;
    for pass in 1..=MOST_PASSES {
        let share = if pass < MOST_PASSES { FIRST_PASS_SHARE } else { 1.0 };
        let contenders = contenders(pilots);
        if !contenders.is_empty()
            && run_in_turns(pilots, &contenders, deadline.or_within(share * deadline.seconds_left()))?
        {
            confirmation = Confirmation::Measured;
        }
    }
    Ok(confirmation)
}

/// Returns whether any of them had a run.
fn run_in_turns(pilots: &mut Pilots<'_>, contenders: &[usize], deadline: Deadline<'_>) -> Result<bool, Error> {
    let serial = pilots.pilot(&pilots.serial);
    let parallel: Vec<Pilot> =
        contenders.iter().map(|&index| pilots.pilot(&pilots.candidates[index].setting)).collect();
    let has_time_for = |pilot: &Pilot| pilot.setup_seconds() + pilots.start.serial_seconds < deadline.seconds_left();
    let mut speed_ups = vec![Vec::new(); contenders.len()];
    for round in (0..MOST_ROUNDS).take_while(|_| has_time_for(&serial)) {
        let Some(serial_run) = measure(&serial, round, deadline)? else { break };
        for (pilot, speed_ups) in parallel.iter().zip(&mut speed_ups).filter(|(pilot, _)| has_time_for(pilot)) {
            if let Some(measured) = measure(pilot, round, deadline)? {
                speed_ups.push(serial_run.seconds / measured.seconds);
            }
        }
    }
    for (&index, speed_ups) in contenders.iter().zip(&speed_ups).filter(|(_, speed_ups)| !speed_ups.is_empty()) {
        pilots.candidates[index].measured_speed_up = Some(median(speed_ups));
    }
    Ok(!speed_ups.iter().all(Vec::is_empty))
}

fn run_on_fewer_domains(pilots: &Pilots<'_>, best: usize, deadline: Deadline<'_>) -> Result<Confirmation, Error> {
    let cores = deadline.clock.cores();
    let mut setting = pilots.candidates[best].setting.clone();
    setting.engine[Decomposition::DOMAINS.name] = cores.into();
    let Some(pilot) = pilots.problem.plan(&setting, pilots.start.share).filter(|_| cores > 1) else {
        return Ok(Confirmation::NotMade);
    };
    let mut shares = Vec::new();
    for round in 0..MOST_ROUNDS {
        let Some(run) = project(&pilot, round, pilots.prices, deadline)? else { break };
        if let Some(measured) = measure(&pilot, round, deadline)? {
            shares.push(projected_seconds(&run) / measured.seconds);
        }
    }
    if shares.is_empty() {
        return Ok(Confirmation::NotMade);
    }
    Ok(Confirmation::OnFewerDomains { domains: cores, share_of_projected: median(&shares) })
}
