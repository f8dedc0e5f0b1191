pathfinder_library(sparql)
target_link_libraries(pathfinder_sparql PUBLIC pathfinder_results PRIVATE absl::strings)
pathfinder_grammar(sparql Sparql)
