# The library that programs embed. It is shared, so that they need none of our dependencies' headers.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pathfinder_api SHARED ${sources})
add_library(pathfinder::pathfinder ALIAS pathfinder_api)
target_include_directories(pathfinder_api PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(pathfinder_api PUBLIC cxx_std_20)
target_link_libraries(pathfinder_api PRIVATE pathfinder_languages)
# Only in our own build: Clang's sanitizers leave symbols undefined on purpose.
target_link_options(pathfinder_api PRIVATE
  $<$<BOOL:${PROJECT_IS_TOP_LEVEL}>:LINKER:--no-undefined> LINKER:--exclude-libs,ALL)
# Programs keep compiling against later versions, but the option structs may grow, so each minor
# version is another binary interface.
set_target_properties(pathfinder_api PROPERTIES
  OUTPUT_NAME pathfinder EXPORT_NAME pathfinder
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
pathfinder_warnings(pathfinder_api)

# Here, so that a project which embeds pathfinder installs the library beside its own program.
install(TARGETS pathfinder_api EXPORT pathfinder)
