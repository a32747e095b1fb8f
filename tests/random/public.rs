//! Public models from `FREEPATH_LP_DIR`, restated, in other units, in another order and as their duals.

use freepath::Model;

use crate::lp::{Lp, Truth};
use crate::public_sets::{Case, public_set};
use crate::restate::RESTATEMENTS;
use crate::tally::Tally;
use crate::transform::{moved_there_and_back, rewritings};

/// Compressed files up to this size take a few milliseconds each.
const SMALL_FILE: u64 = 10_000;
/// Among the larger models are some that take the simplex method minutes.
const MOST_ROWS_TO_PIVOT: usize = 3000;
/// It misses feasibility by so little that the rounding of a rewriting may change its status.
const NEARLY_FEASIBLE: &str = "cplex2";

fn rewritten_models_hold(set: &str, largest_file: u64) {
    crate::METHODS.into_iter().for_each(|method| hold_under(method, set, largest_file));
}

fn hold_under(method: &str, set: &str, largest_file: u64) {
    let mut tally = Tally::new(&format!("{set}, method={method}"), &[("method", method)]);
    for (seed, (model, Case { path, optimum })) in (1..).zip(public_set(set)) {
        let truth = optimum.map_or(Truth::Infeasible, Truth::Optimal);
        if model != NEARLY_FEASIBLE && path.metadata().unwrap().len() <= largest_file {
            let lp = Lp::from_model(&Model::read(path).unwrap().0, truth);
            if method == "simplex" && lp.rows.len() > MOST_ROWS_TO_PIVOT {
                continue;
            }
            let name = |how| format!("{set}-{model}-{how}");
            for (how, restatement) in RESTATEMENTS {
                tally.solve_restated(&name(how), &lp, restatement);
            }
            tally.solve(&name("there-and-back"), &moved_there_and_back(&lp), "");
            for (how, lp) in rewritings(&lp, seed) {
                tally.solve(&name(how), &lp, "");
            }
        }
    }
    tally.assert_holds();
}

#[test]
#[ignore = "needs the public models"]
fn small_netlib_models() {
    rewritten_models_hold("netlib", SMALL_FILE);
}

#[test]
#[ignore = "needs the public models"]
fn small_infeasible_models() {
    rewritten_models_hold("infeasible", SMALL_FILE);
}

#[test]
#[ignore = "needs the public models, and takes minutes"]
fn all_netlib_models() {
    rewritten_models_hold("netlib", u64::MAX);
}

#[test]
#[ignore = "needs the public models, and takes a minute"]
fn all_infeasible_models() {
    rewritten_models_hold("infeasible", u64::MAX);
}
