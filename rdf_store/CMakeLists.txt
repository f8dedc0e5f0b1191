pathfinder_library(rdf_store)
pkg_check_modules(ROCKSDB REQUIRED IMPORTED_TARGET rocksdb)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash>=0.8)
target_link_libraries(pathfinder_rdf_store
  PUBLIC pathfinder_support PRIVATE PkgConfig::ROCKSDB PkgConfig::XXHASH)
