pkg_check_modules(SERD REQUIRED IMPORTED_TARGET serd-0)
pathfinder_test(loader w3c_suites PkgConfig::SERD absl::strings)
