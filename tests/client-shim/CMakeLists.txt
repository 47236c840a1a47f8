# The shim and the telegl command as a user meets them: through the system's libEGL and real servers.
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(nlohmann_json 3 REQUIRED)

telegl_test_program(egl_tests FOLDERS egl USES OpenGL::EGL OpenGL::OpenGL Threads::Threads)
add_dependencies(egl_tests telegl)
add_test(NAME egl COMMAND telegl run -- $<TARGET_FILE:egl_tests>)
set_tests_properties(egl PROPERTIES ENVIRONMENT_MODIFICATION "TELEGL_SERVER=unset:;DISPLAY=unset:")

foreach(probe egl_probe fork_probe)
  add_executable(${probe} programs/${probe}.cpp)
  set_target_properties(${probe} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(${probe} PRIVATE OpenGL::EGL OpenGL::OpenGL ${CMAKE_DL_LIBS})
endforeach()

telegl_test_program(command_tests FOLDERS command
  USES telegl_test_support example_toolkit nlohmann_json::nlohmann_json)
target_compile_definitions(command_tests PRIVATE TELEGL_NM="${CMAKE_NM}")
add_dependencies(command_tests telegl egl_probe fork_probe)
add_test(NAME command COMMAND command_tests)

# These start X servers of their own.
telegl_test_program(x11_tests FOLDERS x11 USES telegl_test_support example_toolkit PkgConfig::Xlib)
# They ask headers for more prototypes.
telegl_compile_alone(x11/egl_test.cpp x11/glx_test.cpp x11/glx_extensions_test.cpp x11/grab_test.cpp)
add_dependencies(x11_tests telegl)
# The system's programs cannot load a sanitized library.
set(sanitized OFF)
if(TELEGL_SANITIZE)
  set(sanitized ON)
endif()
add_test(NAME x11 COMMAND telegl run -- $<TARGET_FILE:x11_tests> --gtest_filter=-$<$<BOOL:${sanitized}>:*/SystemPrograms.*>)
set_tests_properties(x11 PROPERTIES ENVIRONMENT_MODIFICATION "TELEGL_SERVER=unset:;DISPLAY=unset:")

foreach(toolkit glut:glut glfw:glfw3 sdl:sdl2)
  string(REPLACE ":" ";" toolkit ${toolkit})
  list(POP_FRONT toolkit name package)
  pkg_check_modules(${name} REQUIRED IMPORTED_TARGET ${package})
  add_executable(${name}_window programs/${name}_window.cpp)
  set_target_properties(${name}_window PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(${name}_window PRIVATE PkgConfig::${name} PkgConfig::SystemOpenGL)
  add_dependencies(x11_tests ${name}_window)
endforeach()

# Programs in other languages.
foreach(language fortran python)
  add_test(NAME ${language} COMMAND ${TELEGL_SYSTEM_PYTHON} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/guests/${language}_test.py ${PROJECT_BINARY_DIR})
  set_tests_properties(${language} PROPERTIES
    ENVIRONMENT_MODIFICATION "TELEGL_SERVER=unset:;TELEGL_GL=unset:;TELEGL_LOG=unset:;DISPLAY=unset:"
    DISABLED ${sanitized})
endforeach()

# Most of these only wait, so each is a test of its own, to run beside others.
foreach(case Forks Launchers Stops Language Names Limits)
  string(TOLOWER surroundings-${case} name)
  add_test(NAME ${name} COMMAND ${TELEGL_SYSTEM_PYTHON} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/guests/surroundings_test.py ${PROJECT_BINARY_DIR} ${case})
  set_tests_properties(${name} PROPERTIES DISABLED ${sanitized})
endforeach()
