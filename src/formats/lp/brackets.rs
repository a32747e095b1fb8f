//! How far the brackets in a name reach. Programs put any index between them, as in `ship[Port-East]`.

use super::spelling::in_name;

/// Programs cut names well below this. It keeps a long line of open brackets from taking quadratic time.
const FARTHEST_CLOSE: usize = 1024;

pub(super) struct Reach {
    /// In bytes. None if the brackets do not close.
    pub length: Option<usize>,
    /// Whether the brackets may have been meant to group terms, or to hold what is read as terms.
    pub is_doubtful: bool,
}

/// The name that starts `text`, with all that its brackets hold on the line.
///
/// CPLEX allows round and curly brackets that never close, so `a( + b)` is two names. An operator after
/// a blank therefore ends a name, unless a square bracket is open.
#[cold]
pub(super) fn reach(text: &str) -> Reach {
    let (mut depth, mut squares) = (0usize, 0usize);
    let (mut length, mut is_sum) = (None, false);
    for (at, letter) in text.char_indices().take_while(|&(at, _)| at < FARTHEST_CLOSE) {
        match text.as_bytes()[at..] {
            [b'\n', ..] | [b' ' | b'\t', b'\\', ..] => break,
            [b'[', ..] => (depth, squares) = (depth + 1, squares + 1),
            [b']', ..] => (depth, squares) = (depth.saturating_sub(1), squares.saturating_sub(1)),
            [b'(' | b'{', ..] => depth += 1,
            [b')' | b'}', ..] => depth = depth.saturating_sub(1),
            _ if depth == 0 && !in_name(letter) => break,
            _ if squares > 0 => {}
            [b':', ..=b' ', ..] | [b' ' | b'\t', b'<' | b'>' | b'=', ..] => break,
            [b' ' | b'\t', b'+' | b'-', ..=b' ', ..] => is_sum = true,
            _ => {}
        }
        if depth == 0 && is_sum {
            return Reach { length: None, is_doubtful: true };
        } else if depth == 0 {
            length = Some(at + letter.len_utf8());
        }
    }
    let groups_terms = |length| text.starts_with(['(', '{']) && text[..length].contains(['+', '-']);
    Reach { length, is_doubtful: length.is_some_and(groups_terms) }
}
