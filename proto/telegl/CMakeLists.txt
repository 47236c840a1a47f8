# The telegl.v1 messages and the gRPC service, for the server. The shim has classes of its own.

# pkg-config answers at once, where gRPC's CMake package wants plugins for every language installed.
pkg_check_modules(GRPC REQUIRED IMPORTED_TARGET GLOBAL grpc++)
pkg_check_modules(PROTOBUF REQUIRED IMPORTED_TARGET GLOBAL protobuf)
find_program(PROTOC protoc REQUIRED)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)

# telegl_protobuf_library(NAME ROOT folder PROTO path/without/extension): the code of one .proto file.
function(telegl_protobuf_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "ROOT;PROTO" "")
  set(folder ${PROJECT_BINARY_DIR}/generated/${name})
  set(stem ${folder}/${arg_PROTO})
  file(MAKE_DIRECTORY ${folder})
  set(outputs ${stem}.pb.cc ${stem}.pb.h ${stem}.grpc.pb.cc ${stem}.grpc.pb.h)
  set(options --cpp_out=${folder} --grpc_out=${folder} --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN})
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND ${PROTOC} -I ${arg_ROOT} ${options} ${arg_PROTO}.proto
    DEPENDS ${arg_ROOT}/${arg_PROTO}.proto)
  add_library(${name} STATIC ${outputs})
  target_include_directories(${name} SYSTEM PUBLIC ${folder})
  target_link_libraries(${name} PUBLIC PkgConfig::GRPC PkgConfig::PROTOBUF)
endfunction()

cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH root)
telegl_protobuf_library(telegl_messages ROOT ${root} PROTO telegl/v1/renderer)
