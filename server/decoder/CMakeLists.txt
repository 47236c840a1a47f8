# Turns batches into calls with well-formed payloads, for any engine. The state machine knows what size each must have.
telegl_library(telegl_decoder FOLDERS . USES telegl_proto telegl_state)
telegl_generate(telegl_decoder decoder.cpp)
