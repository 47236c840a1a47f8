#include "tests/benchmark/float_copy_workload.h"

#include <GL/glext.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

namespace telegl::benchmark {
namespace {

class FloatCopyWorkload final : public Workload {
 public:
  FloatCopyWorkload(Size source, const FloatCopy& copy)
      : copy_(copy), source_size_(source), source_(source.area() * channels()) {
    std::mt19937 random(1);
    std::ranges::generate(source_,
                          [&] { return static_cast<float>(random() % 1024) / 1024; });  // A half holds these.

    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, has_depths() ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                           GL_TEXTURE_2D, bind_new_texture(copy.source, source, source_.data()), 0);
    if (has_depths()) {  // The benchmark waits for work by reading a colour.
      GLuint colors = 0;
      glGenRenderbuffers(1, &colors);
      glBindRenderbuffer(GL_RENDERBUFFER, colors);
      glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, source.width, source.height);
      glFramebufferRenderbuffer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colors);
    }
    bind_new_texture(copy.destination, copy.size, nullptr);
    glEnable(GL_TEXTURE_2D);
  }

  void step(int index) override {
    const auto [x, y] = origin_of(index);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, x, y, copy_.size.width, copy_.size.height);
    glRectf(-1, -1, -0.95F, -0.95F);  // A draw samples each copy.
  }

  void verify(int index, Accuracy accuracy) const override {
    std::vector<float> texels(copy_.size.area() * channels());
    glGetTexImage(GL_TEXTURE_2D, 0, format(), GL_FLOAT, texels.data());
    const auto [left, bottom] = origin_of(index);
    const size_t row = copy_.size.width * channels();
    for (size_t i = 0; i < texels.size(); ++i) {
      const float given = source_[((bottom + i / row) * source_size_.width + left) * channels() + i % row];
      const float tolerance = copy_.tolerance[i % channels()] * (accuracy == Accuracy::exact ? 1 : 2);
      if (tolerance >= 0 && !(std::abs(texels[i] - given) <= tolerance))
        throw std::runtime_error("wrong texel: value " + std::to_string(i) + " is " +
                                 std::to_string(texels[i]) + ", not " + std::to_string(given));
    }
  }

 private:
  bool has_depths() const { return copy_.source == GL_DEPTH_COMPONENT32F; }
  size_t channels() const { return has_depths() ? 1 : 4; }
  GLenum format() const { return has_depths() ? GL_DEPTH_COMPONENT : GL_RGBA; }

  // Wanders over the source. An odd x keeps it off every vector boundary.
  std::array<int, 2> origin_of(int64_t index) const {
    return {static_cast<int>(index * 38 % (source_size_.width - copy_.size.width)) | 1,
            static_cast<int>(index * 13 % (source_size_.height - copy_.size.height))};
  }

  GLuint bind_new_texture(GLenum internal_format, Size size, const float* texels) const {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);  // Or Mesa allocates mipmaps.
    glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(internal_format), size.width, size.height, 0, format(),
                 GL_FLOAT, texels);
    return texture;
  }

  FloatCopy copy_;
  Size source_size_;
  std::vector<float> source_;
};

}  // namespace

std::unique_ptr<Workload> make_float_copy_workload(Size source, const FloatCopy& copy) {
  return std::make_unique<FloatCopyWorkload>(source, copy);
}

}  // namespace telegl::benchmark
