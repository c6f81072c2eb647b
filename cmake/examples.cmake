# Programs that use the library as its users do.
if(NOT HEARSAY_SANITIZE)
  add_subdirectory(tests/api/programs)
endif()

include(cmake/example-threads.cmake OPTIONAL)
