#include "tests/benchmark/imaging_workloads.h"

#include <EGL/egl.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/benchmark/copy_workload.h"

// libOpenGL does not export the imaging subset.
#define GL(name) reinterpret_cast<decltype(&gl##name)>(eglGetProcAddress("gl" #name))

namespace telegl::benchmark {
namespace {

using Texel = std::array<uint8_t, 4>;

constexpr Copy plain_copy{.format = {GL_RGBA8, {8, 8, 8, 8}}, .sub_image = true};
constexpr int side = plain_copy.size.width;

// No weight is zero, and the filters act on all four channels.
constexpr float sepia[16] = {0.39F, 0.35F, 0.27F, 0.02F, 0.77F, 0.69F, 0.53F, 0.03F,
                             0.19F, 0.17F, 0.13F, 0.01F, -0.1F, -0.1F, -0.1F, 0.9F};
constexpr float sharpen[9] = {-0.05F, -0.1F, -0.05F, -0.1F, 1.6F, -0.1F, -0.05F, -0.1F, -0.05F};
constexpr float blur[7] = {0.03F, 0.11F, 0.22F, 0.28F, 0.22F, 0.11F, 0.03F};

uint8_t table_entry(int index, int channel) { return static_cast<uint8_t>(index * (2 * channel + 3) + 17); }

void enable(ImagingStage stage) {
  switch (stage) {
    case ImagingStage::color_table: {
      std::array<uint8_t, size_t{4} * 256> entries{};
      for (int index = 0; index < 4 * 256; ++index) entries[index] = table_entry(index / 4, index % 4);
      GL(ColorTable)(GL_COLOR_TABLE, GL_RGBA8, 256, GL_RGBA, GL_UNSIGNED_BYTE, entries.data());
      return glEnable(GL_COLOR_TABLE);
    }
    case ImagingStage::color_matrix: glMatrixMode(GL_COLOR); return glLoadMatrixf(sepia);
    case ImagingStage::convolution_3x3:
      GL(ConvolutionFilter2D)(GL_CONVOLUTION_2D, GL_INTENSITY, 3, 3, GL_LUMINANCE, GL_FLOAT, sharpen);
      GL(ConvolutionParameteri)(GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_MODE, GL_REPLICATE_BORDER);
      return glEnable(GL_CONVOLUTION_2D);
    case ImagingStage::separable_7x7:
      GL(SeparableFilter2D)(GL_SEPARABLE_2D, GL_INTENSITY, 7, 7, GL_LUMINANCE, GL_FLOAT, blur, blur);
      GL(ConvolutionParameteri)(GL_SEPARABLE_2D, GL_CONVOLUTION_BORDER_MODE, GL_REPLICATE_BORDER);
      return glEnable(GL_SEPARABLE_2D);
  }
}

// From 0 to 255, and neither clamped nor rounded.
double ideal(ImagingStage stage, const std::vector<Texel>& source, int x, int y, int channel) {
  const auto at = [&](int right, int up) {
    return source[std::clamp(y + up, 0, side - 1) * side + std::clamp(x + right, 0, side - 1)];
  };
  double sum = 0;
  switch (stage) {
    case ImagingStage::color_table: return table_entry(at(0, 0)[channel], channel);
    case ImagingStage::color_matrix:
      for (int from = 0; from < 4; ++from) sum += double{sepia[4 * from + channel]} * at(0, 0)[from];
      break;
    case ImagingStage::convolution_3x3:
      for (int tap = 0; tap < 9; ++tap) sum += double{sharpen[tap]} * at(tap % 3 - 1, tap / 3 - 1)[channel];
      break;
    case ImagingStage::separable_7x7:
      for (int tap = 0; tap < 49; ++tap)
        sum += double{blur[tap % 7]} * blur[tap / 7] * at(tap % 7 - 3, tap / 7 - 3)[channel];
      break;
  }
  return sum;
}

std::vector<Texel> texels() {
  std::vector<Texel> result(plain_copy.size.area());
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, result.data());
  return result;
}

// The steps of the plain copy, with the stage in force.
class ImagingWorkload final : public Workload {
 public:
  ImagingWorkload(Size surface, ImagingStage stage)
      : copy_(make_copy_workload(surface, plain_copy)), stage_(stage) {
    glPushAttrib(GL_PIXEL_MODE_BIT);
    enable(stage);
  }

  void step(int index) override { copy_->step(index); }

  // The same step without the stage gives the source.
  void verify(int index, Accuracy accuracy) const override {
    const std::vector<Texel> found = texels();
    glPopAttrib();
    glMatrixMode(GL_COLOR);
    glLoadIdentity();
    copy_->step(index);
    copy_->verify(index, accuracy);
    const std::vector<Texel> source = texels();
    for (int place = 0; place < side * side; ++place) {
      for (int channel = 0; channel < 4; ++channel) {
        const double wanted =
            std::clamp(ideal(stage_, source, place % side, place / side, channel), 0.0, 255.0);
        if (std::abs(found[place][channel] - wanted) > 0.501)
          throw std::runtime_error("wrong texel: channel " + std::to_string(channel) + " of number " +
                                   std::to_string(place));
      }
    }
  }

 private:
  std::unique_ptr<Workload> copy_;
  ImagingStage stage_;
};

}  // namespace

std::unique_ptr<Workload> make_imaging_workload(Size surface, ImagingStage stage) {
  return std::make_unique<ImagingWorkload>(surface, stage);
}

}  // namespace telegl::benchmark
