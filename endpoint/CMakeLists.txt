find_package(Boost 1.81 REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(ZLIB REQUIRED)

pathfinder_library(endpoint)
target_link_libraries(pathfinder_endpoint
  PUBLIC pathfinder_languages
  PRIVATE absl::strings Boost::headers OpenSSL::Crypto ZLIB::ZLIB)
include(console/build.cmake)
