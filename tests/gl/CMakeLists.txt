# OpenGL as a program meets it: through the system's libraries, the shim and a real server.
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)

telegl_test_program(gl_test FOLDERS . USES OpenGL::EGL OpenGL::OpenGL)
target_compile_definitions(gl_test PRIVATE GL_GLEXT_PROTOTYPES)
add_dependencies(gl_test telegl)
add_test(NAME gl COMMAND telegl run -- $<TARGET_FILE:gl_test>)
set_tests_properties(gl PROPERTIES ENVIRONMENT_MODIFICATION "TELEGL_SERVER=unset:;TELEGL_LOG=unset:;DISPLAY=unset:")
