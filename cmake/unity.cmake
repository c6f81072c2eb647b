# Most of a small file's compile time goes into library headers, so the files of a folder are compiled as one.
# Names in anonymous namespaces must therefore differ within a folder.
option(HEARSAY_UNITY "Compile the files of each folder together" ON)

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
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${HEARSAY_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()
