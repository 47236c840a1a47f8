// What stands behind the state machine. Every argument has been validated by the time it gets here.
#pragma once

#include <cstdlib>

#include <string>
#include <vector>

#include "render-core/state/images/client_image.h"
#include "render-core/state/images/imaging.h"
#include "render-core/state/objects/texture.h"
#include "render-core/state/pipeline/changes.h"
#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

struct Context;

struct ClearedBuffers {
  bool color = false;
  bool depth = false;
  bool stencil = false;
  bool accumulation = false;

  // What glClearBuffer gives in place of the context's clear values. It clears one draw buffer at most.
  struct Values {
    int draw_buffer = 0;
    std::array<double, 4> color{};
    double depth = 0;
    int stencil = 0;
  };
  std::optional<Values> given;
};

// The arguments of glBlitFramebuffer. Both framebuffers have the buffers that it copies.
struct Blit {
  // Where the two rectangles begin and end, either way round.
  struct Axis {
    int source_from, source_to, from, to;

    bool scales() const { return std::abs(int64_t{source_to} - source_from) != std::abs(int64_t{to} - from); }
  };

  Axis x, y;
  Filter filter;
  bool color = false;
  bool depth = false;
  bool stencil = false;
};

// A vertex after clipping, as selection and feedback see it (OpenGL 1.5 §5.2, §5.3).
struct WindowVertex {
  Vector4 position;  // Window x, y and z, and clip w.
  Color color;       // Or an index, in the first.
  Vector4 texture_coordinate;

  // For a sink that takes every varying. The coordinates are those of each unit, and last only for the call.
  Color secondary_color{};
  float fog_coordinate = 0;
  std::span<const Vector4> texture_coordinates;
};

// Takes the primitives that are left after clipping and culling, and as glPolygonMode has made them.
class PrimitiveSink {
 public:
  virtual ~PrimitiveSink() = default;
  virtual bool takes_every_varying() const { return false; }
  virtual void point(const WindowVertex& vertex) = 0;
  virtual void line(const WindowVertex& from, const WindowVertex& to, bool resets_stipple) = 0;
  virtual void polygon(std::span<const WindowVertex> vertices) = 0;
};

// As it stands it does nothing, which is what the shim needs. Any function may throw std::bad_alloc.
class Renderer {
 public:
  explicit Renderer(bool draws = false) : draws_(draws) {}
  virtual ~Renderer() = default;

  // Whether there is any point in preparing vertices for it.
  bool draws() const { return draws_; }

  // For a call that has run out of memory: a renderer that does no work, and whose storage gets its pixels
  // when it is first used. Null if there is none.
  virtual Renderer* stand_in() { return nullptr; }
  virtual bool is_stand_in() const { return false; }

  // Comes before a call makes an object that both ends of the wire will hold.
  virtual void before_new_object() {}
  virtual void end_query(uint32_t /*name*/) {}
  // Comes before a query of a raster position that is not known here.
  virtual void fetch_raster_position() {}
  // The clock of timer queries, in nanoseconds.
  virtual uint64_t timestamp();

  // Zeroed.
  virtual std::shared_ptr<Storage> allocate(Size, const PixelFormat&, int /*layers*/) { return nullptr; }

  virtual void clear(Context&, ClearedBuffers) {}
  virtual void blit(const Context&, const Blit&) {}
  virtual void accumulate(const Context&, AccumulationOperation, float /*value*/) {}

  virtual void draw(Context&, const Draw&) {}
  // Draws nothing, and has told `sink` of every primitive when it returns.
  virtual void trace(const Context&, const Draw&, PrimitiveSink& /*sink*/) {}

  // At the raster position, which is valid. A bitmap's rows are tight, and `origin` is glBitmap's.
  virtual void draw_bitmap(Context&, Size, std::array<float, 2> /*origin*/, Pixels) {}
  virtual void draw_pixels(Context&, const ImageLayout&, Pixels) {}
  virtual void copy_pixels(Context&, const Rect& /*source*/, BaseFormat) {}
  virtual void read_pixels(const Context&, const Rect& /*source*/, const PixelFormat&) {}
  // The same three for GL_DEPTH_STENCIL.
  virtual void draw_depth_stencil(const Context&, const ImageLayout&, Pixels) {}
  virtual void copy_depth_stencil(const Context&, const Rect& /*source*/) {}
  virtual void read_depth_stencil(const Context&, const Rect& /*source*/, const PixelFormat&) {}

  // The layout has `layer_rows`, even if it has just one layer.
  virtual void write_texture(const Context&, const ImageLayout&, Pixels, const TextureImage&, TexelOffset,
                             const Imaging&) {}
  virtual void copy_to_texture(const Context&, const Rect& /*source*/, const TextureImage&, TexelOffset,
                               const Imaging&) {}
  virtual void read_texture(const TextureImage&, const ClientFormat&) {}
  // `region` is in texels, and cuts no block except at the image's edge.
  virtual void write_blocks(Pixels, const TextureImage&, const Rect& /*region*/, int /*layer*/) {}
  virtual void read_blocks(const TextureImage&) {}
  // Fills each level after the first from the one before it, whose texels it takes to be in that space.
  virtual void generate_mipmaps(std::span<const TextureImage> /*levels*/, ColorSpace) {}

  // Hands the client part of a buffer object, which stays as it is while it is held.
  virtual void read_bytes(const std::shared_ptr<const std::byte[]>&, size_t /*size*/) {}

  // The entries of the imaging subset's tables, which no transfer operation touches and nothing clamps.
  virtual void load_colors(const ImageLayout&, Pixels, std::span<Color>) {}
  virtual void copy_colors(const Context&, const Rect& /*source*/, std::span<Color>) {}
  // `held` has the fields of those floats that mean something.
  virtual void read_colors(std::span<const Color>, const PixelFormat& /*held*/, const ImageLayout&) {}
  virtual void read_counts(std::span<const std::array<uint32_t, 4>>, const PixelFormat&) {}

  // Completes all that has been asked for.
  virtual void finish() {}

  // What has gone wrong in drawing since this was last cleared, such as a shader's loop that never ended.
  std::vector<std::string> warnings;
  size_t orphaned_buffer_bytes = 0;            // Of buffers' old contents, which drawing may still hold.
  Changes changed_by_buffers = Changes::none;  // Whose snapshots may point to those. The next draw clears it.

 private:
  bool draws_;
};

// Drawing that is yet to be done may hold the memory of objects that have been deleted since.
auto allocate_or_finish(Renderer& renderer, const auto& allocate) {
  try {
    return allocate();
  } catch (const std::bad_alloc&) {
    // The second attempt lies outside, since what a handler allocates comes from the server's reserve.
  }
  renderer.finish();
  return allocate();
}

}  // namespace telegl::state
