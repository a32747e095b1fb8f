//! Any sequence of C calls on tiny models. A failed call changes nothing and says why, an edit drops the
//! solution, a status comes with its proof, and no call reports an internal error.
#![no_main]

#[path = "calls/choices.rs"]
mod choices;
#[path = "calls/header.rs"]
mod header;
#[path = "calls/state.rs"]
mod state;

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::{null, null_mut};

use choices::Choices;
use header::*;
use state::State;

const INFEASIBLE: c_int = 2;
const ERROR_INTERNAL: c_int = 7;
const ERROR_BUSY: c_int = 8;
const MOST_CALLS: usize = 40;
/// No more rows or columns are added from this count on.
const MOST_LINES: c_int = 10;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // SAFETY: the handle is live until it is freed, and `Choices` gives arrays as long as their calls say.
    unsafe { run(&mut Choices { bytes, base: 0 }) }
});

unsafe fn run(c: &mut Choices) {
    unsafe {
        let mut lp = freepath_create();
        let mut before = State::of(lp, c.base);
        for _ in 0..MOST_CALLS {
            if c.bytes.is_empty() {
                break;
            }
            freepath_set_log_callback(lp, Some(use_own_handle), lp);
            let group = c.byte() % 16;
            let code = match group {
                0..=7 => edit(lp, c),
                8..=10 => solve(lp, c),
                11 | 12 => configure(lp, c),
                13 => inspect(lp, c),
                14 => through_a_file(lp, c),
                _ => {
                    let copy = freepath_clone(lp);
                    freepath_free(std::mem::replace(&mut lp, copy));
                    0
                }
            };
            let message = CStr::from_ptr(freepath_last_error(lp)).to_str().unwrap();
            assert!(code != ERROR_INTERNAL && (code == 0 || !message.is_empty()), "{code}: {message}");
            freepath_get_option_int(lp, c"index_base".as_ptr(), &mut c.base);
            let after = State::of(lp, c.base);
            match (group, code) {
                (0..=7, 0) => assert_eq!(after.status, 0),
                (8..=10, 0) => assert_ne!(after.status, 0),
                (11 | 12, 0) => assert_eq!(after.status, before.status),
                (14, 0) => {}
                _ => assert_eq!(after, before),
            }
            before = after;
        }
        freepath_free(lp);
    }
}

unsafe fn edit(lp: Handle, c: &mut Choices) -> c_int {
    unsafe {
        let (rows, cols, call, count) =
            (freepath_num_rows(lp), freepath_num_cols(lp), c.byte() % 17, c.count());
        let listed = |c: &mut Choices, among| c.array(count, |c| c.index(among));
        match call {
            0..=2 if rows < MOST_LINES => {
                let ((mut l, mut u), (mut s, mut i, mut v)) =
                    (c.lower_and_upper(count), c.matrix(count, cols));
                freepath_add_rows(lp, count, l.pointer(), u.pointer(), s.pointer(), i.pointer(), v.pointer())
            }
            3..=5 if cols < MOST_LINES => {
                let ((mut l, mut u), (mut s, mut i, mut v)) =
                    (c.lower_and_upper(count), c.matrix(count, rows));
                let (mut cost, l, u) = (c.array(count, Choices::number), l.pointer(), u.pointer());
                freepath_add_cols(lp, count, cost.pointer(), l, u, s.pointer(), i.pointer(), v.pointer())
            }
            6 => freepath_delete_rows(lp, count, listed(c, rows).pointer()),
            7 => freepath_delete_cols(lp, count, listed(c, cols).pointer()),
            8 => freepath_set_sense(lp, c.pick(&[1, -1, 0])),
            9 => freepath_set_offset(lp, c.number()),
            10 => freepath_set_cost(lp, c.index(cols), c.number()),
            11 | 12 => {
                let (lower, upper) = c.bounds();
                let set = if call == 11 { freepath_set_col_bounds } else { freepath_set_row_bounds };
                set(lp, c.index(if call == 11 { cols } else { rows }), lower, upper)
            }
            13 => {
                let (mut lower, mut upper) = c.lower_and_upper(count);
                let (lower, upper) = (lower.pointer(), upper.pointer());
                match c.byte() % 3 {
                    0 => freepath_set_cost_bulk(lp, count, listed(c, cols).pointer(), lower),
                    1 => freepath_set_col_bounds_bulk(lp, count, listed(c, cols).pointer(), lower, upper),
                    _ => freepath_set_row_bounds_bulk(lp, count, listed(c, rows).pointer(), lower, upper),
                }
            }
            14 => {
                let (mut index, mut value) = (listed(c, rows), c.array(count, Choices::number));
                freepath_set_col(lp, c.index(cols), count, index.pointer(), value.pointer())
            }
            _ => freepath_set_coefficient(lp, c.index(rows), c.index(cols), c.number()),
        }
    }
}

