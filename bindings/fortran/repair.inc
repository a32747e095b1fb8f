! The repair, whose arrays of weights are optional.

recursive function freepath_find_repair(problem, col_lower_weight, col_upper_weight, row_lower_weight, &
                                        row_upper_weight) result(code)
  type(freepath_problem), intent(in) :: problem
  real(c_double), intent(in), optional :: col_lower_weight(:), col_upper_weight(:)
  real(c_double), intent(in), optional :: row_lower_weight(:), row_upper_weight(:)
  real(c_double), allocatable :: of_cols(:, :), of_rows(:, :)
  integer(c_int) :: code, cols, rows
  cols = max(freepath_num_cols(problem), 0_c_int)
  rows = max(freepath_num_rows(problem), 0_c_int)
  allocate (of_cols(cols, 2), of_rows(rows, 2))
  if (bad_weights(problem, 'col_lower_weight', col_lower_weight, of_cols(:, 1), code)) return
  if (bad_weights(problem, 'col_upper_weight', col_upper_weight, of_cols(:, 2), code)) return
  if (bad_weights(problem, 'row_lower_weight', row_lower_weight, of_rows(:, 1), code)) return
  if (bad_weights(problem, 'row_upper_weight', row_upper_weight, of_rows(:, 2), code)) return
  code = c_api_find_repair(problem%handle, of_cols(:, 1), of_cols(:, 2), cols, of_rows(:, 1), of_rows(:, 2), rows)
  code = noted(problem, code)
end function

! Fills `weights` with those `given`, or else with ones. If they have another size, the call is refused.
recursive logical function bad_weights(problem, name, given, weights, code)
  type(freepath_problem), intent(in) :: problem
  character(*), intent(in) :: name
  real(c_double), intent(in), optional :: given(:)
  real(c_double), intent(out) :: weights(:)
  integer(c_int), intent(out) :: code
  code = FREEPATH_OK
  bad_weights = .false.
  weights = 1
  if (.not. present(given)) return
  bad_weights = misfit(problem, name, size(given), size(weights), code)
  if (.not. bad_weights) weights = given
end function
