# The client shim, its vendor libraries and the telegl command.
add_subdirectory(examples)
