# The render core: everything that touches pixels.
add_subdirectory(state)

find_package(hwy 1.0.3 REQUIRED)
find_file(STB_DXT_HEADER stb/stb_dxt.h REQUIRED)

telegl_library(telegl_render_core
  FOLDERS fragment geometry pixels pixels/imaging raster renderer textures threads vector
  USES telegl_state Threads::Threads)
target_link_libraries(telegl_render_core PRIVATE hwy::hwy)
# Every kernel is built for the targets that vector/targets.cpp names. SSSE3 would add a fifth copy for
# processors that are all but gone.
target_compile_definitions(telegl_render_core PRIVATE HWY_DISABLED_TARGETS=HWY_SSSE3)
