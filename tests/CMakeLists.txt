# Each folder mirrors one of src/ and becomes one program, FOLDER_test.
find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC hearsay_internal GTest::gtest)
target_compile_definitions(test_support PRIVATE HEARSAY_BINARY_DIR="${PROJECT_BINARY_DIR}"
                                                HEARSAY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
hearsay_compile_by_folder(test_support)

# The time of a test goes into the library and the evaluator, and optimising the rest would cost more than it saves.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
  target_compile_options(test_support PRIVATE -O1)
  add_compile_options(-O0)
endif()

file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(test_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_link_libraries(test_headers PRIVATE test_support)
hearsay_precompile(test_headers filesystem random sstream gtest/gtest.h)

# So that test files may use equal names, each is compiled from a copy that has a namespace of its own.
function(hearsay_copy_into_namespace result source)
  cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE relative)
  string(MAKE_C_IDENTIFIER ${relative} name)
  set(copy ${CMAKE_CURRENT_BINARY_DIR}/copies/${name}.cpp)
  add_custom_command(OUTPUT ${copy} DEPENDS ${source} COMMENT "" VERBATIM
    COMMAND sed -n -e "1s|^|#line 1 \"${source}\"\\n|" -e "s/^\\(namespace hearsay[a-z_:]*\\) {$/\\1::${name} {/"
                -e "w ${copy}" ${source})
  set(${result} ${copy} PARENT_SCOPE)
endfunction()
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/copies)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  file(GLOB helpers CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER helpers EXCLUDE REGEX "_test.cpp$")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  add_executable(${folder}_test ${helpers})
  set_source_files_properties(${helpers} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  foreach(source IN LISTS sources)
    if(HEARSAY_TEST_UNITY)
      hearsay_copy_into_namespace(source ${source})
    endif()
    target_sources(${folder}_test PRIVATE ${source})
  endforeach()
  set_target_properties(${folder}_test PROPERTIES UNITY_BUILD ${HEARSAY_TEST_UNITY} UNITY_BUILD_BATCH_SIZE 16)
  target_link_libraries(${folder}_test PRIVATE test_support GTest::gtest_main)
  hearsay_share_precompiled(${folder}_test test_headers)
  add_dependencies(${folder}_test hearsay)
  add_test(NAME ${folder} COMMAND ${folder}_test --gtest_brief=1)
endforeach()
# The longest start first.
set_tests_properties(run translate PROPERTIES COST 100)
