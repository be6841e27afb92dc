//! The engine settings that are worth a pilot.

use serde_json::{Value, json};

/// Each engine's ladder of its one main setting, on strips and on blocks. Those that do not fit the model or the lattice
/// are refused when they are planned.
pub fn engines(domains: u32, dimensions: usize, domain_sites: f64) -> Vec<Value> {
    let steps = [1e-3, 1e-2, 1e-1, 1.0].map(|share| (share * domain_sites).ceil() as u64);
    let mut ladders = vec![json!({"kind": "overlap"}), json!({"kind": "seam"}), json!({"kind": "conservative"})];
    ladders.push(json!({"kind": "conservative", "lookahead": true}));
    ladders.extend([10, 40, 160].map(|events| json!({"kind": "relaxation", "cycle": {"events": events}})));
    ladders.extend(
        [0.03, 0.3, 1.0, 3.0, 10.0].map(|phi| json!({"kind": "sublattice", "order": "strang", "cycle": {"phi": phi}})),
    );
    for cap in [json!("global"), json!({"tolerance": 0.05})] {
        ladders.extend([4, 16, 64].map(|side| json!({"kind": "null-event", "subcell": side, "rate_cap": cap})));
    }
    ladders.extend([4, 8].map(|side| json!({"kind": "null-event", "subcell": side, "rate_cap": "bound"})));
    ladders.extend(steps.map(|steps| json!({"kind": "sequential", "steps": steps})));
    ladders.dedup();
    let shapes = if dimensions > 1 && domains >= 4 { &["strip", "block"][..] } else { &["strip"] };
    let shaped = |engine: &Value, shape: &str| {
        let mut engine = engine.clone();
        (engine["domains"], engine["decomposition"]) = (domains.into(), shape.into());
        engine
    };
    ladders.iter().flat_map(|engine| shapes.iter().map(|shape| shaped(engine, shape))).collect()
}

/// The value as one line of YAML.
pub fn yaml(value: &Value) -> String {
    value.to_string().replace('"', "").replace(':', ": ").replace(',', ", ")
}
