# Clients that speak raw gRPC to a real server. The shim's own connection is tested in tests/connection,
# since no program links both kinds of generated messages.
telegl_test_program(server_test FOLDERS . USES telegl_charged_allocation telegl_client_session telegl_core_engine
  telegl_test_support)
telegl_expose_folder(server_test)
add_test(NAME server COMMAND server_test)
