# Each folder mirrors one of src/ and becomes one program, FOLDER_test.
find_package(GTest REQUIRED)

# Tests compile much faster at this level; the library under test keeps its own.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
  add_compile_options(-O1)
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC hearsay_internal GTest::gtest)
target_compile_definitions(test_support PRIVATE HEARSAY_BINARY_DIR="${PROJECT_BINARY_DIR}"
                                                HEARSAY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

hearsay_compile_by_folder(test_support)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  file(GLOB_RECURSE nested CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  list(APPEND sources ${nested})
  list(REMOVE_DUPLICATES sources)
  add_executable(${folder}_test ${sources})
  target_link_libraries(${folder}_test PRIVATE test_support GTest::gtest_main)
  add_dependencies(${folder}_test hearsay)
  add_test(NAME ${folder} COMMAND ${folder}_test --gtest_brief=1)
endforeach()
