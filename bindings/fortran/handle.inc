! Making and freeing problems, and the strings that the library owns.

recursive function freepath_create() result(problem)
  type(freepath_problem) :: problem
  problem = adopted(c_api_create())
  if (freepath_set_option_int(problem, 'index_base', 1_c_int) /= FREEPATH_OK) call freepath_free(problem)
end function

recursive function freepath_clone(problem) result(copy)
  type(freepath_problem), intent(in) :: problem
  type(freepath_problem) :: copy
  copy = adopted(c_api_clone(problem%handle))
end function

! The problem that owns a new C handle; the null problem if the handle is null or memory has run out.
recursive function adopted(handle) result(problem)
  type(c_ptr), intent(in) :: handle
  type(freepath_problem) :: problem
  integer :: failure
  problem = freepath_problem(c_null_ptr, null())
  if (.not. c_associated(handle)) return
  allocate (problem%kept, stat=failure)
  if (failure == 0) then
    problem%handle = handle
  else
    call c_api_free(handle)
  end if
end function

recursive subroutine freepath_free(problem)
  type(freepath_problem), intent(inout) :: problem
  if (.not. c_associated(problem%handle)) return
  ! C does not free a handle during its own callback, and does not say so. Any other change of it does.
  if (freepath_set_log_callback(problem) == FREEPATH_ERROR_BUSY) return
  call c_api_free(problem%handle)
  deallocate (problem%kept)
  problem%handle = c_null_ptr
end subroutine

! The handle that C knows the problem by. The problem still owns it.
recursive function freepath_c_handle(problem) result(handle)
  type(freepath_problem), intent(in) :: problem
  type(c_ptr) :: handle
  handle = problem%handle
end function

recursive function freepath_version() result(text)
  character(:), allocatable :: text
  call copy_string(c_api_version(), text)
end function

recursive function freepath_status_name(status) result(text)
  integer(c_int), intent(in) :: status
  character(:), allocatable :: text
  call copy_string(c_api_status_name(status), text)
end function

! A subroutine, because gfortran keeps the length of a function's result where threads would share it.
recursive subroutine copy_string(address, text)
  type(c_ptr), value :: address
  character(:), allocatable, intent(out) :: text
  character(kind=c_char), pointer :: letters(:)
  integer :: i, length
  length = int(c_strlen(address))
  call c_f_pointer(address, letters, [length])
  allocate (character(length) :: text)
  do i = 1, length
    text(i:i) = letters(i)
  end do
end subroutine
