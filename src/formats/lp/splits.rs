//! Watches the words that CPLEX's rules split, such as `Port-East` and `2nd`, for one that may be a name.

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::tokens::Tokens;

/// A file that splits this many names is written without blanks on purpose.
const MOST_WATCHED: usize = 1024;

const SPLIT: &str =
    "a word that may be one name is split into terms; add blanks if that is meant, or rename it";
const EXPONENT: &str = "a number's exponent is also the name of a column; add a blank if the column is meant";

/// What a name touches.
#[derive(Clone, Copy, PartialEq)]
enum Joint {
    Coefficient(f64),
    Minus,
    Plus,
}

/// Where a word is: a byte in it, and its line.
type Place = (usize, usize);

struct Piece {
    joint: Joint,
    first: Place,
    count: usize,
}

#[derive(Default)]
pub(super) struct Splits<'a> {
    pieces: FxHashMap<&'a str, Piece>,
    /// One name has touched two coefficients, as in `2x` and `3x`.
    joins_coefficients: bool,
    /// The names that numbers may have swallowed: `e1` in `3e1`, and `e` in `2e+3x`.
    exponents: FxHashMap<&'a str, Place>,
}

impl<'a> Splits<'a> {
    /// `tokens` is at the name of a term, which has `coefficient`.
    pub fn watch_name(&mut self, tokens: &Tokens<'a>, coefficient: f64) {
        let joint = match (tokens.before().as_bytes(), tokens.after()) {
            ([.., b'0'..=b'9' | b'.'], _) => Joint::Coefficient(coefficient.abs()),
            (_, [b'-', ..]) => Joint::Minus,
            (_, [b'+', ..]) => Joint::Plus,
            ([.., ..=b' ' | b':' | b'<' | b'>' | b'=', _], _) => return,
            ([.., b'-'], _) => Joint::Minus,
            ([.., b'+'], _) => Joint::Plus,
            _ => return,
        };
        if let Some(piece) = self.pieces.get_mut(tokens.word()) {
            piece.count += 1;
            self.joins_coefficients |= matches!((piece.joint, joint), (Joint::Coefficient(old), Joint::Coefficient(new)) if old != new);
        } else if self.pieces.len() < MOST_WATCHED {
            self.pieces.insert(tokens.word(), Piece { joint, first: place(tokens), count: 1 });
        }
    }

    /// `number` is a constant, or touches what follows it.
    pub fn watch_number(&mut self, number: &'a str, (at, line): Place) {
        if let Some(start) = number.find(['e', 'E']) {
            let name = number[start..].split(['+', '-']).next().unwrap_or_default();
            self.exponents.entry(name).or_insert((at, line));
        }
    }

    /// Makes a notice of the first word in doubt. A file that a program wrote should have no split word at all.
    pub fn report(&self, text: &str, is_generated: bool, builder: &mut Builder) {
        let swallowed = self.exponents.iter().filter(|(name, _)| builder.has_column(name));
        let swallowed = swallowed.map(|(_, &place)| place).min();
        for (what, place) in
            [(SPLIT, self.first_in_doubt(text, is_generated, builder)), (EXPONENT, swallowed)]
        {
            let Some((at, line)) = place else { continue };
            let start = text[..at].trim_end_matches(|letter: char| !letter.is_whitespace()).len();
            builder.remarks.line = line;
            builder.remarks.note(what, text[start..].split_whitespace().next().unwrap_or_default());
        }
    }

    /// A true column is named on its own somewhere, and a piece of a name never is.
    fn first_in_doubt(&self, text: &str, is_generated: bool, builder: &Builder) -> Option<Place> {
        if is_generated || self.pieces.is_empty() {
            return self.pieces.values().map(|piece| piece.first).min();
        }
        let mentions = builder.mentions();
        let (alone, never_alone): (Vec<_>, Vec<_>) =
            self.pieces.iter().partition(|(name, piece)| mentions(name) > piece.count);
        let joins_coefficients = self.joins_coefficients
            || alone.iter().any(|(_, piece)| matches!(piece.joint, Joint::Coefficient(_)));
        let spaces_signs = text.contains(" + ");
        let in_doubt = never_alone.into_iter().filter(|(_, piece)| match piece.joint {
            Joint::Coefficient(_) => !joins_coefficients,
            Joint::Minus => true,
            Joint::Plus => spaces_signs,
        });
        in_doubt.map(|(_, piece)| piece.first).min()
    }
}

pub(super) fn place(tokens: &Tokens) -> Place {
    (tokens.before().len(), tokens.line)
}
