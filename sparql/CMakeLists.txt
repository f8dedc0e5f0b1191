pathfinder_library(sparql)
target_link_libraries(pathfinder_sparql PUBLIC pathfinder_loader pathfinder_pathmodes)

# A part that needs a library or a generated file says so in its own build.cmake.
file(GLOB parts CONFIGURE_DEPENDS */build.cmake)
foreach(part ${parts})
  include(${part})
endforeach()
