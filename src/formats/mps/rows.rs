//! The rows of an MPS file while it is read.

use super::Parsed;
use crate::Model;
use crate::formats::name_map::{NameMap, VACANT};
use crate::formats::{Relation, quoted};
use crate::model::normalize_bound;

#[derive(Clone, Copy)]
pub(super) enum Role {
    Objective,
    /// An N row that is not the objective.
    Dropped,
    Constraint(u32),
}

/// What stands for the N rows among the indices of the constraints, which stay below.
const OBJECTIVE: u32 = VACANT - 1;
const DROPPED: u32 = VACANT - 2;

impl Role {
    fn of(index: u32) -> Self {
        match index {
            OBJECTIVE => Self::Objective,
            DROPPED => Self::Dropped,
            _ => Self::Constraint(index),
        }
    }
}

/// The bounds of a row in the terms of MPS.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub relation: Relation,
    pub rhs: Option<f64>,
    pub range: Option<f64>,
}

impl Limits {
    pub fn bounds(self) -> (f64, f64) {
        let rhs = self.rhs.unwrap_or(0.0);
        let (lower, upper) = match (self.relation, self.range) {
            (Relation::Equal, None) => (rhs, rhs),
            (Relation::AtMost, None) => (f64::NEG_INFINITY, rhs),
            (Relation::AtLeast, None) => (rhs, f64::INFINITY),
            (Relation::Equal, Some(range)) if range < 0.0 => (rhs + range, rhs),
            (Relation::AtMost, Some(range)) => (rhs - range.abs(), rhs),
            (_, Some(range)) => (rhs, rhs + range.abs()),
        };
        (normalize_bound(lower), normalize_bound(upper))
    }
}

#[derive(Default)]
pub(super) struct Rows<'a> {
    /// Set by OBJNAME, or else by the first N row.
    pub objective_name: &'a str,
    indices: NameMap<'a>,
    constraints: Vec<(&'a str, Limits)>,
}

impl<'a> Rows<'a> {
    pub fn declare(&mut self, code: &str, name: &'a str) -> Parsed<Role> {
        if self.indices.get(name).is_some() {
            return Err(format!("row {} is declared twice", quoted(name)));
        }
        let index = match code {
            "N" | "n" if self.objective_name.is_empty() || self.objective_name == name => {
                self.objective_name = name;
                OBJECTIVE
            }
            "N" | "n" => DROPPED,
            "E" | "e" => self.add_constraint(name, Relation::Equal)?,
            "L" | "l" => self.add_constraint(name, Relation::AtMost)?,
            "G" | "g" => self.add_constraint(name, Relation::AtLeast)?,
            _ => return Err(format!("a row type must be N, E, L or G, not {}", quoted(code))),
        };
        self.indices.insert(name, index);
        Ok(Role::of(index))
    }

    fn add_constraint(&mut self, name: &'a str, relation: Relation) -> Parsed<u32> {
        self.constraints.push((name, Limits { relation, rhs: None, range: None }));
        let count = i32::try_from(self.constraints.len()).map_err(|_| "more rows than a C int counts")?;
        Ok(count as u32 - 1)
    }

    pub fn check_objective(&self) -> Parsed {
        if self.objective_name.is_empty() || matches!(self.find(self.objective_name), Ok(Role::Objective)) {
            return Ok(());
        }
        Err(format!("OBJNAME names {}, which is not an N row", quoted(self.objective_name)))
    }

    #[inline]
    pub fn find(&self, name: &str) -> Parsed<Role> {
        self.indices
            .get(name)
            .map(Role::of)
            .ok_or_else(|| format!("row {} is not declared in ROWS", quoted(name)))
    }

    /// Returns whether the row had none before.
    pub fn set_rhs(&mut self, row: u32, value: f64) -> Parsed<bool> {
        let is_new = self.constraints[row as usize].1.rhs.replace(normalize_bound(value)).is_none();
        self.check_range(row).map(|()| is_new)
    }

    pub fn set_range(&mut self, row: u32, value: f64) -> Parsed {
        let (name, limits) = &mut self.constraints[row as usize];
        match limits.range.replace(value) {
            None => self.check_range(row),
            Some(_) => Err(format!("row {} has a second range", quoted(name))),
        }
    }

    fn check_range(&self, row: u32) -> Parsed {
        let (name, limits) = self.constraints[row as usize];
        if limits.range.is_some() && limits.rhs.is_some_and(f64::is_infinite) {
            return Err(format!("row {} has a range from an infinite right-hand side", quoted(name)));
        }
        Ok(())
    }

    pub fn fill(&self, model: &mut Model) {
        model.objective_name = self.objective_name.to_owned();
        model.row_names =
            self.constraints.iter().map(|&(name, _)| name.to_owned()).collect::<Vec<_>>().into();
        (model.row_lower, model.row_upper) =
            self.constraints.iter().map(|(_, limits)| limits.bounds()).unzip();
    }
}
