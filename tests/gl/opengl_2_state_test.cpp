// The state that OpenGL 2.0 adds beside its shaders, and that an OpenGL 1.5 context has none of it.
#include <cstdlib>

#include "by_name.h"

namespace telegl::test {
namespace {

class OpenGl2 : public GlTest {
 protected:
  void TearDown() override {
    unsetenv("TELEGL_GL");
    GlTest::TearDown();
  }

  // What a front-facing and a back-facing rectangle leave in a cleared stencil buffer.
  static std::pair<int, int> stencil_by_face() {
    glPushAttrib(GL_STENCIL_BUFFER_BIT);
    glActiveStencilFaceEXT(GL_FRONT);
    glStencilMask(~0u);
    glClear(GL_STENCIL_BUFFER_BIT);
    glPopAttrib();
    glEnable(GL_STENCIL_TEST);
    glRecti(0, 0, 1, 1);
    glRecti(2, 0, 1, 1);
    const auto values = window_values<GLubyte>(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE);
    return {values[0], values[1]};
  }

  static void glActiveStencilFaceEXT(GLenum face) { call("glActiveStencilFaceEXT", face); }
};

TEST_F(OpenGl2, IsWhatAProgramGetsThatIsCappedAt21) {
  EXPECT_THAT(string(GL_VERSION), testing::StartsWith("3.3 (Compatibility Profile) "));
  setenv("TELEGL_GL", "2.1", 1);
  open_window(side, side);
  EXPECT_EQ(get_integer(GL_MAX_CLIP_PLANES), 6);
  EXPECT_GL_ERROR(glEnable(GL_CLIP_DISTANCE6), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glBindBuffer(GL_UNIFORM_BUFFER, 0), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glActiveTexture(GL_TEXTURE0 + 64), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glBlendFunc(GL_ONE, GL_SRC_ALPHA_SATURATE), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glVertexAttribPointer(1, 4, GL_FIXED, false, 0, nullptr), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glBegin(GL_LINES_ADJACENCY), GL_INVALID_ENUM);
  EXPECT_THAT(string(GL_VERSION), testing::StartsWith("2.1 "));
  EXPECT_EQ(string(GL_SHADING_LANGUAGE_VERSION), "1.20");
  EXPECT_EQ(get_integer(GL_MAX_TEXTURE_UNITS), 8);
  EXPECT_EQ(get_integer(GL_MAX_TEXTURE_IMAGE_UNITS), 32);
  EXPECT_EQ(get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS), 64);
  EXPECT_EQ(get_integer(GL_MAX_VARYING_FLOATS), 128);
  EXPECT_GL_ERROR(get_integer(GL_MAX_VARYING_VECTORS), GL_INVALID_ENUM);
  glBindRenderbuffer(GL_RENDERBUFFER, 1);
  EXPECT_GL_ERROR(glRenderbufferStorage(GL_RENDERBUFFER, GL_RGB565, 1, 1), GL_INVALID_ENUM);
}

TEST_F(OpenGl2, AddsNothingToAContextThatIsCappedAt15) {
  setenv("TELEGL_GL", "1.5", 1);
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_MAJOR_VERSION, 2}), EGL_BAD_MATCH);
  open_window(side, side);
  EXPECT_THAT(string(GL_VERSION), testing::StartsWith("1.5 "));
  EXPECT_GL_ERROR(glGetString(GL_SHADING_LANGUAGE_VERSION), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glStencilMaskSeparate(GL_BACK, 0), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glActiveTexture(GL_TEXTURE8), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glEnable(GL_VERTEX_PROGRAM_POINT_SIZE), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glHint(GL_FRAGMENT_SHADER_DERIVATIVE_HINT, GL_NICEST), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT), GL_INVALID_ENUM);
  for (const GLenum name :
       {GL_STENCIL_BACK_FUNC, GL_STENCIL_BACK_REF, GL_POINT_SPRITE_COORD_ORIGIN, GL_MAX_TEXTURE_IMAGE_UNITS,
        GL_MAX_VARYING_FLOATS, GL_CURRENT_PROGRAM, GL_VERTEX_PROGRAM_TWO_SIDE,
        GL_FRAGMENT_SHADER_DERIVATIVE_HINT, GL_SHADER_COMPILER})
    EXPECT_GL_ERROR(get_integer(name), GL_INVALID_ENUM) << name;
  EXPECT_EQ(get_integer(GL_MAX_VERTEX_ATTRIBS), 0);
}

