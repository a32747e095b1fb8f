//! What the targets for the readers check.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use freepath::{ErrorKind, Model, Result};

/// The bytes must be refused with a place, or give a model that survives writing in each format.
pub fn check_file(extension: &str, bytes: &[u8]) {
    if let Some((model, _)) = read_or_refuse(extension, bytes, |path| Model::read(path)) {
        ["mps", "lp"].into_iter().for_each(|format| check_copy(&model, format));
    }
}

/// What `read` makes of a file of these bytes. A refusal must name its line, or in binary its byte.
pub fn read_or_refuse<T>(extension: &str, bytes: &[u8], read: impl Fn(&Path) -> Result<T>) -> Option<T> {
    let path = scratch(extension);
    fs::write(&path, bytes).unwrap();
    let outcome = read(&path);
    fs::remove_file(path).unwrap();
    if let Err(error) = &outcome {
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::Format, "{message}");
        assert!(
            [": line ", ": byte ", "compression"].iter().any(|place| message.contains(place)),
            "{message}"
        );
    }
    outcome.ok()
}

fn check_copy(model: &Model, extension: &str) {
    let path = scratch(extension);
    let notices = match model.write(&path) {
        Ok(notices) => notices,
        Err(error) => {
            let crossed = model.row_lower().iter().zip(model.row_upper()).any(|(lower, upper)| lower > upper);
            return assert!(extension == "mps" && crossed, "{error}");
        }
    };
    let (copy, remarks) = Model::read(&path).unwrap();
    assert!(remarks.is_empty(), "{remarks:?}");
    // Unlike `==`, the debug text tells the two zeros apart.
    if notices.is_empty() {
        assert_eq!(format!("{copy:?}"), format!("{model:?}"));
    } else {
        assert_eq!(without_names(&copy), without_names(model));
    }
    fs::remove_file(path).unwrap();
}

fn without_names(model: &Model) -> String {
    let columns: Vec<_> = (0..model.num_cols()).map(|col| model.col(col)).collect();
    let bounds = [model.col_lower(), model.col_upper(), model.row_lower(), model.row_upper()];
    format!("{:?}", (model.sense(), model.offset(), model.costs(), bounds, columns))
}

pub fn scratch(extension: &str) -> PathBuf {
    env::temp_dir().join(format!("freepath-fuzz-{}.{extension}", process::id()))
}
