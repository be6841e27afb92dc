//! Printing values as YAML that a person would write.

use serde_json::{Map, Value};

/// A mapping that would be longer than this gets a line for each entry.
const LONGEST_LINE: usize = 110;

fn word(text: &str) -> String {
    // YAML 1.1, which PyYAML reads, has more words for true and false.
    const SPECIAL: [&str; 12] = ["null", "true", "false", "inf", "infinity", "nan", "y", "n", "yes", "no", "on", "off"];
    let is_special = SPECIAL.contains(&text.to_lowercase().as_str());
    let has_plain_signs = text.chars().all(|letter| letter.is_alphanumeric() || "-_*+".contains(letter));
    if text.starts_with(char::is_alphabetic) && has_plain_signs && !is_special {
        text.to_owned()
    } else {
        Value::from(text).to_string()
    }
}

/// In flow style.
pub fn one_line(value: &Value) -> String {
    match value {
        Value::String(text) => word(text),
        Value::Array(items) => format!("[{}]", items.iter().map(one_line).collect::<Vec<_>>().join(", ")),
        Value::Object(entries) => {
            let entries: Vec<String> =
                entries.iter().map(|(key, value)| format!("{}: {}", word(key), one_line(value))).collect();
            format!("{{{}}}", entries.join(", "))
        }
        other => other.to_string(),
    }
}

/// A document, with long mappings and lists of mappings over several lines.
pub fn document(entries: &Map<String, Value>, indent: &str) -> String {
    let mut text = String::new();
    for (key, value) in entries {
        let start = format!("{indent}{}:", word(key));
        let whole = one_line(value);
        text += &match value {
            Value::Object(inner) if whole.len() > LONGEST_LINE => {
                format!("{start}\n{}", document(inner, &format!("{indent}  ")))
            }
            Value::Array(items) if items.iter().any(Value::is_object) => {
                let lines: String = items.iter().map(|item| format!("{indent}  - {}\n", one_line(item))).collect();
                format!("{start}\n{lines}")
            }
            _ => format!("{start} {whole}\n"),
        };
    }
    text
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn an_engine_is_written_as_one_line_of_yaml() {
        let engine = json!({"kind": "null-event", "cap": {"tolerance": 0.05}, "sides": [2, 4], "note": "a: b"});
        assert_eq!(one_line(&engine), r#"{kind: null-event, cap: {tolerance: 0.05}, sides: [2, 4], note: "a: b"}"#);
    }
}
