# Tests of the library that need a program of their own. They are left out under AddressSanitizer.
find_package(GTest REQUIRED)

add_executable(allocation_test allocation.cpp)
target_link_libraries(allocation_test PRIVATE hearsay::hearsay GTest::gtest_main)
add_test(NAME allocation COMMAND allocation_test --gtest_brief=1)

set(manual ${PROJECT_SOURCE_DIR}/docs/embedding.md)
add_custom_command(OUTPUT manual.cpp DEPENDS manual.awk ${manual} VERBATIM
  COMMAND awk -v out=manual.cpp -f ${CMAKE_CURRENT_SOURCE_DIR}/manual.awk ${manual})
add_executable(library_manual_test manual.cpp)
set_target_properties(library_manual_test PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(library_manual_test PRIVATE hearsay::hearsay)
add_test(NAME library_manual COMMAND library_manual_test)
