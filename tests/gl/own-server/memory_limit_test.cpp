// A program at its memory limit: it is told, it can always free, and the server's state stays the shim's.
#include "../shaders.h"
#include "fixture.h"

namespace telegl::test {
namespace {

class AtTheLimit : public OwnServerTest {
 protected:
  AtTheLimit() : OwnServerTest({"--client-memory", "192MiB"}) {}

  static GLenum error_so_far() {
    glFinish();
    return glGetError();
  }

  static GLuint one_texel(Color color) {
    GLuint name = 0;
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    define_texture(Image(1, 1, color));
    return name;
  }

  // Takes the rest of the memory, down to blocks of `least` bytes.
  void fill_memory(int least = 4096) {
    for (int size = 16 << 20; size >= least; size /= 4) {
      do {
        glGenBuffers(1, &filling_.emplace_back());
        glBindBuffer(GL_ARRAY_BUFFER, filling_.back());
        glBufferData(GL_ARRAY_BUFFER, size, nullptr, GL_STATIC_DRAW);
      } while (error_so_far() == GL_NO_ERROR);
    }
    glBindBuffer(GL_ARRAY_BUFFER, 0);
  }

  void free_memory() {
    error_so_far();
    glDeleteBuffers(static_cast<GLsizei>(filling_.size()), filling_.data());
    ASSERT_EQ(error_so_far(), GL_NO_ERROR);
  }

 private:
  std::vector<GLuint> filling_;
};

TEST_P(AtTheLimit, DeletingManyTexturesInOneCallWorks) {
  std::vector<GLuint> names(66'000);
  for (GLuint& name : names) name = one_texel(red);
  ASSERT_EQ(error_so_far(), GL_NO_ERROR);
  fill_memory();
  glDeleteTextures(static_cast<GLsizei>(names.size()), names.data());
  EXPECT_EQ(error_so_far(), GL_NO_ERROR);

  glBindTexture(GL_TEXTURE_2D, names.front());
  glEnable(GL_TEXTURE_2D);
  glColor4ubv(green.data());
  glRecti(0, 0, 1, 1);
  EXPECT_EQ(pixel_at(), green) << "the new texture is empty";
}

TEST_P(AtTheLimit, AnImageThatIsRefusedHasItsNewSizeAtBothEndsAndNoOldTexels) {
  one_texel(red);
  fill_memory();
  define_texture(Image(1024, 1024, red));
  EXPECT_EQ(error_so_far(), GL_OUT_OF_MEMORY);
  free_memory();
  const Image patch(2, 2, green);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 900, 900, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, patch.pixels.data());
  EXPECT_TRUE(texture_image() == Image(1024, 1024).with(patch, 900, 900));
}

TEST_P(AtTheLimit, ABufferAndARenderbufferThatAreRefusedCanBeUsedOnceThereIsMemory) {
  fill_memory();
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 5000);
  glBufferData(GL_PIXEL_PACK_BUFFER, 1 << 20, std::vector<char>(1 << 20).data(), GL_STREAM_READ);
  glBindRenderbuffer(GL_RENDERBUFFER, 1);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 512, 512);
  glBindFramebuffer(GL_FRAMEBUFFER, 1);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
  EXPECT_EQ(error_so_far(), GL_OUT_OF_MEMORY);
  clear_to(red);
  EXPECT_EQ(error_so_far(), GL_OUT_OF_MEMORY) << "each use says so again";
  free_memory();

  clear_to(green);
  glReadPixels(500, 500, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, reinterpret_cast<void*>(1 << 19));
  Color read{};
  glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 1 << 19, sizeof read, read.data());
  EXPECT_EQ(read, green);
}

