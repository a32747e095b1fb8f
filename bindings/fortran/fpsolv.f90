! Solves an LP in one call, which Fortran 77 can make with no interface block. It is written in Fortran so
! that its linker name and the lengths of its strings follow the caller's compiler. So do the sizes of its numbers,
! which a flag such as -fdefault-real-8 changes: hence the conversions.
!
! `status` is the status of the solve, or minus an error code. `messag` is the status's name, or the error.
subroutine fpsolv(m, n, sense, cost, xlow, xupp, rlow, rupp, start, row, value, opts, &
                  status, obj, x, y, z, messag)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use freepath
  implicit none
  integer, intent(in) :: m, n, sense, start(*), row(*)
  double precision, intent(in) :: cost(*), xlow(*), xupp(*), rlow(*), rupp(*), value(*)
  character(*), intent(in) :: opts
  integer, intent(out) :: status
  double precision, intent(inout) :: obj, x(*), y(*), z(*)
  character(*), intent(out) :: messag
  type(freepath_problem) :: lp
  real(c_double) :: objective
  real(c_double), allocatable :: values(:), duals(:), reduced_costs(:)
  integer :: code, entries

  if (min(m, n) < 0) then
    status = -FREEPATH_ERROR_ARGUMENT
    messag = 'M and N cannot be negative'
    return
  end if
  lp = freepath_create()
  if (freepath_num_rows(lp) < 0) then
    status = -FREEPATH_ERROR_MEMORY
    messag = 'out of memory'
    return
  end if

  entries = max(start(n + 1), 0) - max(start(1), 0)
  code = set_options()
  if (code == 0) code = freepath_set_sense(lp, c_integer(sense))
  if (code == 0) code = freepath_add_rows(lp, real(rlow(:m), c_double), real(rupp(:m), c_double))
  if (code == 0) code = freepath_add_cols(lp, real(cost(:n), c_double), real(xlow(:n), c_double), &
                                          real(xupp(:n), c_double), c_integer(start(:n + 1)), &
                                          c_integer(row(:entries)), real(value(:entries), c_double))
  if (code == 0) code = freepath_solve(lp)
  if (code == 0) code = freepath_get_objective(lp, objective)
  if (code == 0) allocate (values(n), duals(m), reduced_costs(n))
  if (code == 0) code = freepath_get_col_values(lp, values)
  if (code == 0) code = freepath_get_row_duals(lp, duals)
  if (code == 0) code = freepath_get_reduced_costs(lp, reduced_costs)

  if (code == 0) then
    obj = objective
    x(:n) = values
    y(:m) = duals
    z(:n) = reduced_costs
    status = freepath_get_status(lp)
    messag = freepath_status_name(c_integer(status))
  else
    status = -code
    messag = freepath_last_error(lp)
  end if
  call freepath_free(lp)

contains

  ! A number too large for C becomes one that the library refuses.
  elemental integer(c_int) function c_integer(number)
    integer, intent(in) :: number
    integer, parameter :: most = huge(0_c_int)
    c_integer = int(max(-most, min(number, most)), c_int)
  end function

  ! Sets each NAME=VALUE of `opts`. A word without `=` has an empty value, which the library refuses.
  integer function set_options() result(failure)
    character(len(opts) + 1) :: rest
    integer :: blank, equals
    failure = 0
    rest = adjustl(opts)
    do while (rest /= '' .and. failure == 0)
      blank = index(rest, ' ')
      equals = scan(rest, '= ')
      failure = freepath_set_option(lp, rest(:equals - 1), rest(equals + 1:blank - 1))
      rest = adjustl(rest(blank:))
    end do
  end function

end subroutine
