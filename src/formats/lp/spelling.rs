//! What a name may look like. More is read than is written, as other programs are stricter or looser.

use std::borrow::Cow;

use super::headings::Heading;

/// The symbols that CPLEX allows in a name.
const SYMBOLS: &[u8] = b"!\"#$%&(),.;?@_`'{}~";
/// Other programs write these too, as in `flow[1,2]`.
const FOREIGN_SYMBOLS: &[u8] = b"[]/|";
/// The longest name that CPLEX reads, in bytes.
const LONGEST_NAME: usize = 255;
/// A longer name is cut to this, which leaves room for the number that makes it distinct.
const SHORTENED_NAME: usize = 240;

/// For each ASCII character that a name may hold, `PLAIN` and the brackets that it opens; for other bytes, 0.
static CLASS: [u8; 256] = {
    let mut table = [0; 256];
    let mut at = 0;
    while at < table.len() {
        table[at] = if (at as u8).is_ascii_alphanumeric() { PLAIN } else { 0 };
        at += 1;
    }
    let table = admit(admit(table, SYMBOLS, PLAIN), FOREIGN_SYMBOLS, PLAIN);
    admit(admit(table, b"([{", PLAIN + 1), b")]}", PLAIN - 1)
};
const PLAIN: u8 = 2;

const fn admit(mut table: [u8; 256], mut symbols: &[u8], class: u8) -> [u8; 256] {
    while let [first, rest @ ..] = symbols {
        table[*first as usize] = class;
        symbols = rest;
    }
    table
}

/// Beyond ASCII a name may hold anything but blanks and what a word processor makes of operators:
/// a typeset minus must not become part of a name. U+96 and U+97 are the dashes of Windows-1252.
pub(super) fn in_name(letter: char) -> bool {
    match letter {
        '\0'..='\x7f' => CLASS[letter as usize] != 0,
        '\u{96}' | '\u{97}' | '\u{ad}' | '±' | '²' | '³' | '·' | '×' | '÷' => false,
        '\u{200b}'..='\u{2015}' | '\u{2200}'..='\u{22ff}' | '\u{feff}' | '＋' | '－' => false,
        _ => !letter.is_whitespace(),
    }
}

/// The end of the run of name characters from `start`, and whether it leaves a bracket open.
#[inline]
pub(super) fn word_end(text: &str, start: usize) -> (usize, bool) {
    let bytes = text.as_bytes();
    let (mut at, mut classes) = (start, 0);
    while at < bytes.len() && CLASS[usize::from(bytes[at])] != 0 {
        classes += usize::from(CLASS[usize::from(bytes[at])]);
        at += 1;
    }
    if at < bytes.len() && !bytes[at].is_ascii() {
        return wide_word_end(text, start);
    }
    (at, classes > usize::from(PLAIN) * (at - start))
}

#[cold]
fn wide_word_end(text: &str, start: usize) -> (usize, bool) {
    let word = text[start..].split(|letter| !in_name(letter)).next().unwrap_or_default();
    let count = |class| word.bytes().filter(|&byte| CLASS[usize::from(byte)] == class).count();
    (start + word.len(), count(PLAIN + 1) > count(PLAIN - 1))
}

/// The value of the words that are numbers and not names.
#[inline]
pub(super) fn spelled_number(word: &str) -> Option<f64> {
    if word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity") {
        Some(f64::INFINITY)
    } else {
        word.eq_ignore_ascii_case("nan").then_some(f64::NAN)
    }
}

/// `name`, changed as little as makes it a name by CPLEX's rules.
pub(super) fn repair(name: &str) -> Cow<'_, str> {
    let fit = |letter: char| match letter {
        '[' => '(',
        ']' => ')',
        '/' | '|' => '_',
        _ if in_name(letter) && !letter.is_control() => letter,
        _ => '_',
    };
    let mut name = Cow::from(name);
    if name.chars().any(|letter| fit(letter) != letter) {
        name = name.chars().map(fit).collect();
    }
    if is_reserved(&name) {
        name.to_mut().insert(0, '_');
    }
    if name.len() > LONGEST_NAME {
        let end = (0..=SHORTENED_NAME).rfind(|&end| name.is_char_boundary(end));
        name.to_mut().truncate(end.unwrap_or(0));
    }
    name
}

/// Whether a reader could take `name` for a keyword, a number, or the end of the number before it.
fn is_reserved(name: &str) -> bool {
    let numeric = matches!(
        name.as_bytes(),
        [b'0'..=b'9' | b'.' | b',' | b';', ..] | [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9' | b'e' | b'E', ..]
    );
    numeric
        || spelled_number(name).is_some()
        || name.eq_ignore_ascii_case("free")
        || Heading::at(name).is_some()
}
