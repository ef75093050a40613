//! Settings, nested or with dotted keys, with or without the section name `srml`.

use std::time::Duration;

use serde_json::Value;
use srml_analysis::{LevelError, Levels};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    Save,
    Change,
    Manual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Budget {
    pub(crate) timeout: Duration,
    pub(crate) explanation_time: Duration,
    pub(crate) memory_mb: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) trigger: Trigger,
    pub(crate) budget: Budget,
    pub(crate) levels: Levels,
    /// Whether even a client that declares lenses gets the verdicts as diagnostics.
    pub(crate) verdicts_as_diagnostics: bool,
}

#[derive(Debug, thiserror::Error)]
enum SettingError {
    #[error("there is no such setting")]
    NoSuchSetting,
    #[error("it must be a positive number")]
    NotPositive,
    #[error("it must be true or false")]
    NotBoolean,
    #[error("it must be save, change or manual")]
    NoSuchTrigger,
    #[error(transparent)]
    Level(#[from] LevelError),
}

impl Default for Settings {
    fn default() -> Self {
        let budget = Budget {
            timeout: Duration::from_secs(30),
            explanation_time: srml_engine::DEFAULT_EXPLANATION_TIME,
            memory_mb: srml_engine::DEFAULT_MEMORY_MB,
        };
        Settings {
            trigger: Trigger::Save,
            budget,
            levels: Levels::default(),
            verdicts_as_diagnostics: false,
        }
    }
}

impl Settings {
    /// Later sources win. A bad value is passed over, with a complaint.
    pub(crate) fn read(sources: [&Value; 2]) -> (Settings, Vec<String>) {
        let (mut settings, mut complaints) = (Settings::default(), Vec::new());
        sources.into_iter().for_each(|source| settings.apply("", source, &mut complaints));
        complaints.sort();
        complaints.dedup();
        (settings, complaints)
    }

    fn apply(&mut self, path: &str, value: &Value, complaints: &mut Vec<String>) {
        match value {
            Value::Object(fields) => fields
                .iter()
                .for_each(|(key, it)| self.apply(&format!("{path}.{key}"), it, complaints)),
            Value::Null => {}
            _ => {
                let key = path.strip_prefix(".srml").unwrap_or(path).trim_start_matches('.');
                complaints.extend(
                    self.set(key, value)
                        .err()
                        .map(|why| format!("The setting srml.{key} is ignored: {why}")),
                );
            }
        }
    }

    fn set(&mut self, key: &str, value: &Value) -> Result<(), SettingError> {
        let positive =
            || value.as_f64().filter(|number| *number > 0.0).ok_or(SettingError::NotPositive);
        match (key, key.strip_prefix("diagnostics.")) {
            ("solve.trigger", _) => {
                self.trigger = match value.as_str() {
                    Some("save") => Trigger::Save,
                    Some("change") => Trigger::Change,
                    Some("manual") => Trigger::Manual,
                    _ => return Err(SettingError::NoSuchTrigger),
                }
            }
            ("solve.timeoutSeconds", _) => {
                self.budget.timeout = Duration::from_secs_f64(positive()?.min(1e9))
            }
            ("solve.explanationSeconds", _) => {
                self.budget.explanation_time = Duration::from_secs_f64(positive()?.min(1e9))
            }
            ("solve.memoryMb", _) => self.budget.memory_mb = positive()?.ceil() as u64,
            ("verdictsAsDiagnostics", _) => {
                self.verdicts_as_diagnostics = value.as_bool().ok_or(SettingError::NotBoolean)?
            }
            (_, Some(code)) => {
                self.levels.set(code, value.as_str().unwrap_or(&value.to_string()))?
            }
            _ if key.starts_with("solve.") => return Err(SettingError::NoSuchSetting),
            // The section also holds the editor's own settings.
            _ => {}
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn every_way_of_nesting_is_read_and_later_sources_win() {
        let first =
            json!({ "solve": { "trigger": "change", "memoryMb": 64 }, "server": { "path": "x" } });
        let (settings, complaints) =
            Settings::read([&first, &json!({ "srml": { "solve.trigger": "manual" } })]);
        assert_eq!(
            (settings.trigger, settings.budget.memory_mb, complaints.len()),
            (Trigger::Manual, 64, 0)
        );
    }

    #[test]
    fn a_bad_value_is_named_and_passed_over() {
        let bad = json!({ "solve": { "timeoutSeconds": -1, "trigegr": "save" }, "diagnostics": { "syntax": 3 } });
        let (settings, complaints) = Settings::read([&bad, &Value::Null]);
        assert_eq!((settings, complaints.len()), (Settings::default(), 3));
        assert_eq!(
            complaints[1],
            "The setting srml.solve.timeoutSeconds is ignored: it must be a positive number"
        );
    }
}
