#include "tests/benchmark/wire_workloads.h"

#include <GL/gl.h>

#include <bit>
#include <cstdio>
#include <random>
#include <string_view>

#include "client-shim/examples/toolkit/headless_context.h"

namespace telegl::benchmark {
namespace {

using examples::Color;
using examples::Picture;

Picture seeded_noise(Size size, unsigned seed) {
  Picture picture(size);
  std::mt19937 random(seed);
  for (Color& pixel : std::span(picture.data(), size.area()))
    pixel = std::bit_cast<Color>(static_cast<uint32_t>(random()));
  return picture;
}

class Upload final : public Workload {
 public:
  explicit Upload(Size size) : size_(size), noise_(seeded_noise({size.width, size.height + shifts}, 1)) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size.width, size.height, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  }

  void step(int index) override {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size_.width, size_.height, GL_RGBA, GL_UNSIGNED_BYTE,
                    texels_of(index));
  }

  void verify(int index, Accuracy) const override {
    Picture held(size_);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, held.data());
    if (!std::equal(held.data(), held.data() + size_.area(), texels_of(index)))
      throw std::runtime_error("the texture is not the last upload");
  }

 private:
  static constexpr int shifts = 61;
  const Color* texels_of(int index) const {
    return noise_.data() + index % shifts * size_.width + index % 59;
  }

  Size size_;
  Picture noise_;
};

class Errors final : public Workload {
 public:
  explicit Errors(Size surface) : surface_(surface) { glOrtho(0, surface.width, 0, surface.height, -1, 1); }

  void step(int index) override {
    const Color color = color_of(index);
    glColor3ub(color.red, color.green, color.blue);
    errors_ |= glGetError();
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    errors_ |= glGetError();
    const int x = index % (viewport[2] - 4), y = index / 7 % (viewport[3] - 4);
    glRecti(x, y, x + 4, y + 4);
    errors_ |= glGetError();
  }

  void verify(int index, Accuracy) const override {
    Color drawn;
    glReadPixels(index % (surface_.width - 4), index / 7 % (surface_.height - 4), 1, 1, GL_RGBA,
                 GL_UNSIGNED_BYTE, &drawn);
    if (errors_ != GL_NO_ERROR || drawn != color_of(index))
      throw std::runtime_error("the last rectangle is wrong");
  }

 private:
  static Color color_of(int index) {
    return {static_cast<uint8_t>(index), static_cast<uint8_t>(index >> 8), 77};
  }

  Size surface_;
  GLenum errors_ = GL_NO_ERROR;
};

// Exclusive or, and a matrix that is never reset, make a call that runs twice as plain as one that never
// runs.
class Chain final : public Workload {
 public:
  explicit Chain(Size surface) : surface_(surface) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    for (const GLenum capability : {GL_TEXTURE_2D, GL_COLOR_LOGIC_OP}) glEnable(capability);
    glLogicOp(GL_XOR);
    glVertexPointer(2, GL_FLOAT, 0, corners_);
    glTexCoordPointer(2, GL_FLOAT, 0, corners_);
    for (const GLenum array : {GL_VERTEX_ARRAY, GL_TEXTURE_COORD_ARRAY}) glEnableClientState(array);
  }

  void step(int index) override {
    const int side = index % 3 == 0 ? 320 : 40;  // In chunks, or within a batch.
    const Picture texels = seeded_noise({side, side}, index % 2 ? index : index % 12);  // New, or cached.
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    for (int draw = 0; draw < 3; ++draw) {
      glRotatef(17, 0, 0, 1);
      glDrawArrays(GL_TRIANGLES, 0, 3);
      glFlush();
    }
    const Picture picture = examples::read_picture(index % 5 == 0 ? Size{30, 30} : surface_);
    const std::string_view bytes(reinterpret_cast<const char*>(picture.data()),
                                 sizeof(Color) * picture.size().area());
    std::printf("%zx\n", std::hash<std::string_view>()(bytes));
    std::fflush(stdout);
  }

 private:
  static constexpr float corners_[] = {0, 0, 1, 0, 1, 1};
  Size surface_;
};

}  // namespace

std::unique_ptr<Workload> make_upload_workload(Size texture) { return std::make_unique<Upload>(texture); }
std::unique_ptr<Workload> make_errors_workload(Size surface) { return std::make_unique<Errors>(surface); }
std::unique_ptr<Workload> make_chain_workload(Size surface) { return std::make_unique<Chain>(surface); }

}  // namespace telegl::benchmark
