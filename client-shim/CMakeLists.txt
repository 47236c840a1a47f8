# The client shim, its vendor libraries and the telegl command.
add_subdirectory(connection)
add_subdirectory(examples)

add_subdirectory(command)
if(TARGET telegl_shim_gl)
  add_subdirectory(vendor)
  add_subdirectory(egl)
  add_dependencies(telegl telegl_egl_vendor telegl-server)
endif()
