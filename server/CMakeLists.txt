# telegl-server.
add_subdirectory(engine)
