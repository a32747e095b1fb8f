! The caller's own factorisation, through relays like those of the other callbacks.

recursive function freepath_set_factorization(problem, analyse, factorize, solve, user) result(code)
  type(freepath_problem), intent(in) :: problem
  procedure(freepath_analyse_callback), optional :: analyse
  procedure(freepath_factorize_callback), optional :: factorize
  procedure(freepath_solve_callback), optional :: solve
  class(*), intent(inout), target, optional :: user
  integer(c_int) :: code
  type(c_funptr) :: relays(3)
  type(c_ptr) :: address
  relays = c_null_funptr
  if (present(analyse)) relays(1) = c_funloc(relay_analyse)
  if (present(factorize)) relays(2) = c_funloc(relay_factorize)
  if (present(solve)) relays(3) = c_funloc(relay_solve)
  address = c_null_ptr
  if (associated(problem%kept)) address = c_loc(problem%kept)
  code = noted(problem, c_api_set_factorization(problem%handle, relays(1), relays(2), relays(3), address))
  if (code /= FREEPATH_OK .or. .not. present(analyse)) return
  problem%kept%analyse => analyse
  problem%kept%factorize => factorize
  problem%kept%solve => solve
  problem%kept%factorization_user => problem%kept%no_user
  if (present(user)) problem%kept%factorization_user => user
end function

recursive function relay_analyse(address, rows, start, index, negative) result(code) bind(c, name='')
  type(c_ptr), value :: address
  integer(c_int), value :: rows, negative
  integer(c_int), intent(in) :: start(rows + 1), index(start(rows + 1) - start(1))
  integer(c_int) :: code
  type(companion), pointer :: kept
  call c_f_pointer(address, kept)
  code = kept%analyse(kept%factorization_user, start, index, negative)
end function

recursive function relay_factorize(address, count, values, negative) result(code) bind(c, name='')
  type(c_ptr), value :: address
  integer(c_int), value :: count
  real(c_double), intent(in) :: values(count)
  integer(c_int), intent(inout) :: negative
  integer(c_int) :: code
  type(companion), pointer :: kept
  call c_f_pointer(address, kept)
  code = kept%factorize(kept%factorization_user, values, negative)
end function

recursive function relay_solve(address, rows, rhs) result(code) bind(c, name='')
  type(c_ptr), value :: address
  integer(c_int), value :: rows
  real(c_double), intent(inout) :: rhs(rows)
  integer(c_int) :: code
  type(companion), pointer :: kept
  call c_f_pointer(address, kept)
  code = kept%solve(kept%factorization_user, rhs)
end function
