find_package(Boost 1.81 REQUIRED COMPONENTS json)
find_package(CURL 7.87 REQUIRED)
find_package(EXPAT REQUIRED)
target_link_libraries(pathfinder_query PRIVATE absl::strings Boost::json CURL::libcurl EXPAT::EXPAT)
