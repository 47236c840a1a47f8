# The shim and the telegl command as a user meets them: through the system's libEGL and real servers.
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(nlohmann_json 3 REQUIRED)

telegl_test_program(egl_tests FOLDERS egl USES OpenGL::EGL OpenGL::OpenGL Threads::Threads)
add_dependencies(egl_tests telegl)
add_test(NAME egl COMMAND telegl run -- $<TARGET_FILE:egl_tests>)
set_tests_properties(egl PROPERTIES ENVIRONMENT_MODIFICATION "TELEGL_SERVER=unset:;DISPLAY=unset:")

add_executable(egl_probe programs/egl_probe.cpp)
set_target_properties(egl_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(egl_probe PRIVATE OpenGL::EGL OpenGL::OpenGL ${CMAKE_DL_LIBS})

telegl_test_program(command_tests FOLDERS command USES telegl_test_support nlohmann_json::nlohmann_json)
target_compile_definitions(command_tests PRIVATE TELEGL_NM="${CMAKE_NM}")
add_dependencies(command_tests telegl egl_probe)
add_test(NAME command COMMAND command_tests)
