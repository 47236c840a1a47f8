#include "render-core/renderer/accumulation.h"

#include "render-core/fragment/fragment_program.h"
#include "render-core/pixels/fill.h"
#include "render-core/renderer/buffers.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/transfer/transfer.h"

namespace telegl {
namespace {

using state::AccumulationOperation;

constexpr float maximum = 32767;

// Values beyond [-1, 1] are undefined, and stop there.
int16_t saturate(float units) {
  const float limited = units > -maximum ? std::min(units, maximum) : -maximum;
  return static_cast<int16_t>(limited + (limited < 0 ? -0.5f : 0.5f));
}

}  // namespace

uint64_t accumulation_pixel(const Color& color) {
  std::array<int16_t, 4> pixel;
  std::ranges::transform(color, pixel.begin(), [](float value) { return saturate(value * maximum); });
  return std::bit_cast<uint64_t>(pixel);
}

void run_accumulation(const state::Context& gl, AccumulationOperation operation, float value,
                      const Rect& area, const ConstImageView& colors, ThreadPool& threads) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  const ImageView sums = render_target(framebuffer.accumulation, framebuffer.size).view.crop(area);
  const Size row_size{area.size.width, 1};
  threads.parallel_for(area.size.height, [&](int y) {
    const std::span row(reinterpret_cast<int16_t*>(sums.row(y)), 4 * static_cast<size_t>(row_size.width));
    std::vector<float> numbers(row.size());
    const auto floats =
        ImageView::tight(reinterpret_cast<std::byte*>(numbers.data()), row_size, formats::rgba_float);
    if (operation != AccumulationOperation::give_back) {
      if (colors.data) transfer(colors.crop({{0, y}, row_size}), floats, {}, threads);
      const float kept = operation == AccumulationOperation::load       ? 0
                         : operation == AccumulationOperation::multiply ? value
                                                                        : 1;
      const float bias = operation == AccumulationOperation::add ? value * maximum : 0,
                  scale = colors.data ? value * maximum : 0;
      for (size_t i = 0; i < row.size(); ++i) row[i] = saturate(row[i] * kept + numbers[i] * scale + bias);
      return;
    }

    std::ranges::transform(row, numbers.begin(), [&](int16_t sum) { return sum * (value / maximum); });
    std::vector<uint32_t> words(row_size.width);
    const auto pixels =
        ImageView::tight(reinterpret_cast<std::byte*>(words.data()), row_size, formats::rgba8);
    transfer(floats, pixels, {}, threads);
    const DrawBuffers buffers(gl);
    for (size_t index = 0; const state::Attachment* attachment : buffers) {
      const PixelBits written = written_bits(attachment->format, gl.color_buffer, buffers.color_for(index++));
      const RenderTarget buffer = render_target(*attachment, framebuffer.size);
      for (int sample = 0; sample < framebuffer.samples(); ++sample)
        merge(pixels, buffer.sample(sample).crop({{area.left(), area.bottom() + y}, row_size}), written);
    }
  });
}

}  // namespace telegl
