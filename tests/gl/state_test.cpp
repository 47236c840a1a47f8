// Setting, querying, saving and refusing state.
#include "fixture.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;
using testing::FloatNear;
using testing::Pointwise;
using Numbers = std::vector<float>;
using StateTest = GlTest;

constexpr GLfloat some[] = {0.25, 0.5, 0.75, 1};

// As many numbers as `query` writes.
Numbers numbers_of(auto query) {
  Numbers numbers(32, -99);
  query(numbers.data());
  std::erase(numbers, -99);
  return numbers;
}
Numbers get(GLenum name) {
  return numbers_of([&](float* out) { glGetFloatv(name, out); });
}

struct Variable {
  GLenum name;
  GLbitfield group;
  Numbers initial;
  void (*set)();
  Numbers after;
};

const Variable variables[] = {
    {GL_CURRENT_NORMAL, GL_CURRENT_BIT, {0, 0, 1}, [] { glNormal3b(127, 0, -127); }, {1, 0, -1}},
    {GL_CURRENT_INDEX, GL_CURRENT_BIT, {1}, [] { glIndexub(7); }, {7}},
    {GL_EDGE_FLAG, GL_CURRENT_BIT, {1}, [] { glEdgeFlag(GL_FALSE); }, {0}},
    {GL_CURRENT_RASTER_POSITION,
     GL_CURRENT_BIT,
     {0, 0, 0, 1},
     [] { glBitmap(0, 0, 0, 0, 2, 3, nullptr); },
     {2, 3, 0, 1}},
    {GL_CLIP_PLANE5, GL_TRANSFORM_BIT, {0}, [] { glEnable(GL_CLIP_PLANE5); }, {1}},
    {GL_LIGHT7, GL_ENABLE_BIT, {0}, [] { glEnable(GL_LIGHT7); }, {1}},
    {GL_TEXTURE_GEN_Q, GL_ENABLE_BIT, {0}, [] { glEnable(GL_TEXTURE_GEN_Q); }, {1}},
    {GL_MAP2_VERTEX_4, GL_EVAL_BIT, {0}, [] { glEnable(GL_MAP2_VERTEX_4); }, {1}},
    {GL_DITHER, GL_COLOR_BUFFER_BIT, {1}, [] { glDisable(GL_DITHER); }, {0}},
    {GL_FOG_COLOR, GL_FOG_BIT, {0, 0, 0, 0}, [] { glFogfv(GL_FOG_COLOR, some); }, {0.25, 0.5, 0.75, 1}},
    {GL_FOG_MODE, GL_FOG_BIT, {GL_EXP}, [] { glFogf(GL_FOG_MODE, GL_LINEAR); }, {GL_LINEAR}},
    {GL_SHADE_MODEL, GL_LIGHTING_BIT, {GL_SMOOTH}, [] { glShadeModel(GL_FLAT); }, {GL_FLAT}},
    {GL_LIGHT_MODEL_TWO_SIDE, GL_LIGHTING_BIT, {0}, [] { glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 5); }, {1}},
    {GL_COLOR_MATERIAL_FACE,
     GL_LIGHTING_BIT,
     {GL_FRONT_AND_BACK},
     [] { glColorMaterial(GL_BACK, GL_EMISSION); },
     {GL_BACK}},
    {GL_POINT_SIZE, GL_POINT_BIT, {1}, [] { glPointSize(2.5); }, {2.5}},
    {GL_LINE_STIPPLE_REPEAT, GL_LINE_BIT, {1}, [] { glLineStipple(999, 1); }, {256}},
    {GL_POLYGON_MODE,
     GL_POLYGON_BIT,
     {GL_FILL, GL_FILL},
     [] { glPolygonMode(GL_BACK, GL_LINE); },
     {GL_FILL, GL_LINE}},
    {GL_POLYGON_OFFSET_UNITS, GL_POLYGON_BIT, {0}, [] { glPolygonOffset(1, -2); }, {-2}},
    {GL_TEXTURE_BINDING_2D, GL_TEXTURE_BIT, {0}, [] { glBindTexture(GL_TEXTURE_2D, 9); }, {9}},
    {GL_ALPHA_TEST_REF, GL_COLOR_BUFFER_BIT, {0}, [] { glAlphaFunc(GL_LESS, 3); }, {1}},
    {GL_STENCIL_REF, GL_STENCIL_BUFFER_BIT, {0}, [] { glStencilFunc(GL_LESS, 300, 1); }, {255}},
    {GL_DEPTH_FUNC, GL_DEPTH_BUFFER_BIT, {GL_LESS}, [] { glDepthFunc(GL_GEQUAL); }, {GL_GEQUAL}},
    {GL_BLEND_DST, GL_COLOR_BUFFER_BIT, {GL_ZERO}, [] { glBlendFunc(GL_ONE, GL_SRC_ALPHA); }, {GL_SRC_ALPHA}},
    {GL_LOGIC_OP_MODE, GL_COLOR_BUFFER_BIT, {GL_COPY}, [] { glLogicOp(GL_XOR); }, {GL_XOR}},
    {GL_ACCUM_CLEAR_VALUE,
     GL_ACCUM_BUFFER_BIT,
     {0, 0, 0, 0},
     [] { glClearAccum(-2, -0.5, 0.5, 2); },
     {-1, -0.5, 0.5, 1}},
    {GL_RED_SCALE, GL_PIXEL_MODE_BIT, {1}, [] { glPixelTransferi(GL_RED_SCALE, 2); }, {2}},
    {GL_MAP2_GRID_SEGMENTS, GL_EVAL_BIT, {1, 1}, [] { glMapGrid2d(3, 0, 1, 4, 0, 1); }, {3, 4}},
    {GL_FOG_HINT, GL_HINT_BIT, {GL_DONT_CARE}, [] { glHint(GL_FOG_HINT, GL_NICEST); }, {GL_NICEST}},
    {GL_LIST_BASE, GL_LIST_BIT, {0}, [] { glListBase(4); }, {4}},
};

