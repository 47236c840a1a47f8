// CoreRenderer's rectangles of GL_DEPTH_STENCIL pixels (EXT_packed_depth_stencil).
#include <utility>
#include <vector>

#include "render-core/pixels/fill.h"
#include "render-core/renderer/core_renderer.h"
#include "render-core/renderer/scheduler.h"
#include "render-core/renderer/zoom.h"

namespace telegl {
namespace {

constexpr uint32_t depth_bits = 0xFFFFFF00, stencil_bits = 0xFF;

// Takes both through the transfer operations, into words of the format of the depth buffer `words`.
void pack(const state::Context& gl, const ConstImageView& depths, const ConstImageView& indices,
          const ImageView& words, ThreadPool& threads) {
  const TransferOptions options{.operations = &gl.pixel_operations};
  Image converted(words.size, formats::stencil8);
  transfer(depths, words, options, threads);
  transfer(indices, converted.view(), options, threads);
  merge(converted.view(), words, stencil_bits);
}

// They meet only the scissor and the write masks. They start `skipped` pixels from the raster position.
void draw_packed(const state::Context& gl, const ConstImageView& depths, const ConstImageView& indices,
                 Point skipped, ThreadPool& threads) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  const Rect area = gl.drawable_area();
  const double zoom_x = gl.pixel_modes.zoom_x, zoom_y = gl.pixel_modes.zoom_y;
  const ZoomAxis columns(gl.raster.window[0] + zoom_x * skipped.x, zoom_x, depths.size.width, area.left(),
                         static_cast<int>(area.right()));
  const ZoomAxis rows(gl.raster.window[1] + zoom_y * skipped.y, zoom_y, depths.size.height, area.bottom(),
                      static_cast<int>(area.top()));
  if (columns.size() == 0 || rows.size() == 0) return;
  Image words(depths.size, framebuffer.depth.format);
  pack(gl, depths, indices, words.view(), threads);

  const std::pair<RenderTarget, uint32_t> targets[] = {
      {render_target(framebuffer.depth, framebuffer.size), gl.depth_buffer.write_mask ? depth_bits : 0},
      {render_target(framebuffer.stencil, framebuffer.size),
       gl.stencil_buffer.faces[state::front_face].write_mask & stencil_bits}};
  std::vector<uint32_t> row(columns.size());
  const auto zoomed =
      ConstImageView::tight(reinterpret_cast<std::byte*>(row.data()), {columns.size(), 1}, formats::depth24);
  for (int y = rows.first(); y < rows.first() + rows.size(); ++y) {
    const auto* source = reinterpret_cast<const uint32_t*>(words.view().row(rows.source(y)));
    for (int x = 0; x < columns.size(); ++x) row[x] = source[columns.source(columns.first() + x)];
    for (const auto& [buffer, mask] : targets)
      for (int sample = 0; sample < framebuffer.samples(); ++sample)
        merge(zoomed, buffer.sample(sample).crop({{columns.first(), y}, zoomed.size}), mask);
  }
}

}  // namespace

void CoreRenderer::draw_depth_stencil(const state::Context& gl, Size size, state::Pixels pixels) {
  scheduler_->before_writing_targets(gl);
  const auto depths = ConstImageView::tight(pixels.data(), size, formats::depth24);
  draw_packed(gl, depths, depths.as(formats::stencil8), {}, threads_);
}

void CoreRenderer::copy_depth_stencil(const state::Context& gl, const Rect& source) {
  const state::Framebuffer& from = *gl.read_framebuffer;
  const Rect inside = source.intersection(from.bounds());
  if (inside.empty()) return;
  scheduler_->before_writing_targets(gl);
  draw_packed(gl, readable(from, from.depth, inside), readable(from, from.stencil, inside),
              source.relocate(inside, {}).origin, threads_);
}

void CoreRenderer::read_depth_stencil(const state::Context& gl, const Rect& source) {
  const state::Framebuffer& from = *gl.read_framebuffer;
  const Rect inside = source.intersection(from.bounds());
  if (inside.empty()) return;
  Image words(inside.size, formats::depth24);
  pack(gl, readable(from, from.depth, inside), readable(from, from.stencil, inside), words.view(), threads_);
  // As four bytes, the words go unchanged.
  read_back(words.view().as(formats::rgba8), source.relocate(inside, {}).origin, formats::rgba8, {});
}

}  // namespace telegl
