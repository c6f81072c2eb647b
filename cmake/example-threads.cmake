# Programs built on headers that hearsay generates: the threads example and the benchmark.
function(hearsay_add_monitored_program name source spec)
  get_filename_component(prefix ${spec} NAME_WE)
  set(folder ${PROJECT_BINARY_DIR}/generated/${name})
  file(MAKE_DIRECTORY ${folder})
  add_custom_command(OUTPUT ${folder}/${prefix}.h
    COMMAND hearsay compile ${PROJECT_SOURCE_DIR}/${spec} --emit c --prefix ${prefix} -o ${folder}/${prefix}.h
    DEPENDS hearsay ${PROJECT_SOURCE_DIR}/${spec} VERBATIM)
  add_executable(${name} ${source} ${folder}/${prefix}.h)
  target_include_directories(${name} PRIVATE ${folder})
endfunction()

hearsay_add_monitored_program(handover examples/threads/handover.c examples/threads/handover.pdl)
set_target_properties(handover PROPERTIES C_STANDARD 11)
target_link_libraries(handover PRIVATE Threads::Threads)
add_dependencies(emit_test handover)

hearsay_add_monitored_program(generated-c-bench bench/generated-c/main.cpp bench/generated-c/ten.pdl)
target_compile_definitions(generated-c-bench PRIVATE SPEC_FILE="${PROJECT_SOURCE_DIR}/bench/generated-c/ten.pdl")
target_link_libraries(generated-c-bench PRIVATE hearsay_internal)
