! The caller's own factorisation: here a dense LDL' without pivoting.
module dense_factor
  use checks
  implicit none

  type :: dense
    integer, allocatable :: start(:), index(:)
    double precision, allocatable :: a(:, :)
    integer :: negative = 0, factorizations = 0, most_factorizations = 1000
  end type

contains

  integer function analyse(user, start, index, negative)
    class(*), intent(inout) :: user
    integer, intent(in) :: start(:), index(:), negative
    analyse = 1
    select type (user)
    type is (dense)
      call check(start(1) == 1 .and. index(1) == 1, 'the pattern counts from 1')
      call check(size(index) == start(size(start)) - 1, 'the arrays have their sizes')
      if (allocated(user%a)) deallocate (user%start, user%index, user%a)
      allocate (user%start(size(start)), user%index(size(index)), user%a(size(start) - 1, size(start) - 1))
      user%start(:) = start
      user%index(:) = index
      user%negative = negative
      analyse = 0
    end select
  end function

  integer function factorize(user, values, negative)
    class(*), intent(inout) :: user
    double precision, intent(in) :: values(:)
    integer, intent(inout) :: negative
    integer :: j, k
    factorize = 1
    select type (user)
    type is (dense)
      if (user%factorizations == user%most_factorizations) return
      user%factorizations = user%factorizations + 1
      user%a = 0
      do j = 1, size(user%a, 1)
        user%a(user%index(user%start(j):user%start(j + 1) - 1), j) = values(user%start(j):user%start(j + 1) - 1)
      end do
      factorize = FREEPATH_SINGULAR
      negative = 0
      do j = 1, size(user%a, 1)
        if (abs(user%a(j, j)) < tiny(1d0)) return
        if (user%a(j, j) < 0) negative = negative + 1
        do k = j + 1, size(user%a, 1)
          user%a(k:, k) = user%a(k:, k) - user%a(k, j)/user%a(j, j)*user%a(k:, j)
          user%a(k, j) = user%a(k, j)/user%a(j, j)
        end do
      end do
      factorize = 0
    end select
  end function

  integer function solve(user, rhs)
    class(*), intent(inout) :: user
    double precision, intent(inout) :: rhs(:)
    integer :: j
    solve = 1
    select type (user)
    type is (dense)
      do j = 1, size(rhs)
        rhs(j + 1:) = rhs(j + 1:) - user%a(j + 1:, j)*rhs(j)
      end do
      do j = size(rhs), 1, -1
        rhs(j) = rhs(j)/user%a(j, j) - dot_product(user%a(j + 1:, j), rhs(j + 1:))
      end do
      solve = 0
    end select
  end function

end module

program factorization
  use dense_factor
  implicit none
  character(*), parameter :: systems(2) = ['normal   ', 'augmented']
  type(dense), target :: own
  type(freepath_problem) :: lp
  double precision :: x(2)
  integer :: k

  lp = workshop()
  call ok(lp, freepath_set_option(lp, 'presolve', 'off'))
  call ok(lp, freepath_set_factorization(lp, analyse, factorize, solve, own))
  call check(freepath_set_factorization(lp, analyse) == FREEPATH_ERROR_ARGUMENT, 'the three go together')
  do k = 1, 2
    own%factorizations = 0
    call ok(lp, freepath_set_option(lp, 'system', systems(k)))
    call ok(lp, freepath_solve(lp))
    call check(freepath_get_status(lp) == FREEPATH_OPTIMAL .and. own%factorizations > 2, 'it solves')
    call check(own%negative > 0 .eqv. k == 2, 'only the augmented system has negative pivots')
    call ok(lp, freepath_get_col_values(lp, x))
    call near(x, [20d0, 60d0], 'the optimum')
  end do

  own%most_factorizations = own%factorizations + 2
  call ok(lp, freepath_solve(lp))
  call check(freepath_get_status(lp) == FREEPATH_INTERRUPTED, 'a failure ends the solve')

  call ok(lp, freepath_set_factorization(lp))
  call ok(lp, freepath_solve(lp))
  call check(freepath_get_status(lp) == FREEPATH_OPTIMAL, 'the library has its own again')
  call freepath_free(lp)
  deallocate (own%start, own%index, own%a)
end program
