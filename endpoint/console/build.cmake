# Lists the files that assets.cpp embeds: those of page/, and libraries from the system's packages.

file(GLOB console_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/page/*.*)

foreach(library
    codemirror/codemirror.css
    codemirror/codemirror.js
    codemirror/addon/comment/comment.js
    codemirror/addon/edit/matchbrackets.js
    codemirror/addon/hint/show-hint.css
    codemirror/addon/hint/show-hint.js
    codemirror/addon/mode/simple.js
    d3/dist/d3.min.js
    dagre/dist/dagre.min.js)
  string(MAKE_C_IDENTIFIER "PATHFINDER_${library}" variable)
  find_file(${variable} ${library} PATHS /usr/share/javascript /usr/share/nodejs
            NO_DEFAULT_PATH REQUIRED)
  mark_as_advanced(${variable})
  list(APPEND console_files ${${variable}})
endforeach()

set(lines "")
foreach(path ${console_files})
  cmake_path(GET path FILENAME name)
  string(MAKE_C_IDENTIFIER "pathfinder_console_${name}" symbol)
  string(APPEND lines "PATHFINDER_FILE(${symbol}, \"${name}\", \"${path}\")\n")
endforeach()
file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/console/console_files.inc CONTENT "${lines}")

set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/assets.cpp PROPERTIES
  INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/console
  OBJECT_DEPENDS "${console_files}")
