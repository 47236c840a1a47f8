// Draws the rectangles of glDrawPixels and glCopyPixels (OpenGL 1.5 §3.6.4, §4.3.1).
#pragma once

#include "render-core/fragment/fragment_program.h"
#include "render-core/state/context/context.h"

namespace telegl {

class Scheduler;
class ThreadPool;

// A primitive whose fragments all take their depth and varyings from the raster position.
struct RasterRectangle {
  RasterRectangle(const state::Context& gl, const FragmentProgram& program, const Rect& bounds);

  Primitive primitive;
  VaryingLayout layout;
  std::array<Vector4, VaryingLayout::most_slots> varyings;
};

// Draws `source` as the part of a larger rectangle that starts `skipped` pixels from the raster position.
// It does not overlap the buffers that it is drawn to.
void draw_pixel_rectangle(state::Context& gl, const ConstImageView& source, Point skipped,
                          Scheduler& scheduler, ThreadPool& threads);

}  // namespace telegl