TEST_F(StateTest, VariablesAreSetByListsAndSavedWithTheirGroups) {
  for (const Variable& variable : variables) {
    SCOPED_TRACE(variable.name);
    glNewList(1, GL_COMPILE);
    variable.set();
    glEndList();
    EXPECT_EQ(get(variable.name), variable.initial);
    glPushAttrib(variable.group);
    glPushAttrib(GL_VIEWPORT_BIT);
    glCallList(1);
    glPopAttrib();
    EXPECT_EQ(get(variable.name), variable.after);
    glPopAttrib();
    EXPECT_EQ(get(variable.name), variable.initial);
  }
}

TEST_F(StateTest, BadArgumentsAreRefused) {
  const std::pair<void (*)(), GLenum> cases[] = {
      {[] { glLightf(GL_LIGHT0 + 8, GL_SPOT_EXPONENT, 1); }, GL_INVALID_ENUM},
      {[] { glTexEnvf(GL_TEXTURE_ENV, GL_ALPHA_SCALE, 3); }, GL_INVALID_VALUE},
      {[] { glDrawPixels(1, 1, GL_RG, GL_UNSIGNED_BYTE_3_3_2, some); }, GL_INVALID_OPERATION},
      {[] { glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, some); },
       GL_INVALID_OPERATION},
      {[] { glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91); }, GL_INVALID_VALUE},
      {[] { glMaterialf(GL_FRONT, GL_SHININESS, 129); }, GL_INVALID_VALUE},
      {[] { glColorMaterial(GL_FRONT, GL_SHININESS); }, GL_INVALID_ENUM},
      {[] { glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP); }, GL_INVALID_ENUM},
      {[] { glFogf(GL_FOG_DENSITY, -1); }, GL_INVALID_VALUE},
      {[] { glLineWidth(0); }, GL_INVALID_VALUE},
      {[] { glBlendFunc(GL_ONE, GL_FUNC_ADD); }, GL_INVALID_ENUM},
      {[] { glVertexPointer(1, GL_FLOAT, 0, some); }, GL_INVALID_VALUE},
      {[] { glNormalPointer(GL_UNSIGNED_BYTE, 0, some); }, GL_INVALID_ENUM},
      {[] { glDrawArrays(GL_POINTS, 0, -1); }, GL_INVALID_VALUE},
      {[] { glDrawElements(GL_POINTS, 1, GL_FLOAT, some); }, GL_INVALID_ENUM},
      {[] { glMap1f(GL_MAP1_VERTEX_3, 0, 1, 2, 1, some); }, GL_INVALID_VALUE},
      {[] { glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 33, some); }, GL_INVALID_VALUE},
      {[] { glEvalMesh2(GL_FILL, INT_MIN, INT_MAX, INT_MIN, INT_MAX); }, GL_INVALID_VALUE},
      {[] { glRenderMode(GL_SELECT); }, GL_INVALID_OPERATION},
      {[] { glNewList(0, GL_COMPILE); }, GL_INVALID_VALUE},
      {[] { glEndList(); }, GL_INVALID_OPERATION},
      {[] { glCallLists(1, GL_DOUBLE, some); }, GL_INVALID_ENUM},
      {[] { glPopAttrib(); }, GL_STACK_UNDERFLOW},
      {[] { glPopClientAttrib(); }, GL_STACK_UNDERFLOW},
      {[] { glPolygonStipple(nullptr); }, GL_INVALID_VALUE},
      {[] { glBegin(GL_POINTS), glRecti(0, 0, 1, 1), glEnd(); }, GL_INVALID_OPERATION},
  };
  for (const auto& row : cases) EXPECT_GL_ERROR(row.first(), row.second) << "case " << &row - cases;
}

