# The GL state machine, which the shim and the server both run.
telegl_library(telegl_state FOLDERS . buffers calls calls/framebuffer calls/imaging calls/texture lists profiles
  sharing)
telegl_generate(telegl_state handlers.h enum_names.cpp extensions.cpp offered_enums.cpp)
