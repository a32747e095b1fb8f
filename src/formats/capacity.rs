//! Refuses to read or write a model for which memory would run out on the way.

use super::{Compression, FileType};
use crate::runtime::memory::{ensure_mappable, ensure_physical};
use crate::{Model, Result};

/// The most that a row or column maps, with its name's place in a table, in arrays that grow by doubling.
const LINE_BYTES: usize = 256;
/// The same for a coefficient, while a writer turns the matrix round.
const ENTRY_BYTES: usize = 32;
/// The state of the bzip2 encoder.
const BZIP2_BYTES: usize = 8 << 20;

/// A new row or column takes a line of MPS, and a line or a sign of the LP format.
pub(super) fn for_reading(text: &str, is_lp: bool) -> Result<()> {
    let may_add = |&byte: &u8| byte == b'\n' || (is_lp && matches!(byte, b'+' | b'-'));
    ensure_physical("the model", text.len() as f64)?;
    ensure_mappable("the model", || text.len() + LINE_BYTES * text.bytes().filter(may_add).count())
}

pub(super) fn for_writing(model: &Model, file: &FileType) -> Result<()> {
    ensure_mappable("writing", || {
        let encoder = if file.compression == Compression::Bzip2 { BZIP2_BYTES } else { 0 };
        encoder + LINE_BYTES * (model.num_rows() + model.num_cols()) + ENTRY_BYTES * model.num_nonzeros()
    })
}
