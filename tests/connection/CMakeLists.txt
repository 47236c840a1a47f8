# The shim's connection. A process has only one, so each case runs in a probe program of its own.
add_executable(connection_probe probe/connection_probe.cpp)
set_target_properties(connection_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(connection_probe PRIVATE telegl_connection telegl_test_support)

telegl_test_program(connection_test FOLDERS . USES telegl_connection telegl_messages telegl_test_support)
telegl_expose_folder(connection_test)
add_dependencies(connection_test connection_probe telegl erring_program)
add_test(NAME connection COMMAND connection_test)
