//! `freepath STUB -AMPL`: solves `STUB.nl`, and answers in `STUB.sol`.

mod keywords;
mod sol;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use freepath::{NlFile, Solution, Status};

use crate::exit::{Exit, Failure};
use crate::interrupt::Interrupt;
use crate::report::{self, count, rounded};
use keywords::Settings;
pub use keywords::{KEYWORDS, VARIABLE};
use sol::{Answer, Preamble};

/// The result codes that no status has. Their hundreds are the protocol's: 100 is "solved?", 500 "failure".
const RELAXED: u16 = 100;
const REFUSED: u16 = 510;
const WRONG_OPTION: u16 = 520;
const FAILED: u16 = 530;

/// `words` follow `-AMPL`. Any status is a success, since callers read no answer after another exit code.
pub fn run(stub: &Path, words: &[OsString]) -> Result<Exit, Failure> {
    let path = model_path(stub);
    let file = NlFile::open(&path)?;
    let preamble = Preamble::of(file.header());
    let answer_path = path.with_extension("sol");
    // AMPL hands all its options to a solver as variables, and one of them is its version.
    let for_ampl = env::var("version").is_ok_and(|version| version.starts_with("AMPL"));
    match solve(file, words, for_ampl) {
        Ok(answer) => {
            answer.write(&preamble, &answer_path)?;
            // AMPL prints the message itself.
            if !for_ampl {
                report::print(&answer.message())?;
            }
            Ok(Exit::Success)
        }
        // Pyomo would not show the message of a failure in the file, but shows the output of a failed command.
        Err(failure) => {
            let code = match failure.exit {
                Exit::Format => REFUSED,
                Exit::Usage => WRONG_OPTION,
                _ => FAILED,
            };
            if let Err(unwritten) = Answer::new(code, &failure.message).write(&preamble, &answer_path) {
                report::warn(format_args!("error: {}", unwritten.message));
            }
            Err(failure)
        }
    }
}

/// AMPL leaves out the extension, and others do not.
fn model_path(stub: &Path) -> PathBuf {
    let mut extended = stub.as_os_str().to_owned();
    extended.push(".nl");
    let is_whole = stub.extension().is_some_and(|extension| extension == "nl");
    if is_whole && !Path::new(&extended).exists() { stub.into() } else { extended.into() }
}

fn solve(file: NlFile, words: &[OsString], for_ampl: bool) -> Result<Answer, Failure> {
    let Settings { mut solver, objective, find_conflict } = Settings::gather(words)?;
    let (is_relaxed, has_objective) = (file.header().integers > 0, file.header().objectives > 0);
    let (model, mut notices) = file.into_model(objective)?;
    let mut solution = solver.solve_observed(&model, &mut Interrupt::catch())?;
    let (code, outcome) = outcome(&solution, is_relaxed);
    let mut answer = Answer::new(code, &outcome);
    answer.objective = objective.filter(|_| has_objective).map_or(0, |number| number as i64 - 1);
    answer.add_line(&count(solution.statistics.get("iterations").unwrap_or(0.0) as usize, "iteration"));
    answer.add_point(&solution);
    // AMPL works these out from the duals.
    if !for_ampl {
        answer.add_reduced_costs(&solution, model.sense());
    }
    if find_conflict && solution.status == Status::Infeasible {
        match solver.find_conflict_observed(&model, &mut solution, &mut Interrupt::catch()) {
            Ok(conflict) => answer.add_conflict(&conflict, for_ampl),
            Err(error) => notices.push(format!("no conflict was found: {error}")),
        }
    }
    if solution.status == Status::Optimal
        && solution.basis.is_none()
        && solver.options.get("crossover")? == "on"
    {
        notices.push("crossover did not reach a vertex".into());
    }
    notices.iter().for_each(|notice| answer.add_line(&format!("notice: {notice}")));
    Ok(answer)
}

/// The result code, and the same in words.
fn outcome(solution: &Solution, is_relaxed: bool) -> (u16, String) {
    let (code, words) = match solution.status {
        Status::Optimal if is_relaxed => (RELAXED, "optimal solution of the relaxation"),
        Status::Optimal => (0, "optimal solution"),
        Status::Infeasible => return (200, "infeasible problem".into()),
        Status::Unbounded => return (300, "unbounded problem".into()),
        Status::IterationLimit => (400, "iteration limit"),
        Status::TimeLimit => (401, "time limit"),
        Status::Interrupted => (402, "interrupted"),
        _ => (500, "numerical trouble"),
    };
    (code, format!("{words}; objective {}", rounded(solution.objective)))
}