TEST_F(StateTest, TwoCommonLibertiesAreAllowed) {
  glLightModelf(GL_LIGHT_MODEL_AMBIENT, 0.5);
  EXPECT_THAT(get(GL_LIGHT_MODEL_AMBIENT), ElementsAre(0.5, 0, 0, 0));
  glEnable(GL_COLOR_ARRAY);
  EXPECT_TRUE(glIsEnabled(GL_COLOR_ARRAY));
}

TEST_F(StateTest, PositionsAndPlanesAreKeptInEyeCoordinates) {
  glTranslatef(1, 2, 3);
  glScalef(2, 2, 2);
  glLightfv(GL_LIGHT1, GL_POSITION, some);
  glLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, some);
  glTexGenfv(GL_T, GL_EYE_PLANE, some);
  EXPECT_THAT(numbers_of([](float* out) { glGetLightfv(GL_LIGHT1, GL_POSITION, out); }),
              ElementsAre(1.5, 3, 4.5, 1));
  EXPECT_THAT(numbers_of([](float* out) { glGetLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, out); }),
              ElementsAre(0.5, 1, 1.5));
  EXPECT_THAT(numbers_of([](float* out) { glGetTexGenfv(GL_T, GL_EYE_PLANE, out); }),
              ElementsAre(0.125, 0.25, 0.375, -0.75));
}

TEST_F(StateTest, AMaterialKeepsTheLastColorThatItTracked) {
  glEnable(GL_COLOR_MATERIAL);
  glColor4fv(some);
  glDisable(GL_COLOR_MATERIAL);
  glColor3f(0, 0, 0);
  EXPECT_THAT(numbers_of([](float* out) { glGetMaterialfv(GL_BACK, GL_DIFFUSE, out); }),
              testing::ElementsAreArray(some));
}

TEST_F(StateTest, TheRasterPositionIsLitGivenCoordinatesAndClipped) {
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glEnable(GL_TEXTURE_GEN_S);
  glMaterialfv(GL_FRONT, GL_DIFFUSE, some);
  glNormal3f(0, 0.6, 0.8);
  glRasterPos2i(3, 4);
  EXPECT_THAT(get(GL_CURRENT_RASTER_COLOR), Pointwise(FloatNear(1e-6), Numbers{0.24, 0.44, 0.64, 1}));
  EXPECT_THAT(get(GL_CURRENT_RASTER_TEXTURE_COORDS), ElementsAre(3, 0, 0, 1));
  EXPECT_THAT(get(GL_CURRENT_RASTER_DISTANCE), ElementsAre(5));
  const GLdouble right_of_four[] = {1, 0, 0, -4};
  glClipPlane(GL_CLIP_PLANE2, right_of_four);
  glEnable(GL_CLIP_PLANE2);
  glRasterPos2i(3, 4);
  EXPECT_EQ(get_integer(GL_CURRENT_RASTER_POSITION_VALID), 0);
}

TEST_F(StateTest, ThePolygonStippleFollowsThePixelStoreModes) {
  std::array<GLubyte, 128> given{0x01, 0xF0}, taken{};
  glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
  glPolygonStipple(given.data());
  glGetPolygonStipple(taken.data());
  EXPECT_EQ(taken, (std::array<GLubyte, 128>{0x80, 0x0F}));
}

TEST_F(StateTest, PoppingADeletedTextureBindsTheDefault) {
  glBindTexture(GL_TEXTURE_2D, 5);
  glPushAttrib(GL_TEXTURE_BIT);
  glDeleteTextures(1, std::array{5u}.data());
  glPopAttrib();
  EXPECT_EQ(get_integer(GL_TEXTURE_BINDING_2D), 0);
  EXPECT_FALSE(glIsTexture(5));
}

}  // namespace
}  // namespace telegl::test
