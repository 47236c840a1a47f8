# The connection to a server. It speaks gRPC over libraries that can be hidden inside the shim.
find_file(PROTOZERO_HEADER protozero/pbf_reader.hpp REQUIRED)
# Debian's Python modules belong to Debian's own interpreter.
find_program(TELEGL_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
telegl_hideable_library(nghttp2)
telegl_hideable_library(ssl USES crypto)

telegl_library(telegl_connection FOLDERS . transport USES telegl_proto telegl_tls Threads::Threads)
target_link_libraries(telegl_connection PRIVATE hideable::nghttp2 hideable::ssl)

set(root ${PROJECT_BINARY_DIR}/generated/telegl_connection)
set(folder ${root}/client-shim/connection/messages)
set(generator ${CMAKE_CURRENT_SOURCE_DIR}/messages/generate.py)
file(MAKE_DIRECTORY ${folder})
add_custom_command(
  OUTPUT ${folder}/messages.h ${folder}/messages.cpp
  COMMAND ${PROTOC} -I ${PROJECT_SOURCE_DIR}/proto --descriptor_set_out=renderer.pb telegl/v1/renderer.proto
  COMMAND ${TELEGL_SYSTEM_PYTHON} -B ${generator} renderer.pb ${folder}/messages.h ${folder}/messages.cpp
  DEPENDS ${generator} ${PROJECT_SOURCE_DIR}/proto/telegl/v1/renderer.proto
  COMMENT "Generating the shim's messages")
target_sources(telegl_connection PRIVATE ${folder}/messages.h ${folder}/messages.cpp)
target_include_directories(telegl_connection PUBLIC ${root})
