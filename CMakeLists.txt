cmake_minimum_required(VERSION 3.25)
project(hearsay VERSION 0.2.0 DESCRIPTION "Checks ordering rules on concurrent and distributed systems"
        LANGUAGES C CXX)

option(HEARSAY_TESTS "Build the tests, benchmarks and example programs" OFF)
option(HEARSAY_WERROR "Treat warnings as errors" OFF)
set(HEARSAY_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# A static library need not wait for the ones that it links.
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 sees an overlap in every `"text" + std::string` (GCC bug 105329).
  add_compile_options(-Wno-restrict)
else()
  # Clang objects to a deprecated call inside libstdc++ 12's own stable_sort.
  add_compile_options(-Wno-deprecated-declarations)
endif()
if(HEARSAY_WERROR)
  add_compile_options(-Werror)
endif()
if(HEARSAY_SANITIZE)
  add_compile_options(-fsanitize=${HEARSAY_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${HEARSAY_SANITIZE})
endif()

include(cmake/dependencies.cmake)
include(cmake/unity.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "^src/(cli|mpi|python)/")
add_library(hearsay_library STATIC ${library_sources})
add_library(hearsay::hearsay ALIAS hearsay_library)
set_target_properties(hearsay_library PROPERTIES OUTPUT_NAME hearsay EXPORT_NAME hearsay
                                                 POSITION_INDEPENDENT_CODE ON)
target_compile_options(hearsay_library PRIVATE -fno-semantic-interposition)
target_compile_definitions(hearsay_library PRIVATE ZLIB_CONST)
target_compile_features(hearsay_library PUBLIC cxx_std_20)
target_include_directories(hearsay_library PRIVATE src ${HIGHWAY_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR}
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(hearsay_library PRIVATE ${HEARSAY_DEPENDENCIES})
hearsay_compile_by_folder(hearsay_library)
hearsay_precompile(hearsay_library)

# For the project's own programs, which see the headers under src/.
add_library(hearsay_internal INTERFACE)
target_include_directories(hearsay_internal INTERFACE src)
target_link_libraries(hearsay_internal INTERFACE hearsay_library ${HEARSAY_DEPENDENCIES})

file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS src/cli/*.cpp)
list(FILTER command_sources EXCLUDE REGEX "/main.cpp$")
add_library(hearsay_commands STATIC ${command_sources})
target_compile_definitions(hearsay_commands PRIVATE HEARSAY_VERSION="${PROJECT_VERSION}")
target_link_libraries(hearsay_commands PUBLIC hearsay_internal PRIVATE CLI11::CLI11)
hearsay_compile_by_folder(hearsay_commands)
hearsay_precompile(hearsay_commands)

add_executable(hearsay src/cli/main.cpp)
target_link_libraries(hearsay PRIVATE hearsay_commands)

include(cmake/embed.cmake)
include(cmake/mpi.cmake)
include(cmake/install.cmake)
include(cmake/python.cmake)
if(HEARSAY_TESTS)
  enable_testing()
  add_subdirectory(tests)
  include(cmake/fuzz.cmake)
  include(cmake/examples.cmake)
  include(cmake/bench.cmake)
endif()
