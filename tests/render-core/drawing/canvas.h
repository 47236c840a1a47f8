// A context on the render core itself, whose state a test sets directly.
#pragma once

#include <gmock/gmock.h>

#include <random>

#include "../glsl/sources.h"
#include "render-core/renderer/buffers.h"
#include "render-core/renderer/core_renderer.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/targets.h"

namespace telegl::state {

struct Random {
  explicit Random(unsigned seed) : engine(seed) {}

  int below(int count) { return static_cast<int>(engine() % count); }
  bool one_in(int count) { return below(count) == 0; }
  float between(float low, float high) {
    return low + (high - low) * static_cast<float>(below(1 << 20)) / (1 << 20);
  }
  Vector4 vector(float low, float high) {
    return {between(low, high), between(low, high), between(low, high), between(low, high)};
  }
  template <class T>
  T among(std::initializer_list<T> choices) {
    return choices.begin()[below(static_cast<int>(choices.size()))];
  }
  template <class Enum>
  Enum named(std::initializer_list<GLenum> names) {
    return static_cast<Enum>(among(names));
  }

  std::mt19937 engine;
};

struct Vertex {
  Vector4 position;
  Color color{1, 1, 1, 1};
  Vector4 coordinates{0, 0, 0, 1};
  Vector4 normal{0, 0, 1, 1};
};

class Canvas {
 public:
  explicit Canvas(Size size, int threads = 2, bool multisampled = false) : threads_(threads) {
    const auto surface = renderer.create_framebuffer(
        {.alpha = true, .depth = true, .stencil = true, .accumulation = true, .multisampled = multisampled},
        size);
    gl.bind(surface, surface);
  }

  // Makes object x and y window coordinates. That is exact if the sides are powers of two.
  void use_window_coordinates() {
    const auto [width, height] = gl.draw_framebuffer->size;
    gl.projection.top =
        Matrix::from_rows({{{2.0 / width, 0, 0, -1}, {0, 2.0 / height, 0, -1}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
  }

  // From now on, each stencil value counts the fragments that have reached it.
  void count_fragments() {
    gl.stencil_buffer.test = true;
    gl.stencil_buffer.faces.fill({.depth_pass = StencilOperation::increment});
  }

  // A stage whose text is empty has fixed functions.
  void use_shaders(const std::string& vertex_text, const std::string& fragment_text,
                   int fragment_version = 120) {
    const glsl::Source vertex = glsl::vertex(vertex_text),
                       fragment = glsl::fragment(fragment_text, fragment_version);
    gl.stages = {};
    if (vertex_text.empty() && fragment_text.empty()) return;
    const glsl::Linked linked = vertex_text.empty()     ? glsl::linked({fragment})
                                : fragment_text.empty() ? glsl::linked({vertex})
                                                        : glsl::linked({vertex, fragment});
    ASSERT_TRUE(linked.program) << linked.log;
    const auto executable = std::make_shared<Executable>(linked.program);
    gl.stages = {vertex_text.empty() ? nullptr : executable, fragment_text.empty() ? nullptr : executable};
  }

  ThreadPool& threads() { return threads_; }
  void clear() { renderer.clear(gl, {.color = true, .depth = true, .stencil = true}); }

  static Draw draw_of(const Run& run, const std::vector<Vertex>& vertices) {
    Draw draw{.runs = {&run, 1}, .vertex_count = run.count};
    const auto add = [&](Attribute attribute, const Vector4& first) {
      draw.varying.insert(attribute);
      draw.arrays[attribute] = {.data = reinterpret_cast<const std::byte*>(&first), .stride = sizeof(Vertex)};
    };
    add(Attribute::position, vertices[0].position), add(Attribute::color, vertices[0].color);
    add(Attribute::normal, vertices[0].normal);
    add(texture_coordinate(0), vertices[0].coordinates), add(texture_coordinate(1), vertices[0].coordinates);
    return draw;
  }

  void draw(PrimitiveMode mode, const std::vector<Vertex>& vertices) {
    gl.changes = Changes::all;
    renderer.draw(gl, draw_of({mode, 0, static_cast<uint32_t>(vertices.size())}, vertices));
  }

  // Enables a new texture of noise, with all its levels.
  Texture& make_texture(size_t unit, TextureKind kind, const PixelFormat& format, std::array<int, 3> size,
                        Random& random) {
    TextureUnit& state = gl.texture_units[unit];
    state.enabled = {};
    state.enabled[kind] = true;
    Texture& texture = *(state.bound[kind] = std::make_shared<Texture>(1, kind));
    for (Texture::Levels& levels : texture.faces) {
      for (int level = 0; std::ranges::max(size) >> level > 0; ++level) {
        const auto extent = [&](size_t axis) { return std::max(size[axis] >> level, 1); };
        TextureImage& image = levels[level];
        image.defined = true, image.size = {extent(0), extent(1)}, image.depth = extent(2),
        image.format = format;
        image.storage = renderer.allocate(image.size, format, image.depth);
        for (int row = 0; row < extent(1) * extent(2); ++row)
          std::generate_n(texels_of(image, image.bounds(), row / extent(1)).row(row % extent(1)),
                          format.row_bytes(extent(0)),
                          [&] { return static_cast<std::byte>(random.below(256)); });
      }
    }
    return texture;
  }

  // One sample of a buffer of 32-bit pixels, row by row.
  std::vector<uint32_t> pixels(const Attachment& buffer, int sample = 0) {
    renderer.finish();
    const ImageView view = render_target(buffer, gl.draw_framebuffer->size).sample(sample);
    std::vector<uint32_t> all;
    for (int y = 0; y < view.size.height; ++y)
      std::copy_n(reinterpret_cast<const uint32_t*>(view.row(y)), view.size.width, std::back_inserter(all));
    return all;
  }
  std::vector<uint32_t> colors(int sample = 0) { return pixels(gl.draw_framebuffer->colors[0], sample); }
  std::vector<uint32_t> counts(int sample = 0) {
    std::vector<uint32_t> all = pixels(gl.draw_framebuffer->stencil, sample);
    for (uint32_t& pixel : all) pixel &= 0xFF;
    return all;
  }

 private:
  ThreadPool threads_;

 public:
  CoreRenderer renderer{threads_, [](const Readback&) {}};
  Context gl{renderer, std::make_shared<SharedObjects>(),
             [](const char* call, const Error&) { ADD_FAILURE() << call; }};
};

// Runs a test on each vector target.
class OnEachTarget : public testing::TestWithParam<std::string_view> {
 protected:
  void SetUp() override { ASSERT_TRUE(select_vector_target(GetParam())); }
};

#define ON_EACH_TARGET(Suite)                                                                           \
  INSTANTIATE_TEST_SUITE_P(                                                                             \
      , Suite, testing::ValuesIn(supported_vector_targets().begin(), supported_vector_targets().end()), \
      [](const auto& test) { return std::string(test.param); })

}  // namespace telegl::state
