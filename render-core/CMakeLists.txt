# The render core: everything that touches pixels.
add_subdirectory(maths)
add_subdirectory(quota)
add_subdirectory(glsl)
add_subdirectory(state)

find_package(hwy 1.0.3 REQUIRED)
find_file(STB_DXT_HEADER stb/stb_dxt.h REQUIRED)
find_file(XBYAK_HEADER xbyak/xbyak.h REQUIRED)

telegl_library(telegl_render_core
  FOLDERS threads vector memory pixels imaging transfer textures primitives sampler
    shader/ir shader/sample shader/lower shader/passes shader/run geometry fragment raster renderer
  USES telegl_state Threads::Threads)
target_link_libraries(telegl_render_core PUBLIC hwy::hwy)
# Highway's kernels include themselves once for each target.
telegl_compile_alone(
  pixels/color_stages.cpp pixels/fill.cpp pixels/srgb.cpp pixels/strip.cpp
  imaging/byte_convolution.cpp imaging/kernels.cpp
  transfer/byte_matrix.cpp transfer/byte_shuffles.cpp transfer/float_kernels.cpp transfer/fused.cpp
  textures/mipmap.cpp textures/s3tc.cpp
  sampler/sampling.cpp shader/run/interpreter.cpp
  geometry/triangle_setup.cpp geometry/vertex_shader.cpp
  fragment/coverage_stages.cpp fragment/output_stages.cpp fragment/packed_stages.cpp fragment/shading_stages.cpp
  fragment/program_stages.cpp fragment/test_stages.cpp fragment/texture_stages.cpp
  raster/rasterizer.cpp
  renderer/resolve.cpp)
telegl_compile_alone(shader/run/emitter.cpp)  # Xbyak's names want a file to themselves.
# Kernels are built only for targets that have passed the tests, which vector/targets.cpp names. So Highway cannot
# choose another, whatever its version, the compiler or the architecture. EMU128 is plain C++ with four lanes.
# Highway avoids it for a fault of GCC 12.2 on processors without vectors, which the tests would show.
target_compile_definitions(telegl_render_core PUBLIC HWY_BROKEN_EMU128=0
  "HWY_DISABLED_TARGETS=~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_EMU128)")

