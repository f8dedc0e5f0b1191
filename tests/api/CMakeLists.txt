pathfinder_test(api pathfinder::pathfinder pathfinder_support)

# Built here too, so that the example is compiled and linted with every change.
add_executable(embed_example ${PROJECT_SOURCE_DIR}/examples/embed/main.cpp)
target_link_libraries(embed_example PRIVATE pathfinder::pathfinder)
pathfinder_warnings(embed_example)
