pkg_check_modules(FUNCTION_LIBRARIES REQUIRED IMPORTED_TARGET re2 icu-uc icu-i18n libcrypto)
target_link_libraries(pathfinder_query PRIVATE PkgConfig::FUNCTION_LIBRARIES absl::strings)
