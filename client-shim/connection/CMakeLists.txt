telegl_library(telegl_connection FOLDERS . USES telegl_proto Threads::Threads)
target_link_libraries(telegl_connection PRIVATE telegl_messages_lite telegl_tls)
