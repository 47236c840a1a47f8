# The client shim, its vendor libraries and the telegl command.
add_subdirectory(connection)
add_subdirectory(gl)
add_subdirectory(x11)
add_subdirectory(vendor)
add_subdirectory(egl)
add_subdirectory(glx)
add_subdirectory(command)
add_subdirectory(examples)
