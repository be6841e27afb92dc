use parkmc_results::{CaseInfo, Manifest};
use parkmc_settings::{Node, SettingError, same_word, suggest};
use serde_json::Value;

/// What a case is known by, beside its settings.
const PROPERTIES: [&str; 5] = ["domains", "sites", "scaling", "exact", "seed"];

/// A case's setting or property; null if it has none.
pub(crate) fn property(case: &CaseInfo, key: &str) -> Value {
    match key {
        "domains" => case.domains.into(),
        "sites" => case.sites.into(),
        "scaling" => case.scaling.as_str().into(),
        "exact" => case.exact.into(),
        "seed" => case.seed.into(),
        _ => case.settings.get(key).cloned().unwrap_or(Value::Null),
    }
}

/// Every key that [`property`] knows for some case.
pub(crate) fn property_names(manifest: &Manifest) -> Vec<&str> {
    let mut names: Vec<&str> =
        manifest.cases.iter().flat_map(|case| case.settings.keys()).map(String::as_str).collect();
    names.extend(PROPERTIES);
    names.sort_unstable();
    names.dedup();
    names
}

/// Whether the command line has changed the cases, so that what was written for some of them may find none.
pub(crate) fn is_overridden(manifest: &Manifest) -> bool {
    manifest.workflow.contains_key("set")
}

/// Refuses a key that no case has.
pub(crate) fn require_property(node: &Node<'_>, key: &str, manifest: &Manifest) -> Result<(), SettingError> {
    let names = property_names(manifest);
    if names.contains(&key) || is_overridden(manifest) {
        return Ok(());
    }
    Err(node.error(format!("no case has a setting `{key}`"), suggest(key, names)))
}

/// A `where`: the cases whose settings meet every condition.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    conditions: Vec<(String, Condition)>,
    /// If it is given, no other case gets through. In order.
    among: Option<Vec<usize>>,
}

#[derive(Clone, Debug)]
enum Condition {
    OneOf(Vec<Wanted>),
    NoneOf(Vec<Wanted>),
    Within([f64; 2]),
}

#[derive(Clone, Debug)]
struct Wanted {
    value: Value,
    /// Whether some case has just this text. Then `Co` does not also find `CO`.
    is_exact: bool,
}

impl Wanted {
    fn all_in(node: &Node<'_>, key: &str, manifest: &Manifest) -> Vec<Self> {
        let values = node.value().as_array().map_or(std::slice::from_ref(node.value()), Vec::as_slice);
        let wanted = |value: &Value| {
            let text = Node::new(Some(value), "").text().unwrap_or_default();
            let is_exact = manifest.cases.iter().any(|case| property(case, key) == text);
            Self { value: if is_exact { text.into() } else { value.clone() }, is_exact }
        };
        values.iter().map(wanted).collect()
    }

    fn is(&self, found: &Value) -> bool {
        let number = |value| Node::new(Some(value), "").number().ok();
        match (found, &self.value) {
            (Value::String(_), wanted) if self.is_exact => found == wanted,
            (Value::String(found), Value::String(wanted)) if same_word(found, wanted) => true,
            (Value::String(_) | Value::Number(_), wanted) => number(wanted).is_some_and(|x| Some(x) == number(found)),
            (_, wanted) => found == wanted,
        }
    }
}

impl Filter {
    /// Reads `key: value`, `key: [values]`, `key: {not: values}` or `key: {from: low, to: high}` for each key.
    pub fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Self, SettingError> {
        let mut conditions = Vec::new();
        for (key, wanted) in node.entries()? {
            require_property(&wanted, key, manifest)?;
            let listed = |node: &Node<'_>| Wanted::all_in(node, key, manifest);
            let condition = match wanted.value().as_object() {
                None => Condition::OneOf(listed(&wanted)),
                Some(map) if map.len() == 1 && map.contains_key("not") => Condition::NoneOf(listed(&wanted.at("not"))),
                Some(_) => {
                    wanted.allow(&["from", "to"])?;
                    let bound = |key, open| Ok(wanted.at(key).optional(Node::number)?.unwrap_or(open));
                    Condition::Within([bound("from", f64::MIN)?, bound("to", f64::MAX)?])
                }
            };
            conditions.push((key.to_owned(), condition));
        }
        let filter = Self { conditions, among: None };
        if filter.cases(manifest).is_empty() && !is_overridden(manifest) {
            return Err(
                node.error("no case meets these conditions", "`parkmc check` lists the cases with their settings")
            );
        }
        Ok(filter)
    }

    /// The cases that meet this filter and another.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.conditions.extend(other.conditions);
        match other.among {
            Some(cases) => self.among(&cases),
            None => self,
        }
    }

    /// The filter that lets only those of these cases through that this one does.
    #[must_use]
    pub(crate) fn among(mut self, cases: &[usize]) -> Self {
        let mut cases = cases.to_vec();
        cases.retain(|case| self.admits(*case));
        cases.sort_unstable();
        self.among = Some(cases);
        self
    }

    fn admits(&self, case: usize) -> bool {
        self.among.as_ref().is_none_or(|among| among.binary_search(&case).is_ok())
    }

    /// The numbers of the cases that it lets through.
    pub fn cases(&self, manifest: &Manifest) -> Vec<usize> {
        let passes =
            |case: &CaseInfo| self.conditions.iter().all(|(key, condition)| condition.holds(&property(case, key)));
        (0..manifest.cases.len()).filter(|&case| self.admits(case) && passes(&manifest.cases[case])).collect()
    }
}

impl Condition {
    fn holds(&self, found: &Value) -> bool {
        let is = |wanted: &Wanted| wanted.is(found);
        match self {
            Self::OneOf(wanted) => wanted.iter().any(is),
            Self::NoneOf(unwanted) => !unwanted.iter().any(is),
            Self::Within([low, high]) => found.as_f64().is_some_and(|value| (*low..=*high).contains(&value)),
        }
    }
}
