cmake_minimum_required(VERSION 3.25)
project(consumer CXX)

if(HEARSAY_URL)
  include(FetchContent)
  FetchContent_Declare(hearsay GIT_REPOSITORY ${HEARSAY_URL} GIT_TAG main)
  FetchContent_MakeAvailable(hearsay)
  add_subdirectory(../threads threads)
else()
  # What was written for the first release must find every later one.
  find_package(hearsay 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE hearsay::hearsay)
