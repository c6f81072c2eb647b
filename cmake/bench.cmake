# The programs that bench/run drives.
foreach(log IN ITEMS log service-log data-log)
  string(REPLACE "-" "_" source ${log})
  add_executable(bench-make-${log} bench/programs/make_${source}.cpp)
  target_link_libraries(bench-make-${log} PRIVATE fmt::fmt)
  target_compile_options(bench-make-${log} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

add_executable(bench-in-memory bench/programs/in_memory.cpp)
target_link_libraries(bench-in-memory PRIVATE hearsay::hearsay)

# The floor gets every advantage: it is compiled for this very processor.
add_executable(bench-floor bench/programs/floor.cpp)
target_compile_options(bench-floor PRIVATE -march=native)
target_link_libraries(bench-floor PRIVATE simdjson::simdjson)

# Nobody times a sanitized program. The targets stay, for clang-tidy.
if(HEARSAY_SANITIZE)
  set_target_properties(bench-make-log bench-make-service-log bench-make-data-log bench-in-memory bench-floor
                        PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
