// Buffer objects as sources of vertices, indices and images, and as the destination of reads.
#include <cstring>
#include <numeric>

#include "fixture.h"

namespace telegl::test {
namespace {

using testing::Each;
using testing::ElementsAre;

const void* at(size_t offset) { return reinterpret_cast<const void*>(offset); }
void* to(size_t offset) { return reinterpret_cast<void*>(offset); }

template <class T>
GLuint make_buffer(GLenum target, const std::vector<T>& contents) {
  GLuint name = 0;
  glGenBuffers(1, &name);
  glBindBuffer(target, name);
  glBufferData(target, static_cast<GLsizeiptr>(contents.size() * sizeof(T)), contents.data(),
               GL_DYNAMIC_DRAW);
  return name;
}

template <class T>
std::vector<T> contents(GLenum target) {
  GLint size = 0;
  glGetBufferParameteriv(target, GL_BUFFER_SIZE, &size);
  std::vector<T> values(size / sizeof(T));
  glGetBufferSubData(target, 0, size, values.data());
  return values;
}

using Position = std::array<GLfloat, 2>;

// A point for each pixel of the window, whose colours are those of `picture`.
class BufferDrawTest : public GlTest {
 protected:
  static constexpr int count = side * side;

  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(GlTest::SetUp());
    for (int y = 0; y < side; ++y)
      for (int x = 0; x < side; ++x) positions.push_back({1.f * x + 0.5f, 1.f * y + 0.5f});
    position_buffer = make_buffer(GL_ARRAY_BUFFER, positions);
    glVertexPointer(2, GL_FLOAT, 0, at(0));
    color_buffer = make_buffer(GL_ARRAY_BUFFER, picture.pixels);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, at(0));
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
  }

  Image picture_at(const std::vector<GLushort>& indices) const {
    Image image(side, side);
    for (const GLushort index : indices) image.pixels[index] = picture.pixels[index];
    return image;
  }

  const Image picture = Image::noise(side, side);
  std::vector<Position> positions;
  GLuint position_buffer = 0;
  GLuint color_buffer = 0;
};

TEST_F(BufferDrawTest, EveryMixOfBuffersAndMemoryDrawsTheSame) {
  std::vector<GLushort> dense(200);
  std::iota(dense.begin(), dense.end(), 300);
  const std::vector<GLushort> sparse{5, 1000, 77, 512};
  for (int mix = 0; mix < 32; ++mix) {
    SCOPED_TRACE(mix);
    const bool held_positions = mix & 1, held_colors = mix & 2, held_indices = mix & 4, listed = mix & 8;
    const std::vector<GLushort>& indices = mix & 16 ? sparse : dense;
    glBindBuffer(GL_ARRAY_BUFFER, held_positions ? position_buffer : 0);
    glVertexPointer(2, GL_FLOAT, 0, held_positions ? at(0) : positions.data());
    glBindBuffer(GL_ARRAY_BUFFER, held_colors ? color_buffer : 0);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, held_colors ? at(0) : picture.pixels.data());
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    if (held_indices) make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices);
    const auto drawn = [&](auto draw) {
      glClear(GL_COLOR_BUFFER_BIT);
      if (listed) glNewList(1, GL_COMPILE);
      draw();
      if (listed) glEndList();
      if (listed) glCallList(1);
      return window();
    };
    const auto size = static_cast<GLsizei>(indices.size());
    EXPECT_EQ(drawn([&] {
                glDrawElements(GL_POINTS, size - 1, GL_UNSIGNED_SHORT, held_indices ? at(2) : &indices[1]);
              }),
              picture_at({indices.begin() + 1, indices.end()}));
    EXPECT_EQ(drawn([] { glDrawArrays(GL_POINTS, 300, 200); }), picture_at(dense));
    EXPECT_EQ(drawn([&] {
                glBegin(GL_POINTS);
                for (const GLushort index : indices) glArrayElement(index);
                glEnd();
              }),
              picture_at(indices));
  }
}

