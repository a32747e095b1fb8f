//! The attempts that a solve can make, from the fastest to the most careful.

use super::auxiliary::Scope;
use crate::certify::{Certifier, Goal};
use crate::ipm::Settings;
use crate::linalg::scale::Scaling;
use crate::model::Objective;
use crate::newton::{Choice, Regularization};
use crate::options::{DenseColumns, Method, Options, System};
use crate::presolve::{Rule, Rules};

/// A ray must be far more accurate than an optimum.
const TOLERANCE_FOR_RAYS: f64 = 1e-13;

/// One run of the pipeline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Attempt {
    /// What the log says that it seeks, and how.
    pub name: &'static str,
    pub goal: Goal,
    pub scope: Scope,
    pub rules: Rules,
    pub scaling: Scaling,
    pub method: Method,
    pub system: Choice,
    pub regularization: Regularization,
}

const FIRST: Attempt = Attempt {
    name: "an optimum",
    goal: Goal::Optimum,
    scope: Scope::All,
    rules: Rules::ALL,
    scaling: Scaling::Balanced,
    method: Method::Mehrotra,
    system: Choice { may_subtract: true, ..system(System::Auto) },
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
    system: system(System::Auto),
    scaling: Scaling::Geometric,
    regularization: Regularization::PATIENT,
    ..FIRST
};
/// Likewise for the homogeneous method.
const GUARDED: Attempt = Attempt {
    rules: Rules::NONE,
    system: CAREFUL.system,
    regularization: Regularization::GUARDED,
    ..HOMOGENEOUS
};

const ATTEMPTS: [Attempt; 12] = [
    FIRST,
    Attempt { name: "an optimum with the rows widened within the tolerance", scope: Scope::Widened, ..FIRST },
    HOMOGENEOUS,
    Attempt { name: "a feasible point", goal: Goal::FeasiblePoint, scope: Scope::Near, ..HOMOGENEOUS },
    Attempt { name: "the least violation of the rows", goal: Goal::FarkasRay, scope: Scope::Near, ..CAREFUL },
    Attempt {
        name: "the steepest ray",
        goal: Goal::ImprovingRay,
        scope: Scope::Near,
        rules: Rules::LIGHT,
        ..CAREFUL
    },
    Attempt { name: "an optimum without the far data", scope: Scope::Near, rules: Rules::LIGHT, ..CAREFUL },
    Attempt {
        name: "an optimum without presolve",
        rules: Rules::NONE,
        system: CAREFUL.system,
        ..HOMOGENEOUS
    },
    Attempt { name: "an optimum with guarded pivots", method: Method::Mehrotra, ..GUARDED },
    Attempt {
        name: "an optimum by the augmented system, without the far data",
        scope: Scope::Near,
        scaling: Scaling::Geometric,
        system: system(System::Augmented),
        ..GUARDED
    },
    Attempt { name: "the least violation with guarded pivots", goal: Goal::FarkasRay, ..GUARDED },
    Attempt { name: "the steepest ray with guarded pivots", goal: Goal::ImprovingRay, ..GUARDED },
];

const fn system(system: System) -> Choice {
    Choice {
        system,
        dense_columns: DenseColumns::Auto,
        may_iterate: false,
        may_subtract: false,
        is_external: false,
    }
}

/// The distinct attempts that `options` leave, with the caller's own factorisation or without.
pub(super) fn allowed(options: &Options, is_external: bool) -> Vec<Attempt> {
    let mut attempts: Vec<Attempt> = Vec::new();
    for attempt in ATTEMPTS {
        let attempt = attempt.under(options, attempts.is_empty(), is_external);
        if !attempts.iter().any(|earlier| earlier.does_the_same(&attempt)) {
            attempts.push(attempt);
        }
    }
    attempts
}

impl Attempt {
    /// What the user has set overrides the attempt's own choice. Only the first attempt uses conjugate gradients:
    /// where it has failed, they are a likely cause.
    fn under(mut self, options: &Options, is_first: bool, is_external: bool) -> Self {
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
        if options.system != System::Auto && (is_first || options.system != System::Iterative) {
            self.system.system = options.system;
        }
        self.system.dense_columns = options.dense_columns;
        self.system.may_iterate = is_first
            && !is_external
            && options.system == System::Auto
            && options.dense_columns == DenseColumns::Auto;
        self.system.is_external = is_external;
        self
    }

    /// Whether it could find something that `certifier` lacks.
    pub fn is_of_use(&self, certifier: &Certifier) -> bool {
        certifier.is_open(self.goal) && (self.scope != Scope::Widened || certifier.has_slight_conflict())
    }

    fn does_the_same(&self, other: &Self) -> bool {
        Self { name: other.name, ..*self } == *other
    }

    /// Only the first run of Mehrotra's method reshapes its program.
    pub fn settings(&self, options: &Options, objective: Objective, is_first: bool) -> Settings {
        let (optimizes, reshapes) = (self.goal == Goal::Optimum, is_first && self.method == Method::Mehrotra);
        Settings {
            method: self.method,
            tolerance: match self.goal {
                Goal::Optimum | Goal::FeasiblePoint => options.tolerance,
                Goal::FarkasRay | Goal::ImprovingRay => TOLERANCE_FOR_RAYS,
            },
            objective: if optimizes { objective } else { Objective::UNCHANGED },
            regularization: self.regularization,
            offer_all: !optimizes,
            exact_finish: if optimizes { options.exact_finish } else { Some(false) },
            shrink: if reshapes { options.shrink } else { Some(false) },
            stabilize: reshapes && options.stabilize == Some(true),
        }
    }
}
