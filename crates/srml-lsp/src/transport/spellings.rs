//! URIs as the client wrote them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// `Url` normalises what it parses, but a client knows a document only as it spelt it.
#[derive(Clone, Default)]
pub(crate) struct UriSpellings(Arc<Mutex<HashMap<String, String>>>);

impl UriSpellings {
    fn lock(&self) -> MutexGuard<'_, HashMap<String, String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn learn(&self, uri: &Value) {
        let Some((sent, Ok(parsed))) = uri.as_str().map(|sent| (sent, Url::parse(sent))) else {
            return;
        };
        if parsed.as_str() == sent {
            self.lock().remove(sent);
        } else {
            self.lock().insert(parsed.into(), sent.to_owned());
        }
    }

    pub(crate) fn restore(&self, message: &mut Value) {
        fn walk(value: &mut Value, spellings: &HashMap<String, String>) {
            match value {
                Value::String(text) => {
                    spellings.get(text).into_iter().for_each(|sent| text.clone_from(sent))
                }
                Value::Array(items) => items.iter_mut().for_each(|item| walk(item, spellings)),
                Value::Object(fields) => {
                    fields.values_mut().for_each(|field| walk(field, spellings));
                    // A workspace edit has URIs as keys.
                    if fields.keys().any(|key| spellings.contains_key(key)) {
                        let respell =
                            |(key, field)| (spellings.get(&key).cloned().unwrap_or(key), field);
                        *fields = std::mem::take(fields).into_iter().map(respell).collect();
                    }
                }
                _ => {}
            }
        }
        let spellings = self.lock();
        if !spellings.is_empty() {
            walk(message, &spellings);
        }
    }
}
