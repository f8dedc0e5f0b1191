cmake_minimum_required(VERSION 3.25)
project(embed LANGUAGES CXX)

set(PATHFINDER_GIT "" CACHE STRING "A git URL to build pathfinder from, if it is not installed")
if(PATHFINDER_GIT)
  include(FetchContent)
  FetchContent_Declare(pathfinder GIT_REPOSITORY ${PATHFINDER_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(pathfinder)
else()
  find_package(pathfinder REQUIRED)
endif()

add_executable(embed main.cpp)
target_link_libraries(embed PRIVATE pathfinder::pathfinder)
