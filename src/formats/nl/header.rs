//! The ten lines of text that open every .nl file.

use super::source::{Encoding, Source};
use super::unsupported;
use crate::Result;

const MOST_OPTIONS: usize = 9;
/// If the second option has this value, a tolerance follows the options.
const HAS_TOLERANCE: i64 = 3;

/// The header of an .nl file. Nothing has checked its counts against the rest.
pub struct NlHeader {
    /// The writer's own settings, which it wants back with the solution.
    pub options: Vec<i64>,
    /// One more such setting, for rounding bounds.
    pub bound_tolerance: Option<f64>,
    /// The number of variables.
    pub cols: usize,
    /// The number of algebraic constraints.
    pub rows: usize,
    /// The number of objectives.
    pub objectives: usize,
    /// The number of variables that are binary or integer.
    pub integers: usize,
    pub(super) name: String,
    pub(super) encoding: Encoding,
    /// In bytes.
    pub(super) length: usize,
    /// The terms that the J segments list, and those of the G segments.
    pub(super) terms: [usize; 2],
    logical: usize,
    complementary: usize,
}

impl NlHeader {
    pub(super) fn read(source: &mut Source) -> Result<Self> {
        let key = source.record()?.key()?;
        if !matches!(key, b'g' | b'b') {
            return Err(source.fault("an .nl file must start with 'g' for text or 'b' for binary"));
        }
        let name = source.comment.strip_prefix(b"problem ").unwrap_or_default().trim_ascii();
        let count = if source.has_field() { source.count()? } else { 0 };
        if count > MOST_OPTIONS {
            return Err(source.fault(format_args!("{count} options, but there can be only {MOST_OPTIONS}")));
        }
        let options = (0..count).map(|_| source.integer()).collect::<Result<Vec<_>>>()?;
        let bound_tolerance = (options.get(1) == Some(&HAS_TOLERANCE)).then(|| source.real()).transpose()?;
        let [cols, rows, objectives, _ranges, _equations, logical] = counts(source, 3)?;
        // Writers count as nonlinear all that has an expression, so only the expressions can tell.
        let [_nonlinear_rows, _nonlinear_objectives, linear_pairs, nonlinear_pairs] = counts(source, 2)?;
        let _network_rows: [_; 2] = counts(source, 2)?;
        let _nonlinear_cols: [_; 2] = counts(source, 2)?;
        let [_network_cols, _functions, arithmetic] = counts(source, 2)?;
        let encoding = match (key, arithmetic) {
            (b'g', _) => Encoding::Text,
            (_, 0) if cfg!(target_endian = "big") => Encoding::BigEndian,
            (_, 0 | 1) => Encoding::LittleEndian,
            (_, 2) => Encoding::BigEndian,
            _ => return Err(source.fault("the binary numbers are not in IEEE form; write the file as text")),
        };
        let discrete: [_; 5] = counts(source, 2)?;
        let terms = counts(source, 2)?;
        let _name_lengths: [_; 2] = counts(source, 2)?;
        let _defined_variables: [_; 5] = counts(source, 5)?;
        Ok(Self {
            options,
            bound_tolerance,
            cols,
            rows,
            objectives,
            integers: discrete.into_iter().fold(0, usize::saturating_add),
            name: String::from_utf8_lossy(name).into_owned(),
            encoding,
            length: source.position(),
            terms,
            logical,
            complementary: linear_pairs.saturating_add(nonlinear_pairs),
        })
    }

    /// Refuses what is no linear program, and counts that the rest of the file cannot bear out.
    pub(super) fn check(&self, body: &Source) -> Result<()> {
        let items = self.cols.saturating_add(self.rows).saturating_add(self.objectives);
        let cause = if self.logical > 0 {
            unsupported("the model has logical constraints")
        } else if self.complementary > 0 {
            unsupported("the model has complementarity constraints")
        } else if items > body.remaining() {
            "the file is too short for the variables, constraints and objectives that its header counts"
                .into()
        } else if i32::try_from(items).is_err() {
            "more rows and columns than a C int counts".into()
        } else {
            return Ok(());
        };
        Err(body.fault(cause))
    }
}

/// The first counts of the next line. Older writers give only the `least`; the others are then 0.
fn counts<const N: usize>(source: &mut Source, least: usize) -> Result<[usize; N]> {
    source.record()?;
    let mut counts = [0; N];
    for (place, count) in counts.iter_mut().enumerate() {
        if place < least || source.has_field() {
            *count = source.count()?;
        }
    }
    Ok(counts)
}
