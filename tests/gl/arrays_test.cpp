// Vertex arrays, selection and feedback. What the server made of the arrays is seen through feedback.
#include <sys/mman.h>
#include <unistd.h>

#include <numeric>

#include "fixture.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;
using ArraysTest = GlTest;
using RenderModeTest = GlTest;

std::vector<float> feedback_of(size_t points, auto draw) {
  std::vector<float> values(12 * points + 1);
  glFeedbackBuffer(static_cast<GLsizei>(values.size()), GL_3D_COLOR_TEXTURE, values.data());
  glRenderMode(GL_FEEDBACK);
  draw();
  values.resize(std::max(glRenderMode(GL_RENDER), 0));
  return values;
}

struct Vertex {
  GLfloat position[2];
  Color color;
  GLfloat unused;
  GLshort coordinates[3];
};

TEST_F(ArraysTest, DrawWhatTheirElementsWouldOneByOne) {
  // The larger size travels in chunks, and its feedback comes back in several messages.
  for (const GLuint count : {50, 90'000}) {
    std::mt19937 random(count);
    const auto small = [&] { return static_cast<GLubyte>(1 + random() % 30); };
    std::vector<Vertex> vertices(count);
    for (Vertex& vertex : vertices)
      vertex = {{1.f * small(), 1.f * small()}, {small(), small(), 0, 255}, 0, {small(), small(), small()}};
    glVertexPointer(2, GL_FLOAT, sizeof(Vertex), vertices[0].position);
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), &vertices[0].color);
    glTexCoordPointer(3, GL_SHORT, sizeof(Vertex), vertices[0].coordinates);
    for (const GLenum array : {GL_VERTEX_ARRAY, GL_COLOR_ARRAY, GL_TEXTURE_COORD_ARRAY})
      glEnableClientState(array);

    enum Order { in_order, dense, sparse };
    for (const Order order : {in_order, dense, sparse}) {
      std::vector<GLuint> indices(order == sparse ? count / 4 : count - 7);
      std::iota(indices.begin(), indices.end(), 7);
      if (order != in_order)
        for (GLuint& index : indices) index = 7 + random() % (count - 7);
      const auto size = static_cast<GLsizei>(indices.size());
      const auto draw = [&] {
        order == in_order ? glDrawArrays(GL_POINTS, 7, size)
                          : glDrawElements(GL_POINTS, size, GL_UNSIGNED_INT, indices.data());
      };
      const std::vector<float> expected = feedback_of(size, [&] {
        glBegin(GL_POINTS);
        for (const GLuint index : indices) glArrayElement(static_cast<GLint>(index));
        glEnd();
      });
      ASSERT_EQ(expected.size(), 12 * size);
      EXPECT_TRUE(feedback_of(size, draw) == expected) << count << " vertices in order " << order;
      glNewList(1, GL_COMPILE);
      draw();
      glEndList();
      EXPECT_TRUE(feedback_of(size, [] { glCallList(1); }) == expected)
          << count << " vertices in order " << order;
    }
  }
}

TEST_F(ArraysTest, AreReadOnlyWhereTheyAreAddressed) {
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  auto* memory =
      static_cast<GLubyte*>(mmap(nullptr, 5 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  for (const size_t open : {1, 3}) mprotect(memory + open * page, page, PROT_READ | PROT_WRITE);
  auto* first = reinterpret_cast<GLint*>(memory + 2 * page) - 2;
  first[0] = first[1] = 8;
  glVertexPointer(2, GL_INT, static_cast<GLsizei>(2 * page), first);
  glEnableClientState(GL_VERTEX_ARRAY);
  EXPECT_EQ(feedback_of(2, [] { glDrawArrays(GL_POINTS, 0, 2); }).at(1), 8);
  munmap(memory, 5 * page);
}

TEST_F(ArraysTest, InterleavedFormatsSetEveryPointer) {
  const GLfloat data[1] = {};
  glEnableClientState(GL_EDGE_FLAG_ARRAY);
  glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
  glInterleavedArrays(GL_T2F_C4UB_V3F, 0, data);
  void* pointer = nullptr;
  glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
  EXPECT_EQ(reinterpret_cast<uintptr_t>(pointer) - reinterpret_cast<uintptr_t>(data), 12);
  EXPECT_EQ(get_integer(GL_COLOR_ARRAY_STRIDE), 24);
  EXPECT_EQ(get_integer(GL_COLOR_ARRAY_TYPE), GL_UNSIGNED_BYTE);
  EXPECT_FALSE(glIsEnabled(GL_EDGE_FLAG_ARRAY));
  glPopClientAttrib();
  EXPECT_TRUE(glIsEnabled(GL_EDGE_FLAG_ARRAY));
}

TEST_F(ArraysTest, ANullPointerIsAnErrorAndNoCrash) {
  glEnableClientState(GL_VERTEX_ARRAY);
  EXPECT_GL_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glArrayElement(0), GL_INVALID_OPERATION);
}

TEST_F(RenderModeTest, SelectionRecordsTheNamesAndDepthsOfWhatIsHit) {
  std::array<GLuint, 10> hits{};
  glSelectBuffer(hits.size(), hits.data());
  glRenderMode(GL_SELECT);
  glPushName(1);
  glRecti(-9, -9, -1, -1);
  glLoadName(2);
  glRecti(1, 1, 9, 9);
  glPushName(3);
  glRasterPos3i(1, 1, 1);
  EXPECT_EQ(glRenderMode(GL_RENDER), 2);
  EXPECT_THAT(hits, ElementsAre(1, 1u << 31, 1u << 31, 2, 2, 0, 0, 2, 3, 0));
}

TEST_F(RenderModeTest, FeedbackStopsAtTheEndOfTheBuffer) {
  std::array<GLfloat, 7> values{};
  glFeedbackBuffer(6, GL_2D, values.data());
  glRenderMode(GL_FEEDBACK);
  glPassThrough(42);
  glRasterPos2i(8, 16);
  glBitmap(0, 0, 0, 0, 0, 0, nullptr);
  glCopyPixels(0, 0, 1, 1, GL_COLOR);
  EXPECT_EQ(glRenderMode(GL_RENDER), -1);
  EXPECT_THAT(values, ElementsAre(GL_PASS_THROUGH_TOKEN, 42, GL_BITMAP_TOKEN, 8, 16, GL_COPY_PIXEL_TOKEN, 0));
}

}  // namespace
}  // namespace telegl::test
