# libFuzzer targets, which scripts/fuzz builds and runs.
option(PATHFINDER_FUZZ "Build the fuzzers; needs Clang and Ninja" OFF)

if(NOT PATHFINDER_FUZZ)
  # Compiled all the same, so that they keep up with the code.
  file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
  add_library(fuzzers OBJECT ${fuzzers})
  target_link_libraries(fuzzers PRIVATE pathfinder_support absl::strings)
  pathfinder_warnings(fuzzers)
  return()
endif()

# Defines <name>_fuzzer from the files that match the other arguments. It takes only what it calls,
# since instrumenting whole libraries would make the build many times longer.
function(pathfinder_fuzzer name)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB sources CONFIGURE_DEPENDS ${name}_fuzzer.cpp ${ARGN})
  add_executable(${name}_fuzzer ${sources})
  target_link_libraries(${name}_fuzzer PRIVATE pathfinder_support absl::strings)
  target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
endfunction()

pathfinder_fuzzer(accept endpoint/http/form.cpp endpoint/http/message.cpp
                  endpoint/http/negotiation.cpp)

pathfinder_fuzzer(block rdf_store/dictionary/text_block.cpp rdf_store/tables/keys.cpp
                  rdf_store/tables/tuple_block.cpp)
# text_block.cpp also reads from RocksDB, in functions that the fuzzer never calls.
target_link_options(block_fuzzer PRIVATE LINKER:--unresolved-symbols=ignore-all)

set(terms rdf_store/iri_text.cpp rdf_store/term.cpp)
pathfinder_fuzzer(path_literal ${terms} query/values/path_literal.cpp)

pkg_check_modules(RDF_SYNTAXES REQUIRED IMPORTED_TARGET serd-0 sord-0 libxml-2.0)
file(GLOB syntaxes CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/loader/read/*.cpp)
list(FILTER syntaxes EXCLUDE REGEX "/(decompress|input|sniff)\\.cpp$")
foreach(name lines rdfxml turtle)
  pathfinder_fuzzer(${name} ${terms} ${syntaxes} loader/format.cpp loader/writer.cpp
                    loader/write/*.cpp rdf_store/prefix_map.cpp)
  target_link_libraries(${name}_fuzzer PRIVATE PkgConfig::RDF_SYNTAXES absl::flat_hash_map)
endforeach()

pathfinder_fuzzer(table ${terms} rdf_store/inline_value.cpp rdf_store/term_identity.cpp
                  loader/bulk/batch.cpp loader/read/fault.cpp loader/read/line_reader.cpp
                  loader/table/*.cpp)
find_package(ICU REQUIRED COMPONENTS uc)
target_link_libraries(table_fuzzer PRIVATE ICU::uc absl::time absl::flat_hash_map xxhash)
# Some of those files also run the load, in functions that the fuzzer never calls.
target_link_options(table_fuzzer PRIVATE LINKER:--unresolved-symbols=ignore-all)

# Adds to <name>_fuzzer the parser that pathfinder_grammar generates; Ninja finds that rule from here.
function(pathfinder_fuzz_grammar name folder grammar)
  # Without this property, the rule would wait for every library below the folder.
  set_target_properties(pathfinder_${folder} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
  set(generated ${PROJECT_BINARY_DIR}/${folder}/generated)
  set(parser ${generated}/${folder}_grammar/${grammar}Parser.cpp)
  get_target_property(sources ${name}_fuzzer SOURCES)
  list(FILTER sources INCLUDE REGEX "/${folder}/syntax/")
  set_property(SOURCE ${sources} PROPERTY OBJECT_DEPENDS ${parser})
  set_source_files_properties(${parser} PROPERTIES GENERATED ON COMPILE_OPTIONS "-w;-fno-char8_t")
  target_sources(${name}_fuzzer PRIVATE ${parser})
  target_include_directories(${name}_fuzzer SYSTEM PRIVATE ${generated} ${ANTLR4_INCLUDE})
  target_link_libraries(${name}_fuzzer PRIVATE ${ANTLR4_RUNTIME})
endfunction()

pathfinder_fuzzer(parser ${terms} query/algebra/*.cpp parsing/*.cpp sparql/syntax/*.cpp
                  sparql/syntax/*/*.cpp query/functions/datatype.cpp query/functions/ill_typed.cpp
                  query/functions/xsd/*.cpp)
pathfinder_fuzz_grammar(parser sparql Sparql)

pathfinder_fuzzer(gql parsing/*.cpp gql/syntax/*.cpp gql/syntax/*/*.cpp pathmodes/mode.cpp
                  tests/gql/syntax/outline.cpp)
pathfinder_fuzz_grammar(gql gql Gql)