unsafe fn solve(lp: Handle, c: &mut Choices) -> c_int {
    extern "C" fn count_down(left: *mut c_void, _: c_int, _: *const f64, _: c_int) -> c_int {
        // SAFETY: it is the counter below, which outlives the solve.
        let left = unsafe { &mut *left.cast::<c_int>() };
        *left -= 1;
        (*left < 0).into()
    }
    let mut left = c.pick(&[c_int::MAX, c_int::MAX, c_int::MAX, 0, 1, 3, 10, 30]);
    unsafe {
        freepath_set_progress_callback(lp, Some(count_down), (&raw mut left).cast());
        let code = freepath_solve(lp);
        match c.byte() % 4 {
            0 if code == 0 => {
                let is_found = freepath_find_conflict(lp) == 0;
                let cause = CStr::from_ptr(freepath_last_error(lp));
                assert_eq!(is_found, freepath_get_status(lp) == INFEASIBLE, "{cause:?}");
            }
            1 => assert_ne!(freepath_find_repair(lp, null(), null(), 0, null(), null(), 0), ERROR_INTERNAL),
            _ => {}
        }
        freepath_set_progress_callback(lp, None, null_mut());
        code
    }
}

extern "C" fn use_own_handle(lp: Handle, _: *const c_char) {
    // SAFETY: the callback is set anew for each handle.
    assert_eq!(unsafe { freepath_set_offset(lp, 1.0) }, ERROR_BUSY);
}

unsafe fn configure(lp: Handle, c: &mut Choices) -> c_int {
    unsafe {
        match c.byte() % 9 {
            0 => freepath_set_name(lp, c.name()),
            1 => freepath_set_row_name(lp, c.index(freepath_num_rows(lp)), c.name()),
            2 => freepath_set_col_name(lp, c.index(freepath_num_cols(lp)), c.name()),
            3 => freepath_set_option(lp, c.name(), c.name()),
            4 => freepath_set_option_int(lp, c.option().0.as_ptr(), c.count()),
            5 => freepath_set_option_double(lp, c.option().0.as_ptr(), c.number()),
            _ => {
                let (name, value) = c.option();
                freepath_set_option(lp, name.as_ptr(), value.as_ptr())
            }
        }
    }
}

unsafe fn inspect(lp: Handle, c: &mut Choices) -> c_int {
    let (mut doubles, mut ints, mut text) = (c.output::<f64>(), c.output::<c_int>(), c.output::<c_char>());
    // Outputs may overlap.
    let (out, ints, text, length) = (doubles.pointer(), ints.pointer(), text.pointer(), c.length());
    unsafe {
        let (row, col) = (c.index(freepath_num_rows(lp)), c.index(freepath_num_cols(lp)));
        match c.byte() % 20 {
            0 => freepath_get_objective(lp, out),
            1 => freepath_get_row_values(lp, out, length),
            2 => freepath_get_reduced_costs(lp, out, length),
            3 => freepath_get_dual_ray(lp, out, length),
            4 => freepath_get_primal_ray(lp, out, length),
            5 => freepath_get_stat(lp, c.name(), out),
            6 => freepath_get_cost(lp, col, out),
            7 => freepath_get_col_bounds(lp, col, out, out),
            8 => freepath_get_row_bounds(lp, row, out, out),
            9 => freepath_get_coefficient(lp, row, col, out),
            10 => freepath_get_col(lp, col, ints, ints, out, length),
            11 => freepath_get_row(lp, row, ints, ints, out, length),
            12 => freepath_get_matrix(lp, ints, c.length(), ints, out, length),
            13 => freepath_get_col_name(lp, col, text, length, ints),
            14 => freepath_find_row(lp, c.name(), ints),
            15 => freepath_find_col(lp, c.name(), ints),
            16 => freepath_get_option_int(lp, c.option().0.as_ptr(), ints),
            17 => freepath_get_option_double(lp, c.option().0.as_ptr(), out),
            18 => {
                freepath_get_option_info(lp, c.index(freepath_num_options()), c.count(), text, length, ints)
            }
            _ => freepath_get_stat_info(lp, c.index(freepath_num_stats()), c.count(), text, length, ints),
        }
    }
}

/// Writes the solution, or writes the model and reads it back.
unsafe fn through_a_file(lp: Handle, c: &mut Choices) -> c_int {
    let extension = c.pick(&["mps", "lp", "json", "sol"]);
    let file = std::env::temp_dir().join(format!("freepath-calls-{}.{extension}", std::process::id()));
    let path = CString::new(file.as_os_str().as_encoded_bytes()).unwrap();
    let code = unsafe {
        match extension {
            "json" | "sol" => freepath_write_solution(lp, path.as_ptr()),
            _ => match freepath_write(lp, path.as_ptr()) {
                0 => {
                    assert_eq!(freepath_read(lp, path.as_ptr()), 0);
                    0
                }
                code => code,
            },
        }
    };
    assert_eq!(std::fs::remove_file(file).is_ok(), code == 0);
    code
}
