# Benchmarks of path search. They are built when named, as in `ninja -C build wdbench_search`.

function(pathfinder_search_benchmark name source)
  add_executable(${name} EXCLUDE_FROM_ALL ${source} plain_graph.cpp)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  pathfinder_warnings(${name})
endfunction()

pathfinder_search_benchmark(wdbench_bfs bare_search.cpp)

find_package(benchmark QUIET)
if(benchmark_FOUND)
  pathfinder_search_benchmark(wdbench_search search_benchmark.cpp
                              pathfinder_sparql benchmark::benchmark)
endif()
