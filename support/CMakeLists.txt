pathfinder_library(support)
target_link_libraries(pathfinder_support PUBLIC fmt::fmt absl::flat_hash_map absl::flat_hash_set
                                                Threads::Threads)
