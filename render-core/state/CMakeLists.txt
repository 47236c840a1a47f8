# The GL state machine, which the shim and the server both run. A folder uses only those before it.
telegl_library(telegl_state
  FOLDERS api images vertices pipeline objects wire context dispatch lists
    calls/buffer calls/framebuffer calls/geometry calls/imaging calls/program calls/texture calls
  USES telegl_maths telegl_quota telegl_glsl)
telegl_generate(telegl_state api/features.h handlers.h enum_names.cpp listed_calls.cpp profile_tables.cpp validators.cpp)

# From its headers alone, since the shim may bring no shared library into a program.
find_package(fmt REQUIRED)
target_link_libraries(telegl_state PRIVATE fmt::fmt-header-only)
