# The programs that bench/run drives.
foreach(log IN ITEMS log service-log data-log)
  string(REPLACE "-" "_" source ${log})
  add_executable(bench-make-${log} bench/programs/make_${source}.cpp)
  target_link_libraries(bench-make-${log} PRIVATE fmt::fmt)
endforeach()

add_executable(bench-in-memory bench/programs/in_memory.cpp)
target_link_libraries(bench-in-memory PRIVATE hearsay::hearsay)

# The floor gets every advantage: it is compiled for this very processor.
add_executable(bench-floor bench/programs/floor.cpp)
target_compile_options(bench-floor PRIVATE -march=native)
target_link_libraries(bench-floor PRIVATE simdjson::simdjson)
