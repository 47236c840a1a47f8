# telegl-server.
add_subdirectory(engine)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

telegl_library(telegl_client_session FOLDERS session
  USES telegl_core_engine telegl_messages telegl_proto telegl_render_core)
target_link_libraries(telegl_client_session PRIVATE spdlog::spdlog)

telegl_glob(sources .)
add_executable(telegl-server ${sources})
target_link_libraries(telegl-server PRIVATE telegl_client_session Boost::headers CLI11::CLI11 grpc++_reflection)
