//! A language client that drives the real binary.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Only a hang takes this long; it is no measure of speed.
const PATIENCE: Duration = Duration::from_secs(120);

/// Polls until there is a result.
#[track_caller]
pub fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(started.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// An offset as a position, in UTF-16 units unless `is_utf8`.
pub fn position(text: &str, offset: usize, is_utf8: bool) -> Value {
    let before = &text[..offset];
    let line = before.matches('\n').count() + before.matches('\r').count()
        - before.matches("\r\n").count();
    let start = &before[before.rfind(['\r', '\n']).map_or(0, |at| at + 1)..];
    json!({ "line": line, "character": if is_utf8 { start.len() } else { start.encode_utf16().count() } })
}

pub struct Client {
    pub server: Child,
    pub capabilities: Value,
    /// The reply to `workspace/configuration`.
    pub configuration: Value,
    /// The server's requests and notifications, except diagnostics.
    pub log: Vec<Value>,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    responses: HashMap<u64, Value>,
    published: HashMap<String, Value>,
    documents: HashMap<String, (i64, String)>,
    counter: i64,
}

impl Client {
    /// `params` are those of `initialize`.
    pub fn start(program: &str, params: Value) -> Client {
        Client::start_with(Command::new(program), params)
    }

    /// As `start`, for a program that needs an environment or arguments of its own.
    pub fn start_with(mut command: Command, params: Value) -> Client {
        let mut server = command
            .args(["lsp", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = channel();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut output) {
                _ = sender.send(message);
            }
        });
        let mut client = Client {
            input: server.stdin.take(),
            server,
            capabilities: Value::Null,
            configuration: Value::Null,
            log: Vec::new(),
            messages,
            responses: HashMap::new(),
            published: HashMap::new(),
            documents: HashMap::new(),
            counter: 0,
        };
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn write(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.write_body(&message.to_string());
    }

    pub fn write_body(&mut self, body: &str) {
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.input.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    /// As when the editor is killed.
    pub fn hang_up(&mut self) {
        self.input = None;
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(json!({ "method": method, "params": params }));
    }

    pub fn send(&mut self, method: &str, params: Value) -> u64 {
        self.counter += 1;
        self.write(json!({ "id": self.counter, "method": method, "params": params }));
        self.counter as u64
    }

    /// Handles the server's messages until `found` gives something.
    #[track_caller]
    pub fn wait<T>(&mut self, mut found: impl FnMut(&mut Client) -> Option<T>) -> T {
        loop {
            if let Some(result) = found(self) {
                return result;
            }
            let mut message =
                self.messages.recv_timeout(PATIENCE).expect("the server says nothing more");
            match message["method"].as_str() {
                None => _ = self.responses.insert(message["id"].as_u64().unwrap(), message),
                Some("textDocument/publishDiagnostics") => {
                    self.published.insert(
                        message["params"]["uri"].as_str().unwrap().into(),
                        message["params"].take(),
                    );
                }
                Some(method) => {
                    if !message["id"].is_null() {
                        let result = if method == "workspace/configuration" {
                            json!([self.configuration])
                        } else {
                            Value::Null
                        };
                        self.write(json!({ "id": message["id"], "result": result }));
                    }
                    self.log.push(message);
                }
            }
        }
    }

    /// Whether the response to a request is among the messages that have been handled so far.
    pub fn has_response(&self, id: u64) -> bool {
        self.responses.contains_key(&id)
    }

    /// The result, or the error.
    #[track_caller]
    pub fn response(&mut self, id: u64) -> Result<Value, Value> {
        let mut response = self.wait(|client| client.responses.remove(&id));
        if response["error"].is_null() {
            Ok(response["result"].take())
        } else {
            Err(response["error"].take())
        }
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.response(id).unwrap()
    }

    pub fn send_command(&mut self, command: &str, argument: Value) -> u64 {
        self.send(
            "workspace/executeCommand",
            json!({ "command": command, "arguments": [argument] }),
        )
    }

    #[track_caller]
    pub fn command(&mut self, command: &str, argument: Value) -> Value {
        let id = self.send_command(command, argument);
        self.response(id).unwrap()
    }

    pub fn text(&self, uri: &str) -> &str {
        &self.documents[uri].1
    }

    pub fn position(&self, uri: &str, offset: usize) -> Value {
        position(self.text(uri), offset, self.capabilities["positionEncoding"] == "utf-8")
    }

    pub fn range(&self, uri: &str, range: Range<usize>) -> Value {
        json!({ "start": self.position(uri, range.start), "end": self.position(uri, range.end) })
    }

    /// Parameters that suit every `textDocument` request, about one offset.
    pub fn params_at(&self, uri: &str, offset: usize) -> Value {
        let position = self.position(uri, offset);
        json!({
            "textDocument": { "uri": uri },
            "position": position,
            "positions": [position],
            "range": self.range(uri, offset..self.text(uri).len()),
            "newName": "renamed",
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
            "options": { "tabSize": 8, "insertSpaces": true },
        })
    }

    /// A `textDocument` request at the first occurrence of some text.
    #[track_caller]
    pub fn ask(&mut self, feature: &str, uri: &str, at: &str) -> Value {
        let params = self.params_at(uri, self.text(uri).find(at).expect("the text is there"));
        self.request(&format!("textDocument/{feature}"), params)
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.counter += 1;
        self.documents.insert(uri.into(), (self.counter, text.into()));
        let document =
            json!({ "uri": uri, "languageId": "srml", "version": self.counter, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Widens the range so that it splits no CRLF, which positions cannot express. Tells when it
    /// was sent.
    pub fn edit(&mut self, uri: &str, range: Range<usize>, new: &str) -> Instant {
        let splits = |at: usize| {
            usize::from(
                self.text(uri)[..at].ends_with('\r') && self.text(uri)[at..].starts_with('\n'),
            )
        };
        let range = range.start - splits(range.start)..range.end + splits(range.end);
        let change = json!({ "range": self.range(uri, range.clone()), "text": new });
        self.counter += 1;
        let (version, text) = self.documents.get_mut(uri).unwrap();
        *version = self.counter;
        text.replace_range(range, new);
        let params = json!({ "textDocument": { "uri": uri, "version": self.counter }, "contentChanges": [change] });
        let sent = Instant::now();
        self.notify("textDocument/didChange", params);
        sent
    }

    #[track_caller]
    pub fn replace(&mut self, uri: &str, old: &str, new: &str) {
        let start = self.text(uri).find(old).expect("the text is there");
        self.edit(uri, start..start + old.len(), new);
    }

    pub fn save(&mut self, uri: &str) {
        self.notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));
    }

    pub fn close(&mut self, uri: &str) {
        self.documents.remove(uri);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    /// The first diagnostics for the current text that `accept` takes.
    #[track_caller]
    pub fn diagnostics_where(
        &mut self,
        uri: &str,
        accept: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        let version = json!(self.documents.get(uri).map(|(version, _)| version));
        self.wait(|client| {
            let published = client.published.get(uri).filter(|it| it["version"] == version)?;
            published["diagnostics"].as_array().filter(|it| accept(it)).cloned()
        })
    }

    /// Whether any have arrived for a document so far.
    pub fn has_diagnostics(&self, uri: &str) -> bool {
        self.published.contains_key(uri)
    }

    #[track_caller]
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        self.diagnostics_where(uri, |_| true)
    }

    /// Those of the lenses that give verdicts.
    #[track_caller]
    pub fn lens_titles(&mut self, uri: &str) -> Vec<String> {
        let lenses = self.ask("codeLens", uri, "");
        lenses
            .as_array()
            .unwrap()
            .iter()
            .filter(|lens| lens["command"]["command"] == "srml.solve")
            .map(|lens| lens["command"]["title"].as_str().unwrap().into())
            .collect()
    }

    /// Waits until the top lens starts with some text, and does not say that more is being solved.
    #[track_caller]
    pub fn await_lens(&mut self, uri: &str, start: &str) -> Vec<String> {
        eventually(start, || {
            Some(self.lens_titles(uri))
                .filter(|titles| titles[0].starts_with(start) && !titles[0].contains(" more…"))
        })
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

/// The next message of a server, or `None` at the end of its output.
pub fn read_message(output: &mut BufReader<impl Read>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ")?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
