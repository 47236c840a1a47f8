# Installed trees, packages, manifests, and several servers with and without HAProxy.
set(topics choice drain farm manifests)
if(NOT TELEGL_SANITIZE)  # Those programs cannot run without the sanitizers' settings.
  list(APPEND topics install)
endif()
foreach(topic ${topics})
  add_test(NAME ${topic} COMMAND ${TELEGL_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py
    ${PROJECT_BINARY_DIR})
endforeach()
