// The fixed-function state that shaders read.
#include "traced_points.h"

namespace telegl::test {
namespace {

using BuiltInUniforms = GlTest;
using testing::ElementsAre;

constexpr Floats tint{0.5, 0.25, 1, 0.75};

struct StateCase {
  const char* expression;
  void (*change)();
  Floats expected;
};

void move_and_scale() { glTranslatef(2, 4, 8), glScalef(2, 4, 8); }
void light_and_material(GLenum face, GLenum property) {
  glLightfv(GL_LIGHT2, property, Floats{2, 2, 0.5, 0}.data());
  glMaterialfv(face, property, tint.data());
}

const StateCase state_cases[] = {
    {"gl_ModelViewMatrix[3]", move_and_scale, {2, 4, 8, 1}},
    {"gl_ModelViewMatrixTranspose[1]", move_and_scale, {0, 4, 0, 4}},
    {"gl_ModelViewMatrixInverse[3]", move_and_scale, {-1, -1, -1, 1}},
    {"gl_ModelViewMatrixInverseTranspose[0]", move_and_scale, {0.5, 0, 0, -1}},
    {"gl_ModelViewProjectionMatrix[3]", move_and_scale, {-0.875, -0.75, -8, 1}},
    {"gl_ProjectionMatrix[0]", [] { glMatrixMode(GL_PROJECTION), glScalef(4, 1, 1); }, {0.25, 0, 0, 0}},
    {"gl_NormalMatrix * vec3(1), gl_NormalScale",
     [] { glEnable(GL_RESCALE_NORMAL), move_and_scale(); },
     {0.5, 0.25, 0.125, 8}},
    {"gl_TextureMatrix[7][3]",
     [] { glActiveTexture(GL_TEXTURE7), glMatrixMode(GL_TEXTURE), move_and_scale(); },
     {2, 4, 8, 1}},
    {"gl_DepthRange.near, gl_DepthRange.far, gl_DepthRange.diff, 0",
     [] { glDepthRange(0.25, 0.75); },
     {0.25, 0.75, 0.5, 0}},
    {"gl_ClipPlane[5]",
     [] {
       glClipPlane(GL_CLIP_PLANE5, std::array{1., 2., 3., 4.}.data());
     },
     {1, 2, 3, 4}},
    {"gl_Point.size, gl_Point.sizeMax, gl_Point.distanceLinearAttenuation, "
     "gl_Point.distanceQuadraticAttenuation",
     [] { glPointSize(3), glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, tint.data()); },
     {3, 255, 0.25, 1}},
    {"gl_BackMaterial.specular.rgb, gl_BackMaterial.shininess",
     [] { glMaterialfv(GL_BACK, GL_SPECULAR, tint.data()), glMaterialf(GL_BACK, GL_SHININESS, 9); },
     {0.5, 0.25, 1, 9}},
    {"gl_FrontMaterial.diffuse", [] { glEnable(GL_COLOR_MATERIAL), glColor4fv(tint.data()); }, tint},
    {"gl_LightSource[7].halfVector",
     [] {
       glLightfv(GL_LIGHT7, GL_POSITION, Floats{3, 0, 0, 0}.data());
     },
     {0.7071068F, 0, 0.7071068F, 1}},
    {"gl_LightSource[1].spotCutoff, gl_LightSource[1].spotCosCutoff, gl_LightSource[1].spotDirection.z, "
     "gl_LightSource[1].quadraticAttenuation",
     [] { glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 60), glLightf(GL_LIGHT1, GL_QUADRATIC_ATTENUATION, 3); },
     {60, 0.5, -1, 3}},
    {"gl_LightModel.ambient", [] { glLightModelfv(GL_LIGHT_MODEL_AMBIENT, tint.data()); }, tint},
    {"gl_FrontLightModelProduct.sceneColor",
     [] { glMaterialfv(GL_FRONT, GL_EMISSION, tint.data()); },
     {0.54F, 0.29F, 1.04F, 1}},
    {"gl_FrontLightProduct[2].diffuse",
     [] { light_and_material(GL_FRONT, GL_DIFFUSE); },
     {1, 0.5, 0.5, 0.75}},
    {"gl_BackLightProduct[2].specular",
     [] { light_and_material(GL_BACK, GL_SPECULAR); },
     {1, 0.5, 0.5, 0.75}},
    {"gl_TextureEnvColor[2]",
     [] { glActiveTexture(GL_TEXTURE2), glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, tint.data()); },
     tint},
    {"gl_EyePlaneQ[0]", [] { glTexGenfv(GL_Q, GL_EYE_PLANE, tint.data()); }, tint},
    {"gl_ObjectPlaneT[0]", [] { glTexGenfv(GL_T, GL_OBJECT_PLANE, tint.data()); }, tint},
    {"gl_Fog.density, gl_Fog.start, gl_Fog.end, gl_Fog.scale",
     [] { glFogf(GL_FOG_START, 2), glFogf(GL_FOG_END, 6); },
     {1, 2, 6, 0.25}},
    {"gl_Fog.scale > 1e30", [] { glFogf(GL_FOG_START, 6), glFogf(GL_FOG_END, 6); }, {1, 1, 1, 1}},
};

TEST_F(BuiltInUniforms, FollowTheirStateFromOneDrawToTheNext) {
  for (const auto& [expression, change, expected] : state_cases) {
    open_window(side, side);
    use_tracing_shader(expression);
    EXPECT_NE(traced_point(), expected) << expression;
    change();
    EXPECT_THAT(traced_point(), is_near(expected)) << expression;
  }
}

TEST_F(BuiltInUniforms, AreThoseOfTheContextThatDraws) {
  const GLuint program = use_new_program(plain_vertex_shader, "void main() { gl_FragColor = gl_Fog.color; }");
  const EGLContext first = eglGetCurrentContext(), second = eglCreateContext(display, config, first, nullptr);
  const EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
  glFogfv(GL_FOG_COLOR, Floats{1, 0, 0, 1}.data());
  ASSERT_TRUE(bind(surface, second));
  glUseProgram(program);
  glFogfv(GL_FOG_COLOR, Floats{0, 1, 0, 1}.data());
  for (const EGLContext next : {first, second, first, second}) {
    ASSERT_TRUE(bind(surface, next));
    glRecti(-1, -1, 1, 1);
    EXPECT_EQ(pixel_at(), next == first ? red : green);
  }
}

TEST_F(BuiltInUniforms, FollowMaterialsBetweenPrimitivesThatAreMerged) {
  use_new_program(plain_vertex_shader, "void main() { gl_FragColor = gl_FrontMaterial.diffuse; }");
  const auto draw = [] {
    for (int x = 0; x < 3; ++x) {
      const Floats color = x == 1 ? Floats{0, 1, 0, 1} : Floats{1, 0, 0, 1};
      glIsEnabled(GL_COLOR_MATERIAL) ? glColor4fv(color.data())
                                     : glMaterialfv(GL_FRONT, GL_DIFFUSE, color.data());
      glRecti(x, 0, x + 1, 1);
    }
  };
  for (const bool tracks_color : {false, true}) {
    if (tracks_color) glEnable(GL_COLOR_MATERIAL);
    glNewList(1, GL_COMPILE), draw(), glEndList();
    for (const bool is_listed : {false, true}) {
      clear_to({});
      is_listed ? glCallList(1) : draw();
      EXPECT_THAT(window(3, 1).pixels, ElementsAre(red, green, red)) << tracks_color << is_listed;
    }
  }
}

}  // namespace
}  // namespace telegl::test