TEST_F(OpenGl2, EachFaceHasItsOwnStencilState) {
  glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
  glStencilFunc(GL_ALWAYS, 7, 0xFF);
  EXPECT_EQ(stencil_by_face(), std::pair(7, 7));
  glStencilFuncSeparate(GL_BACK, GL_ALWAYS, 0x1E, 0xF0);
  EXPECT_EQ(stencil_by_face(), std::pair(7, 0x1E));
  glStencilOpSeparate(GL_FRONT, GL_ZERO, GL_ZERO, GL_INCR);
  glStencilMaskSeparate(GL_BACK, 0x0F);
  EXPECT_EQ(stencil_by_face(), std::pair(1, 0x0E));
  EXPECT_EQ(get_integer(GL_STENCIL_BACK_REF), 0x1E);
  EXPECT_EQ(get_integer(GL_STENCIL_BACK_VALUE_MASK), 0xF0);
  EXPECT_EQ(get_integer(GL_STENCIL_BACK_WRITEMASK), 0x0F);
  EXPECT_EQ(get_integer(GL_STENCIL_BACK_PASS_DEPTH_PASS), GL_REPLACE);
  EXPECT_EQ(get_integer(GL_STENCIL_PASS_DEPTH_PASS), GL_INCR);
  EXPECT_GL_ERROR(glStencilMaskSeparate(GL_LEFT, 0), GL_INVALID_ENUM);
}

TEST_F(OpenGl2, TheExtensionsBackFaceTakesOverWhileItIsEnabled) {
  glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
  glStencilFunc(GL_ALWAYS, 1, 0xFF);
  glStencilFuncSeparate(GL_BACK, GL_ALWAYS, 2, 0xFF);
  glActiveStencilFaceEXT(GL_BACK);
  glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
  glStencilFunc(GL_ALWAYS, 3, 0xFF);
  EXPECT_EQ(get_integer(GL_STENCIL_REF), 3);
  EXPECT_EQ(get_integer(GL_STENCIL_BACK_REF), 2);
  EXPECT_EQ(stencil_by_face(), std::pair(1, 2));
  glEnable(GL_STENCIL_TEST_TWO_SIDE_EXT);
  EXPECT_EQ(stencil_by_face(), std::pair(1, 3));
}

TEST_F(OpenGl2, UnitsForShadersHoldTexturesButNoCoordinates) {
  EXPECT_GL_ERROR(glActiveTexture(GL_TEXTURE0 + 96), GL_INVALID_ENUM);
  glActiveTexture(GL_TEXTURE0 + 95);
  glBindTexture(GL_TEXTURE_2D, 5);
  glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 1);
  EXPECT_EQ(get_integer(GL_TEXTURE_BINDING_2D), 5);
  EXPECT_GL_ERROR(glMatrixMode(GL_TEXTURE), GL_NO_ERROR);
  GLfloat values[16];
  EXPECT_GL_ERROR(glLoadIdentity(), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glEnable(GL_TEXTURE_2D), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glGetFloatv(GL_CURRENT_TEXTURE_COORDS, values), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS, values), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glClientActiveTexture(GL_TEXTURE8), GL_INVALID_ENUM);
  const GLuint name = 5;
  glDeleteTextures(1, &name);
  EXPECT_EQ(get_integer(GL_TEXTURE_BINDING_2D), 0);
}

TEST_F(OpenGl2, TheAttributeStackRestoresEveryUnit) {
  const auto bound_to = [](int unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    return get_integer(GL_TEXTURE_BINDING_2D);
  };
  glActiveTexture(GL_TEXTURE10);
  glBindTexture(GL_TEXTURE_2D, 1);
  glPushAttrib(GL_TEXTURE_BIT);
  glBindTexture(GL_TEXTURE_2D, 2);
  glActiveTexture(GL_TEXTURE20);
  glBindTexture(GL_TEXTURE_2D, 3);
  glPopAttrib();
  EXPECT_EQ(get_integer(GL_ACTIVE_TEXTURE), GL_TEXTURE10);
  EXPECT_EQ(bound_to(10), 1);
  EXPECT_EQ(bound_to(20), 0);
}

TEST_F(OpenGl2, OnlyTheEnableBitSavesTheModesOfVertexShaders) {
  for (const GLenum mode : {GL_VERTEX_PROGRAM_POINT_SIZE, GL_VERTEX_PROGRAM_TWO_SIDE}) {
    glPushAttrib(GL_ENABLE_BIT);
    glPushAttrib(GL_POINT_BIT | GL_LIGHTING_BIT);
    glEnable(mode);
    glPopAttrib();
    EXPECT_TRUE(glIsEnabled(mode));
    glPopAttrib();
    EXPECT_FALSE(glIsEnabled(mode));
  }
}

TEST_F(OpenGl2, KeepsASpritesOriginAndTheHintForDerivatives) {
  EXPECT_EQ(get_integer(GL_POINT_SPRITE_COORD_ORIGIN), GL_UPPER_LEFT);
  glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT);
  EXPECT_GL_ERROR(glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LEFT), GL_INVALID_ENUM);
  EXPECT_EQ(get_integer(GL_POINT_SPRITE_COORD_ORIGIN), GL_LOWER_LEFT);
  glHint(GL_FRAGMENT_SHADER_DERIVATIVE_HINT, GL_NICEST);
  EXPECT_EQ(get_integer(GL_FRAGMENT_SHADER_DERIVATIVE_HINT), GL_NICEST);
}

}  // namespace
}  // namespace telegl::test
