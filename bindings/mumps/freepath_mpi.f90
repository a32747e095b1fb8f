! The freepath_mpi module, in Fortran 2003: freepath_mpi.h for the problems of the freepath module.
module freepath_mpi
  use, intrinsic :: iso_c_binding
  use freepath, only: freepath_c_handle, freepath_problem
  implicit none
  private
  public :: freepath_mpi_solve

  interface
    integer(c_int) function c_api_solve(problem, comm, out_of_core, message, length) &
        bind(c, name='freepath_mpi_solve_f')
      import :: c_char, c_int, c_ptr
      type(c_ptr), value :: problem, out_of_core
      integer(c_int), value :: comm, length
      character(kind=c_char), intent(out) :: message(*)
    end function
  end interface

  ! No message of the library's is longer.
  integer(c_int), parameter :: MESSAGE_LENGTH = 1024

contains

  ! All ranks of `comm` call this, and only rank 0 needs to have created its problem. With mpi_f08, pass comm%mpi_val.
  recursive function freepath_mpi_solve(problem, comm, out_of_core, message) result(code)
    type(freepath_problem), intent(in) :: problem
    integer, intent(in) :: comm
    character(*), intent(in), optional :: out_of_core
    character(:), allocatable, intent(out), optional :: message
    integer(c_int) :: code
    character(kind=c_char), allocatable, target :: letters(:)
    character(MESSAGE_LENGTH, c_char) :: text
    type(c_ptr) :: directory
    directory = c_null_ptr
    if (present(out_of_core)) then
      allocate (letters(len_trim(out_of_core) + 1))
      letters(:) = transfer(trim(out_of_core)//c_null_char, letters)
      directory = c_loc(letters)
    end if
    code = c_api_solve(freepath_c_handle(problem), int(comm, c_int), directory, text, MESSAGE_LENGTH)
    if (present(message)) message = text(:index(text, c_null_char) - 1)
  end function

end module
