# A shared server as its tenants and its operator meet it: through the shim, `telegl status`, HTTP and a browser.
add_executable(tenant-program tenant_program.cpp)
set_target_properties(tenant-program PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(tenant-program PRIVATE example_toolkit)
add_dependencies(tenant-program telegl connection_probe)

foreach(topic tls tenants admin page)
  add_test(NAME ${topic} COMMAND ${TELEGL_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py
    ${PROJECT_BINARY_DIR})
endforeach()
