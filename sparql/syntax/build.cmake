# Generates the parser from grammar/Sparql.g4.

find_program(ANTLR4 antlr4 REQUIRED)
find_program(PYTHON3 python3 REQUIRED)
find_library(ANTLR4_RUNTIME antlr4-runtime REQUIRED)
find_path(ANTLR4_INCLUDE antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)

set(grammar ${CMAKE_CURRENT_LIST_DIR}/grammar)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated/sparql_grammar)
add_custom_command(
  OUTPUT ${generated}/SparqlParser.cpp ${generated}/SparqlParser.h ${generated}/symbols.hpp
  # A relative name keeps the checkout's path out of the output, so that ccache can share it.
  COMMAND ${ANTLR4} -Dlanguage=Cpp -Werror -no-listener -package pathfinder_grammar
          -o ${generated} Sparql.g4
  COMMAND ${PYTHON3} symbols.py ${generated}
  DEPENDS ${grammar}/Sparql.g4 ${grammar}/symbols.py
  WORKING_DIRECTORY ${grammar}
  COMMENT "Generating the SPARQL parser"
  VERBATIM)

# Clang 14, and so clang-tidy, rejects one header of the runtime that nothing here uses. This list of
# the others comes first on the include path.
file(READ ${ANTLR4_INCLUDE}/antlr4-runtime.h runtime_headers)
string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" runtime_headers "${runtime_headers}")
file(CONFIGURE OUTPUT generated/antlr4-runtime.h CONTENT "${runtime_headers}" @ONLY)

target_sources(pathfinder_sparql PRIVATE ${generated}/SparqlParser.cpp ${generated}/symbols.hpp)
target_link_libraries(pathfinder_sparql PRIVATE ${ANTLR4_RUNTIME})

# Flags go on this folder's files alone: ANTLR's headers have names such as Token.h. As system
# headers, the generated ones get no warnings and no lint.
file(GLOB_RECURSE syntax_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
set_property(SOURCE ${syntax_sources} ${generated}/SparqlParser.cpp APPEND PROPERTY COMPILE_OPTIONS
             -isystem${CMAKE_CURRENT_BINARY_DIR}/generated -isystem${ANTLR4_INCLUDE})
set_property(SOURCE ${generated}/SparqlParser.cpp APPEND PROPERTY COMPILE_OPTIONS
             -w -fno-char8_t -O1)
