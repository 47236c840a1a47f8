# The render core: everything that touches pixels.
add_subdirectory(state)

find_package(hwy 1.0.3 REQUIRED)
find_file(STB_DXT_HEADER stb/stb_dxt.h REQUIRED)

telegl_library(telegl_render_core
  FOLDERS fragment geometry pixels pixels/imaging raster renderer textures threads vector
  USES telegl_state Threads::Threads)
target_link_libraries(telegl_render_core PRIVATE hwy::hwy)
# Kernels are built only for targets that have passed the tests, which vector/targets.cpp names. So Highway cannot
# choose another, whatever its version, the compiler or the architecture. EMU128 would take plain C++'s place.
target_compile_definitions(telegl_render_core PRIVATE HWY_BROKEN_EMU128=1
  "HWY_DISABLED_TARGETS=~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_SCALAR)")
