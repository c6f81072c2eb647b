# The Python package, in the folder python/ of the build. Nothing else needs Python.
option(HEARSAY_PYTHON "Build the Python package" ${HEARSAY_TESTS})
if(NOT HEARSAY_PYTHON)
  return()
endif()

# Debian's packages are for the system's Python, whichever one is first on PATH.
if(NOT Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h REQUIRED)

set(python_package ${PROJECT_BINARY_DIR}/python/hearsay)
Python3_add_library(hearsay_python MODULE WITH_SOABI src/python/module.cpp)
set_target_properties(hearsay_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${python_package}
                                                CXX_VISIBILITY_PRESET hidden)
target_include_directories(hearsay_python PRIVATE src)
target_include_directories(hearsay_python SYSTEM PRIVATE ${PYBIND11_INCLUDE_DIR})
target_compile_definitions(hearsay_python PRIVATE HEARSAY_VERSION="${PROJECT_VERSION}")
target_link_libraries(hearsay_python PRIVATE hearsay_library)
target_link_options(hearsay_python PRIVATE LINKER:--exclude-libs,ALL)

file(GLOB python_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/python/hearsay python/hearsay/*.*)
foreach(file IN LISTS python_files)
  configure_file(python/hearsay/${file} ${python_package}/${file} COPYONLY)
endforeach()

if(HEARSAY_SANITIZE)
  # A sanitized module loads only into a sanitized interpreter. The target stays, for clang-tidy.
  set_target_properties(hearsay_python PROPERTIES EXCLUDE_FROM_ALL ON)
elseif(HEARSAY_TESTS)
  # The binding only converts values, and compiles much faster at this level.
  target_compile_options(hearsay_python PRIVATE $<$<CONFIG:Release>:-O1>)
  enable_testing()
  add_test(NAME python COMMAND ${Python3_EXECUTABLE} -B -m unittest discover -s ${PROJECT_SOURCE_DIR}/tests/python)
  set_tests_properties(python PROPERTIES
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;HEARSAY=$<TARGET_FILE:hearsay>")
  add_test(NAME python_pip COMMAND ${PROJECT_SOURCE_DIR}/tests/python/pip-routes ${Python3_EXECUTABLE} ${PROJECT_BINARY_DIR})
endif()
