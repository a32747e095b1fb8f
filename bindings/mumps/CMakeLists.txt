# libfreepath-mpi and the freepath-mpi command: see docs/distributed.md.
if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  message(FATAL_ERROR "FREEPATH_MUMPS needs Linux")
endif()
find_package(MPI COMPONENTS C)
if(NOT MPI_C_FOUND)
  message(FATAL_ERROR "FREEPATH_MUMPS needs MPI: install it (libopenmpi-dev), or set MPI_C_COMPILER")
endif()
find_package(Threads REQUIRED)
find_path(FREEPATH_MUMPS_INCLUDE_DIR dmumps_c.h PATH_SUFFIXES MUMPS mumps DOC "The folder of dmumps_c.h")
find_library(FREEPATH_MUMPS_LIBRARIES dmumps DOC "MUMPS for MPI in double precision, and what it needs")
if(NOT FREEPATH_MUMPS_INCLUDE_DIR OR NOT FREEPATH_MUMPS_LIBRARIES)
  message(FATAL_ERROR "FREEPATH_MUMPS needs MUMPS: install it (libmumps-dev), "
    "or set FREEPATH_MUMPS_INCLUDE_DIR and FREEPATH_MUMPS_LIBRARIES")
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# What the library and the command share.
add_library(freepath_team OBJECT equations.c factor.c lead.c outcome.c room.c scratch.c team.c)
target_compile_definitions(freepath_team PUBLIC _GNU_SOURCE)
target_compile_options(freepath_team PUBLIC -O2)
target_include_directories(freepath_team SYSTEM PUBLIC "${FREEPATH_MUMPS_INCLUDE_DIR}")
target_link_libraries(freepath_team
  PUBLIC freepath::freepath MPI::MPI_C ${FREEPATH_MUMPS_LIBRARIES} m ${CMAKE_DL_LIBS})

add_library(freepath_mpi SHARED library.c)
set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
set_target_properties(freepath_mpi PROPERTIES
  OUTPUT_NAME freepath-mpi SOVERSION ${PROJECT_VERSION_MAJOR} INSTALL_RPATH "$ORIGIN" LINK_DEPENDS "${exports}")
target_include_directories(freepath_mpi PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}/include")
target_link_libraries(freepath_mpi PUBLIC freepath::freepath MPI::MPI_C PRIVATE freepath_team)
target_link_options(freepath_mpi PRIVATE "LINKER:--version-script=${exports},--no-undefined")

add_executable(freepath-mpi command/arguments.c command/exit.c command/main.c command/report.c command/watch.c)
file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(freepath-mpi PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
target_link_libraries(freepath-mpi PRIVATE freepath_team Threads::Threads)

install(TARGETS freepath_mpi freepath-mpi
  LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}" RUNTIME DESTINATION "${CMAKE_INSTALL_BINDIR}")
install(FILES include/freepath_mpi.h DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES freepath_mpi.f90 DESTINATION "${fortran_install_dir}")
configure_file(freepath-mpi.pc.in freepath-mpi.pc @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/freepath-mpi.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
configure_file(freepathMpiTargets.cmake.in freepathMpiTargets.cmake @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/freepathMpiTargets.cmake" freepathMpiFortran.cmake DESTINATION "${package_dir}")

# The targets, for a project that adds this one as a subdirectory.
add_library(freepath::mpi ALIAS freepath_mpi)
set(freepath_fortran_dir "${CMAKE_CURRENT_SOURCE_DIR}")
include(freepathMpiFortran.cmake)
