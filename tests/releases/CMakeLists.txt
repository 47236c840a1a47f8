# What each release sent and offered, held against today's build.
telegl_glob(sources scenes)
add_executable(release-scenes ${sources})
set_target_properties(release-scenes PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_compile_definitions(release-scenes PRIVATE GL_GLEXT_PROTOTYPES)
target_compile_options(release-scenes PRIVATE -O0)
target_link_libraries(release-scenes PRIVATE PkgConfig::SystemOpenGL PkgConfig::Xlib)

set(python ${TELEGL_SYSTEM_PYTHON} -B)
add_test(NAME releases/replay COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/replay.py ${PROJECT_BINARY_DIR})
foreach(topic recordings interface)
  add_test(NAME releases/${topic} COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py ${PROJECT_BINARY_DIR})
endforeach()
