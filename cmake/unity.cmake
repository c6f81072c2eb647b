# Most of a small file's compile time goes into library headers and their templates. So the files of a folder
# are compiled as one unit, and the common headers are precompiled. Names in anonymous namespaces must therefore
# differ within a folder of src/.
option(HEARSAY_UNITY "Compile the files of each folder together" ON)

# With a compiler cache, small units that need no precompiled header are rebuilt sooner.
if(CMAKE_CXX_COMPILER_LAUNCHER)
  set(uncached OFF)
else()
  set(uncached ON)
endif()
option(HEARSAY_PRECOMPILE "Precompile the common headers" ${uncached})
option(HEARSAY_TEST_UNITY "Compile the files of each test program together" ${uncached})
if(HEARSAY_PRECOMPILE AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # <string> turns these false alarms off with pragmas, which GCC 12 forgets in a precompiled header.
  add_compile_options(-Wno-stringop-overflow -Wno-stringop-overread -Wno-array-bounds)
endif()

function(hearsay_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE path)
    cmake_path(RELATIVE_PATH path BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    cmake_path(GET path PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    # Highway includes its user once for each kind of processor, and CLI11 is slow enough alone.
    if(NOT path MATCHES "/(kernels_vector|command).cpp$")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
    # Without optimisation, GCC 12 cannot compile vector intrinsics after a precompiled header.
    if(path MATCHES "/kernels_vector.cpp$")
      set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx)
    # Optimising sanitized code takes long, and pays only where the exhaustive tests spend their time.
    if(CMAKE_BUILD_TYPE STREQUAL "Sanitize" AND group MATCHES "^src_(automata|cascade|logic|prove|run|run_block|run_gossip|translate)$")
      set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
    # These run once for each command, on little data, and GCC compiles them a third faster at this level.
    elseif(group MATCHES "^src_(spec|emit|emit_c|view)$")
      set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
    elseif(path STREQUAL "src/cli/command.cpp")
      set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${HEARSAY_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# Precompiles the common headers, and any further ones that are given.
function(hearsay_precompile target)
  if(HEARSAY_PRECOMPILE)
    set(headers algorithm array charconv chrono cmath deque functional map memory numeric optional ranges set span
                string unordered_map variant vector fmt/format.h ${ARGN})
    list(TRANSFORM headers REPLACE ".+" "<\\0>")
    target_precompile_headers(${target} PRIVATE ${headers})
  endif()
endfunction()

# The two targets must be compiled with the same options.
function(hearsay_share_precompiled target owner)
  if(HEARSAY_PRECOMPILE)
    target_precompile_headers(${target} REUSE_FROM ${owner})
  endif()
endfunction()
