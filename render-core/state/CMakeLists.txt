# The GL state machine, which the shim and the server both run. A folder uses only those before it.
telegl_library(telegl_state
  FOLDERS api images vertices pipeline objects wire context dispatch lists
    calls/buffer calls/framebuffer calls/imaging calls/texture calls
  USES telegl_maths telegl_quota)
telegl_generate(telegl_state handlers.h enum_names.cpp extensions.cpp offered_enums.cpp)
