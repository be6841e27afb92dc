//! `mechanism_input.dat`, as the `processes` of a `rules` model.

mod prefactor;

use std::collections::BTreeMap;

use parkmc_settings::{Map, Remark, Value, suggest};
use prefactor::Prefactor;

use crate::block::{Block, Named, Syntax, add_variants};
use crate::conditions::partial_pressure;
use crate::guesses::Guess;
use crate::names::{UniqueNames, observable_name};
use crate::pattern::{self, Context, Translated};
use crate::simulation::{Gas, HOW_TO_RESCALE};
use crate::text::{Line, Parsed, Text, quoted};

const END: &str = "end_mechanism";
const OF_STIFFNESS: [&str; 2] = ["stiffness_scalable", "stiffness_scalable_symmetric"];
const OF_RATES: [&str; 6] = ["gas_reacs_prods", "initial", "final", "pre_expon", "activ_eng", "prox_factor"];
const RATIO: &str = "pe_ratio";
const MOST_GASES: usize = 6;

/// By gas: the molecules that a step makes.
type Made = BTreeMap<usize, i64>;

pub struct Mechanism {
    pub processes: Vec<Translated>,
    /// Given if any step is marked as one that may be slowed: the warning for a run that is exact.
    pub stiffness_warning: Option<Remark>,
    /// The names of the other steps, if any is marked.
    pub unmarked: Vec<String>,
}

fn mark_of<'b, 'a>(step: &'b Named<'a>) -> Option<&'b Line<'a>> {
    OF_STIFFNESS.iter().find_map(|keyword| step.block.line(keyword))
}

/// The name under which its forward direction is counted.
fn counted_name(process: &Translated) -> String {
    let name = process.keys.get("counted_as").unwrap_or(&process.keys["name"]);
    name.as_str().expect("a step has a name").to_owned()
}

pub fn read(text: &Text, context: &mut Context<'_>, warnings: &mut Vec<Remark>) -> Parsed<Mechanism> {
    let keywords = [&pattern::KEYWORDS[..], &OF_STIFFNESS, &OF_RATES, &[RATIO]].concat();
    let mut lines = text.lines();
    let opening = lines.opening("mechanism")?;
    opening.require_alone()?;
    let mut steps = Vec::new();
    let mut are_reversible = Vec::new();
    loop {
        let line = lines.next_before(END)?;
        let end = match line.keyword().as_str() {
            END => break line.require_alone()?,
            "step" => "end_step",
            "reversible_step" => "end_reversible_step",
            _ => return Err(line.unknown(&["step", "reversible_step", END])),
        };
        let is_reversible = line.is("reversible_step");
        let syntax = Syntax { end, keywords: &keywords, with_rows: &["initial", "final"] };
        add_variants(Block::read(Some(line), &mut lines, syntax)?, &mut steps)?;
        are_reversible.resize(steps.len(), is_reversible);
    }
    lines.finish(END, warnings);
    if steps.is_empty() {
        return Err(opening.error("the mechanism has no step", "add one"));
    }
    let stiffness_warning = steps.iter().find_map(mark_of).map(|line| {
        let cause = format!("the run is exact, so `{}` is ignored, here and in other steps", line.keyword());
        line.error(cause, HOW_TO_RESCALE)
    });
    let mut translator = StepTranslator { context, names: UniqueNames::default(), warnings };
    let translated =
        steps.iter().zip(are_reversible).map(|(step, is_reversible)| translator.translate(step, is_reversible));
    let processes: Vec<Translated> = translated.collect::<Parsed<_>>()?;
    let unmarked =
        steps.iter().zip(&processes).filter(|(step, _)| stiffness_warning.is_some() && mark_of(step).is_none());
    let unmarked = unmarked.map(|(_, process)| counted_name(process)).collect();
    Ok(Mechanism { processes, stiffness_warning, unmarked })
}

fn gases_made(line: &Line<'_>, gases: &[Gas<'_>]) -> Parsed<Made> {
    if !line.values().len().is_multiple_of(2) || line.values().len() > 2 * MOST_GASES {
        let cure = format!("give up to {MOST_GASES} gases, each with its count, as in `gas_reacs_prods CO -1`");
        return Err(line.error("these are not pairs of a gas and a count", cure));
    }
    let mut made = Made::new();
    for pair in line.values().chunks(2) {
        let gas = gases.iter().position(|gas| gas.name == pair[0]).ok_or_else(|| {
            let cure = if gases.is_empty() {
                "list it there".to_owned()
            } else {
                suggest(pair[0], gases.iter().map(|gas| gas.name))
            };
            line.error(format!("{} is not among `gas_specs_names`", quoted(pair[0])), cure)
        })?;
        let count = line.number_within(pair[1], -100.0..=100.0)?;
        if count.fract() != 0.0 || made.insert(gas, count as i64).is_some() {
            let cause = format!("{} needs one whole count", quoted(pair[0]));
            return Err(line.error(cause, "give each gas once, with a count that is negative if it is used"));
        }
    }
    made.retain(|_, count| *count != 0);
    Ok(made)
}

