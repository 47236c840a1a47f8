telegl_test_program(proto_test FOLDERS . USES telegl_proto telegl_test_support)
add_test(NAME proto COMMAND proto_test)
