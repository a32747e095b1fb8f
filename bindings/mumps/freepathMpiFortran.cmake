# Defines freepath::mpi_fortran. Like the freepath module, this one is compiled by the project that uses it.
if(TARGET freepath_fortran AND NOT TARGET freepath_mpi_fortran)
  set(freepath_mpi_modules "${CMAKE_CURRENT_BINARY_DIR}/freepath_mpi_modules")
  file(MAKE_DIRECTORY "${freepath_mpi_modules}")
  add_library(freepath_mpi_fortran STATIC EXCLUDE_FROM_ALL "${freepath_fortran_dir}/freepath_mpi.f90")
  set_target_properties(freepath_mpi_fortran PROPERTIES
    Fortran_FORMAT FREE
    Fortran_MODULE_DIRECTORY "${freepath_mpi_modules}"
    POSITION_INDEPENDENT_CODE ON)
  target_include_directories(freepath_mpi_fortran PUBLIC "${freepath_mpi_modules}")
  target_link_libraries(freepath_mpi_fortran PUBLIC freepath_fortran freepath::mpi)
  add_library(freepath::mpi_fortran ALIAS freepath_mpi_fortran)
endif()
