//! The names that a writer may put beside `STUB.nl`, one a line, in `STUB.col` and `STUB.row`.

use std::path::Path;

use super::NlHeader;
use crate::formats::{Compression, FileType, Notices, input, quoted};
use crate::runtime::memory::ensure_mappable;
use crate::{ErrorKind, Result};

/// One name an item, empty where there is none.
pub(super) struct Names {
    pub cols: Vec<String>,
    /// The constraints, then the objectives.
    pub rows: Vec<String>,
}

impl Names {
    pub fn beside(path: &Path, header: &NlHeader, notices: &mut Notices) -> Result<Self> {
        let rows = header.rows + header.objectives;
        Ok(Self {
            cols: read(path, "col", [header.cols; 2], notices)?,
            rows: read(path, "row", [header.rows, rows], notices)?,
        })
    }
}

/// How a message calls the item at `index` of `names`.
pub(super) fn label(names: &[String], index: usize) -> String {
    if names[index].is_empty() { format!("#{index}") } else { quoted(&names[index]) }
}

/// `all` names, of which a file may leave out those after the first `least`.
fn read(
    model: &Path,
    extension: &str,
    [least, all]: [usize; 2],
    notices: &mut Notices,
) -> Result<Vec<String>> {
    let file = FileType::of(model);
    let unpacked =
        if file.compression == Compression::None { model.into() } else { model.with_extension("") };
    let path = unpacked.with_extension(extension);
    let mut names = Vec::with_capacity(all);
    if file.extension == "nl" && path.is_file() {
        match input::read_text(&path, &mut Notices::default()) {
            Ok(text) if [least, all].contains(&text.lines().count()) => {
                ensure_mappable("the names", || text.len())?;
                names.extend(text.lines().map(str::to_owned));
            }
            Err(error) if error.kind() == ErrorKind::OutOfMemory => return Err(error),
            _ => notices.add("names that do not fit the model are left out", || path.display().to_string()),
        }
    }
    names.resize(all, String::new());
    Ok(names)
}
