//! Passing on only messages that tower-lsp can decode, since it stops serving at the first that it cannot.

use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tower_lsp::jsonrpc::{Request, Response};

/// Ends with the input, or when that is no longer framed as the protocol says.
pub(crate) async fn relay(
    mut input: impl AsyncBufRead + Unpin,
    mut output: impl AsyncWrite + Unpin,
) -> Option<()> {
    loop {
        let (mut length, mut line) = (None, String::new());
        while length.is_none() || !line.trim().is_empty() {
            line.clear();
            input.read_line(&mut line).await.ok().filter(|&read| read > 0)?;
            if let Some((_, value)) =
                line.split_once(':').filter(|(name, _)| name.eq_ignore_ascii_case("content-length"))
            {
                length = Some(value.trim().parse().ok()?);
            }
        }
        let mut body = Vec::new();
        (&mut input).take(length?).read_to_end(&mut body).await.ok()?;
        let body = without_lone_surrogates(String::from_utf8_lossy(&body).into_owned());
        if serde_json::from_str::<Request>(&body).is_ok()
            || serde_json::from_str::<Response>(&body).is_ok()
        {
            output
                .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
                .await
                .ok()?;
        } else {
            _ = tokio::io::stderr()
                .write_all(b"srml: ignored a message that is not JSON-RPC\n")
                .await;
        }
    }
}

/// An editor's buffer may hold half an emoji, which JSON readers refuse. It becomes U+FFFD, which has
/// the same length in UTF-16, so that positions stay right.
fn without_lone_surrogates(mut json: String) -> String {
    let unit = |json: &str, at: usize| {
        u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok()
    };
    let mut next = 0;
    while let Some(at) = json.get(next..).and_then(|rest| rest.find('\\')).map(|it| it + next) {
        next = at + 2;
        match (unit(&json, at), unit(&json, at + 6)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => next = at + 12,
            (Some(0xd800..0xe000), _) => json.replace_range(at..at + 6, "\\ufffd"),
            _ => {}
        }
    }
    json
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_lone_surrogates_are_replaced() {
        let repaired =
            super::without_lone_surrogates(r"\ud83d \ud83d\ude00 \ude00 \\ud83d \u00e9\".into());
        assert_eq!(repaired, r"\ufffd \ud83d\ude00 \ufffd \\ud83d \u00e9\");
    }
}
