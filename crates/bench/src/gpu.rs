//! The GPU against the fastest serial setting, and against the best exact one on all cores.

use std::time::Instant;

use parkmc_analysis::stats::median;
use parkmc_runner::{Catalog, Device, Plan, Resources, chosen_device, cores, run_on_threads};
use parkmc_workflow::{Overrides, Source};

use crate::problem::{Problem, ZGB};
use crate::runs::Result;
use crate::speed_up::{GROWTH_PROBLEM, SPIN_PROBLEM};

/// The GPU's time is the median of so many. A serial run takes up to a minute, and is made once on each selector.
const ROUNDS: usize = 3;
/// A software device only shows that the benchmark works, on problems that are this much narrower and fewer.
const REHEARSAL_DIVISOR: u32 = 32;

#[derive(Clone, Copy)]
struct Race<'a> {
    /// What picks it on the command line.
    word: &'a str,
    problem: Problem<'a>,
    replicas: u32,
    on_gpu: &'a str,
    /// Those that can be the fastest in serial.
    selectors: &'a [&'a str],
    /// The best exact engine on several cores, without its domains; `None` where the replicas go side by side.
    on_all_cores: Option<&'a str>,
}

const CATALYSIS: Race<'_> = Race {
    word: "zgb",
    problem: Problem { side: 4096, ..ZGB },
    replicas: 1,
    on_gpu: "relaxation",
    selectors: &["lists", "hybrid"],
    on_all_cores: Some("kind: seam"),
};
const SPINS: Race<'_> = Race {
    word: "ising",
    problem: Problem { side: 512, time: 5.0, ..SPIN_PROBLEM },
    on_gpu: "conservative",
    selectors: &["rejection"],
    on_all_cores: Some("kind: conservative, lookahead: true"),
    ..CATALYSIS
};
const REPLICAS: Race<'_> = Race {
    word: "replicas",
    problem: Problem { side: 32, ..ZGB },
    replicas: 1 << 14,
    on_gpu: "serial",
    on_all_cores: None,
    ..CATALYSIS
};
const GROWTH: Race<'_> =
    Race { word: "growth", problem: Problem { side: 8192, ..GROWTH_PROBLEM }, selectors: &["lists"], ..CATALYSIS };

/// What all the replicas of one setting took.
#[derive(Clone, Copy)]
struct Timing {
    /// Simulating and sampling, as the runs give it. Runs side by side on cores count for their share.
    seconds: f64,
    /// From planning until the last run is handed over.
    whole_seconds: f64,
    events: u64,
}

impl Race<'_> {
    /// `keys` are those of the selector, the engine and the device.
    fn time(&self, keys: &str, jobs: Option<usize>, workers: usize) -> Result<Timing> {
        let Problem { model, time, .. } = self.problem;
        let text = format!(
            "{{model: {model}, lattice: {:?}, sample_times: {time}, replicas: {}, picture: false, {keys}}}",
            self.problem.sides(),
            self.replicas
        );
        let started = Instant::now();
        let plan = Plan::new(Source { path: "bench.yaml".into(), text }, &Overrides::default(), &Catalog::default())?;
        let mut timing = Timing { seconds: 0.0, whole_seconds: 0.0, events: 0 };
        let resources = Resources { jobs, workers: Some(workers), ..Resources::default() };
        let failures = run_on_threads(&plan, &plan.tasks(), resources, &(), |run| {
            timing.seconds += run.wall_seconds / jobs.unwrap_or(1) as f64;
            timing.events += run.events;
            Ok(())
        })?;
        if let Some(failure) = failures.first() {
            return Err(failure.to_string().into());
        }
        Ok(Timing { whole_seconds: started.elapsed().as_secs_f64(), ..timing })
    }

    fn run(mut self, device: &Device) -> Result<()> {
        if device.is_software {
            self.problem.side = (self.problem.side / REHEARSAL_DIVISOR).max(self.problem.side.min(32));
            self.replicas = self.replicas.div_ceil(REHEARSAL_DIVISOR * REHEARSAL_DIVISOR);
        }
        let on_gpu = format!("device: gpu, engine: {}", self.on_gpu);
        let rounds = (0..ROUNDS).map(|_| self.time(&on_gpu, None, 1)).collect::<Result<Vec<_>>>()?;
        let seconds = median(&rounds.iter().map(|timing| timing.seconds).collect::<Vec<_>>());
        let whole_seconds = median(&rounds.iter().map(|timing| timing.whole_seconds).collect::<Vec<_>>());

        let serially = |&selector| Ok((selector, self.time(&format!("selector: {selector}"), Some(1), 1)?));
        let by_selector: Vec<(&str, Timing)> = self.selectors.iter().map(serially).collect::<Result<_>>()?;
        let fastest = by_selector.into_iter().min_by(|(_, a), (_, b)| a.seconds.total_cmp(&b.seconds));
        let (selector, serial) = fastest.expect("a race has a selector");
        let parallel = match self.on_all_cores {
            Some(engine) => self.time(
                &format!("selector: {selector}, engine: {{{engine}, domains: {}}}", cores()),
                Some(1),
                cores(),
            )?,
            None => self.time(&format!("selector: {selector}"), Some(cores()), 1)?,
        };

        let Problem { name, time, .. } = self.problem;
        println!("{name}, {} × {:?}, t = {time}, `{}`", self.replicas, self.problem.sides(), self.on_gpu);
        println!("  events on the device over serial: {:.4}", rounds[0].events as f64 / serial.events as f64);
        if !device.is_software {
            println!("  {seconds:.4} s, or {:.3} ns for each event", 1e9 * seconds / rounds[0].events as f64);
            println!("  {:.1}× one core on `{selector}` ({:.2} s)", serial.seconds / seconds, serial.seconds);
            println!("  {:.1}× {} cores ({:.2} s)", parallel.seconds / seconds, cores(), parallel.seconds);
            println!(
                "  {:.1}× one core with all setting up ({whole_seconds:.2} s)",
                serial.whole_seconds / whole_seconds
            );
        }
        Ok(())
    }
}

/// The four problems, or those that are named. `sizes` finds where the GPU starts to pay.
pub fn run(words: &[&str]) -> Result<()> {
    let all = [CATALYSIS, SPINS, REPLICAS, GROWTH];
    if let Some(unknown) = words.iter().find(|&&word| word != "sizes" && all.iter().all(|race| race.word != word)) {
        return Err(format!("there is no problem `{unknown}`; use zgb, ising, replicas, growth or sizes").into());
    }
    let device = chosen_device().ok_or("there is no device to time; `parkmc list` says why")?;
    println!(
        "On {}{}",
        device.name,
        if device.is_software { ": a rehearsal on small lattices, with no times" } else { "" }
    );
    let mut races: Vec<Race<'_>> =
        all.into_iter().filter(|race| words.is_empty() || words.contains(&race.word)).collect();
    for race in [CATALYSIS, SPINS, GROWTH].into_iter().filter(|_| words.contains(&"sizes")) {
        let narrower =
            |divisor: u32| Race { problem: Problem { side: race.problem.side / divisor, ..race.problem }, ..race };
        races.extend([32, 16, 8, 4].map(narrower));
    }
    races.into_iter().try_for_each(|race| race.run(&device))
}