TEST_F(BufferDrawTest, AListKeepsTheVerticesItWasGiven) {
  glNewList(1, GL_COMPILE);
  glDrawArrays(GL_POINTS, 0, count);
  glEndList();
  glDeleteBuffers(1, &position_buffer);
  glBufferData(GL_ARRAY_BUFFER, 0, nullptr, GL_STATIC_DRAW);
  glCallList(1);
  EXPECT_EQ(window(), picture);
}

TEST_F(BufferDrawTest, AChangeDoesNotReachEarlierDraws) {
  // The server copies a small buffer, and draws before it changes a large one.
  for (const GLsizeiptr size : {4 * side, 1 << 20}) {
    glClear(GL_COLOR_BUFFER_BIT);
    glBindBuffer(GL_ARRAY_BUFFER, color_buffer);
    glBufferData(GL_ARRAY_BUFFER, size, nullptr, GL_STREAM_DRAW);
    for (int y = 0; y < side; ++y) {
      const Color* row = &picture.pixels[size_t{1} * y * side];
      if (y % 3 == 0) {
        glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(Color) * side, row);
      } else {
        if (y % 3 == 1) glBufferData(GL_ARRAY_BUFFER, size, nullptr, GL_STREAM_DRAW);
        std::memcpy(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), row, sizeof(Color) * side);
        EXPECT_TRUE(glUnmapBuffer(GL_ARRAY_BUFFER));
      }
      glPushMatrix();
      glTranslated(0, y, 0);
      glDrawArrays(GL_POINTS, 0, side);
      glPopMatrix();
    }
    EXPECT_EQ(window(), picture);
  }
}

TEST_F(BufferDrawTest, NothingIsReadFromOutsideABuffer) {
  glDrawArrays(GL_POINTS, INT_MAX, INT_MAX);
  glDrawArrays(GL_POINTS, 1, count);
  glArrayElement(count);
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, std::vector<GLuint>{UINT_MAX, count});
  glDrawElements(GL_POINTS, 3, GL_UNSIGNED_INT, at(0));
  glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, at(SIZE_MAX));
  EXPECT_EQ(window(), Image(side, side));
  glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, at(0));
  EXPECT_EQ(window(), picture_at({count - 1}));
}

TEST_F(BufferDrawTest, AMappedBufferIsNotDrawnFrom) {
  ASSERT_TRUE(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
  EXPECT_GL_ERROR(glDrawArrays(GL_POINTS, 0, count), GL_INVALID_OPERATION);
  EXPECT_EQ(window(), Image(side, side));
}

TEST_F(BufferDrawTest, TheStackKeepsBindingsAndTheBuffersOfArrays) {
  glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
  glDeleteBuffers(1, &position_buffer);
  EXPECT_EQ(get_integer(GL_VERTEX_ARRAY_BUFFER_BINDING), 0);
  glBindBuffer(GL_ARRAY_BUFFER, 0);
  glPopClientAttrib();
  EXPECT_EQ(get_integer(GL_ARRAY_BUFFER_BINDING), color_buffer);
  glDrawArrays(GL_POINTS, 0, count);
  EXPECT_EQ(window(), picture);
}

TEST_F(BufferDrawTest, PixelsThatWereReadServeAsVertices) {
  draw_image(picture);
  glBufferData(GL_ARRAY_BUFFER, sizeof(Color) * count, nullptr, GL_STREAM_COPY);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, color_buffer);
  glReadPixels(0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, to(0));
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  for (const bool listed : {false, true}) {
    glClear(GL_COLOR_BUFFER_BIT);
    if (listed) glNewList(1, GL_COMPILE_AND_EXECUTE);
    glDrawArrays(GL_POINTS, 0, count);
    if (listed) glEndList();
    EXPECT_EQ(window(), picture);
  }
}

using BufferTest = GlTest;

