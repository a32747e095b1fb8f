//! The public models that `benches/sets` lists. The tests that need them are ignored, and `scripts/test` runs them if their
//! folder is there.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

pub struct Case {
    pub path: PathBuf,
    pub optimum: Option<f64>,
}

/// The models of a set that are in `FREEPATH_LP_DIR`, by name.
pub fn public_set(set: &str) -> BTreeMap<String, Case> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let sets = env::var_os("FREEPATH_LP_DIR").unwrap_or_else(|| "../shared/lp".into());
    let directory = root.join(sets).join(set);
    let list = fs::read_to_string(root.join(format!("benches/sets/{set}.tsv"))).unwrap();
    let find = |line: &str| {
        let [name, _, objective, ..] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let paths = ["mps", "mps.gz", "mps.bz2"].map(|ending| directory.join(format!("{name}.{ending}")));
        let path = paths.into_iter().find(|path| path.is_file())?;
        Some((name.to_owned(), Case { path, optimum: objective.parse().ok() }))
    };
    let cases: BTreeMap<_, _> = list.lines().skip(1).filter_map(find).collect();
    assert!(!cases.is_empty(), "there is no model in {}; set FREEPATH_LP_DIR", directory.display());
    cases
}
