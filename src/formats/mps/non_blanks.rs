//! Where a line is not blank, as one bit for each byte: its fields are then found without a loop
//! over its bytes, whose branches cannot be predicted.

use std::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct NonBlanks(u64);

/// 1 in each byte.
const EACH: u64 = u64::MAX / 0xff;
const TOP_BITS: u64 = 0x80 * EACH;

impl NonBlanks {
    /// For the usual line: 8 to 63 bytes of ASCII, with no tab or other control character.
    #[inline]
    pub fn of(line: &str) -> Option<Self> {
        let bytes = line.as_bytes();
        let last = bytes.last_chunk().filter(|_| bytes.len() < 64)?;
        let (mut bits, mut unusual) = (0, 0);
        let mut take = |at: usize, chunk: &[u8; 8]| {
            // Adding 0x80 - c to an ASCII byte sets its top bit if it is c or more.
            let word = u64::from_le_bytes(*chunk);
            let at_least = |byte: u8| word.wrapping_add((0x80 - u64::from(byte)) * EACH);
            unusual |= word | !at_least(b' ');
            // The product gathers the eight top bits in its highest byte.
            bits |= ((at_least(b' ' + 1) & TOP_BITS).wrapping_mul(0x0002_0408_1020_4081) >> 56) << at;
        };
        bytes.as_chunks().0.iter().enumerate().for_each(|(index, chunk)| take(8 * index, chunk));
        take(bytes.len() - 8, last);
        (unusual & TOP_BITS == 0).then_some(Self(bits))
    }

    /// Splits off those in `place`.
    #[inline]
    pub fn take(&mut self, place: &Range<usize>) -> Self {
        let taken = self.0 & (u64::MAX << place.start) & !(u64::MAX << place.end.min(63));
        self.0 ^= taken;
        Self(taken)
    }

    /// Splits off the first word.
    #[inline]
    pub fn take_word(&mut self) -> Self {
        // Adding the lowest bit carries through the lowest run of ones, and clears it.
        let rest = self.0 & (self.0 + (self.0 & self.0.wrapping_neg()));
        Self(std::mem::replace(&mut self.0, rest) ^ rest)
    }

    pub fn is_blank(self) -> bool {
        self.0 == 0
    }

    /// Whether there is a blank between the first of them and the last.
    pub fn has_gap(mut self) -> bool {
        self.take_word();
        !self.is_blank()
    }

    /// `line` from the first of them to the last.
    #[inline]
    pub fn text(self, line: &str) -> &str {
        if self.is_blank() { "" } else { &line[self.0.trailing_zeros() as usize..=self.0.ilog2() as usize] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_and_fields_are_those_of_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let mut line: String =
                (0..random.usize(..70)).map(|_| random.choice([' ', ' ', '!', '\x7f']).unwrap()).collect();
            if random.u8(..10) == 0 {
                line.insert(random.usize(..=line.len()), random.choice(['\t', '\x1f', 'é']).unwrap());
                assert!(NonBlanks::of(&line).is_none());
                continue;
            }
            assert_eq!(NonBlanks::of(&line).is_some(), (8..64).contains(&line.len()));
            let Some(mut non_blanks) = NonBlanks::of(&line) else { continue };
            let start = random.usize(..line.len());
            let place = start..random.usize(start..=line.len());
            let (field, expected) = ({ non_blanks }.take(&place), line[place].trim());
            assert_eq!((field.text(&line), field.has_gap()), (expected, expected.contains(' ')));
            assert!(
                line.split_whitespace().chain([""]).all(|word| non_blanks.take_word().text(&line) == word)
            );
        }
    }
}
