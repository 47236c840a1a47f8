# Whose work a thread is doing, which decides whose memory it uses and when it stops.
telegl_library(telegl_quota FOLDERS .)
