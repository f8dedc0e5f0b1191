pathfinder_library(loader)
pkg_check_modules(RDF_SYNTAXES REQUIRED IMPORTED_TARGET serd-0 sord-0 libxml-2.0)
pkg_check_modules(DECOMPRESSION REQUIRED IMPORTED_TARGET libarchive libzstd zlib)
find_package(ICU REQUIRED COMPONENTS uc)
target_link_libraries(pathfinder_loader
  PUBLIC pathfinder_rdf_store
  PRIVATE PkgConfig::RDF_SYNTAXES PkgConfig::DECOMPRESSION absl::strings absl::time
          absl::flat_hash_map ICU::uc)
