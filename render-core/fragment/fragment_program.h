// Snapshots of the state that fragments depend on, in the order in which they meet it.
#pragma once

#include <atomic>
#include <optional>

#include "render-core/fragment/routine.h"
#include "render-core/fragment/shading.h"
#include "render-core/primitives/render_target.h"
#include "render-core/state/pipeline/raster_state.h"

namespace telegl {

// What decides which samples a primitive covers (OpenGL 1.5 §3.2 to §3.5, §4.1.3).
struct RasterState {
  Box polygon_area;       // What polygons are scissored to.
  float depth_scale = 1;  // What a depth of 1 is in a primitive's plane.
  int samples = 1;
  bool multisamples = false;  // Whether the samples of a pixel are covered and given depths one by one.
  state::MultisampleState multisample;
  const state::PolygonStipple* polygon_stipple = nullptr;
  state::LineState line;
  bool has_coverage_rules = false;  // Whether any primitive may have one that is not plain.
  bool antialiases = false;
};

// What the alpha test does to a fragment's alpha and to the reference before it compares them.
enum class AlphaForm : uint8_t { byte, clamped, exact };

// §4.1.4 to §4.1.7. A buffer exists only if its test is on.
struct FragmentTests {
  state::AlphaTest alpha;
  AlphaForm alpha_form = AlphaForm::byte;
  RenderTarget stencil;
  std::array<state::StencilFace, 2> stencil_faces;
  RenderTarget depth;
  state::DepthBufferState depth_buffer;
  std::array<float, 2> depth_limits{0, 1};  // What fragments' depths are clamped to, the lower first.
  std::atomic<uint64_t>* samples_passed = nullptr;

  bool has_depth_or_stencil() const { return depth.exists() || stencil.exists(); }
};

// §4.1.8 to §4.2.2, for one colour buffer.
struct ColorOutput {
  RenderTarget target;
  uint8_t color = 0;    // Which of a shader's colours it takes. Fixed-function shading has one for all.
  bool clamps = false;  // To [0, 1], though the buffer holds more.
  bool blends = false;
  state::Blend blend;
  std::optional<state::LogicOperation> logic;
  PixelBits written_bits = 0;  // Of a pixel. Never none.
};

// The bits of a colour buffer's pixel that glColorMask or glIndexMask lets through.
PixelBits written_bits(const PixelFormat& format, const state::ColorBufferState& state, size_t draw_buffer);

// A bitmap, or four floats a pixel with the first pixel at `origin` in the window.
struct FragmentImage {
  const std::byte* data = nullptr;
  ptrdiff_t stride = 0;
  Point origin;
};

// Successive programs share the parts whose state has not changed.
struct FragmentProgram {
  // To be called for each tile to which it has drawn.
  void invalidate_solid_tiles(Point tile) const;

  const RasterState& raster;
  const Shading& shading;
  const FragmentTests& tests;
  std::span<const ColorOutput> outputs;  // In the order of glDrawBuffers.
  const FragmentRoutine& routine;
  const shader::BoundStage* shader = nullptr;
};

FragmentKey key_of(const RasterState& raster, const Shading& shading, const FragmentTests& tests,
                   std::span<const ColorOutput> outputs);

}  // namespace telegl
