cmake_minimum_required(VERSION 3.25)
project(telegl VERSION 0.1.0 LANGUAGES C CXX)

option(TELEGL_WERROR "Treat compiler warnings as errors" OFF)
option(TELEGL_JOIN_SOURCES "Compile the sources of each folder as one" ON)
set(TELEGL_SANITIZE "" CACHE STRING "Sanitizers to build with, as -fsanitize takes them")

include(CTest)
include(cmake/Toolchain.cmake)
include(cmake/Libraries.cmake)
include(cmake/Generate.cmake)

add_subdirectory(proto)
add_subdirectory(render-core)
add_subdirectory(server)
add_subdirectory(client-shim)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
