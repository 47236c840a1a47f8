// ARB_vertex_program and ARB_fragment_program: their objects, and what their instructions compute.
#include "by_name.h"
#include "traced_points.h"

namespace telegl::test {
namespace {

using testing::HasSubstr;

class AssemblyPrograms : public GlTest {
 protected:
  static constexpr GLenum vertices = GL_VERTEX_PROGRAM_ARB, fragments = GL_FRAGMENT_PROGRAM_ARB;

  static void load(GLenum target, const std::string& body) {
    const std::string text = (target == vertices ? "!!ARBvp1.0\n" : "!!ARBfp1.0\n") + body + "\nEND";
    EGL_FUNCTION(glProgramStringARB)
    (target, GL_PROGRAM_FORMAT_ASCII_ARB, static_cast<GLsizei>(text.size()), text.data());
  }
  static void use(GLenum target, const std::string& body) {
    load(target, body);
    EXPECT_EQ(string(GL_PROGRAM_ERROR_STRING_ARB), "") << body;
    glEnable(target);
  }
  static void bind_program(GLenum target, GLuint name) { EGL_FUNCTION(glBindProgramARB)(target, name); }
  static void set_env(GLenum target, GLuint index, Floats value) {
    EGL_FUNCTION(glProgramEnvParameter4fvARB)(target, index, value.data());
  }
  static void set_local(GLenum target, GLuint index, Floats value) {
    EGL_FUNCTION(glProgramLocalParameter4fvARB)(target, index, value.data());
  }
  static GLint parameter(GLenum target, GLenum name) {
    GLint value = -99;
    EGL_FUNCTION(glGetProgramivARB)(target, name, &value);
    return value;
  }

