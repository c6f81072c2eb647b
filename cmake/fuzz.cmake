# libFuzzer programs, one for each tests/fuzz/*_fuzz.cpp. The preset `sanitize` builds them, and runs each on all
# seeds as a test. To search for new inputs, use the preset `fuzz`, whose library reports its coverage.
if(NOT HEARSAY_SANITIZE MATCHES "address|fuzzer" OR NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  return()
endif()

add_custom_target(fuzzers)
file(GLOB fuzz_sources CONFIGURE_DEPENDS tests/fuzz/*_fuzz.cpp)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE hearsay_internal)
  target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
  add_test(NAME ${name}
           COMMAND ${name} -runs=0 -timeout=60 ${PROJECT_SOURCE_DIR}/tests/fuzz ${PROJECT_SOURCE_DIR}/examples)
endforeach()
