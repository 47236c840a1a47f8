#include "render-core/renderer/pixel_rectangle.h"

#include <vector>

#include "render-core/pixels/fill.h"
#include "render-core/pixels/transfer.h"
#include "render-core/renderer/buffers.h"
#include "render-core/renderer/zoom.h"

namespace telegl {
namespace {

struct Placement {
  ZoomAxis x;
  ZoomAxis y;

  Rect covered() const { return {{x.first(), y.first()}, {x.size(), y.size()}}; }
};

// Converts a source row at a time, zooms it, and writes the bits of `mask`.
void draw_rows(const ConstImageView& source, const Placement& at, const ImageView& buffer, uint32_t mask,
               const TransferOptions& options, ThreadPool& threads) {
  const Rect covered = at.covered();
  std::vector<uint32_t> converted(source.size.width);
  std::vector<uint32_t> zoomed(covered.size.width);
  const auto row_of = [&](std::vector<uint32_t>& row) {
    return ImageView::tight(reinterpret_cast<std::byte*>(row.data()), {static_cast<int>(row.size()), 1},
                            buffer.format);
  };
  for (int y = covered.bottom(); y < covered.top(); ++y) {
    if (y == covered.bottom() || at.y.source(y) != at.y.source(y - 1)) {
      transfer(source.crop({{0, at.y.source(y)}, {source.size.width, 1}}), row_of(converted), options,
               threads);
      for (int x = 0; x < covered.size.width; ++x) zoomed[x] = converted[at.x.source(covered.left() + x)];
    }
    merge(row_of(zoomed), buffer.crop({{covered.left(), y}, {covered.size.width, 1}}), mask);
  }
}

}  // namespace

void draw_pixel_rectangle(const state::Context& gl, const ConstImageView& source, Point skipped,
                          ThreadPool& threads) {
  const Rect area = gl.drawable_area();
  const double zoom_x = gl.pixel_modes.zoom_x, zoom_y = gl.pixel_modes.zoom_y;
  const Placement at{{gl.raster.window[0] + zoom_x * skipped.x, zoom_x, source.size.width, area.left(),
                      static_cast<int>(area.right())},
                     {gl.raster.window[1] + zoom_y * skipped.y, zoom_y, source.size.height, area.bottom(),
                      static_cast<int>(area.top())}};
  const Rect covered = at.covered();
  if (covered.empty()) return;

  const TransferOptions options{.operations = &gl.pixel_operations, .spread_luminance = true};
  if (source.format.base == BaseFormat::stencil) {
    const ImageView buffer = view_of(gl.draw_framebuffer->stencil.storage).as(formats::stencil8);
    return draw_rows(source, at, buffer, gl.stencil_buffer.faces[0].write_mask & 0xFF, options, threads);
  }
  const uint32_t mask = color_write_mask(gl);
  for (const ImageView& buffer : draw_buffers(gl)) {
    if (source.format.base == BaseFormat::depth) {
      fill(buffer.crop(covered), pack_color(gl.raster.color), mask);
    } else if (zoom_x == 1 && zoom_y == 1 && mask == ~0u && source.format.bits >= 8) {
      const Point corner{at.x.source(covered.left()), at.y.source(covered.bottom())};
      transfer(source.crop({corner, covered.size}), buffer.crop(covered), options, threads);
    } else {
      draw_rows(source, at, buffer, mask, options, threads);
    }
  }
}

}  // namespace telegl
