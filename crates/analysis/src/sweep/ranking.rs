//! The best setting that is not biased, and how sure that is.

use std::collections::HashMap;

use parkmc_results::Results;

use super::{Merit, Sweep, position};
use crate::bias::{ObservableBias, deciding};
use crate::grouping::problem;
use crate::stats::Mean;
use crate::{Estimate, Finding, Verdict};

/// Two merits are within their errors unless equal ones would differ by as much with less than this chance.
const TIE_CHANCE: f64 = 0.05;

/// A setting with its merit and its bias.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entrant {
    /// Its case.
    pub case: usize,
    /// Higher is better.
    pub merit: f64,
    /// The bias that decides its verdict, if a check has judged it.
    pub bias: Option<ObservableBias>,
    is_exact: bool,
}

impl Entrant {
    /// The verdict on its bias, if a check has judged it.
    pub fn verdict(&self) -> Option<Verdict> {
        self.bias.as_ref().map(|judged| judged.bias.verdict)
    }

    /// Whether a check has found it biased.
    pub fn is_biased(&self) -> bool {
        self.verdict() == Some(Verdict::Biased)
    }

    /// Whether it is exact, or shown to be equivalent.
    pub fn is_safe(&self) -> bool {
        (self.is_exact && !self.is_biased()) || self.verdict() == Some(Verdict::Equivalent)
    }
}

/// An end of the values that a key is swept over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The least value.
    Lowest,
    /// The greatest value.
    Highest,
}

/// Where a setting lies at the edge of the sweep, so that a better one may lie beyond.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The swept key.
    pub key: String,
    /// Which of its values the setting has.
    pub end: End,
}

/// The winner of a contest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Best {
    /// Its case.
    pub case: usize,
    /// Its merit.
    pub merit: Estimate,
    /// The keys along which it is the last.
    pub edges: Vec<Edge>,
    /// The neighbouring cases that are not biased, and whose merit is within the errors of its own.
    pub ties: Vec<usize>,
}

/// Settings that compete with each other.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contest {
    /// Best first, and biased ones last.
    pub entrants: Vec<Entrant>,
    /// The first of them, unless it is biased.
    pub best: Option<Best>,
}

/// A sweep's settings by merit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ranking {
    /// What they are ranked by.
    pub merit: Merit,
    /// One for each problem, if the sweep tries several settings on one. Otherwise the problems compete in one.
    pub contests: Vec<Contest>,
}

fn by_problem(results: &Results, entrants: Vec<Entrant>) -> Vec<Vec<Entrant>> {
    let mut places = HashMap::new();
    let mut groups: Vec<Vec<Entrant>> = Vec::new();
    for entrant in entrants {
        let place = *places.entry(problem(&results.manifest().cases[entrant.case])).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(entrant);
    }
    if groups.iter().all(|group| group.len() == 1) { vec![groups.concat()] } else { groups }
}

impl Ranking {
    /// `None` if no case has an efficiency. The biases are taken from the findings.
    pub fn new(sweep: &Sweep, results: &Results, findings: &[Finding]) -> Option<Self> {
        let merit = Merit::of(results, &sweep.cases)?;
        let mut biases: HashMap<usize, Vec<ObservableBias>> = HashMap::new();
        for finding in findings.iter().filter(|finding| !finding.biases().is_empty()) {
            biases.entry(finding.cases[0]).or_default().extend_from_slice(finding.biases());
        }
        let entrant = |&case: &usize| Entrant {
            case,
            merit: merit.value(results, case),
            bias: biases.get(&case).and_then(|biases| deciding(biases)).cloned(),
            is_exact: results.manifest().cases[case].exact,
        };
        let entrants = sweep.cases.iter().map(entrant).filter(|entrant| entrant.merit.is_finite()).collect();
        let contest = |entrants| Contest::new(sweep, results, merit, entrants);
        Some(Self { merit, contests: by_problem(results, entrants).into_iter().map(contest).collect() })
    }

    /// Those of all contests.
    pub fn entrants(&self) -> impl Iterator<Item = &Entrant> {
        self.contests.iter().flat_map(|contest| &contest.entrants)
    }
}

impl Contest {
    fn new(sweep: &Sweep, results: &Results, merit: Merit, mut entrants: Vec<Entrant>) -> Self {
        entrants.sort_by(|a, b| a.is_biased().cmp(&b.is_biased()).then(b.merit.total_cmp(&a.merit)));
        let winner = entrants.first().filter(|first| !first.is_biased());
        let best = winner.map(|winner| Best::new(sweep, results, merit, winner.case, &entrants));
        Self { entrants, best }
    }
}

impl Best {
    fn new(sweep: &Sweep, results: &Results, merit: Merit, case: usize, entrants: &[Entrant]) -> Self {
        let manifest = results.manifest();
        let rivals = Sweep { cases: entrants.iter().map(|entrant| entrant.case).collect(), keys: sweep.keys.clone() };
        let mut best = Self { case, merit: merit.estimate(results, case), edges: Vec::new(), ties: Vec::new() };
        let mut neighbors = Vec::new();
        for key in &sweep.keys {
            let mut line = rivals.line_through(manifest, case, key);
            line.retain(|&other| other != case);
            let place = |case: usize| position(&manifest.cases[case], key);
            let (mut ordered, unordered): (Vec<usize>, Vec<usize>) =
                line.into_iter().partition(|&other| place(other).is_some() && place(case).is_some());
            // A value that has no order, such as a word, is next to every other.
            neighbors.extend(unordered);
            ordered.sort_by(|&a, &b| place(a).partial_cmp(&place(b)).expect("settings are finite"));
            let (below, above) = ordered.split_at(ordered.partition_point(|&other| place(other) < place(case)));
            neighbors.extend(below.last().into_iter().chain(above.first()));
            let end = match (below, above) {
                ([], [_, ..]) => Some(End::Lowest),
                ([_, ..], []) => Some(End::Highest),
                _ => None,
            };
            best.edges.extend(end.map(|end| Edge { key: key.clone(), end }));
        }
        let may_win = entrants[1..].iter().filter(|entrant| !entrant.is_biased()).map(|entrant| entrant.case);
        let is_tied = |other: &usize| neighbors.contains(other) && best.is_within_errors_of(results, merit, *other);
        best.ties = may_win.filter(is_tied).collect();
        best
    }

    fn is_within_errors_of(&self, results: &Results, merit: Merit, other: usize) -> bool {
        let lead = Estimate::combine(&[&self.merit, &merit.estimate(results, other)], |both| both[0] - both[1]);
        let replicas = results.runs_of(self.case).len() + results.runs_of(other).len();
        let lead = Mean { value: lead.value(), error: lead.error(), freedom: replicas as f64 - 2.0 };
        lead.value == 0.0 || lead.value <= lead.error * lead.critical(TIE_CHANCE)
    }
}
