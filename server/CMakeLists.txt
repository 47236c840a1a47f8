# telegl-server.
add_subdirectory(engine)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

telegl_library(telegl_client_session FOLDERS session
  USES telegl_core_engine telegl_messages telegl_proto telegl_render_core)
target_sources(telegl_client_session PRIVATE log.cpp)
target_link_libraries(telegl_client_session PRIVATE spdlog::spdlog)

add_executable(telegl-server event_loop.cpp grpc_server.cpp listening.cpp main.cpp network_thread.cpp
  options.cpp)
target_link_libraries(telegl-server PRIVATE telegl_client_session Boost::headers CLI11::CLI11 grpc++_reflection)