TEST_F(BufferTest, StartsZeroedAndRefusesWhatLiesOutside) {
  const GLubyte byte = 1;
  EXPECT_GL_ERROR(glBufferData(GL_ARRAY_BUFFER, 1, nullptr, GL_STATIC_DRAW), GL_INVALID_OPERATION);
  glBindBuffer(GL_ARRAY_BUFFER, 7);
  glBufferData(GL_ARRAY_BUFFER, 100, nullptr, GL_STATIC_DRAW);
  EXPECT_GL_ERROR(glBufferData(GL_ARRAY_BUFFER, -1, &byte, GL_STATIC_DRAW), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glBufferData(GL_ARRAY_BUFFER, 1 << 30, &byte, GL_STREAM_COPY + 1), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glBufferData(GL_ARRAY_BUFFER, 1L << 40, &byte, GL_STATIC_DRAW), GL_OUT_OF_MEMORY);
  EXPECT_GL_ERROR(glBufferSubData(GL_ARRAY_BUFFER, 100, 1, &byte), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glBufferSubData(GL_ARRAY_BUFFER, -1, 1, &byte), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glBufferSubData(GL_ARRAY_BUFFER, 1, LONG_MAX, &byte), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glUnmapBuffer(GL_ARRAY_BUFFER), GL_INVALID_OPERATION);
  EXPECT_EQ(contents<GLubyte>(GL_ARRAY_BUFFER), std::vector<GLubyte>(100));

  void* mapped = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE);
  void* reported = nullptr;
  glGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &reported);
  EXPECT_EQ(reported, mapped);
  EXPECT_GL_ERROR(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glBufferSubData(GL_ARRAY_BUFFER, 0, 1, &byte), GL_INVALID_OPERATION);
}

TEST_F(BufferTest, ScatteredChangesToAMappingAllReachTheServer) {
  Image image = Image::noise(601, 500);
  make_buffer(GL_PIXEL_UNPACK_BUFFER, image.pixels);
  auto* mapped = static_cast<Color*>(glMapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_READ_WRITE));
  for (const size_t i : {size_t{0}, size_t{255}, size_t{256}, size_t{9000}, image.pixels.size() - 1})
    mapped[i] = image.pixels[i] = {1, 2, 3, 4};
  glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, image.width, image.height, 0, GL_RGBA, GL_UNSIGNED_BYTE, at(0));
  EXPECT_TRUE(texture_image() == image);

  // This much comes back in several messages.
  make_buffer(GL_PIXEL_PACK_BUFFER, Image(image.width, image.height).pixels);
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, to(0));
  EXPECT_TRUE(contents<Color>(GL_PIXEL_PACK_BUFFER) == image.pixels);
}

using PixelBufferTest = PictureTest;

TEST_F(PixelBufferTest, PackingHonoursTheStoreModesAndTouchesNothingElse) {
  const Image background = Image::noise(10, 6, 2);
  make_buffer(GL_PIXEL_PACK_BUFFER, background.pixels);
  glPixelStorei(GL_PACK_ROW_LENGTH, 10);
  glPixelStorei(GL_PACK_SKIP_PIXELS, 6);
  glPixelStorei(GL_PACK_SKIP_ROWS, 2);
  glReadPixels(5, 7, 4, 3, GL_RGBA, GL_UNSIGNED_BYTE, to(40));
  EXPECT_GL_ERROR(glReadPixels(0, 0, 4, 3, GL_RGBA, GL_UNSIGNED_BYTE, to(41)), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, to(2)), GL_INVALID_OPERATION);
  glPixelStorei(GL_PACK_ROW_LENGTH, 1 << 30);
  glPixelStorei(GL_PACK_SKIP_ROWS, 1 << 30);
  EXPECT_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, to(0)), GL_INVALID_OPERATION);
  EXPECT_EQ(contents<Color>(GL_PIXEL_PACK_BUFFER), background.with(picture.crop(5, 7, 4, 3), 6, 3).pixels);
}

