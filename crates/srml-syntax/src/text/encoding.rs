//! Bytes on disk to text, and back in the same encoding.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 {
        has_bom: bool,
    },
    Utf16 {
        is_big_endian: bool,
    },
    Latin1,
    /// UTF-8 with some Latin-1 bytes. It can be read, but not written back.
    Mixed,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotText {
    #[error(
        "it holds NUL bytes: it is binary, or UTF-16 without a byte-order mark; save it as UTF-8"
    )]
    Binary,
    #[error("it starts like UTF-16, but is not valid UTF-16; save it as UTF-8")]
    BrokenUtf16,
}

/// The text without its byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), NotText> {
    let (text, encoding) = match bytes {
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, false)?,
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, true)?,
        [0xef, 0xbb, 0xbf, rest @ ..] => decode_bytes(rest, true),
        _ => decode_bytes(bytes, false),
    };
    if text.contains('\0') { Err(NotText::Binary) } else { Ok((text, encoding)) }
}

fn decode_utf16(bytes: &[u8], is_big_endian: bool) -> Result<(String, Encoding), NotText> {
    let (pairs, []) = bytes.as_chunks() else { return Err(NotText::BrokenUtf16) };
    let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    Ok((text.map_err(|_| NotText::BrokenUtf16)?, Encoding::Utf16 { is_big_endian }))
}

fn decode_bytes(bytes: &[u8], has_bom: bool) -> (String, Encoding) {
    let (mut text, mut has_utf8, mut has_latin1) =
        (String::with_capacity(bytes.len()), has_bom, false);
    for chunk in bytes.utf8_chunks() {
        has_utf8 |= !chunk.valid().is_ascii();
        has_latin1 |= !chunk.invalid().is_empty();
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    let encoding = match (has_latin1, has_utf8) {
        (false, _) => Encoding::Utf8 { has_bom },
        (true, false) => Encoding::Latin1,
        (true, true) => Encoding::Mixed,
    };
    (text, encoding)
}

impl Encoding {
    /// `None` if the text cannot be written in this encoding.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Utf8 { has_bom } => {
                Some([if has_bom { "\u{feff}" } else { "" }, text].concat().into_bytes())
            }
            Self::Utf16 { is_big_endian } => {
                let bytes = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some([0xfeff].into_iter().chain(text.encode_utf16()).flat_map(bytes).collect())
            }
            Self::Latin1 => text.chars().map(|it| u8::try_from(it).ok()).collect(),
            Self::Mixed => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_is_read_and_written_back() {
        let files: [&[u8]; 5] = [
            b"-\xc3\xa9",
            b"\xef\xbb\xbf-\xc3\xa9",
            b"\xff\xfe-\0\xe9\0",
            b"\xfe\xff\0-\0\xe9",
            b"-\xe9",
        ];
        for bytes in files {
            let (text, encoding) = decode(bytes).unwrap();
            assert_eq!(text, "-é");
            assert_eq!(encoding.encode(&text).unwrap(), bytes);
        }
    }

    #[test]
    fn a_mixed_file_is_read_but_not_written() {
        assert_eq!(decode(b"\xe2\x88\xa7 -- \xe9"), Ok(("∧ -- é".into(), Encoding::Mixed)));
        assert_eq!(Encoding::Mixed.encode(""), None);
    }

    #[test]
    fn other_bytes_are_refused() {
        assert_eq!(decode(b"m\0o\0d\0"), Err(NotText::Binary));
        assert_eq!(decode(b"\xff\xfem\0o"), Err(NotText::BrokenUtf16));
    }
}
