// CoreRenderer's rectangles of GL_DEPTH_STENCIL pixels (EXT_packed_depth_stencil).
#include <algorithm>
#include <span>
#include <vector>

#include "render-core/pixels/fill.h"
#include "render-core/renderer/core_renderer.h"
#include "render-core/renderer/scheduler.h"
#include "render-core/renderer/zoom.h"

namespace telegl {
namespace {

// Draws depths and stencil indices, which meet only the scissor and the write masks.
class AspectWriter {
 public:
  // The source has `size`, and starts `skipped` pixels from the raster position.
  AspectWriter(const state::Context& gl, Size size, Point skipped, ThreadPool& threads)
      : gl_(gl),
        area_(gl.drawable_area()),
        columns_(gl.raster.window[0] + double{gl.pixel_modes.zoom_x} * skipped.x, gl.pixel_modes.zoom_x,
                 size.width, area_.left(), static_cast<int>(area_.right())),
        rows_(gl.raster.window[1] + double{gl.pixel_modes.zoom_y} * skipped.y, gl.pixel_modes.zoom_y,
              size.height, area_.bottom(), static_cast<int>(area_.top())),
        threads_(threads) {}

  // Both are converted before either is written, since they may lie in the buffers themselves.
  void draw(const ConstImageView& depths, const ConstImageView& indices) const {
    if (columns_.size() == 0 || rows_.size() == 0) return;
    const state::Framebuffer& framebuffer = *gl_.draw_framebuffer;
    Image new_depths(depths.size, framebuffer.depth.format),
        new_indices(indices.size, framebuffer.stencil.format);
    transfer(depths, new_depths.view(), {.operations = &gl_.pixel_operations}, threads_);
    transfer(indices, new_indices.view(), {.operations = &gl_.pixel_operations}, threads_);
    std::vector<int> sources(columns_.size());
    for (int x = 0; x < columns_.size(); ++x) sources[x] = columns_.source(columns_.first() + x);
    if (gl_.depth_buffer.write_mask) write(new_depths.view(), sources, framebuffer.depth, ~0u);
    write(new_indices.view(), sources, framebuffer.stencil,
          gl_.stencil_buffer.faces[state::front_face].write_mask);
  }

 private:
  void write(const ImageView& source, std::span<const int> sources, const state::Attachment& buffer,
             uint32_t write_mask) const {
    const RenderTarget target = render_target(buffer, gl_.draw_framebuffer->size);
    const PixelBits mask = buffer.format.fields[0].place(write_mask);
    buffer.format.bits == 32 ? write<uint32_t>(source, sources, target, mask)
                             : write<uint64_t>(source, sources, target, mask);
  }

  // `sources` has the source's column for each of the window's.
  template <class Pixel>
  void write(const ImageView& source, std::span<const int> sources, const RenderTarget& target,
             PixelBits mask) const {
    std::vector<Pixel> row(sources.size());
    const auto zoomed =
        ConstImageView::tight(reinterpret_cast<std::byte*>(row.data()), {columns_.size(), 1}, source.format);
    for (int y = rows_.first(); y < rows_.first() + rows_.size(); ++y) {
      const auto* pixels = reinterpret_cast<const Pixel*>(source.row(rows_.source(y)));
      std::ranges::transform(sources, row.begin(), [&](int x) { return pixels[x]; });
      for (int sample = 0; sample < gl_.draw_framebuffer->samples(); ++sample)
        merge(zoomed, target.sample(sample).crop({{columns_.first(), y}, zoomed.size}), mask);
    }
  }

  const state::Context& gl_;
  Rect area_;
  ZoomAxis columns_;
  ZoomAxis rows_;
  ThreadPool& threads_;
};

}  // namespace

void CoreRenderer::draw_depth_stencil(const state::Context& gl, const state::ImageLayout& layout,
                                      state::Pixels pixels) {
  scheduler_->before_writing_targets(gl);
  const auto both = ConstImageView::tight(pixels.data(), layout.size, layout.format.pixel);
  AspectWriter(gl, both.size, {}, threads_).draw(both, both.as(both.format.stencil_aspect()));
}

void CoreRenderer::copy_depth_stencil(const state::Context& gl, const Rect& source) {
  const state::Framebuffer& from = *gl.read_framebuffer;
  const Rect inside = source.intersection(from.bounds());
  if (inside.empty()) return;
  scheduler_->before_writing_targets(gl);
  AspectWriter(gl, inside.size, source.relocate(inside, {}).origin, threads_)
      .draw(readable(from, from.depth, inside), readable(from, from.stencil, inside));
}

void CoreRenderer::read_depth_stencil(const state::Context& gl, const Rect& source,
                                      const PixelFormat& format) {
  const state::Framebuffer& from = *gl.read_framebuffer;
  const Rect inside = source.intersection(from.bounds());
  if (inside.empty()) return;
  read_back(readable(from, from.depth, inside), readable(from, from.stencil, inside),
            source.relocate(inside, {}).origin, format, {.operations = &gl.pixel_operations});
}

void CoreRenderer::read_back(const ConstImageView& depths, const ConstImageView& indices, Point corner,
                             const PixelFormat& format, const TransferOptions& options) {
  Image both(depths.size, format), converted(depths.size, format.stencil_aspect());
  transfer(depths, both.view(), options, threads_);
  transfer(indices, converted.view(), options, threads_);
  merge(converted.view(), both.view(), format.stencil.mask());
  read_back_bits(both.view(), corner);
}

// A colour format with no spare bits is copied exactly.
void CoreRenderer::read_back_bits(const ConstImageView& source, Point corner) {
  const auto quarter = static_cast<uint8_t>(source.format.bits / 4);
  const PixelFormat raw = packed_format(BaseFormat::rgba, {quarter, quarter, quarter, quarter});
  read_back(source.as(raw), corner, raw, {});
}

}  // namespace telegl
