pathfinder_library(parsing)
target_link_libraries(pathfinder_parsing PUBLIC pathfinder_support)

find_program(ANTLR4 antlr4 REQUIRED)
find_program(PYTHON3 python3 REQUIRED)
find_library(ANTLR4_RUNTIME antlr4-runtime REQUIRED)
find_path(ANTLR4_INCLUDE antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)

# Adds to pathfinder_<folder> the parser that is generated from syntax/grammar/<name>.g4.
function(pathfinder_grammar folder name)
  set(grammar ${CMAKE_CURRENT_SOURCE_DIR}/syntax/grammar)
  set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated/${folder}_grammar)
  set(parser ${generated}/${name}Parser.cpp)
  set(symbols ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/symbols.py)
  add_custom_command(
    OUTPUT ${parser} ${generated}/${name}Parser.h ${generated}/symbols.hpp
    # A relative name keeps the checkout's path out of the output, so that ccache can share it.
    COMMAND ${ANTLR4} -Dlanguage=Cpp -Werror -no-listener -package pathfinder_grammar
            -o ${generated} ${name}.g4
    COMMAND ${PYTHON3} ${symbols} ${name} ${generated}
    DEPENDS ${grammar}/${name}.g4 ${symbols}
    WORKING_DIRECTORY ${grammar}
    COMMENT "Generating the parser of ${name}.g4"
    VERBATIM)

  # Clang 14, and so clang-tidy, rejects one header of the runtime that nothing here uses. This list
  # of the others comes first on the include path.
  file(READ ${ANTLR4_INCLUDE}/antlr4-runtime.h headers)
  string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" headers "${headers}")
  file(CONFIGURE OUTPUT generated/antlr4-runtime.h CONTENT "${headers}" @ONLY)

  target_sources(pathfinder_${folder} PRIVATE ${parser} ${generated}/symbols.hpp)
  target_link_libraries(pathfinder_${folder} PRIVATE pathfinder_parsing ${ANTLR4_RUNTIME})

  # Flags go on the files of syntax/ alone: ANTLR's headers have names such as Token.h. As system
  # headers, the generated ones get no warnings and no lint.
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS syntax/*.cpp)
  set_property(SOURCE ${sources} ${parser} APPEND PROPERTY COMPILE_OPTIONS
               -isystem${CMAKE_CURRENT_BINARY_DIR}/generated -isystem${ANTLR4_INCLUDE})
  set_property(SOURCE ${parser} APPEND PROPERTY COMPILE_OPTIONS -w -fno-char8_t -O1)
endfunction()
