//! The papers behind the algorithms.

use parkmc_results::Manifest;

/// Each entry follows a comment line with the engines and selectors that it is the source of, and a short name.
const BIBLIOGRAPHY: &str = include_str!("../templates/references.bib");

struct Reference {
    kinds: &'static str,
    short: &'static str,
    bibtex: &'static str,
}

fn all() -> impl Iterator<Item = Reference> {
    BIBLIOGRAPHY.split("% ").filter_map(|entry| {
        let (comment, bibtex) = entry.split_once('\n')?;
        comment.split_once(": ").map(|(kinds, short)| Reference { kinds, short, bibtex })
    })
}

/// The authors of the paper with this key; any other text is itself.
pub fn short_name(key: &str) -> &str {
    all().find(|reference| reference.bibtex.contains(&format!("{{{key},"))).map_or(key, |reference| reference.short)
}

/// BibTeX for the engines and selectors that the cases use.
pub fn bibtex(manifest: &Manifest) -> String {
    let uses = |kind: &str| {
        let named =
            |key: &str| manifest.cases.iter().any(|case| case.settings.get(key).is_some_and(|value| value == kind));
        named("engine.kind") || named("selector.kind")
    };
    all()
        .filter(|reference| reference.kinds.split(' ').any(uses))
        .map(|reference| reference.bibtex)
        .collect::<String>()
        .trim()
        .to_owned()
}
