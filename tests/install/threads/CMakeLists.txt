# Tests for ThreadSanitizer. It needs a library of its own, so they use the one that the FetchContent route builds.
find_package(GTest REQUIRED)
add_executable(threads_test monitors.cpp reader.cpp)
target_link_libraries(threads_test PRIVATE hearsay_internal GTest::gtest_main)