  // What a vertex program leaves in the temporary r.
  static Floats computed(const std::string& body) {
    use(vertices, "TEMP r; ADDRESS A;" + body + "MOV result.texcoord, r;");
    return traced_point();
  }
  static Color drawn() {
    glRecti(0, 0, side, side);
    return pixel_at();
  }
  static Color drawn(const std::string& body) {
    use(fragments, body);
    return drawn();
  }
};

TEST_F(AssemblyPrograms, VertexInstructionsComputeWhatTheSpecificationSays) {
  const std::pair<const char*, Floats> cases[] = {
      {"MOV r, {1, 2}; MOV r.xz, -r.wzyx;", {-1, 2, -2, 1}},
      {"DPH r, {1, 2, 3, 9}, {1, 1, 1, 4};", {10, 10, 10, 10}},
      {"DST r, {9, 2, 3, 9}, {9, 4, 9, 5};", {1, 8, 3, 5}},
      {"EXP r, -1.5.x;", {0.25, 0.5, 0.3535534F, 1}},
      {"LOG r, -12.0.x;", {3, 1.5, 3.5849625F, 1}},
      {"LOG r.xy, 1023.9999.x;", {9, 2, 0, 0}},
      {"FRC r, {-1.25, 2, 0.5, -1e-20}; SLT r.w, r, 1;", {0.75, 0, 0.5, 1}},
      {"LIT r, {0.5, 0.5, 9, 2};", {1, 0.5, 0.25, 1}},
      {"LIT r, {-1, 0.5, 9, 2};", {1, 0, 0, 1}},
      {"LIT r, {1, -1, 9, 0};", {1, 1, 1, 1}},
      {"POW r, 2.0.x, {0, -2}.y;", {0.25, 0.25, 0.25, 0.25}},
      {"RSQ r, -4.0.x;", {0.5, 0.5, 0.5, 0.5}},
      {"SGE r, {1, 2, 3, 4}, 3;", {0, 0, 1, 1}},
      {"SWZ r, {5, 6, 7, 8}, -w, 0, -1, +y;", {-8, 0, -1, 6}},
      {"MOV r, {1, 0, 0}; XPD r.xyz, r, {0, 1, 0};", {0, 0, 1, 1}},
      {"PARAM p[] = {1, 2, 3}; ARL A.x, -0.5.x; MOV r, p[A.x + 2];", {2, 2, 2, 2}},
      {"PARAM p[] = {1, 2, 3}; ARL A.x, 1e9.x; MOV r, p[A.x];", {3, 3, 3, 3}},
      {"PARAM p[] = {1, state.material.diffuse}; ARL A.x, 2.0.x; MOV r, p[A.x - 1];", {0.8F, 0.8F, 0.8F, 1}},
  };
  for (const auto& [body, expected] : cases) EXPECT_THAT(computed(body), is_near(expected)) << body;
}

TEST_F(AssemblyPrograms, FragmentInstructionsComputeWhatTheSpecificationSays) {
  EXPECT_EQ(drawn("CMP result.color, {-1, 0, 1, -1}, {1, 1, 1, 1}, 0;"), red);
  EXPECT_EQ(drawn("LRP result.color, {0, 1, 0, 0.2}, {0, 1, 1, 1}, {0, 0, 0, 0};"), (Color{0, 255, 0, 51}));
  EXPECT_EQ(drawn("TEMP r; ADD_SAT r, {-4, 4, 0, 0}.rgbb, 0; MAD result.color, r, 0.2, 0.2;"),
            (Color{51, 102, 51, 51}));
  EXPECT_EQ(drawn("SCS result.color.xy, 1.5707964.x;"), green);
  EXPECT_EQ(drawn("KIL {1, 1, -1, 1}; MOV result.color, 1;"), green);
  EXPECT_EQ(drawn("KIL 0; MUL result.color.xw, fragment.position, 2;"), red);
}

TEST_F(AssemblyPrograms, TexturesAreSampledByUnitAndTargetWithProjectionAndBias) {
  glActiveTexture(GL_TEXTURE9);
  define_texture(Image(2, 2, red).with(Image(1, 1, green), 1, 1));
  define_texture(Image(1, 1, {0, 0, 255, 255}), 1);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  EXPECT_EQ(drawn("TEX result.color, {0.25, 0.25, 0, 0.3}, texture[9], 2D;"), red);
  EXPECT_EQ(drawn("TXP result.color, {0.25, 0.25, 0, 0.3}, texture[9], 2D;"), green);
  EXPECT_EQ(drawn("TEMP r; MUL r, fragment.position, {0.5, 0.5, 0, 4}; TXB result.color, r, texture[9], 2D;"),
            (Color{0, 0, 255, 255}));
}

TEST_F(AssemblyPrograms, FogComesFromTheOptionAndNotFromTheEnable) {
  glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
  glFogfv(GL_FOG_COLOR, Floats{0, 1, 0, 0}.data());
  glFogCoordf(0.8F);
  EXPECT_EQ(drawn("OPTION ARB_fog_linear; MOV result.color, {5, 0, 0, 1};"), (Color{51, 204, 0, 255}));
  glEnable(GL_FOG);
  EXPECT_EQ(drawn("MOV result.color, {1, 0, 0, 1};"), red);
}

TEST_F(AssemblyPrograms, OnlyAPositionInvariantProgramIsCutByClipPlanes) {
  glClipPlane(GL_CLIP_PLANE0, std::array{1., 0., 0., -8.}.data());
  glEnable(GL_CLIP_PLANE0);
  use(vertices, "OPTION ARB_position_invariant; MOV result.color, {0, 1, 0, 1};");
  EXPECT_EQ(drawn(), Color{});
  EXPECT_EQ(pixel_at(8, 0), green);
  use(vertices, "SUB result.position, vertex.position, {1, 1, 0, 0}; MOV result.color, {1, 0, 0, 1};");
  EXPECT_EQ(drawn(), red);
}

TEST_F(AssemblyPrograms, EnvParametersAreTheTargetsAndLocalOnesTheProgramsOwn) {
  set_env(vertices, 200, {1, 2, 3, 4});
  set_env(fragments, 200, {9, 9, 9, 9});
  for (const GLuint name : {1, 2}) {
    bind_program(vertices, name);
    set_local(vertices, 3, {10.F * static_cast<float>(name), 0, 0, 0});
    computed("PARAM e[] = {program.env[198..201]}; ARL A.x, 2.0.x; ADD r, e[A.x], program.local[3];");
  }
  EXPECT_EQ(traced_point(), (Floats{21, 2, 3, 4}));
  bind_program(vertices, 1);
  set_env(vertices, 200, {5, 6, 7, 8});
  EXPECT_EQ(traced_point(), (Floats{15, 6, 7, 8}));
  EXPECT_GL_ERROR(set_env(vertices, parameter(vertices, GL_MAX_PROGRAM_ENV_PARAMETERS_ARB), {}),
                  GL_INVALID_VALUE);
}

TEST_F(AssemblyPrograms, AParameterChangesBetweenPrimitivesAndInLists) {
  use(fragments, "ADD result.color, program.env[0], program.local[0];");
  glNewList(1, GL_COMPILE);
  set_local(fragments, 0, {1, 0, 0, 1}), glRecti(0, 0, 1, 1);
  set_local(fragments, 0, {}), set_env(fragments, 0, {0, 1, 0, 1}), glRecti(1, 0, 2, 1);
  glEndList();
  EXPECT_EQ(drawn(), Color{});
  glCallList(1);
  EXPECT_THAT(window(2, 1).pixels, testing::ElementsAre(red, green));
}

TEST_F(AssemblyPrograms, MatricesAreBoundByRows) {
  glMatrixMode(GL_MATRIX0_ARB + 7);
  glPushMatrix();
  glTranslatef(2, 3, 4);
  EXPECT_EQ(get_integer(GL_CURRENT_MATRIX_STACK_DEPTH_ARB), 2);
  EXPECT_EQ(computed("MOV r, state.matrix.program[7].row[1];"), (Floats{0, 1, 0, 3}));
  EXPECT_EQ(computed("MOV r, state.matrix.program[7].inverse.row[1];"), (Floats{0, 1, 0, -3}));
  EXPECT_EQ(computed("MOV r, state.matrix.program[7].invtrans.row[3];"), (Floats{-2, -3, -4, 1}));
  glPopMatrix();
  EXPECT_EQ(traced_point(), (Floats{0, 0, 0, 1}));
  EXPECT_GL_ERROR(glMatrixMode(GL_MATRIX0_ARB + 8), GL_INVALID_ENUM);
}

TEST_F(AssemblyPrograms, AStringThatDoesNotLoadSaysWhereAndLeavesTheProgram) {
  use(fragments, "MOV result.color, {0, 1, 0, 1};");
  EXPECT_EQ(get_integer(GL_PROGRAM_ERROR_POSITION_ARB), -1);
  EXPECT_GL_ERROR(load(fragments, "MOV result.color, tint;"), GL_INVALID_OPERATION);
  EXPECT_EQ(get_integer(GL_PROGRAM_ERROR_POSITION_ARB), 29);
  EXPECT_THAT(string(GL_PROGRAM_ERROR_STRING_ARB), HasSubstr("line 2, column 19: 'tint' is not declared"));
  std::string text(parameter(fragments, GL_PROGRAM_LENGTH_ARB), '?');
  EGL_FUNCTION(glGetProgramStringARB)(fragments, GL_PROGRAM_STRING_ARB, text.data());
  EXPECT_EQ(text, "!!ARBfp1.0\nMOV result.color, {0, 1, 0, 1};\nEND");
  EXPECT_EQ(parameter(fragments, GL_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB), 1);
  EXPECT_EQ(drawn(), green);
}

TEST_F(AssemblyPrograms, AProgramKeepsItsTargetAndDeletingItBindsTheDefault) {
  GLuint name = 0;
  EGL_FUNCTION(glGenProgramsARB)(1, &name);
  EXPECT_FALSE(EGL_FUNCTION(glIsProgramARB)(name));
  bind_program(fragments, name);
  EXPECT_TRUE(EGL_FUNCTION(glIsProgramARB)(name));
  EXPECT_GL_ERROR(bind_program(vertices, name), GL_INVALID_OPERATION);
  EXPECT_EQ(drawn("MOV result.color, {0, 1, 0, 1};"), green);
  EGL_FUNCTION(glDeleteProgramsARB)(1, &name);
  EXPECT_EQ(parameter(fragments, GL_PROGRAM_BINDING_ARB), 0);
  EXPECT_GL_ERROR(glRecti(0, 0, 1, 1), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glRasterPos2i(0, 0), GL_INVALID_OPERATION);
}

TEST_F(AssemblyPrograms, AShaderComesFirstAndTheAttributeStackSavesTheEnable) {
  glColor3f(1, 0, 0);
  glPushAttrib(GL_ENABLE_BIT);
  EXPECT_EQ(drawn("MOV result.color, {0, 1, 0, 1};"), green);
  use_new_program(nullptr, "void main() { gl_FragColor = vec4(0); }");
  EXPECT_EQ(drawn(), Color{});
  use_new_program(plain_vertex_shader, nullptr);
  EXPECT_EQ(drawn(), green);
  glUseProgram(0);
  glPopAttrib();
  EXPECT_EQ(drawn(), red);
}

}  // namespace
}  // namespace telegl::test
