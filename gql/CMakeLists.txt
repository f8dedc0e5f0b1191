pathfinder_library(gql)
target_link_libraries(pathfinder_gql PUBLIC pathfinder_results PRIVATE absl::strings)
pathfinder_grammar(gql Gql)
