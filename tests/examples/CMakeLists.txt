telegl_test_program(examples_test FOLDERS . USES example_toolkit telegl_test_support)
telegl_expose_folder(examples_test)
add_dependencies(examples_test format-sheet still-life)
add_test(NAME examples COMMAND examples_test)
