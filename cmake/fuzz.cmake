# libFuzzer programs, one for each tests/fuzz/*_fuzz.cpp. Only the target `fuzzers` builds them; see
# docs/logs.md. They need Clang, and a library built with HEARSAY_SANITIZE=address,undefined,fuzzer-no-link.
if(NOT HEARSAY_SANITIZE MATCHES "fuzzer-no-link")
  return()
endif()

add_custom_target(fuzzers)
file(GLOB fuzz_sources CONFIGURE_DEPENDS tests/fuzz/*_fuzz.cpp)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE hearsay_internal)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endforeach()
