# The shim against a real server, over random calls that are generated from the call table.
set(writer ${CMAKE_CURRENT_SOURCE_DIR}/write_random_calls.py)
set(table ${PROJECT_SOURCE_DIR}/proto/calls.txt)
add_custom_command(
  OUTPUT random_calls.cpp
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/proto
    ${Python3_EXECUTABLE} -B ${writer} ${TELEGL_GL_XML} ${table} random_calls.cpp
  DEPENDS ${writer} ${telegl_generator_sources} ${table} ${TELEGL_GL_XML}
  COMMENT "Generating random calls")

telegl_test_program(agreement_test FOLDERS . USES telegl_shim_gl telegl_test_support)
telegl_expose_folder(agreement_test)
target_sources(agreement_test PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/random_calls.cpp)
add_test(NAME agreement COMMAND agreement_test)
