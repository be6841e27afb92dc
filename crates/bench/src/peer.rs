//! Against a SPPARKS binary that the user supplies: 128³ critical spins from all up, Metropolis's rates, to time 5.

use std::process::Command;

use crate::runs::{self, CRITICAL_BETA, Result, Setup, median};

const SIDE: u64 = 128;
const TIME: f64 = 5.0;
/// Runs of ours behind each mean.
const REPLICAS: u64 = 21;

/// Nanoseconds per flip, and the energy per site at the end in our units.
#[derive(Clone, Copy)]
struct Timing {
    nanoseconds: f64,
    energy: f64,
}

fn theirs(program: &str, solver: &str, ranks: usize) -> Result<Timing> {
    let (folder, sector, temperature) =
        (tempfile::tempdir()?, if ranks > 1 { "yes" } else { "no" }, 0.5 / CRITICAL_BETA);
    let script = format!(
        "seed 1\napp_style ising\ndimension 3\nlattice sc/6n 1.0\nregion cube block 0 {SIDE} 0 {SIDE} 0 {SIDE}\ncreate_box cube\ncreate_sites box\n\
         set site value 1\n{solver}\nsector {sector}\ntemperature {temperature}\ndiag_style energy\nstats {TIME}\nrun {TIME}\n"
    );
    std::fs::write(folder.path().join("input"), script)?;
    let program = std::fs::canonicalize(program).map_err(|error| format!("{program}: {error}"))?;
    let mut command = Command::new(if ranks > 1 { "mpirun".as_ref() } else { program.as_os_str() });
    if ranks > 1 {
        command.args(["-n", &ranks.to_string()]).arg(&program);
    }
    let output = command.args(["-in", "input", "-log", "none"]).current_dir(&folder).output()?;
    let text = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    let numbers = |line: &str| line.split_whitespace().filter_map(|word| word.parse().ok()).collect::<Vec<f64>>();
    let (table, summary) = text.split_once("\nLoop time of").ok_or(format!("SPPARKS did not finish:\n{text}"))?;
    match (&numbers(table.lines().last().unwrap_or_default())[..], &numbers(summary)[..]) {
        (&[time, flips, .., energy], &[seconds, procs, ..]) if (time - TIME).abs() < 0.01 && procs == ranks as f64 => {
            Ok(Timing { nanoseconds: 1e9 * seconds / flips, energy: energy / SIDE.pow(3) as f64 - 3.0 })
        }
        _ => Err(format!("SPPARKS did not reach time {TIME} on {ranks} ranks; is it built with MPI?\n{text}").into()),
    }
}

/// The median time and the mean energy, and the spread of one run's energy.
fn ours(setup: &Setup) -> Result<(Timing, f64)> {
    let outcomes: Vec<_> =
        (0..REPLICAS).map(|seed| runs::spins(SIDE, setup.clone(), TIME, seed)).collect::<Result<_>>()?;
    let energy = outcomes.iter().map(|outcome| outcome.samples[1]).sum::<f64>() / REPLICAS as f64;
    let variance =
        outcomes.iter().map(|outcome| (outcome.samples[1] - energy).powi(2)).sum::<f64>() / (REPLICAS - 1) as f64;
    let nanoseconds =
        median(outcomes.iter().map(|outcome| 1e9 * outcome.wall_seconds / outcome.events as f64).collect());
    Ok((Timing { nanoseconds, energy }, variance.sqrt()))
}

pub fn run(program: &str) -> Result<()> {
    let (exact, spread) = ours(&runs::serial())?;
    let show = |name: &str, timing: Timing| {
        println!(
            "  {name:<34}{:>9.1} ns per flip, energy {:.4}, bias {:+.4}",
            timing.nanoseconds,
            timing.energy,
            timing.energy - exact.energy
        )
    };
    println!("One run's energy has a spread of {spread:.4}; ours are means of {REPLICAS}.");
    for (ranks, name, setup) in [(1, "serial", runs::serial()), (2, "null-event, 2 workers", runs::null_event(2))] {
        let mut fastest = f64::INFINITY;
        for solver in ["solve_style tree", "sweep random"] {
            let timing = theirs(program, solver, ranks)?;
            show(&format!("SPPARKS {solver}, {ranks} rank(s)"), timing);
            if ranks == 1 && (timing.energy - exact.energy).abs() > 5.0 * spread {
                return Err(
                    "the two codes' exact settings disagree on the physics, so their speeds cannot be compared".into(),
                );
            }
            fastest = fastest.min(timing.nanoseconds);
        }
        let timing = ours(&setup)?.0;
        show(&format!("parkmc {name}"), timing);
        println!("SPPARKS's fastest over ours: {:.0}", fastest / timing.nanoseconds);
    }
    Ok(())
}
