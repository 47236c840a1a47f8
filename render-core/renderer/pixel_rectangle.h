// Draws the rectangles of glDrawPixels and glCopyPixels (OpenGL 1.5 §3.6.4, §4.3.1).
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/state/context.h"

namespace telegl {

class ThreadPool;

// Draws `source` as the part of a larger rectangle that starts `skipped` pixels from the raster position.
// It does not overlap the buffers that it is drawn to.
void draw_pixel_rectangle(const state::Context& gl, const ConstImageView& source, Point skipped,
                          ThreadPool& threads);

}  // namespace telegl
