//! The options of the AMPL protocol: `name=value` or `name value`, in a variable and after `-AMPL`.

use std::env;
use std::ffi::OsString;

use freepath::{Options, Solver};

use crate::arguments::nearest;
use crate::exit::Failure;

pub const VARIABLE: &str = "freepath_options";

/// The protocol's own options, by their customary names: name, value and help.
pub const KEYWORDS: [(&str, &str, &str); 2] = [
    ("objno", "N", "Take objective N, counted from 1, or with 0 none"),
    ("iisfind", "1", "If the model is infeasible, return a conflict in the suffix iis"),
];

#[derive(Default)]
pub struct Settings {
    pub solver: Solver,
    pub objective: Option<usize>,
    pub find_conflict: bool,
}

impl Settings {
    /// The `words` override the variable.
    pub fn gather(words: &[OsString]) -> Result<Self, Failure> {
        let mut settings = Self::default();
        for text in [env::var_os(VARIABLE).unwrap_or_default(), words.join(" ".as_ref())] {
            // No value holds a space, so quotes have nothing to keep together.
            let text = text.to_string_lossy().replace(['"', '\''], " ").replace('=', " = ");
            let mut words = text.split_whitespace().peekable();
            while let Some(name) = words.next() {
                words.next_if_eq(&"=");
                settings.set(&name.to_lowercase().replace('-', "_"), words.next())?;
            }
        }
        Ok(settings)
    }

    fn set(&mut self, name: &str, value: Option<&str>) -> Result<(), Failure> {
        let options = Options::list();
        let known = KEYWORDS.iter().map(|keyword| keyword.0).chain(options.iter().map(|option| option.name));
        if !known.clone().any(|known| known == name) {
            let nearest = nearest(name, known.map(str::to_owned));
            return Err(Failure::usage(format!("unknown option '{name}'; did you mean '{nearest}'?")));
        }
        let value = value.ok_or_else(|| Failure::usage(format!("option '{name}' needs a value")))?;
        let wrong = |wanted| Failure::usage(format!("option '{name}' must be {wanted}, not '{value}'"));
        match name {
            "objno" => self.objective = Some(value.parse().map_err(|_| wrong("a whole number from 0"))?),
            "iisfind" => self.find_conflict = switch(value).ok_or_else(|| wrong("0 or 1"))? == "on",
            _ => {
                let options = &mut self.solver.options;
                if switch(value).is_none_or(|word| options.set(name, word).is_err()) {
                    options.set(name, value).map_err(Failure::usage)?;
                }
            }
        }
        Ok(())
    }
}

/// AMPL's users write a switch as a number, and Python and Julia print it as a truth value.
fn switch(value: &str) -> Option<&'static str> {
    match value.to_lowercase().as_str() {
        "1" | "true" | "on" => Some("on"),
        "0" | "false" | "off" => Some("off"),
        _ => None,
    }
}
