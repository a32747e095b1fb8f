//! The attempts that a solve can make, from the fastest to the most careful.

use super::auxiliary::Data;
use crate::certify::Goal;
use crate::ipm::Settings;
use crate::linalg::scale::Scaling;
use crate::model::Lp;
use crate::newton::{Choice, Regularization};
use crate::options::{DenseColumns, Method, Options, System};
use crate::presolve::{Rule, Rules};

/// A ray must be far more accurate than an optimum.
const TOLERANCE_FOR_RAYS: f64 = 1e-13;
/// Huang's method is dense, so it is a last resort only up to this many rows times rows and columns together.
const MOST_FOR_HUANG: usize = 250_000;

/// One run of the pipeline.
#[derive(Clone, Copy, Debug)]
pub(super) struct Attempt {
    /// What the log says that it seeks, and how.
    pub name: &'static str,
    pub goal: Goal,
    pub data: Data,
    pub rules: Rules,
    pub scaling: Scaling,
    pub method: Method,
    pub system: Choice,
    pub regularization: Regularization,
}

const FIRST: Attempt = Attempt {
    name: "an optimum",
    goal: Goal::Optimum,
    data: Data::All,
    rules: Rules::ALL,
    scaling: Scaling::Balanced,
    method: Method::Mehrotra,
    system: system(System::Auto),
    regularization: Regularization::STANDARD,
};
const HOMOGENEOUS: Attempt = Attempt {
    name: "an optimum by the homogeneous method",
    method: Method::Homogeneous,
    regularization: Regularization::PATIENT,
    ..FIRST
};
/// What the later attempts by Mehrotra's method start from.
const CAREFUL: Attempt = Attempt {
    rules: Rules::NONE,
    scaling: Scaling::Geometric,
    regularization: Regularization::PATIENT,
    ..FIRST
};
/// Likewise for the homogeneous method.
const GUARDED: Attempt =
    Attempt { rules: Rules::NONE, regularization: Regularization::GUARDED, ..HOMOGENEOUS };

const ATTEMPTS: [Attempt; 14] = [
    FIRST,
    HOMOGENEOUS,
    Attempt { name: "a feasible point", goal: Goal::FeasiblePoint, data: Data::Near, ..HOMOGENEOUS },
    Attempt { name: "the least violation of the rows", goal: Goal::FarkasRay, data: Data::Near, ..CAREFUL },
    Attempt {
        name: "the steepest ray",
        goal: Goal::ImprovingRay,
        data: Data::Near,
        rules: Rules::LIGHT,
        ..CAREFUL
    },
    Attempt { name: "an optimum without the far data", data: Data::Near, rules: Rules::LIGHT, ..CAREFUL },
    Attempt { name: "an optimum without presolve", rules: Rules::NONE, ..HOMOGENEOUS },
    Attempt { name: "an optimum with guarded pivots", method: Method::Mehrotra, ..GUARDED },
    Attempt {
        name: "an optimum by the augmented system, without the far data",
        data: Data::Near,
        scaling: Scaling::Geometric,
        system: system(System::Augmented),
        ..GUARDED
    },
    Attempt { name: "an optimum by the augmented system", system: system(System::Augmented), ..CAREFUL },
    Attempt {
        name: "a feasible point with guarded pivots",
        goal: Goal::FeasiblePoint,
        regularization: Regularization::GUARDED,
        ..CAREFUL
    },
    Attempt { name: "the least violation with guarded pivots", goal: Goal::FarkasRay, ..GUARDED },
    Attempt { name: "the steepest ray with guarded pivots", goal: Goal::ImprovingRay, ..GUARDED },
    Attempt { name: "an optimum by the extended system", system: system(System::Huang), ..CAREFUL },
];

const fn system(system: System) -> Choice {
    Choice { system, dense_columns: DenseColumns::Auto }
}

/// The distinct attempts that `options` and the size of `lp` leave.
pub(super) fn allowed(options: &Options, lp: &Lp) -> Vec<Attempt> {
    let is_small = lp.rows().saturating_mul(lp.rows() + lp.cols()) <= MOST_FOR_HUANG;
    let mut attempts: Vec<Attempt> = Vec::new();
    for attempt in ATTEMPTS.iter().filter(|attempt| is_small || attempt.system.system != System::Huang) {
        let attempt = attempt.under(options);
        if !attempts.iter().any(|earlier| earlier.does_the_same(&attempt)) {
            attempts.push(attempt);
        }
    }
    attempts
}

impl Attempt {
    /// What the user has set overrides the attempt's own choice.
    fn under(mut self, options: &Options) -> Self {
        let switches =
            [(Rule::RelaxBounds, options.relax_bounds), (Rule::EliminateFree, options.eliminate_free)];
        for (rule, on) in switches {
            self.rules = self.rules.with(rule, on && self.rules.has(rule));
        }
        if !options.presolve {
            self.rules = Rules::NONE;
        }
        if options.method != Method::Auto {
            self.method = options.method;
        }
        if options.system != System::Auto {
            self.system.system = options.system;
        }
        self.system.dense_columns = options.dense_columns;
        self
    }

    pub fn presolves_the_same(&self, other: &Self) -> bool {
        (self.goal, self.data, self.rules) == (other.goal, other.data, other.rules)
    }

    fn does_the_same(&self, other: &Self) -> bool {
        let iterations =
            |attempt: &Self| (attempt.scaling, attempt.method, attempt.system, attempt.regularization);
        self.presolves_the_same(other) && iterations(self) == iterations(other)
    }

    /// Only the first run of Mehrotra's method reshapes its program.
    pub fn settings(&self, options: &Options, is_first: bool) -> Settings {
        let (optimizes, reshapes) = (self.goal == Goal::Optimum, is_first && self.method == Method::Mehrotra);
        Settings {
            method: self.method,
            tolerance: match self.goal {
                Goal::Optimum | Goal::FeasiblePoint => options.tolerance,
                Goal::FarkasRay | Goal::ImprovingRay => TOLERANCE_FOR_RAYS,
            },
            regularization: self.regularization,
            offer_all: !optimizes,
            exact_finish: optimizes && options.exact_finish == Some(true),
            shrink: if reshapes { options.shrink } else { Some(false) },
            stabilize: reshapes && options.stabilize == Some(true),
        }
    }
}

#[test]
fn huang_s_method_is_the_last_resort_of_small_models_alone() {
    let last_system = |rows: usize| {
        let mut model = crate::model::Model::new();
        for _ in 0..rows {
            model.add_row(0.0, 1.0, &[]).unwrap();
        }
        allowed(&Options::default(), &Lp::new(&model)).last().unwrap().system.system
    };
    assert_eq!([500, 501].map(last_system), [System::Huang, System::Auto]);
}
