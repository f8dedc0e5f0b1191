# What the runners of the W3C suites share.
add_library(w3c_suites STATIC isomorphism.cpp manifest.cpp)
target_link_libraries(w3c_suites PUBLIC pathfinder_loader)
pathfinder_warnings(w3c_suites)
