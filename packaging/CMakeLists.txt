# `cmake --install`, and the Debian package that `cpack` makes of it.

include(CMakePackageConfigHelpers)

find_program(PYTHON3 python3 REQUIRED)
add_custom_command(
  OUTPUT pathfinder.1.gz pathfinder.bash
  COMMAND ${PYTHON3} ${CMAKE_CURRENT_SOURCE_DIR}/from_help.py $<TARGET_FILE:pathfinder> .
  COMMAND gzip -9nf pathfinder.1
  DEPENDS from_help.py pathfinder
  COMMENT "Writing the manual page and the bash completion"
  VERBATIM)
add_custom_target(manual ALL DEPENDS pathfinder.1.gz pathfinder.bash)

set(built ${CMAKE_CURRENT_BINARY_DIR})
set(share ${CMAKE_INSTALL_DATADIR}/pathfinder)
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/pathfinder)

install(TARGETS pathfinder)
install(FILES ${built}/pathfinder.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${built}/pathfinder.bash RENAME pathfinder
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES pathfinder.service DESTINATION lib/systemd/system)
install(FILES pathfinder.sysusers RENAME pathfinder.conf DESTINATION lib/sysusers.d)
install(FILES haproxy.cfg DESTINATION ${share})
install(FILES ../README.md TYPE DOC)
install(FILES ../LICENSE RENAME copyright TYPE DOC)
install(DIRECTORY ../docs TYPE DOC)
# The program holds copies of these libraries, whose licences ask that their notices go with it.
foreach(package libjs-codemirror node-d3 node-dagre-layout)
  install(FILES /usr/share/doc/${package}/copyright RENAME copyright.${package} TYPE DOC OPTIONAL)
endforeach()
install(DIRECTORY ../examples ../wdbench DESTINATION ${share} USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE PATTERN node_modules EXCLUDE PATTERN bfs EXCLUDE)

install(DIRECTORY ../include/pathfinder TYPE INCLUDE)
install(EXPORT pathfinder NAMESPACE pathfinder:: FILE pathfinder-config.cmake DESTINATION ${config})
write_basic_package_version_file(pathfinder-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${built}/pathfinder-config-version.cmake DESTINATION ${config})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The pathfinder authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "pathfinder loads RDF, answers SPARQL 1.2 on the command line and over HTTP,
and returns the paths between nodes in all the path modes of GQL. The package
holds the program, its web console, and the C++ library.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3, tzdata")
# Not recommended, since apt would then add most of a gigabyte, with a Boost that displaces ours.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-matplotlib, python3-numpy, wordnet-base")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA postinst prerm triggers)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
include(CPack)
