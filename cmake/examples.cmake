# Programs that use the library as its users do.
if(NOT HEARSAY_SANITIZE)
  add_subdirectory(tests/api/programs)
endif()

if(TARGET hearsay-mpi)
  add_executable(mpi-commit examples/mpi-commit/commit.cpp)
  target_link_libraries(mpi-commit PRIVATE hearsay::hearsay MPI::MPI_CXX)
  add_dependencies(mpi_test hearsay-mpi mpi-commit)
endif()

include(cmake/example-threads.cmake)
