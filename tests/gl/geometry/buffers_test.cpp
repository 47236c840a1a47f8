// Uniform buffers, copies between buffers, and buffers of which the shim has no copy.
#include <numeric>

#include "fixture.h"

namespace telegl::test {
namespace {

using Version3Buffers = CoreTest;

TEST_F(Version3Buffers, GiveEachDrawTheBlockAsItWasThenAndZerosPastTheEnd) {
  use(
      {"layout(std140) uniform Dot { vec4 place; vec4 tint; }; out vec4 color;"
       "void main() { gl_Position = vec4((place.x + 0.5) / 16 - 1, 0.5 / 16 - 1, 0, 1); color = tint; }",
       nullptr, "in vec4 color; out vec4 same; void main() { same = color; }"});
  clear_to(green);
  const GLuint buffer = bind_new_buffer<float>(GL_UNIFORM_BUFFER, {0, 0, 0, 0, 1, 0, 0, 1, 5, 0, 0, 0, 1});
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
  for (const float place : {1, 2, 3}) {
    glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof place, &place);
    glDrawArrays(GL_POINTS, 0, 1);
  }
  glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, 32, 32);
  glDrawArrays(GL_POINTS, 0, 1);
  EXPECT_THAT(window(6, 1).pixels, testing::ElementsAre(green, red, red, red, green, Color{255, 0, 0, 0}));
  GLint64 start = 0;
  glGetInteger64i_v(GL_UNIFORM_BUFFER_START, 0, &start);
  EXPECT_EQ(start, 32);
  EXPECT_GL_ERROR(glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, 4, 32), GL_INVALID_VALUE);
}

// Sizes on either side of what the shim keeps a copy of.
TEST_F(Version3Buffers, HoldWhatUploadsCopiesAndMappingsPutThere) {
  std::mt19937 random(1);
  const auto below = [&](size_t limit) { return static_cast<GLintptr>(random() % limit); };
  constexpr std::array<GLenum, 2> targets{GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER};
  for (int trial = 0; trial < 40; ++trial) {
    std::array<std::vector<GLubyte>, 2> models;
    for (size_t i = 0; i < 2; ++i) {
      models[i].assign(below(2) == 0 ? 1000 : 40000, static_cast<GLubyte>(random()));
      bind_new_buffer(targets[i], models[i]);
    }
    for (int step = 0; step < 6; ++step) {
      const size_t to = below(2), from = 1 - to;
      const GLintptr size = 2 + below(400), offset = below(500), source = below(500);
      std::vector<GLubyte> bytes(size);
      std::iota(bytes.begin(), bytes.end(), static_cast<GLubyte>(random()));
      const auto map = [&](GLbitfield flags) {
        std::ranges::copy(bytes, static_cast<GLubyte*>(
                                     glMapBufferRange(targets[to], offset, size, GL_MAP_WRITE_BIT | flags)));
        if (flags & GL_MAP_FLUSH_EXPLICIT_BIT) glFlushMappedBufferRange(targets[to], 0, std::ssize(bytes));
        glUnmapBuffer(targets[to]);
      };
      switch (below(5)) {
        case 0: glBufferSubData(targets[to], offset, size, bytes.data()); break;
        case 1:
          std::copy_n(models[from].begin() + source, size, bytes.begin());
          glCopyBufferSubData(targets[from], targets[to], source, offset, size);
          break;
        case 2: map(GL_MAP_INVALIDATE_RANGE_BIT); break;
        case 3: bytes.resize(size / 2), map(GL_MAP_FLUSH_EXPLICIT_BIT); break;
        default: bytes.resize(size / 2), map(0);
      }
      std::ranges::copy(bytes, models[to].begin() + offset);
    }
    for (size_t i = 0; i < 2; ++i) {
      ASSERT_TRUE(contents_of<GLubyte>(targets[i], models[i].size()) == models[i])
          << "the shim's, in trial " << trial;
      bind_new_buffer(GL_ARRAY_BUFFER, std::vector<GLubyte>(40000));
      glCopyBufferSubData(targets[i], GL_ARRAY_BUFFER, 0, 0, std::ssize(models[i]));
      ASSERT_TRUE(contents_of<GLubyte>(GL_ARRAY_BUFFER, models[i].size()) == models[i])
          << "the server's, in trial " << trial;
    }
  }
}

}  // namespace
}  // namespace telegl::test
