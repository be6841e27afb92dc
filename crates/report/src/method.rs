//! What a report says of how its numbers were made, and by what.

use std::collections::BTreeSet;

use parkmc_analysis::wording;
use parkmc_analysis::wording::rounding::significant;
use parkmc_results::{CaseInfo, Results};

fn has_figure(results: &Results, column: &str) -> bool {
    results.runs().iter().any(|run| run.figures.contains_key(column))
}

fn has_own_prices(case: &CaseInfo) -> bool {
    case.settings.contains_key("cost_profile.exchange")
}

/// The paragraphs that apply to these results.
pub fn paragraphs(results: &Results) -> Vec<&'static str> {
    let cases = &results.manifest().cases;
    let modelled = has_figure(results, "efficiency_modelled");
    let all = [
        (
            true,
            "Replicas are independent runs. An error is one standard error over them; that of a formula, a fit or a peak comes from \
                bootstrap resamples of the replicas. A mean over time is taken within each replica first.",
        ),
        (
            modelled,
            "The ideal efficiency is the committed events per domain over the work on the critical path, with communication free. The \
                    modelled efficiency adds communication at the prices of a cost profile. Both are counted, not timed, and do not \
                    depend on this machine.",
        ),
        (
            modelled && cases.iter().any(|case| case.domains > 1 && !has_own_prices(case)),
            "The default cost profile is Shim and Amar's fit to their machine at small $N_p$: 16 event times for each exchange, and nothing \
          more for a global step. It flatters global steps at large $N_p$.",
        ),
        (
            modelled && !has_figure(results, "efficiency_projected") && !has_figure(results, "efficiency_measured"),
            "Events differ in cost from engine to engine, so a modelled efficiency is no guide to the time that a run takes. For that, \
          set “projected: true”.",
        ),
        (
            has_figure(results, "efficiency_projected"),
            "The projected efficiency is what the clock would show with a core for each domain, against the fastest serial selector. Each \
          domain's work is timed alone on one core and added up along the engine's own messages, at calibrated prices. It leaves out \
          memory bandwidth, shared caches and a real network.",
        ),
        (
            has_figure(results, "efficiency_measured"),
            "The measured efficiency is wall-clock time against the serial engine with its fastest selector, run straight afterwards on the \
          same machine. It is given only where each domain had a worker and each worker a core.",
        ),
        (
            cases.iter().any(|case| !case.exact),
            "A bias is the parallel mean minus the serial one. It is equivalent if its confidence interval lies within the margin, biased if \
          the interval lies wholly beyond it, and otherwise undecided. The intervals are widened so that the confidence holds for all \
          the cases and observables of a check at once.",
        ),
        (
            cases.iter().any(CaseInfo::is_interpolated),
            "Some imported samples are interpolated linearly between the other code's rows. That can bias them by itself, where a \
          curve bends between two rows.",
        ),
        (
            cases.iter().any(|case| !case.repeatable),
            "Some cases steer by the wall clock, so their counters do not repeat from run to run.",
        ),
    ];
    all.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text).collect()
}

fn listed(values: impl Iterator<Item = String>) -> String {
    let mut seen = BTreeSet::new();
    values.filter(|value| seen.insert(value.clone())).collect::<Vec<_>>().join(", ")
}

/// The lattices, end times and replicas of some cases, in a few words.
pub fn scale(results: &Results, cases: &[usize]) -> String {
    let infos = || cases.iter().map(|&case| &results.manifest().cases[case]);
    let span = |ends: [Option<String>; 2]| listed(ends.into_iter().flatten()).replace(", ", " to ");
    let lattice = |case: Option<&CaseInfo>| Some(wording::value(case?.settings.get("lattice")?));
    let ends = || infos().filter_map(|case| case.sample_times.last().copied());
    let runs = || cases.iter().map(|&case| results.runs_of(case).len());
    format!(
        "{} sites; to $t$ = {}; replicas: {}",
        span([infos().min_by_key(|case| case.sites), infos().max_by_key(|case| case.sites)].map(lattice)),
        span([ends().reduce(f64::min), ends().reduce(f64::max)].map(|end| Some(significant(end?, 4)))),
        span([runs().min(), runs().max()].map(|runs| Some(runs?.to_string())))
    )
}

pub fn provenance(results: &Results) -> Vec<(&'static str, String)> {
    let manifest = results.manifest();
    let program = &manifest.program;
    let machine = &manifest.machine;
    let seconds: f64 = results.runs().iter().map(|run| run.wall_seconds + run.setup_seconds).sum();
    vec![
        ("Workflow", manifest.name.clone()),
        ("Seed", listed(manifest.cases.iter().map(|case| case.seed.to_string()))),
        (
            "Runs",
            format!("{} of {} cases, {} s in all", results.runs().len(), manifest.cases.len(), significant(seconds, 2)),
        ),
        ("Workers", listed(results.runs().iter().map(|run| format!("{} ({})", run.workers, run.transport)))),
        ("Program", format!("parkmc {}, commit {}", program.version, program.commit.as_deref().unwrap_or("unknown"))),
        (
            "Machine",
            format!(
                "{}, {} cores, {:.0} GiB, {}",
                machine.cpu,
                machine.cores,
                machine.memory_bytes as f64 / 2f64.powi(30),
                machine.system
            ),
        ),
    ]
}
