# The shapes of target that the project has. A target's sources are the .cpp files of its folder.

function(pathfinder_warnings target)
  # GCC 12 reports the -Wno- ones falsely inside std::string, std::vector and std::variant.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized -Wno-stringop-overflow>
    $<$<BOOL:${PATHFINDER_WERROR}>:-Werror>)
endfunction()

# Defines the library pathfinder_<folder> from the current folder and those below it.
function(pathfinder_library folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp CMakeLists.txt)
  add_library(pathfinder_${folder} STATIC ${sources})
  set_target_properties(pathfinder_${folder} PROPERTIES LINKER_LANGUAGE CXX)
  target_include_directories(pathfinder_${folder} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  pathfinder_warnings(pathfinder_${folder})
endfunction()

# Defines the GoogleTest program <name>_test from the current folder, linked with the other
# arguments.
function(pathfinder_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_test ${sources})
  target_link_libraries(${name}_test PRIVATE ${ARGN} GTest::gmock_main rapidcheck)
  # Optimising GoogleTest's macros takes longer than the tests run.
  target_compile_options(${name}_test PRIVATE -O0)
  set_target_properties(${name}_test PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  pathfinder_warnings(${name}_test)
  add_test(NAME ${name} COMMAND ${name}_test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()
