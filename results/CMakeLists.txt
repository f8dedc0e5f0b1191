pathfinder_library(results)

# The table measures text by Unicode's East Asian Width.
find_package(ICU REQUIRED COMPONENTS uc)
target_link_libraries(pathfinder_results PUBLIC pathfinder_query PRIVATE ICU::uc absl::strings)
