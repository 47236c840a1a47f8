// A snapshot of the state that fragments depend on, reduced to a list of stages.
#pragma once

#include <atomic>
#include <span>

#include "render-core/fragment/sampler.h"
#include "render-core/primitives/solid_tiles.h"
#include "render-core/state/pipeline/raster_state.h"

namespace telegl {

struct FragmentProgram;
struct FragmentQueue;

// `argument` is a texture unit or a colour buffer, for a stage that needs one.
using FragmentStage = void (*)(const FragmentProgram& program, FragmentQueue& queue, int argument);

// A buffer that is drawn to. Its rows and columns go on to a multiple of 4.
struct RenderTarget {
  ImageView view;
  ptrdiff_t sample_stride = 0;
  SolidTiles* solid_tiles = nullptr;  // Null where nobody keeps track.

  bool exists() const { return view.data != nullptr; }
  bool has_bytes() const { return view.format == formats::rgba8 || view.format == formats::rgb8; }
  ImageView sample(int index) const {
    return {view.data + index * sample_stride, view.stride, view.size, view.format};
  }
};

// The bits of a colour buffer's pixel that glColorMask or glIndexMask lets through.
uint64_t written_bits(const PixelFormat& format, const state::ColorBufferState& state);

// What the fragments of glDrawPixels take from an image, in place of the raster position's value.
enum class ImageRole : uint8_t { none, color, depth };

// A bitmap, or four floats a pixel with the first pixel at `origin` in the window.
struct FragmentImage {
  const std::byte* data = nullptr;
  ptrdiff_t stride = 0;
  Point origin;
};

// What a texture does to one part of the colour, where no more is needed than that.
enum class SimpleCombine : uint8_t { keep, replace, modulate };

struct TexturedUnit {
  Sampler sampler;
  uint8_t varying = 0;
  // The environment as combiners, whatever its function. Their textures are named by place in `units`.
  state::Combiner rgb;
  state::Combiner alpha;
  Color constant{};
  SimpleCombine simple_rgb = SimpleCombine::keep;
  SimpleCombine simple_alpha = SimpleCombine::keep;
};

struct FragmentProgram {
  struct Step {
    FragmentStage stage;
    int argument;
  };

  // Chooses the stages for the rest of the members, and for the current vector target.
  void link();
  // To be called for each tile to which it has drawn.
  void invalidate(Point tile) const;
  bool has_depth_or_stencil_test() const { return depth.exists() || stencil.exists(); }

  Box polygon_area;  // What polygons are scissored to.
  VaryingLayout varyings;
  ImageRole image_role = ImageRole::none;
  int samples = 1;
  bool multisamples = false;  // Whether the samples of a pixel are covered and given depths one by one.
  bool color_index = false;

  const state::PolygonStipple* polygon_stipple = nullptr;
  state::LineState line;
  bool has_coverage_rules = false;  // Whether any primitive may have one that is not plain.
  bool antialiases = false;

  std::span<const TexturedUnit> units;
  bool combines = false;  // Whether the units need their combiners.
  state::Fog fog;

  state::MultisampleState multisample;
  state::ColorBufferState color_buffer;
  state::DepthBufferState depth_buffer;
  std::array<state::StencilFace, 2> stencil_faces;
  std::atomic<uint64_t>* samples_passed = nullptr;

  // Each exists only if drawing reads or writes it.
  std::array<RenderTarget, limits::draw_buffers> colors;
  RenderTarget depth;
  RenderTarget stencil;

  std::array<Step, 14 + limits::draw_buffers + 2 * limits::texture_units> steps;
  size_t step_count = 0;
  bool paints_ramps = false;  // Whether a Painter does for a ramped triangle all that the steps would.
};

}  // namespace telegl
