# telegl-server.