struct StepTranslator<'c, 'a> {
    context: &'c mut Context<'a>,
    names: UniqueNames,
    warnings: &'c mut Vec<Remark>,
}

impl StepTranslator<'_, '_> {
    fn translate(&mut self, step: &Named<'_>, is_reversible: bool) -> Parsed<Translated> {
        let block = &step.block;
        let mut keys = self.named(step, if is_reversible { "_fwd" } else { "" });
        let before = self.context.states(block, "initial", false)?;
        let after = self.context.states(block, "final", false)?;
        self.context.add_states(&before, ["from", "from_adsorbates"], &mut keys);
        self.context.add_states(&after, ["to", "to_adsorbates"], &mut keys);
        self.context.add_graph(block, &mut keys)?;
        if self.context.types.matter() && !block.has("site_types") {
            self.context.guesses.note(Guess::LoneEnergy, &block.heading);
        }
        let made = self.add_gases(block, is_reversible, &mut keys)?;
        if before == after && made.is_empty() {
            return Err(block
                .required("final")?
                .error("the step changes nothing", "make `final` differ from `initial`, or remove the step"));
        }
        let forward = Prefactor::read(block.required("pre_expon")?, self.context.guesses)?;
        keys.insert("rate".to_owned(), self.rate(forward, &made, -1));
        keys.insert("barrier".to_owned(), block.required("activ_eng")?.only_number(-1e20..=1e20)?.into());
        if let Some(line) = block.line("prox_factor") {
            keys.insert("proximity".to_owned(), line.only_number(0.0..=1.0)?.into());
        }
        if is_reversible {
            let mut reverse = self.named(step, "_rev");
            let prefactor = forward.over(self.ratio(block.required(RATIO)?)?);
            reverse.insert("rate".to_owned(), self.rate(prefactor, &made, 1));
            keys.insert("reverse".to_owned(), reverse.into());
        } else if let Some(line) = block.line(RATIO) {
            let cure = "remove it, or make this a `reversible_step`";
            self.warnings.push(line.error(format!("`{RATIO}` is ignored in a step that has no reverse"), cure));
        }
        Ok(Translated { keys: keys.into(), place: block.heading.place() })
    }

    /// The keys that name one direction of a step. Those with one name are counted together.
    fn named(&mut self, step: &Named<'_>, direction: &str) -> Map<String, Value> {
        let variant = step.variant.map(|variant| format!("_{variant}")).unwrap_or_default();
        let wanted = observable_name(&format!("{}{direction}{variant}", step.name));
        let name = self.names.take(&wanted);
        let mut keys = Map::from_iter([("name".to_owned(), name.as_str().into())]);
        keys.extend((name != wanted).then(|| ("counted_as".to_owned(), wanted.into())));
        keys
    }

    fn ratio(&mut self, line: &Line<'_>) -> Parsed<Prefactor> {
        let ratio = Prefactor::read(line, self.context.guesses)?;
        if ratio.factor < 1e-100 {
            return Err(line.error("the reverse step would have no finite rate", "give a ratio of at least 1e-100"));
        }
        Ok(ratio)
    }

    fn add_gases(&mut self, block: &Block<'_>, is_reversible: bool, keys: &mut Map<String, Value>) -> Parsed<Made> {
        let Some(line) = block.line("gas_reacs_prods") else { return Ok(Made::new()) };
        let gases = &self.context.simulation.gases;
        let made = gases_made(line, gases)?;
        let used: i64 = made.values().map(|&count| (-count).max(0)).sum();
        if used > 1 || (is_reversible && made.values().any(|&count| count > 0)) {
            self.context.guesses.note(Guess::Pressures, line);
        }
        let named = |(&gas, &count): (&usize, &i64)| (observable_name(gases[gas].name), Value::from(count));
        keys.insert("gas".to_owned(), made.iter().map(named).collect());
        if is_reversible {
            let energy: f64 = made.iter().map(|(&gas, &count)| count as f64 * gases[gas].energy).sum();
            keys.insert("gas_energy".to_owned(), (energy + 0.0).into());
        }
        Ok(made)
    }

    /// The prefactor times the pressures of the gases whose counts have this sign.
    fn rate(&self, prefactor: Prefactor, made: &Made, sign: i64) -> Value {
        let mut formula = prefactor.formula();
        for (&gas, &count) in made.iter().filter(|(_, count)| count.signum() == sign) {
            let pressure = partial_pressure(&self.context.simulation.gases, gas);
            formula +=
                &if count == sign { format!(" * {pressure}") } else { format!(" * ({pressure})^{}", count.abs()) };
        }
        formula.into()
    }
}
