//! The tuning constants of presolve.

/// When the passes are repeated.
pub mod rounds {
    /// Another round of whole-model passes follows if the last removed this share of the rows and columns.
    pub const WORTH_ANOTHER_ROUND: f64 = 0.04;
    /// Tightening is the dearest pass, and finds little more until this share has gone.
    pub const WORTH_TIGHTENING_AGAIN: f64 = 0.25;

    /// A longer column passes narrower bounds on to its rows only at the next `Problem::catch_up`, or
    /// narrowing it once for each of its rows would cost the square of its length.
    pub const LONGEST_PROMPT_COL: usize = 100;
}

/// The running sums of the rows' activities.
pub mod activity {
    /// The rounding error of a running sum, as a share of the most that it has held.
    pub const ROUNDING: f64 = 1e-15;
    /// A running sum is made anew once it holds less than this share of its peak, so that a huge term
    /// that has left does not take the digits of the rest with it.
    pub const FADED: f64 = 1e-3;
    /// However large the terms, values further apart than this, relative to the bound, are not equal.
    pub const NEVER_SAME: f64 = 1e-9;
}

/// Mészáros's search for implied free columns, and their elimination.
pub mod free_columns {
    /// The margin, relative to `1 + |bound|`, by which a strictly implied bound is passed.
    pub const STRICTLY_IMPLIED: f64 = 1e-6;
    /// Tightening visits at most this many times the nonzeros: chains of ever smaller gains do not pay.
    pub const TIGHTENING_EFFORT: usize = 3;
    /// A tighter bound sends its rows back to the list if it gains this share of its size or interval.
    pub const WORTH_PASSING_ON: f64 = 0.1;
    /// Rows up to this length are taken shortest first; longer ones imply little, and follow in any order.
    pub const SORTED_LENGTHS: usize = 32;

    /// `ptol`: the least pivot, as a share of the largest entry of its column, with rows of equal size.
    pub const PIVOT_TOLERANCE: f64 = 1e-3;
    /// `stol`: the most fill, as a multiple of the entries of the pivot's row and column.
    pub const SPARSITY_TOLERANCE: f64 = 4.0;
    /// The row and the column that go cost an iteration as much as this many entries, so a pivot may add no more.
    pub const MOST_GROWTH: usize = 10;
    /// Beyond that, a pass may add this many in all, which costs less than a few free columns do.
    pub const SPARE_GROWTH: usize = 3000;
    /// A longer row is taken to share no column with the pivot's, as searching it would cost more than the pivot.
    pub const LONGEST_SEARCHED: usize = 200;

    /// The column that goes must have at least this share of the other's coefficient, or its value
    /// would magnify the other's error.
    pub const LEAST_RATIO: f64 = 1e-3;

    /// Each slack of an inequality saves a copy of the row, so a long row with many would cost their square.
    pub const LONGEST_INEQUALITY: usize = 50;
}

/// Columns that can be fixed.
pub mod domination {
    /// The share of its terms by which a value must clear zero to count as strictly signed.
    pub const STRICTLY_SIGNED: f64 = 1e-7;
    /// A bound on a dual below this share of the largest cost may be rounding error.
    pub const LEAST_DUAL: f64 = 1e-11;

    /// The search compares at most this many pairs for each nonzero.
    pub const EFFORT: usize = 8;

    /// Beyond this, a value takes more digits from its rows than the tolerance can spare.
    pub const LARGEST_CHOSEN_VALUE: f64 = 1e7;
}

/// Parallel and dependent lines.
pub mod dependence {
    /// Mantissa bits left out of a hash, so that rounding rarely separates parallel lines.
    pub const IGNORED_BITS: u32 = 28;

    /// The most nonzeros searched: beyond this the search costs more than a few rows save.
    pub const LARGEST_CORE: usize = 20_000;
    /// The elimination gives up after this many operations for each nonzero.
    pub const EFFORT: usize = 4;
}

/// Adding a multiple of an equation to another row.
pub mod sparsification {
    /// The search visits at most this many times the nonzeros.
    pub const EFFORT: usize = 3;
    /// This share of the equation's entries must cancel, and at least this many. The others may fill in.
    pub const LEAST_CANCELLED: (f64, usize) = (0.75, 3);
    /// The multiple lies between this and its inverse, so that neither row swamps the other. With no limit, the public
    /// models take slightly more iterations.
    pub const LARGEST_MULTIPLE: f64 = 100.0;
}
