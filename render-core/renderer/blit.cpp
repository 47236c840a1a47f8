#include "render-core/renderer/blit.h"

#include <cmath>
#include <cstring>
#include <optional>
#include <vector>

#include "render-core/pixels/field_values.h"
#include "render-core/pixels/fill.h"
#include "render-core/pixels/srgb.h"
#include "render-core/renderer/buffers.h"
#include "render-core/renderer/resolve.h"
#include "render-core/state/context/outputs.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/transfer/transfer.h"
#include "render-core/vector/fast_paths.h"

namespace telegl {
namespace {

// More rows share more converted source rows. Fewer even out the threads' finishing times.
constexpr int band_rows = 32;

// The two source pixels that a destination pixel mixes. Without filtering they are the same.
struct Tap {
  int low;
  int high;
  float weight;  // Of `high`.
};

// The destination pixels along one axis that are written, and where each comes from.
struct AxisMap {
  AxisMap(const state::Blit::Axis& axis, bool linear, int source_size, int64_t low, int64_t high) {
    const double source_extent = double{1} * axis.source_to - axis.source_from;
    const double extent = double{1} * axis.to - axis.from;
    if (source_extent == 0) return;
    high = std::min<int64_t>(high, std::max(axis.from, axis.to));
    for (int64_t at = std::max<int64_t>(low, std::min(axis.from, axis.to)); at < high; ++at) {
      const double position =
          axis.source_from + (static_cast<double>(at - axis.from) + 0.5) * source_extent / extent;
      if (position < 0 || position >= source_size) continue;
      if (taps.empty()) first = static_cast<int>(at);
      const double centred =
          linear ? std::clamp(position - 0.5, 0.0, source_size - 1.0) : std::floor(position);
      const int below = static_cast<int>(centred);
      taps.push_back({below, below + (centred > below), static_cast<float>(centred - below)});
    }
    if (taps.empty()) return;
    source_first = std::min(taps.front().low, taps.back().low);
    source_count = std::max(taps.front().high, taps.back().high) - source_first + 1;
    for (Tap& tap : taps) tap.low -= source_first, tap.high -= source_first;
  }

  int count() const { return static_cast<int>(taps.size()); }
  bool reverses() const { return taps.front().low > taps.back().low; }

  int first = 0;
  int source_first = 0;
  int source_count = 0;
  std::vector<Tap> taps;  // They count from `source_first`.
};

template <class Pixel>
void gather_pixels(const std::byte* source, std::span<const Tap> taps, std::byte* row) {
  for (size_t x = 0; x < taps.size(); ++x)
    std::memcpy(row + x * sizeof(Pixel), source + taps[x].low * sizeof(Pixel), sizeof(Pixel));
}

void gather(const std::byte* source, std::span<const Tap> taps, const ImageView& row) {
  switch (row.format.bytes()) {
    case 1: return gather_pixels<uint8_t>(source, taps, row.data);
    case 2: return gather_pixels<uint16_t>(source, taps, row.data);
    case 4: return gather_pixels<uint32_t>(source, taps, row.data);
    case 8: return gather_pixels<uint64_t>(source, taps, row.data);
    default: return gather_pixels<PixelBits>(source, taps, row.data);
  }
}

Vector4 mix(const Vector4& low, const Vector4& high, float weight) {
  Vector4 mixed;
  for (size_t channel = 0; channel < 4; ++channel)
    mixed[channel] = low[channel] + (high[channel] - low[channel]) * weight;
  return mixed;
}

ImageView view_of(std::vector<Vector4>& row) {
  return ImageView::tight(reinterpret_cast<std::byte*>(row.data()), {static_cast<int>(row.size()), 1},
                          formats::rgba_float);
}

template <class View>
View row_of(const View& image, int y) {
  return image.crop({{0, y}, {image.size.width, 1}});
}

// For depths or stencil indices that lie elsewhere in the destination's pixels.
void move_field(const ConstImageView& source, const ImageView& destination) {
  const Field from = source.format.fields[0], to = destination.format.fields[0];
  for (int y = 0; y < source.size.height; ++y) {
    for (int x = 0; x < source.size.width; ++x) {
      std::byte* pixel = destination.pixel({x, y});
      const PixelBits value = to.place(from.extract(load_pixel(source.pixel({x, y}), source.format)));
      store_pixel((load_pixel(pixel, destination.format) & ~to.mask()) | value, destination.format, pixel);
    }
  }
}

class Blitter {
 public:
  Blitter(const state::Context& gl, const state::Blit& blit, ThreadPool& threads)
      : gl_(gl),
        from_(*gl.read_framebuffer),
        to_(*gl.draw_framebuffer),
        scales_(blit.x.scales() || blit.y.scales()),
        filters_(scales_ && blit.filter == state::Filter::linear),
        x_(blit.x, filters_, from_.size.width, gl.drawable_area().left(), gl.drawable_area().right()),
        y_(blit.y, filters_, from_.size.height, gl.drawable_area().bottom(), gl.drawable_area().top()),
        threads_(threads) {}

