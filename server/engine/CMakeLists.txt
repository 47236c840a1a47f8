# The engine that joins the wire to the render core.
telegl_library(telegl_core_engine FOLDERS . USES telegl_proto telegl_render_core)
telegl_generate(telegl_core_engine core_calls.cpp)
