//! Cuts a data line into its fields, by position (fixed MPS) or at blanks (free MPS).

use std::ops::Range;

use super::non_blanks::NonBlanks;
use super::sections::Section;
use super::{MARKER, Parsed, SOS_MARKER};
use crate::formats::{number, quoted};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Fixed,
    /// Fixed, with positions that count bytes and not letters, as C's `printf` pads.
    FixedBytes,
    Free,
}

/// The six fields of a data line. One that is left out is empty.
#[derive(Default)]
pub(super) struct Fields<'a> {
    /// The type of a row or a bound.
    pub code: &'a str,
    /// The row declared, the column filled, or the set.
    pub name: &'a str,
    /// A row (in BOUNDS a column) and its number, twice.
    pub entries: [(&'a str, &'a str); 2],
    /// Only the fixed layout allows that.
    pub has_spaced_name: bool,
}

/// The positions of the fixed fields. The numbers may overrun theirs, as far as is unmistakable.
const FIXED_FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..38, 39..47, 49..usize::MAX];
const NAME_FIELDS: [usize; 3] = [1, 2, 4];
const OUT_OF_COLUMNS: &str = "the line leaves the columns of fixed MPS, which earlier lines need";

impl<'a> Fields<'a> {
    fn new([code, name, first, first_value, second, second_value]: [&'a str; 6]) -> Self {
        Self { code, name, entries: [(first, first_value), (second, second_value)], has_spaced_name: false }
    }

    #[inline]
    pub fn fixed(line: &'a str) -> Parsed<Self> {
        let Some(mut non_blanks) = NonBlanks::of(line) else { return Self::fixed_by_letters(line) };
        let (mut fields, mut has_spaced_name) = ([""; 6], false);
        for (at, place) in FIXED_FIELDS.iter().enumerate() {
            let field = non_blanks.take(place);
            fields[at] = field.text(line);
            has_spaced_name |= NAME_FIELDS.contains(&at) & field.has_gap();
        }
        if !non_blanks.is_blank() {
            return Err(OUT_OF_COLUMNS.into());
        }
        Ok(Self { has_spaced_name, ..Self::new(fields) })
    }

    fn fixed_by_letters(line: &'a str) -> Parsed<Self> {
        if line.is_ascii() {
            return Self::fixed_by_bytes(line);
        }
        Self::at_offsets(line, |position| {
            line.char_indices().nth(position).map_or(line.len(), |found| found.0)
        })
    }

    pub fn fixed_by_bytes(line: &'a str) -> Parsed<Self> {
        Self::at_offsets(line, |position| position.min(line.len()))
    }

    /// `offset` gives the byte at which the letter of a position starts.
    fn at_offsets(line: &'a str, offset: impl Fn(usize) -> usize) -> Parsed<Self> {
        let mut fields = [""; 6];
        let mut end = 0;
        for (field, place) in fields.iter_mut().zip(&FIXED_FIELDS) {
            if end == line.len() {
                break;
            }
            let start = offset(place.start);
            if line.as_bytes()[end..start].iter().any(|&byte| byte != b' ') {
                return Err(OUT_OF_COLUMNS.into());
            }
            end = offset(place.end);
            *field = line.get(start..end).ok_or(OUT_OF_COLUMNS)?.trim_ascii();
        }
        let has_spaced_name = NAME_FIELDS.iter().any(|&at| fields[at].bytes().any(|byte| byte <= b' '));
        Ok(Self { has_spaced_name, ..Self::new(fields) })
    }

    /// The number of words tells whether a set name is there; `is_column` and the `set` of the line
    /// before settle the one case where it does not.
    pub fn free(
        line: &'a str,
        section: Section,
        set: &str,
        is_column: impl Fn(&str) -> bool,
    ) -> Parsed<Self> {
        let ([a, b, c, d, e, _], count) = first_words(line);
        let continues_set = || b == set && !is_column(b);
        let names_set =
            || is_column(c) || continues_set() || (!bound_takes_value(a) && number::parse(c).is_err());
        Ok(Self::new(match (section, count) {
            (Section::Rows, 2) | (Section::Bounds, 4) => [a, b, c, d, "", ""],
            (Section::Columns | Section::Rhs | Section::Ranges, 3 | 5) => ["", a, b, c, d, e],
            (Section::Rhs | Section::Ranges, 2 | 4) => ["", "", a, b, c, d],
            (Section::Bounds, 3) if !(bound_takes_value(a) && is_column(b)) && names_set() => {
                [a, b, c, "", "", ""]
            }
            (Section::Bounds, 2 | 3) => [a, "", b, c, "", ""],
            _ => return Err(wrong_shape(line, section)),
        }))
    }

    /// Refuses fields that the section has no use for, and the lack of those that it needs.
    pub fn check(&self, line: &str, section: Section) -> Parsed {
        let [(first, first_value), (second, second_value)] = self.entries;
        let has = [self.code, self.name, first, first_value, second, second_value].map(|f| !f.is_empty());
        let fits = match (section, has) {
            (Section::Rows, _) => has == [true, true, false, false, false, false],
            (Section::Bounds, _) => matches!(has, [true, _, true, _, false, false]),
            (Section::Columns, [false, _, true, false, true, false]) => first == MARKER,
            (_, [false, _, true, true, second, second_value]) => second == second_value,
            _ => false,
        };
        if fits { Ok(()) } else { Err(wrong_shape(line, section)) }
    }

    /// The entries that are there.
    pub fn entries(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.entries.into_iter().filter(|(name, _)| !name.is_empty())
    }
}

/// Up to six words and their number. The index loop is measurably faster than the iterator.
#[inline]
fn first_words(line: &str) -> ([&str; 6], usize) {
    let (mut words, mut count) = ([""; 6], 0);
    if let Some(mut non_blanks) = NonBlanks::of(line) {
        while !non_blanks.is_blank() && count < words.len() {
            words[count] = non_blanks.take_word().text(line);
            count += 1;
        }
        return (words, count);
    }
    let (bytes, mut at) = (line.as_bytes(), 0);
    while at < bytes.len() && count < words.len() {
        let start = at;
        while at < bytes.len() && (bytes[at] > b' ' || !bytes[at].is_ascii_whitespace()) {
            at += 1;
        }
        if at > start {
            words[count] = &line[start..at];
            count += 1;
        }
        at += 1;
        while at < bytes.len() && bytes[at] == b' ' {
            at += 1;
        }
    }
    (words, count)
}

fn bound_takes_value(code: &str) -> bool {
    !["FR", "MI", "PL", "BV"].iter().any(|bare| bare.eq_ignore_ascii_case(code))
}

fn wrong_shape(line: &str, section: Section) -> String {
    let words: Vec<_> = line.split_ascii_whitespace().take(16).collect();
    let is_number = |word: &&str| number::parse(word).is_ok();
    match (section, &words[..]) {
        (Section::Rows, ["N", _, ranks @ ..]) if ranks.len() == 4 && ranks.iter().all(is_number) => {
            return "one of several objectives, with its priority and weight, but only one is supported"
                .into();
        }
        (Section::Columns, [.., "'SOSORG'"]) => return SOS_MARKER.into(),
        _ => {}
    }
    let expected = match section {
        Section::Rows => "a row type and a name",
        Section::Columns => "a column, then one or two pairs of a row and a number",
        Section::Bounds => "a bound type, a set name, a column and a number",
        _ => "a set name, then one or two pairs of a row and a number",
    };
    format!("expected {expected}, but found {}", quoted(&words.join(" ")))
}

/// `line` up to its comment: a `$` that opens a field after the second, and no declared name.
pub(super) fn without_comment(line: &str, layout: Layout, is_name: impl Fn(&str) -> bool) -> &str {
    let opens_comment = |&start: &usize| {
        let (before, rest) = line.split_at(start);
        let name = match layout {
            Layout::Fixed if [14, 39].contains(&before.chars().count()) => {
                rest.char_indices().nth(8).map_or(rest, |(end, _)| &rest[..end]).trim_ascii_end()
            }
            Layout::FixedBytes if [14, 39].contains(&start) => rest.get(..8).unwrap_or(rest).trim_ascii_end(),
            Layout::Free if before.split_ascii_whitespace().nth(1).is_some() => {
                rest.split_ascii_whitespace().next().unwrap_or(rest)
            }
            _ => return false,
        };
        !is_name(name)
    };
    // A line has six fields, so a later `$` is already inside a comment or a fault.
    let starts = line.match_indices('$').map(|(start, _)| start);
    let mut starts = starts.filter(|&start| line[..start].ends_with([' ', '\t'])).take(FIXED_FIELDS.len());
    starts.find(opens_comment).map_or(line, |start| &line[..start])
}
