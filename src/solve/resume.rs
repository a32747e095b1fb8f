//! The short way: from what the handle has kept, through the edits, to its engine.

use super::kept::{Interior, Start, admit_engine, follow};
use super::methods::Ending;
use super::pipeline::Search;
use super::vertex::{NO_LIMIT, push};
use crate::error::{Counted, Halt};
use crate::model::{Edits, Point};
use crate::simplex::Simplex;

impl Search<'_, '_> {
    /// Runs the engine on the whole model, if it has a start that is worth a try.
    pub fn resume(&mut self) -> Result<(), Halt> {
        let (choice, model, kept) = (self.choice, self.model, &mut *self.kept);
        if let Start::Basis { mark, is_given, .. } = &kept.start {
            // Only crossover=on carries a basis over to another model.
            let is_own = *is_given
                || self.options.crossover
                || mark.as_ref().is_some_and(|mark| model.descends_from(mark));
            if !is_own || kept.basis_for(model).is_none() {
                kept.start = Start::Cold;
            }
        }
        if matches!(kept.start, Start::Logicals) {
            kept.start = Start::Cold;
        }
        let is_given = matches!(kept.start, Start::Basis { is_given: true, .. } | Start::Point(..));
        let is_promising = match &kept.start {
            Start::Engine | Start::Basis { .. } | Start::Point(..) => is_given || choice.resumes,
            Start::Interior(_) => choice.resumes_from_interior,
            Start::Cold if choice.prefers_simplex => !choice.presolves_for_simplex,
            // The barrier has left no optimum to start from.
            Start::Cold | Start::Logicals => choice.resumes_from_interior && kept.experience.knows_barrier(),
        };
        if !(is_promising && (is_given || choice.prefers_simplex || kept.experience.is_turn_to_pivot())) {
            return Ok(());
        }
        let most_work = if choice.prefers_simplex { NO_LIMIT } else { kept.experience.pivoting_work(model) };
        let ending =
            self.timed(
                |search| if search.load_start()? { search.pivot(most_work) } else { Ok(Ending::OutOfWork) },
            )?;
        let has_answered = self.findings.has_answer();
        self.kept.experience.note_simplex(has_answered);
        let (outcome, monitor) = match ending {
            _ if has_answered => ("has the answer", self.runtime.monitor),
            Some(Ending::OutOfWork) => ("gives way", self.runtime.monitor),
            _ => ("has no certificate", self.runtime.monitor),
        };
        monitor.log(
            1,
            format_args!("The simplex method {outcome} after {}", Counted(monitor.pivots(), "pivot")),
        );
        Ok(())
    }

    /// Brings the engine to the model and to the start. Says whether it has got there.
    fn load_start(&mut self) -> Result<bool, Halt> {
        let (model, normalized, runtime) = (self.model, self.findings.model, self.runtime);
        let most_work =
            if self.choice.prefers_simplex { NO_LIMIT } else { self.kept.experience.crossover_work(model) };
        match self.kept.start.clone() {
            Start::Engine => _ = self.load_engine(None)?,
            Start::Basis { .. } => _ = self.load_engine(self.kept.basis_for(model).as_ref())?,
            Start::Cold | Start::Logicals => self.crash()?,
            Start::Point(Point { mut x, mut y }, mark) => {
                let Edits { kept_rows, kept_cols, .. } = model.edits_since(&mark).unwrap_or_default();
                self.kept.start = Start::Cold;
                if follow(&mut x, kept_cols, model.num_cols(), 0.0)
                    .and(follow(&mut y, kept_rows, model.num_rows(), 0.0))
                    .is_none()
                {
                    return Ok(false);
                }
                y.iter_mut().for_each(|y| *y *= normalized.sign);
                let mut point = normalized.own_completed(&self.findings.checker.point(Point { x, y }).point);
                // Without duals nothing is known of the reduced costs, and the values alone choose the basis.
                if point.y.iter().all(|&y| y == 0.0) {
                    point.z.fill(0.0);
                }
                push(self.load_engine(None)?, &point, None, NO_LIMIT, runtime)?;
            }
            Start::Interior(interior) => {
                let Interior { lp, row_zeros, point, mark } = &*interior;
                admit_engine(lp, runtime.budget)?;
                let mut engine = Box::new(Simplex::new(lp, |i| row_zeros[i], runtime.pool));
                if !push(&mut engine, point, None, most_work, runtime)? {
                    return Ok(false);
                }
                self.kept.engine = Some((engine, mark.clone()));
                self.load_engine(None)?;
            }
        }
        Ok(true)
    }
}
