//! From a path to text: the encoding and the line ends, for every format.

use std::path::Path;

use super::unpack::read_bytes;
use super::{Fault, Notices, line_after};
use crate::Result;

/// The text of the file, with lines that end in LF or CRLF.
pub(super) fn read_text(path: &Path, notices: &mut Notices) -> Result<String> {
    into_text(read_bytes(path)?, notices).map_err(|fault| fault.in_file(path))
}

/// The same for the unpacked bytes of a file.
pub(super) fn into_text(bytes: Vec<u8>, notices: &mut Notices) -> std::result::Result<String, Fault> {
    let mut text = decode(bytes, notices)?;
    // Each program that saves a file may add its own byte-order mark.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    // DOS marks the end of a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    // Were a lone CR no line end, a comment before it would hide the line after it.
    if memchr::memchr_iter(b'\r', text.as_bytes()).any(|at| text.as_bytes().get(at + 1) != Some(&b'\n')) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    match memchr::memchr(0, text.as_bytes()) {
        Some(at) => Err(Fault::after(&text.as_bytes()[..at], "a NUL byte: this is not a text file")),
        None => Ok(text),
    }
}

/// The lines of `text`, each with its line end; faster than `str::lines` when they are short.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1).chain([text.len()]);
    let mut start = 0;
    ends.map(move |end| &text[std::mem::replace(&mut start, end)..end]).filter(|line| !line.is_empty())
}

fn decode(mut bytes: Vec<u8>, notices: &mut Notices) -> std::result::Result<String, Fault> {
    // Without a byte-order mark, UTF-16 shows in the zero half of its first letter.
    match bytes[..] {
        [0xff, 0xfe, ..] => return decode_utf16(&bytes[2..], u16::from_le_bytes),
        [0xfe, 0xff, ..] => return decode_utf16(&bytes[2..], u16::from_be_bytes),
        [1..=0x7f, 0, ..] => return decode_utf16(&bytes, u16::from_le_bytes),
        [0, 1..=0x7f, ..] => return decode_utf16(&bytes, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, ..] => drop(bytes.drain(..3)),
        _ => {}
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        notices.add("the text is not UTF-8 and is read as Latin-1", || format!("line {}", line_after(valid)));
        error.as_bytes().iter().map(|&byte| char::from(byte)).collect()
    }))
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> std::result::Result<String, Fault> {
    let (pairs, rest) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let whole = char::decode_utf16(pairs.iter().copied().map(unit))
        .all(|letter| letter.map(|letter| text.push(letter)).is_ok());
    if whole && rest.is_empty() {
        Ok(text)
    } else {
        Err(Fault::after(text.as_bytes(), "the UTF-16 text is damaged"))
    }
}
