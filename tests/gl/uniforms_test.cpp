// What glUniform stores and refuses, as glGetUniform tells it.
#include <sys/mman.h>

#include "shaders.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;

class Uniforms : public GlTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(GlTest::SetUp());
    program = use_new_program(nullptr, R"(#version 120
        uniform vec2 pair = vec2(3, 4); uniform ivec3 triple; uniform bvec2 flags; uniform float weights[3];
        uniform mat2x3 turn[2]; uniform sampler2D maps[2];
        void main() {
          gl_FragColor = vec4(turn[1] * pair, weights[triple.x]) + vec4(flags, flags) + texture2D(maps[1], pair);
        })");
  }

  GLint at(const char* name) const { return glGetUniformLocation(program, name); }

  std::vector<float> value_of(const char* name) const {
    constexpr float unwritten = -99;
    std::vector<float> values(16, unwritten);
    glGetUniformfv(program, at(name), values.data());
    std::erase(values, unwritten);
    return values;
  }

  GLuint program = 0;
  static constexpr std::array<GLfloat, 12> counting{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
};

TEST_F(Uniforms, StartAsTheirInitializersOrZeroAfterEachLink) {
  glUniform2f(at("pair"), 1, 2);
  glUniform3i(at("triple"), -1, 2, 3);
  EXPECT_THAT(value_of("pair"), ElementsAre(1, 2));
  EXPECT_THAT(value_of("triple"), ElementsAre(-1, 2, 3));
  glLinkProgram(program);
  EXPECT_THAT(value_of("pair"), ElementsAre(3, 4));
  EXPECT_THAT(value_of("triple"), ElementsAre(0, 0, 0));
}

TEST_F(Uniforms, ThatAreBoolsTakeFloatsAndIntegers) {
  glUniform2f(at("flags"), -0.F, 0.25);
  EXPECT_THAT(value_of("flags"), ElementsAre(0, 1));
  glUniform2i(at("flags"), -7, 0);
  EXPECT_THAT(value_of("flags"), ElementsAre(1, 0));
}

TEST_F(Uniforms, ThatAreMatricesComeByColumnsOrByRows) {
  glUniformMatrix2x3fv(at("turn"), 2, GL_FALSE, counting.data());
  EXPECT_THAT(value_of("turn[1]"), ElementsAre(7, 8, 9, 10, 11, 12));
  glUniformMatrix2x3fv(at("turn"), 2, GL_TRUE, counting.data());
  EXPECT_THAT(value_of("turn[1]"), ElementsAre(7, 9, 11, 8, 10, 12));
  EXPECT_GL_ERROR(glUniformMatrix3x2fv(at("turn"), 1, GL_FALSE, counting.data()), GL_INVALID_OPERATION);
}

TEST_F(Uniforms, PastTheEndOfAnArrayAreNotEvenRead) {
  constexpr size_t page = 1 << 16;
  auto* memory =
      static_cast<GLfloat*>(mmap(nullptr, 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  ASSERT_EQ(mprotect(memory, page, PROT_READ | PROT_WRITE), 0);
  GLfloat* last_two = memory + page / sizeof(GLfloat) - 2;
  std::copy_n(counting.begin(), 2, last_two);
  glUniform1fv(at("weights[1]"), INT_MAX, last_two);
  glUniform4fv(-1, INT_MAX, last_two);
  munmap(memory, 2 * page);
  EXPECT_THAT(value_of("weights"), ElementsAre(0));
  EXPECT_THAT(value_of("weights[2]"), ElementsAre(2));
}

TEST_F(Uniforms, StayAsTheyAreWhenACallIsRefused) {
  EXPECT_GL_ERROR(glUniform2i(at("pair"), 1, 2), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glUniform3f(at("pair"), 1, 2, 3), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glUniform2fv(at("pair"), 2, counting.data()), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glUniform2fv(at("pair"), -1, counting.data()), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glUniform2fv(at("pair"), 1, nullptr), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glUniform2f(-2, 1, 2), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glUniform2f(1000, 1, 2), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glUniform2f(-1, 1, 2), GL_NO_ERROR);
  glUseProgram(0);
  EXPECT_GL_ERROR(glUniform2f(at("pair"), 1, 2), GL_INVALID_OPERATION);
  EXPECT_THAT(value_of("pair"), ElementsAre(3, 4));
}

TEST_F(Uniforms, ThatAreSamplersTakeOnlyTheNumbersOfUnits) {
  const GLint units = get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS), given[] = {1, units};
  EXPECT_GL_ERROR(glUniform1i(at("maps"), units - 1), GL_NO_ERROR);
  EXPECT_GL_ERROR(glUniform1iv(at("maps"), 2, given), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glUniform1i(at("maps"), -1), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glUniform1f(at("maps"), 1), GL_INVALID_OPERATION);
  EXPECT_THAT(value_of("maps[0]"), ElementsAre(units - 1));
}

TEST_F(Uniforms, AreSetByDisplayListsInTheProgramThatThoseUse) {
  glUseProgram(0);
  glNewList(1, GL_COMPILE);
  glUseProgram(program);
  glUniform1fv(at("weights"), 5, counting.data());
  glEndList();
  EXPECT_THAT(value_of("weights[2]"), ElementsAre(0));
  glCallList(1);
  EXPECT_EQ(get_integer(GL_CURRENT_PROGRAM), program);
  EXPECT_THAT(value_of("weights[2]"), ElementsAre(3));
}

TEST_F(Uniforms, AreReadOnlyIntoABufferThatHoldsThem) {
  std::array<GLint, 2> values{};
  EXPECT_GL_ERROR(EGL_FUNCTION(glGetnUniformivARB)(program, at("pair"), 7, values.data()),
                  GL_INVALID_OPERATION);
  EGL_FUNCTION(glGetnUniformivARB)(program, at("pair"), 8, values.data());
  EXPECT_THAT(values, ElementsAre(3, 4));
}

}  // namespace
}  // namespace telegl::test
