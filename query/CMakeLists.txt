pathfinder_library(query)
target_link_libraries(pathfinder_query PUBLIC pathfinder_loader pathfinder_pathmodes)

# A part that needs a library says so in its own build.cmake.
include(functions/build.cmake)
include(remote/build.cmake)
