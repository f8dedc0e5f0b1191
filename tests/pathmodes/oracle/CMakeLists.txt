# Random path patterns and their answers by brute force, for the tests of pathmodes/ and of sparql/.
add_library(path_oracle STATIC case.cpp oracle.cpp)
target_link_libraries(path_oracle PUBLIC pathfinder_pathmodes rapidcheck)
target_compile_options(path_oracle PRIVATE -O1)
pathfinder_warnings(path_oracle)
