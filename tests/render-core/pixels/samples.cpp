#include "samples.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <limits>
#include <sstream>

#include "reference.h"
#include "render-core/pixels/pipeline.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/targets.h"

namespace telegl::samples {
namespace {

constexpr GLenum client_orders[] = {
    GL_RGBA,
    GL_RGB,
    GL_BGRA,
    GL_BGR,
    GL_ABGR_EXT,
    GL_RED,
    GL_GREEN,
    GL_BLUE,
    GL_ALPHA,
    GL_LUMINANCE,
    GL_LUMINANCE_ALPHA,
    GL_COLOR_INDEX,
    GL_STENCIL_INDEX,
    GL_DEPTH_COMPONENT,
};

constexpr GLenum client_types[] = {
    GL_UNSIGNED_BYTE,
    GL_BYTE,
    GL_UNSIGNED_SHORT,
    GL_SHORT,
    GL_UNSIGNED_INT,
    GL_INT,
    GL_FLOAT,
    GL_BITMAP,
    GL_UNSIGNED_BYTE_3_3_2,
    GL_UNSIGNED_BYTE_2_3_3_REV,
    GL_UNSIGNED_SHORT_5_6_5,
    GL_UNSIGNED_SHORT_5_6_5_REV,
    GL_UNSIGNED_SHORT_4_4_4_4,
    GL_UNSIGNED_SHORT_4_4_4_4_REV,
    GL_UNSIGNED_SHORT_5_5_5_1,
    GL_UNSIGNED_SHORT_1_5_5_5_REV,
    GL_UNSIGNED_INT_8_8_8_8,
    GL_UNSIGNED_INT_8_8_8_8_REV,
    GL_UNSIGNED_INT_10_10_10_2,
    GL_UNSIGNED_INT_2_10_10_10_REV,
};

// As X11 has it.
constexpr PixelFormat bgrx{
    BaseFormat::rgb, NumericClass::unsigned_normalized, 32, {{{16, 8}, {8, 8}, {0, 8}}}};

float real(Random& random, float lowest, float highest) {
  return std::uniform_real_distribution(lowest, highest)(random);
}

bool chance(Random& random, int one_in) { return between(random, 1, one_in) == 1; }

// Random bits would nearly all be huge or tiny floats.
float random_float(Random& random, const PixelFormat& format) {
  if (format.base == BaseFormat::color_index || format.base == BaseFormat::stencil)
    return real(random, -100, 70000);
  using Limits = std::numeric_limits<float>;
  constexpr std::array special{0.0F,
                               -0.0F,
                               1.0F,
                               0.5F,
                               Limits::quiet_NaN(),
                               Limits::infinity(),
                               -Limits::infinity(),
                               Limits::max(),
                               Limits::denorm_min()};
  return chance(random, 8) ? special[random() % special.size()] : real(random, -0.25F, 1.25F);
}

std::string describe(const PixelFormat& format) {
  std::ostringstream text;
  text << "{base " << static_cast<int>(format.base) << ", class " << static_cast<int>(format.numeric) << ", "
       << int{format.bits} << " bits:";
  for (const Field field : format.fields) text << ' ' << int{field.bits} << '@' << int{field.offset};
  return text.str() + "}";
}

std::string find_wrong_field(const ConstImageView& source, const ConstImageView& result,
                             const ConstImageView& staged, const TransferOptions& options) {
  for (int y = 0; y < source.size.height; ++y) {
    for (int x = 0; x < source.size.width; ++x) {
      const reference::Fields input = reference::read_pixel(source, {x, y});
      const reference::Fields output = reference::read_pixel(result, {x, y});
      if (output != reference::read_pixel(staged, {x, y})) return "the general pipeline disagrees";
      const auto allowed = reference::convert(input, source.format, result.format, options);
      for (int channel = 0; channel < 4; ++channel) {
        const auto [lowest, highest] = allowed[channel];
        if (output[channel] >= lowest && output[channel] <= highest) continue;
        std::ostringstream text;
        text << "pixel " << x << ',' << y << ' ' << testing::PrintToString(input) << " gave "
             << output[channel] << " in channel " << channel << ", not " << lowest << " to " << highest;
        return text.str();
      }
    }
  }
  return {};
}

}  // namespace

int between(Random& random, int lowest, int highest) {
  return std::uniform_int_distribution(lowest, highest)(random);
}

PixelFormat client(GLenum format, GLenum type) { return state::client_format(format, type)->pixel; }
PixelFormat internal(GLenum name) { return state::find_internal_format(name)->format; }

std::vector<PixelFormat> formats_where(bool (*wanted)(const PixelFormat&)) {
  std::vector<PixelFormat> found;
  const auto offer = [&](const PixelFormat& format) {
    if (wanted(format) && std::ranges::find(found, format) == found.end()) found.push_back(format);
  };
  for (const PixelFormat& format : {formats::depth24, formats::stencil8, bgrx}) offer(format);
  for (const state::InternalFormat& row : state::internal_formats()) offer(row.format);
  for (const GLenum order : client_orders)
    for (const GLenum type : client_types)
      if (auto layout = state::client_format(order, type)) offer(layout->pixel);
  return found;
}

PixelOperations random_operations(Random& random) {
  PixelOperations operations;
  auto& [modes, maps] = operations;
  if (!chance(random, 3)) {
    for (float& scale : modes.color.scale) scale = real(random, -0.5F, 2);
    for (float& bias : modes.color.bias) bias = real(random, -0.3F, 0.5F);
    modes.depth_scale = real(random, -0.5F, 2);
    modes.depth_bias = real(random, -0.3F, 0.5F);
    modes.index_shift = between(random, -9, 9);
    modes.index_offset = between(random, -300, 300);
  }
  modes.map_color = chance(random, 2);
  modes.map_stencil = chance(random, 2);
  for (std::vector<double>* map : {&maps.index_to_index, &maps.stencil_to_stencil}) {
    map->resize(1U << between(random, 0, 5));
    for (double& entry : *map) entry = between(random, -1000, 400000) / 4.0;
  }
  for (int channel = 0; channel < 4; ++channel) {
    maps.index_to_color[channel].resize(1U << between(random, 0, 5));
    maps.color_to_color[channel].resize(between(random, 1, 40));
    for (float& entry : maps.index_to_color[channel]) entry = real(random, 0, 1);
    for (float& entry : maps.color_to_color[channel]) entry = real(random, 0, 1);
  }
  return operations;
}

NoisyImage::NoisyImage(Size size, const PixelFormat& format, Random& random) {
  constexpr size_t margin = 64;
  const size_t stride = format.row_bytes(size.width) + (chance(random, 3) ? 0 : between(random, 1, 20));
  const size_t start = margin + between(random, 0, 63);
  memory_.resize((start + stride * size.height + margin) / 8 * 8);
  for (size_t index = 0; index < memory_.size(); index += 8) {
    // Runs of zeros and ones make the extreme values of wide fields likely.
    const uint64_t noise = chance(random, 8) ? ~uint64_t{0} << random() % 64 : random();
    std::memcpy(&memory_[index], &noise, 8);
  }
  view_ = {&memory_[start], static_cast<ptrdiff_t>(stride), size, format};
  if (!size.empty() && chance(random, 4)) view_ = view_.flipped();
  if (format.numeric != NumericClass::floating) return;
  for (int y = 0; y < size.height; ++y) {
    for (size_t offset = 0; offset < format.row_bytes(size.width); offset += sizeof(float)) {
      const float value = random_float(random, format);
      std::memcpy(view_.row(y) + offset, &value, sizeof value);
    }
  }
}

NoisyImage::NoisyImage(const NoisyImage& other) : memory_(other.memory_), view_(other.view_) {
  view_.data = memory_.data() + (other.view_.data - other.memory_.data());
}

bool NoisyImage::has_surroundings_of(const NoisyImage& original) const {
  NoisyImage restored(*this);
  const auto [width, height] = view_.size;
  for (int y = 0; y < height; ++y) {
    if (view_.format.bits > 1) {
      std::memcpy(restored.view().row(y), original.view_.row(y), view_.format.row_bytes(width));
      continue;
    }
    for (int x = 0; x < width; ++x)
      reference::write_pixel(restored.view(), {x, y}, reference::read_pixel(original.view_, {x, y}));
  }
  return restored.memory_ == original.memory_;
}

ScopedTarget::ScopedTarget(std::string_view name) : previous_(current_vector_target()) {
  EXPECT_TRUE(select_vector_target(name));
}

ScopedTarget::~ScopedTarget() { select_vector_target(previous_); }

testing::AssertionResult transfers_correctly(const ConstImageView& source, const PixelFormat& to,
                                             const TransferOptions& options, Random& random) {
  static ThreadPool one_thread(1);
  const auto failure = [&] {
    return testing::AssertionFailure()
           << describe(source.format) << " to " << describe(to) << ", " << source.size.width << 'x'
           << source.size.height << " on " << current_vector_target() << ": ";
  };

  const NoisyImage original(source.size, to, random);
  NoisyImage result(original);
  transfer(source, result.view(), options, one_thread);
  if (!result.has_surroundings_of(original)) return failure() << "memory around the pixels changed";

  const Conversion conversion(source.format, to, options);
  NoisyImage staged(original);
  Pipeline(conversion).run(source, staged.view());
  const std::string wrong = find_wrong_field(source, result.view(), staged.view(), options);
  if (!wrong.empty()) return failure() << wrong;

  for (const std::string_view name : supported_vector_targets()) {
    const ScopedTarget target(name);
    NoisyImage again(original);
    transfer(source, again.view(), options, one_thread);
    if (again.memory() != result.memory()) return failure() << "the bytes differ between targets";
    Pipeline(conversion).run(source, again.view());
    if (again.memory() != staged.memory()) return failure() << "the pipeline differs between targets";
  }
  return testing::AssertionSuccess();
}

}  // namespace telegl::samples
