//! The text of `--help`, drawn from the declarations of the flags, options and exit codes.

use freepath::Options;

use crate::ampl::{KEYWORDS, VARIABLE};
use crate::arguments::{DEFAULT_LOG, FLAGS};
use crate::exit::MEANINGS;

pub fn text() -> String {
    let mut text = String::from(
        "Solves the linear program in an MPS, CPLEX LP or AMPL .nl file (plain, gzip or bzip2).\n\n\
         Usage: freepath FILE [OPTIONS]\n       freepath STUB -AMPL [NAME=VALUE]...\n\nOptions:\n",
    );
    for (name, value, help) in FLAGS {
        text += &format!("  --{:<21}{help}\n", format!("{name} {value}"));
    }
    text += "\nSolver options, as --NAME VALUE or --NAME=VALUE, with dashes or underscores:\n";
    for option in Options::list() {
        let default = if option.name == "log" { DEFAULT_LOG } else { &option.default };
        let name = option.name.replace('_', "-");
        text += &format!("  --{name}: {} (default {default})\n      {}\n", option.values, option.help);
    }
    text += &format!("\nAfter -AMPL and in ${VARIABLE}, any solver option as NAME=VALUE, and:\n");
    for (name, value, help) in KEYWORDS {
        text += &format!("  {:<23}{help}\n", format!("{name}={value}"));
    }
    text += "\nExit codes:\n";
    for (exit, meaning) in MEANINGS {
        text += &format!("  {:>2}  {meaning}\n", exit as u8);
    }
    text
}
