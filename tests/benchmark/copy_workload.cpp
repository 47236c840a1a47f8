#include "tests/benchmark/copy_workload.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <random>
#include <stdexcept>
#include <string>
#include <thread>

namespace telegl::benchmark {
namespace {

using examples::Color;
using examples::Picture;

Picture noise(Size size) {
  Picture picture(size);
  std::mt19937 random(1);
  std::generate_n(picture.data(), size.area(),
                  [&] { return std::bit_cast<Color>(static_cast<uint32_t>(random())); });
  return picture;
}

struct Origin {
  int x;
  int y;
};

// Wanders over the surface. An odd x keeps the source off every vector boundary.
Origin origin_of_step(int64_t index, Size surface, Size copied) {
  return {static_cast<int>(index * 38 % (surface.width - copied.width)) | 1,
          static_cast<int>(index * 13 % (surface.height - copied.height))};
}

// The 16-bit readings of a texel's channel that are right for one framebuffer value.
struct Range {
  double low;
  double high;
};

// OpenGL 1.5 §3.6.5 (scale, bias and clamp) and table 6.1 (what stands in for a missing channel).
Range expected_range(const Copy& copy, int channel, int value, Accuracy accuracy) {
  const int bits = copy.format.bits[channel];
  if (bits == 0) return channel == 3 ? Range{65535, 65535} : Range{0, 0};
  const double ideal =
      std::clamp(value / 255.0 * copy.transfer.scale[channel] + copy.transfer.bias[channel], 0.0, 1.0);
  const double levels = (1 << bits) - 1;
  if (accuracy == Accuracy::exact) {
    const double reading = std::round(std::round(ideal * levels) / levels * 65535);
    return {reading, reading};
  }
  const double step = 1 / std::min(levels, 255.0);
  return {(ideal - step) * 65535 - 1, (ideal + step) * 65535 + 1};
}

class CopyWorkload final : public Workload {
 public:
  CopyWorkload(Size surface, const Copy& copy) : copy_(copy), source_(noise(surface)) {
    glRasterPos2i(-1, -1);
    glDrawPixels(surface.width, surface.height, GL_RGBA, GL_UNSIGNED_BYTE, source_.data());

    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);  // Or Mesa allocates mipmaps.
    if (copy.sub_image)
      glTexImage2D(GL_TEXTURE_2D, 0, copy.format.name, copy.size.width, copy.size.height, 0, GL_RGBA,
                   GL_UNSIGNED_BYTE, nullptr);
    set_transfer(copy.transfer);
    glEnable(GL_TEXTURE_2D);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, surface.width, 0, surface.height, -1, 1);
  }

  void step(int index) override {
    const auto [x, y] = origin_of_step(index, source_.size(), copy_.size);
    const auto [width, height] = copy_.size;
    if (copy_.sub_image) {
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, x, y, width, height);
    } else {
      glCopyTexImage2D(GL_TEXTURE_2D, 0, copy_.format.name, x, y, width, height, 0);
    }
    // A draw samples each copy, into a pixel that no copy reads.
    glRecti(0, 0, 1, 1);
  }

  void verify(int index, Accuracy accuracy) const override {
    std::vector<std::array<uint16_t, 4>> texels(copy_.size.area());
    set_transfer({});  // Drivers disagree on whether it applies to glGetTexImage.
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_SHORT, texels.data());

    std::array<std::array<Range, 256>, 4> ranges{};
    for (int channel = 0; channel < 4; ++channel)
      for (int value = 0; value < 256; ++value)
        ranges[channel][value] = expected_range(copy_, channel, value, accuracy);

    const Origin origin = origin_of_step(index, source_.size(), copy_.size);
    auto texel = texels.begin();
    for (int y = 0; y < copy_.size.height; ++y) {
      for (int x = 0; x < copy_.size.width; ++x, ++texel) {
        const auto values = std::bit_cast<std::array<uint8_t, 4>>(source_.at(origin.x + x, origin.y + y));
        for (int channel = 0; channel < 4; ++channel) {
          const auto [low, high] = ranges[channel][values[channel]];
          const int reading = (*texel)[channel];
          if (reading >= low && reading <= high) continue;
          using std::to_string;
          throw std::runtime_error("wrong texel: channel " + to_string(channel) + " at (" + to_string(x) +
                                   ", " + to_string(y) + ") is " + to_string(reading) + ", not " +
                                   to_string(std::lround((low + high) / 2)));
        }
      }
    }
  }

 private:
  static void set_transfer(const ScaleAndBias& transfer) {
    constexpr GLenum scales[] = {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE};
    constexpr GLenum biases[] = {GL_RED_BIAS, GL_GREEN_BIAS, GL_BLUE_BIAS, GL_ALPHA_BIAS};
    for (int channel = 0; channel < 4; ++channel) {
      glPixelTransferf(scales[channel], transfer.scale[channel]);
      glPixelTransferf(biases[channel], transfer.bias[channel]);
    }
  }

  Copy copy_;
  Picture source_;  // Row 0 is the framebuffer's lowest.
};

}  // namespace

std::unique_ptr<Workload> make_copy_workload(Size surface, const Copy& copy) {
  return std::make_unique<CopyWorkload>(surface, copy);
}

MemoryCopy::MemoryCopy(Size surface, Size copied) : source_(noise(surface)), destination_(copied) {}

void MemoryCopy::run(int steps, int threads) {
  const Size size = destination_.size();
  auto copy_share = [&](int share) {
    const int begin = size.height * share / threads;
    const int end = size.height * (share + 1) / threads;
    for (int index = 0; index < steps; ++index) {
      const Origin origin = origin_of_step(index, source_.size(), size);
      for (int y = begin; y < end; ++y)
        std::memcpy(&destination_.at(0, y), &source_.at(origin.x, origin.y + y), size.width * sizeof(Color));
    }
  };
  std::vector<std::jthread> others;
  for (int share = 1; share < threads; ++share) others.emplace_back(copy_share, share);
  copy_share(0);
}

}  // namespace telegl::benchmark
