# OpenGL as a program meets it: through the system's libraries, the shim and a real server.
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)

telegl_test_program(gl_test FOLDERS . geometry textures USES OpenGL::EGL OpenGL::OpenGL)
target_compile_definitions(gl_test PRIVATE GL_GLEXT_PROTOTYPES)
add_dependencies(gl_test telegl)
add_test(NAME gl COMMAND telegl run -- $<TARGET_FILE:gl_test>)
set_tests_properties(gl PROPERTIES ENVIRONMENT_MODIFICATION "TELEGL_SERVER=unset:;TELEGL_LOG=unset:;DISPLAY=unset:")

# Over a network, large payloads travel in chunks, which other threads' batches must not come between.
add_test(NAME gl-sharing-distant COMMAND telegl run -- $<TARGET_FILE:gl_test> --gtest_filter=ShareGroups.*)
set_tests_properties(gl-sharing-distant PROPERTIES
  ENVIRONMENT_MODIFICATION "TELEGL_SERVER=unset:;TELEGL_COMPRESSION=set:always;DISPLAY=unset:")

# These start servers of their own, to stop them or to give them limits.
telegl_test_program(gl_server_test FOLDERS own-server USES OpenGL::EGL OpenGL::OpenGL telegl_test_support)
target_compile_definitions(gl_server_test PRIVATE GL_GLEXT_PROTOTYPES)
add_executable(erring_program own-server/program/erring_program.cpp)
set_target_properties(erring_program PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_compile_definitions(erring_program PRIVATE GL_GLEXT_PROTOTYPES)
target_link_libraries(erring_program PRIVATE OpenGL::EGL OpenGL::OpenGL)
add_dependencies(gl_server_test telegl erring_program)
add_test(NAME gl-own-server COMMAND telegl run -- $<TARGET_FILE:gl_server_test>)
set_tests_properties(gl-own-server PROPERTIES
  ENVIRONMENT_MODIFICATION "TELEGL_SERVER=unset:;TELEGL_LOG=unset:;DISPLAY=unset:")
