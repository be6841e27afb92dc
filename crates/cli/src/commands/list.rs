use parkmc_analysis::Check;
use parkmc_core::cost::CostProfile;
use parkmc_core::settings::{Absent, Key, Kind, Shape};
use parkmc_report::Layout;
use parkmc_runner::Catalog;

use crate::bundled;
use crate::stop::Status;
use crate::summary::{columns, say};

fn print_key(indent: &str, key: &Key) {
    let absent = match key.absent {
        Absent::Refused => "required".to_owned(),
        Absent::Unset => "optional".to_owned(),
        Absent::Default(json) => format!("default {}", json.replace('"', "")),
    };
    say(format!("{indent}{}: {}\n{indent}    {}; {absent}", key.name, key.help, key.shape));
    if let Shape::Choice(_, choices) = key.shape {
        choices.iter().for_each(|choice| say(format!("{indent}    {{{}: …}}: {}", choice.name, choice.help)));
    }
}

fn print_kind(kind: &Kind, note: &str) {
    say(format!("  {}{note}: {}", kind.name, kind.summary));
    kind.keys.iter().for_each(|key| print_key("      ", key));
}

pub fn run(catalog: &Catalog) -> Status {
    let vocabulary = catalog.vocabulary();
    say("Models");
    vocabulary.models.iter().for_each(|model| print_kind(model, ""));
    say("\nSelectors (each works with every model; the first is the default)");
    vocabulary.selectors.iter().for_each(|selector| print_kind(selector, ""));
    say("\nEngines (each runs every model with every selector, unless it says otherwise; the first is the default)");
    for engine in &vocabulary.engines {
        let note = match (engine.takes_model, engine.exact) {
            (false, _) => " (a model)",
            (true, true) => " (exact)",
            (true, false) => " (approximate)",
        };
        print_kind(&engine.kind, note);
    }
    say("\nPrices");
    print_kind(&CostProfile::KIND, "");
    say("\nChecks");
    columns("  ", &Check::kinds().map(|(kind, keys)| vec![kind.to_owned(), keys.join(", ")]).collect::<Vec<_>>());
    say(format!("\nReport\n  {}\n  a figure: {}", Layout::KEYS.join(", "), Layout::figure_keys().join(", ")));
    say("\nBundled workflows (a folder's name runs all in it)");
    bundled::names().iter().for_each(|name| say(format!("  {name}")));
    Status::Done
}
