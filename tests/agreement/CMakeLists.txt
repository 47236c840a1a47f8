# The shim against a real server, over random calls that are generated from the call table.
set(writer ${CMAKE_CURRENT_SOURCE_DIR}/write_random_calls.py)
set(table ${PROJECT_SOURCE_DIR}/proto/calls.txt)
add_custom_command(
  OUTPUT random_calls.cpp
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/proto
    ${Python3_EXECUTABLE} -B ${writer} ${TELEGL_GL_XML} ${table} random_calls.cpp
  DEPENDS ${writer} ${telegl_generator_sources} ${table} ${TELEGL_GL_XML}
  COMMENT "Generating random calls")

add_library(random_calls STATIC trial.cpp ${CMAKE_CURRENT_BINARY_DIR}/random_calls.cpp)
target_compile_options(random_calls PRIVATE -O1)
target_link_libraries(random_calls PUBLIC telegl_shim_gl)
target_include_directories(random_calls PRIVATE $<TARGET_PROPERTY:telegl_test_support,INTERFACE_INCLUDE_DIRECTORIES>)
telegl_expose_folder(random_calls)

telegl_test_program(agreement_test FOLDERS test USES random_calls telegl_test_support)
add_test(NAME agreement COMMAND agreement_test)
