// Scenes of what happens to fragments once they are textured.
#include "scenes.h"

namespace telegl::scenes {
namespace {

// The triangle over a square of one colour.
void overlap_cell(const std::function<void()>& adjust) {
  cell([&] {
    glEnable(GL_DEPTH_TEST);
    glColor4f(0.8F, 0.6F, 0.2F, 0.4F);
    square();
    glDisable(GL_DEPTH_TEST);
    adjust();
    glShadeModel(glIsEnabled(GL_BLEND) || glIsEnabled(GL_COLOR_LOGIC_OP) ? GL_FLAT : GL_SMOOTH);
    glBegin(GL_TRIANGLES);
    glColor4f(1, 0, 0, 1);
    glVertex3f(-0.9F, -0.8F, -0.7F);
    glVertex3f(0.85F, -0.6F, 0.13F);
    glColor4ub(70, 200, 150, 77);
    glVertex3f(-0.1F, 0.9F, 0.8F);
    glEnd();
  });
}

}  // namespace

void fragment_tests() {
  for (GLenum function = GL_NEVER; function <= GL_ALWAYS; ++function) {
    overlap_cell([&] {
      glEnable(GL_DEPTH_TEST);
      glDepthFunc(function);
      glDepthMask(function != GL_ALWAYS);
    });
  }
  for (const GLenum function : {GL_LESS, GL_GEQUAL})
    overlap_cell([&] { glEnable(GL_ALPHA_TEST), glAlphaFunc(function, 0.7F); });
  overlap_cell([] { glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_FALSE); });
  overlap_cell([] {
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(-4, 30000);
  });

  glEnable(GL_SCISSOR_TEST);
  glScissor(5, 9, 117, 70);
  glClearStencil(0x0F);
  glClearDepth(0.55);
  glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  glEnable(GL_STENCIL_TEST);
  for (const GLenum operation :
       {GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP}) {
    overlap_cell([&] {
      glEnable(GL_DEPTH_TEST);
      glStencilMask(0x7E);
      glStencilFunc(GL_LEQUAL, 0x35, 0x0C);
      glStencilOp(operation, GL_INVERT, operation);
    });
  }
  cell([] {
    glEnable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    glActiveStencilFaceEXT(GL_BACK);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    glActiveStencilFaceEXT(GL_FRONT);
    glStencilOp(GL_KEEP, GL_KEEP, GL_DECR);
    triangle();
    glRectf(0.5F, -0.9F, 0.1F, 0.9F);
  });
  read_pixels(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE);
  read_pixels(GL_DEPTH_COMPONENT, GL_FLOAT, 2 * cell_side, cell_side);
}

void blending() {
  constexpr GLenum factors[] = {GL_ZERO,
                                GL_SRC_COLOR,
                                GL_DST_COLOR,
                                GL_ONE_MINUS_SRC_COLOR,
                                GL_SRC_ALPHA,
                                GL_ONE_MINUS_SRC_ALPHA,
                                GL_DST_ALPHA,
                                GL_ONE_MINUS_DST_COLOR,
                                GL_CONSTANT_COLOR,
                                GL_ONE_MINUS_DST_ALPHA,
                                GL_CONSTANT_ALPHA,
                                GL_ONE_MINUS_CONSTANT_COLOR,
                                GL_ONE,
                                GL_ONE_MINUS_CONSTANT_ALPHA};
  glBlendColor(0.3F, 0.9F, 0.5F, 0.7F);
  for (size_t i = 0; i < std::size(factors); ++i)
    overlap_cell([&] { glEnable(GL_BLEND), glBlendFunc(factors[i], factors[(i + 1) % std::size(factors)]); });
  for (const GLenum equation : {GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX})
    overlap_cell([&] { glEnable(GL_BLEND), glBlendFunc(GL_ONE, GL_ONE), glBlendEquation(equation); });
  overlap_cell([] {
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA_SATURATE, GL_SRC_COLOR, GL_DST_ALPHA, GL_ONE);
    glBlendEquationSeparate(GL_FUNC_ADD, GL_FUNC_REVERSE_SUBTRACT);
  });
  cell([] {
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    use_pattern();
    square();
    triangle();
  });
  for (GLenum operation = GL_CLEAR; operation <= GL_SET; ++operation)
    overlap_cell([&] { glEnable(GL_COLOR_LOGIC_OP), glLogicOp(operation); });
}

void fog() {
  glEnable(GL_FOG);
  glFogfv(GL_FOG_COLOR, floats({0.1F, 0.6F, 0.3F, 1}));
  glFogf(GL_FOG_DENSITY, 0.4F);
  glFogi(GL_FOG_START, 1);
  glFogiv(GL_FOG_END, integers({4}));
  for (const GLint mode : {GL_LINEAR, GL_EXP, GL_EXP2}) {
    glFogi(GL_FOG_MODE, mode);
    cell(receding_plane);
  }
  cell([] {
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glFogCoordf(2);
    glEnable(GL_COLOR_SUM);
    glSecondaryColor3f(0.5F, 0.1F, 0.3F);
    triangle();
  });
}

void occlusion_queries() {
  std::array<GLuint, 2> queries{};
  glGenQueries(queries.size(), queries.data());
  cell([&] {
    glEnable(GL_DEPTH_TEST);
    for (const GLuint query : queries) {
      glBeginQuery(GL_SAMPLES_PASSED, query);
      query == queries[0] ? square() : glRectf(0, -1, 1, 1);
      glEndQuery(GL_SAMPLES_PASSED);
    }
  });
  GLuint samples = 0;
  for (const GLuint query : queries) glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
  glDeleteQueries(queries.size(), queries.data());
}

}  // namespace telegl::scenes
