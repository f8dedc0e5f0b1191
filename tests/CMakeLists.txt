find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

# Each folder below with a CMakeLists.txt is one test program. Tests run in the project's root.
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt */*/CMakeLists.txt)
foreach(list ${lists})
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
