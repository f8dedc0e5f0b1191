find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(pathfinder ${sources})
target_link_libraries(pathfinder PRIVATE pathfinder_endpoint CLI11::CLI11 absl::strings)
set_target_properties(pathfinder PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
pathfinder_warnings(pathfinder)

set_source_files_properties(main.cpp PROPERTIES
  COMPILE_DEFINITIONS PATHFINDER_VERSION="${PROJECT_VERSION}")