  // Colours are converted. Of a depth or stencil buffer's pixels, the mask `bits` is copied as it is.
  void copy(const state::Attachment& source, const state::Attachment& destination, PixelBits bits = 0) const {
    const Rect region{{x_.source_first, y_.source_first}, {x_.source_count, y_.source_count}};
    const Rect area{{x_.first, y_.first}, {x_.count(), y_.count()}};
    if (area.empty()) return;
    RenderTarget from = render_target(source, from_.size);
    RenderTarget to = render_target(destination, to_.size);
    from.view.format = drawn_format(gl_, source), to.view.format = drawn_format(gl_, destination);
    if (from_.samples() > to_.samples() && source.format.is_color()) {
      if (is_plain() && can_resolve_into(from.view.format, to.view.format)) {
        fast_paths::note(FastPath::resolve_into_destination);
        const ImageView mean = to.view.crop(area);
        return resolve(from, region, y_.reverses() ? mean.flipped() : mean, threads_);
      }
      const ImageView mean = ImageStorage::of(source.storage).resolved().as(from.view.format);
      resolve(from, region, mean.crop(region), threads_);
      from.view = mean;
    }
    const bool overlaps = from.view.data == to.view.data && !region.intersection(area).empty();
    for (int sample = 0; sample < to_.samples(); ++sample) {
      ConstImageView pixels = from.sample(from_.samples() > 1 ? sample : 0).crop(region);
      std::optional<Image> snapshot;  // The result is undefined, but must not depend on the threads.
      if (overlaps) {
        write(pixels, snapshot.emplace(pixels.size, pixels.format).view(), bits);
        pixels = snapshot->view();
      }
      stretch(pixels, to.sample(sample).crop(area), bits);
    }
  }

 private:
  bool is_plain() const { return !scales_ && !x_.reverses(); }

  // RGB8 has a spare byte where RGBA8 has alpha.
  static bool can_resolve_into(const PixelFormat& samples, const PixelFormat& mean) {
    return samples == mean || (samples == formats::rgba8 && mean == formats::rgb8);
  }

  void write(const ConstImageView& source, const ImageView& destination, PixelBits bits) const {
    if (bits != 0)
      return source.format == destination.format ? merge(source, destination, bits)
                                                 : move_field(source, destination);
    if (source.format.color_space == destination.format.color_space) return convert(source, destination);
    threads_.parallel_for(source.size.height, [&](int y) {
      std::vector<Vector4> row(source.size.width);
      convert(row_of(source, y), view_of(row));
      source.format.color_space == ColorSpace::srgb ? decode_srgb(row) : encode_srgb(row);
      convert(view_of(row), row_of(destination, y));
    });
  }

  // It leaves sRGB as it is.
  void convert(const ConstImageView& source, const ImageView& destination) const {
    transfer(source, destination, {.spread_luminance = true, .clamp = Clamp::to_format}, threads_);
  }