TEST_F(PixelBufferTest, UnpackingHonoursTheStoreModesInAndOutOfLists) {
  const Image source = Image::noise(10, 6, 2);
  make_buffer(GL_PIXEL_UNPACK_BUFFER, source.pixels);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 10);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 6);
  glDrawPixels(4, 5, GL_RGBA, GL_UNSIGNED_BYTE, at(40));
  EXPECT_GL_ERROR(glDrawPixels(4, 6, GL_RGBA, GL_UNSIGNED_BYTE, at(40)), GL_INVALID_OPERATION);
  glNewList(1, GL_COMPILE);
  glDrawPixels(4, 5, GL_RGBA, GL_UNSIGNED_BYTE, at(40));
  glEndList();
  glBufferData(GL_PIXEL_UNPACK_BUFFER, 0, nullptr, GL_STATIC_DRAW);
  glWindowPos2i(20, 20);
  glCallList(1);
  const Image part = source.crop(6, 1, 4, 5);
  EXPECT_EQ(window(), picture.with(part, 0, 0).with(part, 20, 20));
}

TEST_F(PixelBufferTest, MapsAndStipplesUseBuffersToo) {
  make_buffer(GL_PIXEL_UNPACK_BUFFER, std::vector<GLuint>{9, 1, 2, 3, 4});
  glPixelMapuiv(GL_PIXEL_MAP_I_TO_I, 4, static_cast<const GLuint*>(at(4)));
  EXPECT_GL_ERROR(glPolygonStipple(nullptr), GL_INVALID_OPERATION);
  make_buffer(GL_PIXEL_PACK_BUFFER, std::vector<GLushort>(5, 7));
  glGetPixelMapusv(GL_PIXEL_MAP_I_TO_I, static_cast<GLushort*>(to(2)));
  EXPECT_GL_ERROR(glGetPixelMapuiv(GL_PIXEL_MAP_I_TO_I, nullptr), GL_INVALID_OPERATION);
  EXPECT_THAT(contents<GLushort>(GL_PIXEL_PACK_BUFFER), ElementsAre(7, 1, 2, 3, 4));

  make_buffer(GL_PIXEL_UNPACK_BUFFER, std::vector<GLubyte>(128, 0x5A));
  glPolygonStipple(nullptr);
  make_buffer(GL_PIXEL_PACK_BUFFER, std::vector<GLubyte>(128));
  glGetPolygonStipple(nullptr);
  EXPECT_THAT(contents<GLubyte>(GL_PIXEL_PACK_BUFFER), Each(0x5A));
}

using IndicesPastABuffer = GlTest;

// In a list, or beside an array in the program's memory, it is the shim that would read the vertices.
TEST_F(IndicesPastABuffer, DrawNothingHoweverManyTheyAre) {
  const GLfloat corners[] = {0, 0, 99, 0, 0, 99};
  const std::vector<Color> colors(4, red);
  glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors.data());
  glBindBuffer(GL_ARRAY_BUFFER, 1);
  glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
  glVertexPointer(2, GL_FLOAT, 0, nullptr);
  glEnableClientState(GL_VERTEX_ARRAY);
  for (const int count : {3, 6, 300'000}) {
    std::vector<GLushort> indices(count);
    for (int i = 0; i < count; ++i) indices[i] = i + 1 < count ? i % 3 : 3;
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glDrawElements(GL_TRIANGLES, count, GL_UNSIGNED_SHORT, indices.data());
    glEndList();
    glEnableClientState(GL_COLOR_ARRAY);
    glDrawElements(GL_TRIANGLES, count, GL_UNSIGNED_SHORT, indices.data());
    glDisableClientState(GL_COLOR_ARRAY);
    EXPECT_EQ(window(), Image(side, side)) << count;
  }
}

}  // namespace
}  // namespace telegl::test
