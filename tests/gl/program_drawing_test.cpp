// That each draw sees the program and the uniforms of its own moment, whichever context has changed them.
#include "shaders.h"

namespace telegl::test {
namespace {

class DrawingWithPrograms : public GlTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(GlTest::SetUp());
    program = use_new_program(plain_vertex_shader, tinting_fragment_shader);
    tint = glGetUniformLocation(program, "tint");
  }

  static Color drawn_color() {
    glRecti(0, 0, 1, 1);
    return pixel_at();
  }

  // Makes the calls in another context of the share group, which draws nothing.
  void elsewhere(const auto& calls) {
    EGLContext own = eglGetCurrentContext();
    EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
    ASSERT_TRUE(bind(pbuffer(), context({}, own)));
    calls();
    ASSERT_TRUE(bind(surface, own));
  }

  GLuint program = 0;
  GLint tint = -1;
};

TEST_F(DrawingWithPrograms, EachDrawHasItsOwnUniformsAndProgram) {
  glColor4ubv(green.data());
  for (int x = 0; x < side; ++x) {
    glUseProgram(x % 4 == 3 ? 0 : program);
    if (x % 4 != 3) glUniform4f(tint, static_cast<float>(x) / 255, 0, 0, 1);
    glRecti(x, 0, x + 1, 1);
  }
  const Image drawn = window();
  for (GLubyte x = 0; x < side; ++x) EXPECT_EQ(drawn.at(x, 0), (x % 4 == 3 ? green : Color{x, 0, 0, 255}));
}

TEST_F(DrawingWithPrograms, ALinkTakesEffectAtOnceUnlessItFails) {
  const GLuint shader = shaders_of(program).at(1);
  compile(shader, "?");
  glLinkProgram(program);
  glUniform4f(tint, 1, 0, 0, 1);
  EXPECT_EQ(drawn_color(), red);
  glRecti(1, 0, 2, 1);
  compile(shader, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
  glLinkProgram(program);
  EXPECT_EQ(drawn_color(), green);
  EXPECT_EQ(pixel_at(1, 0), red);
}

TEST_F(DrawingWithPrograms, FollowsWhatAnotherContextDoesToTheProgram) {
  EXPECT_EQ(drawn_color(), Color{});
  elsewhere([&] {
    glUseProgram(program);
    glUniform4f(tint, 1, 0, 0, 1);
  });
  EXPECT_EQ(drawn_color(), red);
  elsewhere([&] {
    compile(shaders_of(program).at(1), "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    glLinkProgram(program);
    glDeleteProgram(program);
  });
  EXPECT_EQ(drawn_color(), green);
}

TEST_F(DrawingWithPrograms, ASamplerFollowsItsUnit) {
  for (const int unit : {0, 1}) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, 1 + unit);
    define_texture(Image(1, 1, unit == 0 ? red : green));
  }
  program = use_new_program(nullptr,
                            "uniform sampler2D map; void main() { gl_FragColor = texture2D(map, vec2(0)); }");
  EXPECT_EQ(drawn_color(), red);
  glUniform1i(glGetUniformLocation(program, "map"), 1);
  EXPECT_EQ(drawn_color(), green);
}

}  // namespace
}  // namespace telegl::test
