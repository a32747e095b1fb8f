//! Distinct names for a file, from a model whose names may be missing, repeated or unfit.

use std::borrow::Cow;
use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::output::Output;
use super::{Notices, quoted};
use crate::Model;
use crate::model::NameList;

/// Makes a name fit a format.
type Repair = fn(&str) -> Cow<'_, str>;

/// The names of a model, as a file will have them.
pub(super) struct ModelNames<'a> {
    pub model: String,
    /// The objective, then the rows.
    pub rows: Vec<Cow<'a, str>>,
    pub columns: Vec<Cow<'a, str>>,
    /// If some rows, or some columns, had no name: they are called this stem and their number.
    stems: [Option<String>; 2],
}

impl<'a> ModelNames<'a> {
    pub fn new(model: &'a Model, repair: Repair, notices: &mut Notices) -> Self {
        let rows = std::iter::once(model.objective_name.as_str()).chain(model.row_names.iter());
        let (rows, row_stem) = distinct((0..).zip(rows), "R", repair, notices);
        let columns = model.col_names.iter();
        let (columns, column_stem) = distinct((1..).zip(columns), "C", repair, notices);
        let name = model.name.trim_ascii().replace(char::is_control, "_");
        if name != model.name {
            notices.add("the model's name is replaced", || replacement(&model.name, &name));
        }
        Self { model: name, rows, columns, stems: [row_stem, column_stem] }
    }

    /// Writes the comments, each after `opening`, that [`apply_unnamed_hint`] reads.
    pub fn write_unnamed_hints(&self, out: &mut Output, opening: &str) -> io::Result<()> {
        for (what, stem) in ["rows", "columns"].into_iter().zip(&self.stems) {
            if let Some(stem) = stem {
                writeln!(out, "{opening} unnamed {what} {stem}")?;
            }
        }
        Ok(())
    }
}

/// Takes away the names that only stood in for missing ones, if that is what the `words` of a hint say.
pub(super) fn apply_unnamed_hint(words: &[&str], model: &mut Model) {
    let unname = |names: &mut NameList, stem: &str| {
        names.clear_where(|k, name| number_after(stem, name) == Some(k + 1))
    };
    match *words {
        ["unnamed", "columns", stem] => unname(&mut model.col_names, stem),
        ["unnamed", "rows", stem] => {
            if number_after(stem, &model.objective_name) == Some(0) {
                model.objective_name.clear();
            }
            unname(&mut model.row_names, stem);
        }
        _ => {}
    }
}

/// The names for a file, and the stem of those that were missing. `given` pairs each with its number.
fn distinct<'a>(
    given: impl Iterator<Item = (usize, &'a str)> + Clone,
    stem: &str,
    repair: Repair,
    notices: &mut Notices,
) -> (Vec<Cow<'a, str>>, Option<String>) {
    let stem = unused_stem(stem, given.clone().map(|(_, name)| repair(name)));
    // A fit name stays with its first owner, even if the repair of an earlier name would give it.
    let reserved: FxHashSet<&str> = given.clone().map(|(_, name)| name).collect();
    let mut taken = FxHashSet::default();
    let mut any_unnamed = false;
    let names = given.map(|(number, name)| {
        if name.is_empty() {
            any_unnamed = true;
            return format!("{stem}{number}").into();
        }
        let mut chosen = repair(name);
        while taken.contains(&chosen) || (chosen != name && reserved.contains(&*chosen)) {
            chosen = format!("{chosen}~{number}").into();
        }
        if chosen != name {
            let change = || replacement(name, &chosen);
            notices.add("names that repeat or that the format cannot hold are replaced", change);
        }
        taken.insert(chosen.clone());
        chosen
    });
    (names.collect(), any_unnamed.then_some(stem))
}

fn replacement(old: &str, new: &str) -> String {
    format!("{} by {}", quoted(old), quoted(new))
}

/// `stem`, lengthened until none of `names` is it and a number.
pub(super) fn unused_stem<'a>(stem: &str, names: impl Iterator<Item = Cow<'a, str>> + Clone) -> String {
    let mut stem = stem.to_owned();
    while names.clone().any(|name| number_after(&stem, &name).is_some()) {
        stem.push('_');
    }
    stem
}

/// The number in `name`, if it is `stem` and a number.
pub(super) fn number_after(stem: &str, name: &str) -> Option<usize> {
    name.strip_prefix(stem)?.parse().ok()
}
