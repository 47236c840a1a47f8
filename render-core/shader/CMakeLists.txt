# The IR, its passes, and the two executors.
find_file(XBYAK_HEADER xbyak/xbyak.h REQUIRED)
telegl_library(telegl_shader FOLDERS ir lower passes run USES telegl_glsl telegl_render_core)
telegl_compile_alone(run/interpreter.cpp run/emitter.cpp)  # Highway and Xbyak each want a file to themselves.
