# Builds the files of src/view/page/ into the library. The build runs this same file as a script.
set(page_dir ${CMAKE_CURRENT_LIST_DIR}/../src/view/page)
set(page_html index.html)
set(page_style style.css)
set(page_script captions.js model.js layout.js labels.js shapes.js draw.js panel.js viewer.js main.js)

if(CMAKE_SCRIPT_MODE_FILE)
  set(code "#include <string_view>\n\nnamespace hearsay::view {\n")
  foreach(name page_html page_style page_script)
    string(APPEND code "extern const std::string_view ${name} = R\"embedded(")
    foreach(file IN LISTS ${name})
      file(READ ${page_dir}/${file} content)
      string(APPEND code "${content}")
    endforeach()
    string(APPEND code ")embedded\";\n")
  endforeach()
  file(WRITE ${OUTPUT} "${code}}\n")
  return()
endif()

set(page_files ${page_html} ${page_style} ${page_script})
list(TRANSFORM page_files PREPEND ${page_dir}/)
set(page_source ${PROJECT_BINARY_DIR}/generated/page.cpp)
add_custom_command(OUTPUT ${page_source}
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=${page_source} -P ${CMAKE_CURRENT_LIST_FILE}
                   DEPENDS ${page_files} ${CMAKE_CURRENT_LIST_FILE} VERBATIM)
target_sources(hearsay_library PRIVATE ${page_source})