TEST_P(AtTheLimit, StacksAndListsChangeStateAsTheyDoInTheShim) {
  fill_memory(256);
  glClearColor(0, 1, 0, 1);
  glPushAttrib(GL_COLOR_BUFFER_BIT);
  glNewList(1, GL_COMPILE);
  glBegin(GL_POINTS);
  for (int i = 0; i < 100'000; ++i) glColor3f(1, 0, 0), glVertex2i(i, -5);
  glEnd();
  glClearColor(1, 0, 0, 1);
  glEndList();
  EXPECT_EQ(error_so_far(), GL_OUT_OF_MEMORY);
  free_memory();

  glCallList(1);
  glClear(GL_COLOR_BUFFER_BIT);
  EXPECT_EQ(pixel_at(), red);
  glPopAttrib();
  glClear(GL_COLOR_BUFFER_BIT);
  EXPECT_EQ(pixel_at(), green);
}

TEST_P(AtTheLimit, AListThatTheServerCannotHoldAtAllIsGoneAtBothEnds) {
  glNewList(1, GL_COMPILE);
  glClearColor(1, 0, 0, 1);
  glEndList();
  fill_memory();
  glNewList(1, GL_COMPILE);
  for (int i = 0; i < 200'000; ++i) glClearColor(0, 1, 0, 1);
  glEndList();
  EXPECT_EQ(error_so_far(), GL_OUT_OF_MEMORY);
  free_memory();
  EXPECT_FALSE(glIsList(1));
  glCallList(1);
  glClear(GL_COLOR_BUFFER_BIT);
  EXPECT_EQ(pixel_at(), Color{});
}

TEST_P(AtTheLimit, AProgramThatIgnoresErrorsHasTheSameObjectsAtBothEnds) {
  fill_memory();
  constexpr GLuint names = 5000;
  for (GLuint name = 1; name <= names; ++name) {
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1 + name % 4, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  }
  EXPECT_EQ(error_so_far(), GL_OUT_OF_MEMORY);
  free_memory();

  GLuint made = 0;
  for (GLuint name = 1; name <= names; ++name) {
    if (!glIsTexture(name)) continue;
    ++made;
    glBindTexture(GL_TEXTURE_2D, name);
    const Image image(level_parameter(GL_TEXTURE_WIDTH), 1, green);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, image.width, 1, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());
    ASSERT_EQ(texture_image(), image) << name;
  }
  EXPECT_THAT(made, testing::AllOf(testing::Gt(10U), testing::Lt(names)));
}

TEST_P(AtTheLimit, AQueryIsStillAnswered) {
  glBeginQuery(GL_SAMPLES_PASSED, 1);
  glRecti(0, 0, 3, 1);
  glEndQuery(GL_SAMPLES_PASSED);
  pixel_at();
  fill_memory(16);
  glRenderMode(GL_RENDER);
  GLuint count = 0;
  glGetQueryObjectuiv(1, GL_QUERY_RESULT, &count);
  EXPECT_EQ(count, 3);
  free_memory();
}

TEST_P(AtTheLimit, AProgramThatCannotBeLinkedDrawsNothingUntilItIsLinkedAgain) {
  std::string source = "uniform vec4 tint; void main() {";
  for (int i = 0; i < 5000; ++i) source += "gl_FragColor = tint;";
  source += "}";
  const GLuint program = use_new_program(nullptr, tinting_fragment_shader);
  compile(shaders_of(program).at(0), source.c_str());
  const auto link_and_draw = [&] {
    glLinkProgram(program);
    glUniform4f(glGetUniformLocation(program, "tint"), 0, 1, 0, 1);
    glRecti(0, 0, 1, 1);
    return error_so_far();
  };
  clear_to(red);
  fill_memory();
  EXPECT_EQ(link_and_draw(), GL_OUT_OF_MEMORY);
  free_memory();
  EXPECT_EQ(pixel_at(), red);
  EXPECT_EQ(link_and_draw(), GL_NO_ERROR);
  EXPECT_EQ(pixel_at(), green);
}

INSTANTIATE_TEST_SUITE_P(, AtTheLimit, near_and_distant());

}  // namespace
}  // namespace telegl::test
