# The GL entry points, and the contexts behind them.
telegl_library(telegl_shim_gl FOLDERS . USES telegl_connection telegl_proto telegl_state)
telegl_generate(telegl_shim_gl entry_points.h entry_points.cpp)
telegl_hideable_library(z)
telegl_hideable_library(png USES z)
target_link_libraries(telegl_shim_gl PRIVATE hideable::png)
