//! Comparing a workflow's changes with the parameters that its models have.

use parkmc_core::model::Parameter;
use parkmc_core::settings::{SettingError, suggest};
use parkmc_workflow::{Change, Workflow, WorkflowError};

use crate::PlannedCase;

fn short_name(key: &str) -> &str {
    key.splitn(3, '.').last().unwrap_or(key)
}

fn parameters(case: &PlannedCase) -> &[Parameter] {
    &case.system.properties().parameters
}

/// Whether it sets a parameter on which nothing depends in any of its cases.
fn is_idle(change: &Change<'_>, cases: &[PlannedCase]) -> bool {
    let is_idle = |parameter: &Parameter| parameter.key == change.key && !parameter.has_effect;
    let sets_times =
        |case: &PlannedCase| case.case.parameters_of_times.iter().any(|name| name == short_name(change.key));
    change.cases.iter().map(|&case| &cases[case]).all(|case| parameters(case).iter().any(is_idle) && !sets_times(case))
}

/// Refuses a change to a parameter that the model neither has nor uses. One that it has and does not use gets a warning.
pub fn check_changes(workflow: &Workflow, cases: &[PlannedCase]) -> Result<Vec<String>, WorkflowError> {
    let mut warnings = Vec::new();
    for change in workflow.changes().iter().filter(|change| is_idle(change, cases)) {
        let name = short_name(change.key);
        if change.is_new {
            let case = &cases[change.cases[0]];
            let known = parameters(case).iter().map(|parameter| short_name(&parameter.key));
            let others: Vec<&str> = known.filter(|other| *other != name).collect();
            let cure =
                if others.is_empty() { "use it in a rate, or remove it".to_owned() } else { suggest(name, others) };
            let error = SettingError::new(change.key, format!("the model has no parameter `{name}`"), cure);
            return Err(workflow.blame_case(&case.case, error));
        }
        let warning =
            format!("no rate or share depends on the parameter `{name}`, so changing it changes only the seed");
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    Ok(warnings)
}
