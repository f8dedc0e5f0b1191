cmake_minimum_required(VERSION 3.25)
project(pathfinder VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "SPARQL 1.2 triplestore that returns paths")

option(PATHFINDER_TESTS "Build the tests" OFF)
# Not in the CI of a project that embeds pathfinder, whose compiler may know newer warnings.
if(PROJECT_IS_TOP_LEVEL)
  option(PATHFINDER_WERROR "Treat compiler warnings as errors" "$ENV{CI}")
endif()

include(GNUInstallDirs)
include(cmake/toolchain.cmake)
include(cmake/targets.cmake)

# Lowest first: a folder may include only folders above it here (scripts/check_layers.py).
add_subdirectory(support)
add_subdirectory(pathmodes)
add_subdirectory(rdf_store)
add_subdirectory(loader)
add_subdirectory(query)
add_subdirectory(results)
add_subdirectory(parsing)
add_subdirectory(sparql)
add_subdirectory(gql)
add_subdirectory(languages)
add_subdirectory(api)

# A project that embeds pathfinder needs only the library.
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(endpoint)
  add_subdirectory(cli)
  add_subdirectory(packaging)
  add_subdirectory(wdbench/bfs)
endif()

if(PATHFINDER_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
