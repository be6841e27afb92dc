use super::findings::Words;
use super::rounding::significant;
use super::{Cell, Labels, Table};
use crate::Verdict;
use crate::bias::ObservableBias;
use crate::judgement::{CaseBias, Margin};

fn need_of(judged: &ObservableBias) -> String {
    match judged.replicas_needed {
        Some(replicas) => format!("needs about {} replicas", significant(replicas, 2)),
        None => "needs more replicas".to_owned(),
    }
}

fn interval_of(judged: &ObservableBias) -> String {
    let [low, high] = judged.bias.interval.map(|end| significant(end, 2));
    format!("{low} to {high}")
}

fn value_of(judged: &ObservableBias) -> Cell {
    Cell::Number(judged.bias.difference.value, judged.bias.difference.error)
}

fn row(judged: &ObservableBias, labels: Labels<'_>) -> Vec<Cell> {
    let verdict = match judged.bias.verdict {
        Verdict::Undecided => format!("undecided: {}", need_of(judged)),
        verdict => verdict.to_string(),
    };
    vec![
        labels.words(&judged.observable).into(),
        value_of(judged),
        interval_of(judged).into(),
        significant(judged.margin, 2).into(),
        significant(judged.spread, 2).into(),
        verdict.into(),
    ]
}

fn against(found: &CaseBias, level: &str) -> String {
    let mut text = match found.margin {
        Margin::Relative(share) => format!("margin ±{}% of serial", significant(100.0 * share, 3)),
        Margin::Absolute(margin) => format!("margin ±{}", significant(margin, 3)),
    };
    if found.comparisons > 1 {
        text += &format!(", at {level} over all {} comparisons", found.comparisons);
    }
    if let Some(expected) = found.expected {
        text += &format!("; expected {expected}");
    }
    text
}

pub fn words(found: &CaseBias, case_name: &str, labels: Labels<'_>) -> Words {
    let deciding = found.deciding();
    let verdict = deciding.bias.verdict;
    let level = format!("{}%", significant(100.0 * found.confidence, 6));
    let interval = format!("{level} interval");
    let observable = labels.words(&deciding.observable);
    let mut table = Table::new(["observable", "bias", &interval, "margin", "$σ_b$", "verdict"]);
    table.rows = found.biases.iter().map(|judged| row(judged, labels)).collect();
    Words {
        statement: match found.expected {
            Some(_) => format!("{case_name} is {verdict}"),
            None => format!("{case_name}: bias against serial"),
        },
        ours: format!("{observable}: bias {}, {interval} {}", value_of(deciding), interval_of(deciding)),
        against: against(found, &level),
        remark: if verdict == Verdict::Undecided { need_of(deciding) } else { String::new() },
        table: Some(table),
    }
}