  void stretch(const ConstImageView& source, const ImageView& destination, PixelBits bits) const {
    if (is_plain()) {
      fast_paths::note(FastPath::unscaled_blit);
      return write(y_.reverses() ? source.flipped() : source, destination, bits);
    }
    threads_.parallel_for((y_.count() + band_rows - 1) / band_rows, [&](int index) {
      const int first = index * band_rows, rows = std::min(band_rows, y_.count() - first);
      const ImageView band = destination.crop({{0, first}, {x_.count(), rows}});
      const auto taps = std::span(y_.taps).subspan(first, rows);
      filters_ ? mix_rows(source, taps, band) : pick_rows(source, taps, band, bits);
    });
  }

  void pick_rows(const ConstImageView& source, std::span<const Tap> taps, const ImageView& band,
                 PixelBits bits) const {
    std::vector<std::byte> memory(source.format.row_bytes(x_.count()));
    const auto row = ImageView::tight(memory.data(), {x_.count(), 1}, source.format);
    for (int y = 0; y < band.size.height; ++y) {
      if (y == 0 || taps[y].low != taps[y - 1].low) gather(source.row(taps[y].low), x_.taps, row);
      write(row, row_of(band, y), bits);
    }
  }

  // The two source rows of a tap differ in parity, so two stretched rows are all that need be kept.
  void mix_rows(const ConstImageView& source, std::span<const Tap> taps, const ImageView& band) const {
    std::vector<Vector4> loaded(source.size.width), mixed(x_.count());
    std::array<std::vector<Vector4>, 2> stretched{mixed, mixed};
    std::array<int, 2> held{-1, -1};
    const auto stretched_row = [&](int y) -> const std::vector<Vector4>& {
      std::vector<Vector4>& row = stretched[y % 2];
      if (std::exchange(held[y % 2], y) == y) return row;
      write(row_of(source, y), view_of(loaded), 0);
      std::ranges::transform(x_.taps, row.begin(),
                             [&](Tap tap) { return mix(loaded[tap.low], loaded[tap.high], tap.weight); });
      return row;
    };
    for (int y = 0; y < band.size.height; ++y) {
      const std::vector<Vector4>&low = stretched_row(taps[y].low), &high = stretched_row(taps[y].high);
      for (size_t x = 0; x < mixed.size(); ++x) mixed[x] = mix(low[x], high[x], taps[y].weight);
      write(view_of(mixed), row_of(band, y), 0);
    }
  }

  const state::Context& gl_;
  const state::Framebuffer& from_;
  const state::Framebuffer& to_;
  bool scales_;
  bool filters_;
  AxisMap x_;
  AxisMap y_;
  ThreadPool& threads_;
};

PixelBits bits_of(const state::Attachment& buffer) { return buffer.format.fields[0].mask(); }

bool has_depth_stencil_image(const state::Framebuffer& framebuffer) {
  return framebuffer.depth.storage == framebuffer.stencil.storage &&
         framebuffer.depth.layer == framebuffer.stencil.layer;
}

}  // namespace

void run_blit(const state::Context& gl, const state::Blit& blit, ThreadPool& threads) {
  const state::Framebuffer &from = *gl.read_framebuffer, &to = *gl.draw_framebuffer;
  const Blitter blitter(gl, blit, threads);
  if (blit.color) {
    for (const state::Attachment* buffer : DrawBuffers(gl))
      blitter.copy(source_attachment(gl, BaseFormat::rgba), *buffer);
  }
  if (blit.depth && blit.stencil && has_depth_stencil_image(from) && has_depth_stencil_image(to) &&
      from.depth.format == to.depth.format)
    return blitter.copy(from.depth, to.depth, bits_of(to.depth) | bits_of(to.stencil));
  if (blit.depth) blitter.copy(from.depth, to.depth, bits_of(to.depth));
  if (blit.stencil) blitter.copy(from.stencil, to.stencil, bits_of(to.stencil));
}

}  // namespace telegl
