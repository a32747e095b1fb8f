//! The declarations of `include/freepath.h`.

use std::ffi::{c_char, c_int, c_void};

pub type Handle = *mut c_void;
pub type Log = extern "C" fn(*mut c_void, *const c_char);
pub type Progress = extern "C" fn(*mut c_void, c_int, *const f64, c_int) -> c_int;

#[rustfmt::skip]
unsafe extern "C" {
    pub fn freepath_create() -> Handle;
    pub fn freepath_clone(_: Handle) -> Handle;
    pub fn freepath_free(_: Handle);
    pub fn freepath_last_error(_: Handle) -> *const c_char;
    pub fn freepath_add_rows(_: Handle, _: c_int, _: *const f64, _: *const f64, _: *const c_int, _: *const c_int, _: *const f64) -> c_int;
    pub fn freepath_add_cols(_: Handle, _: c_int, _: *const f64, _: *const f64, _: *const f64, _: *const c_int, _: *const c_int, _: *const f64) -> c_int;
    pub fn freepath_delete_rows(_: Handle, _: c_int, _: *const c_int) -> c_int;
    pub fn freepath_delete_cols(_: Handle, _: c_int, _: *const c_int) -> c_int;
    pub fn freepath_set_sense(_: Handle, _: c_int) -> c_int;
    pub fn freepath_set_offset(_: Handle, _: f64) -> c_int;
    pub fn freepath_set_cost(_: Handle, _: c_int, _: f64) -> c_int;
    pub fn freepath_set_col_bounds(_: Handle, _: c_int, _: f64, _: f64) -> c_int;
    pub fn freepath_set_row_bounds(_: Handle, _: c_int, _: f64, _: f64) -> c_int;
    pub fn freepath_set_cost_bulk(_: Handle, _: c_int, _: *const c_int, _: *const f64) -> c_int;
    pub fn freepath_set_col_bounds_bulk(_: Handle, _: c_int, _: *const c_int, _: *const f64, _: *const f64) -> c_int;
    pub fn freepath_set_row_bounds_bulk(_: Handle, _: c_int, _: *const c_int, _: *const f64, _: *const f64) -> c_int;
    pub fn freepath_set_col(_: Handle, _: c_int, _: c_int, _: *const c_int, _: *const f64) -> c_int;
    pub fn freepath_set_coefficient(_: Handle, _: c_int, _: c_int, _: f64) -> c_int;
    pub fn freepath_read(_: Handle, _: *const c_char) -> c_int;
    pub fn freepath_write(_: Handle, _: *const c_char) -> c_int;
    pub fn freepath_write_solution(_: Handle, _: *const c_char) -> c_int;
    pub fn freepath_set_option(_: Handle, _: *const c_char, _: *const c_char) -> c_int;
    pub fn freepath_set_option_int(_: Handle, _: *const c_char, _: c_int) -> c_int;
    pub fn freepath_set_option_double(_: Handle, _: *const c_char, _: f64) -> c_int;
    pub fn freepath_get_option(_: Handle, _: *const c_char, _: *mut c_char, _: c_int, _: *mut c_int) -> c_int;
    pub fn freepath_get_option_int(_: Handle, _: *const c_char, _: *mut c_int) -> c_int;
    pub fn freepath_get_option_double(_: Handle, _: *const c_char, _: *mut f64) -> c_int;
    pub fn freepath_num_options() -> c_int;
    pub fn freepath_get_option_info(_: Handle, _: c_int, _: c_int, _: *mut c_char, _: c_int, _: *mut c_int) -> c_int;
    pub fn freepath_num_stats() -> c_int;
    pub fn freepath_get_stat_info(_: Handle, _: c_int, _: c_int, _: *mut c_char, _: c_int, _: *mut c_int) -> c_int;
    pub fn freepath_solve(_: Handle) -> c_int;
    pub fn freepath_find_conflict(_: Handle) -> c_int;
    pub fn freepath_find_repair(_: Handle, _: *const f64, _: *const f64, _: c_int, _: *const f64, _: *const f64, _: c_int) -> c_int;
    pub fn freepath_get_status(_: Handle) -> c_int;
    pub fn freepath_get_objective(_: Handle, _: *mut f64) -> c_int;
    pub fn freepath_get_col_values(_: Handle, _: *mut f64, _: c_int) -> c_int;
    pub fn freepath_get_row_values(_: Handle, _: *mut f64, _: c_int) -> c_int;
    pub fn freepath_get_row_duals(_: Handle, _: *mut f64, _: c_int) -> c_int;
    pub fn freepath_get_reduced_costs(_: Handle, _: *mut f64, _: c_int) -> c_int;
    pub fn freepath_get_dual_ray(_: Handle, _: *mut f64, _: c_int) -> c_int;
    pub fn freepath_get_primal_ray(_: Handle, _: *mut f64, _: c_int) -> c_int;
    pub fn freepath_get_stat(_: Handle, _: *const c_char, _: *mut f64) -> c_int;
    pub fn freepath_set_log_callback(_: Handle, _: Option<Log>, _: *mut c_void) -> c_int;
    pub fn freepath_set_progress_callback(_: Handle, _: Option<Progress>, _: *mut c_void) -> c_int;
    pub fn freepath_set_name(_: Handle, _: *const c_char) -> c_int;
    pub fn freepath_set_col_name(_: Handle, _: c_int, _: *const c_char) -> c_int;
    pub fn freepath_set_row_name(_: Handle, _: c_int, _: *const c_char) -> c_int;
    pub fn freepath_get_name(_: Handle, _: *mut c_char, _: c_int, _: *mut c_int) -> c_int;
    pub fn freepath_get_col_name(_: Handle, _: c_int, _: *mut c_char, _: c_int, _: *mut c_int) -> c_int;
    pub fn freepath_get_row_name(_: Handle, _: c_int, _: *mut c_char, _: c_int, _: *mut c_int) -> c_int;
    pub fn freepath_find_col(_: Handle, _: *const c_char, _: *mut c_int) -> c_int;
    pub fn freepath_find_row(_: Handle, _: *const c_char, _: *mut c_int) -> c_int;
    pub fn freepath_num_rows(_: Handle) -> c_int;
    pub fn freepath_num_cols(_: Handle) -> c_int;
    pub fn freepath_num_nonzeros(_: Handle) -> c_int;
    pub fn freepath_get_sense(_: Handle, _: *mut c_int) -> c_int;
    pub fn freepath_get_offset(_: Handle, _: *mut f64) -> c_int;
    pub fn freepath_get_cost(_: Handle, _: c_int, _: *mut f64) -> c_int;
    pub fn freepath_get_col_bounds(_: Handle, _: c_int, _: *mut f64, _: *mut f64) -> c_int;
    pub fn freepath_get_row_bounds(_: Handle, _: c_int, _: *mut f64, _: *mut f64) -> c_int;
    pub fn freepath_get_cost_bulk(_: Handle, _: c_int, _: *const c_int, _: *mut f64) -> c_int;
    pub fn freepath_get_col_bounds_bulk(_: Handle, _: c_int, _: *const c_int, _: *mut f64, _: *mut f64) -> c_int;
    pub fn freepath_get_row_bounds_bulk(_: Handle, _: c_int, _: *const c_int, _: *mut f64, _: *mut f64) -> c_int;
    pub fn freepath_get_coefficient(_: Handle, _: c_int, _: c_int, _: *mut f64) -> c_int;
    pub fn freepath_get_col(_: Handle, _: c_int, _: *mut c_int, _: *mut c_int, _: *mut f64, _: c_int) -> c_int;
    pub fn freepath_get_row(_: Handle, _: c_int, _: *mut c_int, _: *mut c_int, _: *mut f64, _: c_int) -> c_int;
    pub fn freepath_get_matrix(_: Handle, _: *mut c_int, _: c_int, _: *mut c_int, _: *mut f64, _: c_int) -> c_int;
}
