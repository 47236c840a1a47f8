// Shader objects and program objects: their names, lives, sources, logs and reflection.
#include "shaders.h"

namespace telegl::test {
namespace {

using testing::ElementsAre, testing::HasSubstr, testing::UnorderedElementsAre;

using ShaderObjects = GlTest;

TEST_F(ShaderObjects, HaveOneNameSpaceWithProgramsAcrossAShareGroup) {
  const GLuint shader = glCreateShader(GL_VERTEX_SHADER);
  ASSERT_TRUE(bind(pbuffer(), context({}, eglGetCurrentContext())));
  const GLuint program = glCreateProgram();
  EXPECT_NE(shader, program);
  EXPECT_TRUE(glIsShader(shader) && glIsProgram(program));
  EXPECT_FALSE(glIsShader(program) || glIsProgram(shader));
  EXPECT_GL_ERROR(glCompileShader(program), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glLinkProgram(shader), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glLinkProgram(program + 1), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glDeleteShader(0), GL_NO_ERROR);
  EXPECT_EQ(glCreateShader(GL_TEXTURE_2D), 0);
  EXPECT_EQ(glGetError(), GL_INVALID_ENUM);
}

TEST_F(ShaderObjects, JoinStringsThatEndAtTheirLengthOrTerminator) {
  const GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
  const GLchar* strings[] = {"\xEF\xBB\xBF#version 120\r\n", "void main() {not this", "gl_Frag\0nor this",
                             "Color = vec4(1); }"};
  const GLint lengths[] = {-1, 13, 16, 19};
  glShaderSource(shader, 4, strings, lengths);
  glCompileShader(shader);
  EXPECT_TRUE(shader_parameter(shader, GL_COMPILE_STATUS)) << text_from(glGetShaderInfoLog, shader);
  const std::string whole = "\xEF\xBB\xBF#version 120\r\nvoid main() {gl_FragColor = vec4(1); }";
  EXPECT_EQ(text_from(glGetShaderSource, shader), whole);
  EXPECT_EQ(text_from(glGetShaderSource, shader, 8), whole.substr(0, 7));
  EXPECT_EQ(shader_parameter(shader, GL_SHADER_SOURCE_LENGTH), whole.size() + 1);

  strings[1] = nullptr;
  EXPECT_GL_ERROR(glShaderSource(shader, 4, strings, nullptr), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glShaderSource(shader, -1, strings, nullptr), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glShaderSource(99, 4, strings, nullptr), GL_INVALID_VALUE);
  EXPECT_EQ(text_from(glGetShaderSource, shader), whole);
}

TEST_F(ShaderObjects, KeepWhatTheyHaveCompiledWhenTheirSourceChanges) {
  const GLuint shader = new_shader(GL_FRAGMENT_SHADER, tinting_fragment_shader), program = glCreateProgram();
  const char* nonsense = "nonsense";
  glShaderSource(shader, 1, &nonsense, nullptr);
  glAttachShader(program, shader);
  glLinkProgram(program);
  EXPECT_TRUE(program_parameter(program, GL_LINK_STATUS));
  glCompileShader(shader);
  EXPECT_FALSE(shader_parameter(shader, GL_COMPILE_STATUS));
  EXPECT_TRUE(program_parameter(program, GL_LINK_STATUS));
}

TEST_F(ShaderObjects, TellTheirLogsToDebugOutput) {
  glEnable(GL_DEBUG_OUTPUT);
  const GLuint program = new_program("void main() {\n  gl_Position = x; }", nullptr);
  const GLuint shader = shaders_of(program).at(0);
  const std::string log = text_from(glGetShaderInfoLog, shader);
  EXPECT_EQ(log, "0:2(17): error: 'x' is not declared\n");
  EXPECT_EQ(shader_parameter(shader, GL_INFO_LOG_LENGTH), log.size() + 1);
  EXPECT_THAT(text_from(glGetProgramInfoLog, program), HasSubstr("vertex shader 2 is not compiled"));
  EXPECT_THAT(debug_messages(), ElementsAre(HasSubstr("shader 2: 0:2(17)"), HasSubstr("program 1: error")));
}

TEST_F(ShaderObjects, RefuseASourcePastTheLimitWithTheReason) {
  const std::string source = std::string(5 << 20, ' ') + plain_vertex_shader;
  const GLuint shader = new_shader(GL_VERTEX_SHADER, source.c_str());
  EXPECT_FALSE(shader_parameter(shader, GL_COMPILE_STATUS));
  EXPECT_THAT(text_from(glGetShaderInfoLog, shader), HasSubstr("4194304"));
}

TEST_F(ShaderObjects, LastWhileTheyAreAttached) {
  const GLuint shader = glCreateShader(GL_VERTEX_SHADER), first = glCreateProgram(),
               second = glCreateProgram();
  glAttachShader(first, shader);
  glAttachShader(second, shader);
  EXPECT_GL_ERROR(glAttachShader(second, shader), GL_INVALID_OPERATION);
  glDeleteShader(shader);
  glDetachShader(first, shader);
  EXPECT_GL_ERROR(glDetachShader(first, shader), GL_INVALID_OPERATION);
  EXPECT_EQ(shader_parameter(shader, GL_DELETE_STATUS), GL_TRUE);
  glDeleteProgram(second);
  EXPECT_FALSE(glIsShader(shader));
}

using ProgramObjects = GlTest;

TEST_F(ProgramObjects, LastWhileAnyContextUsesThem) {
  const GLuint program = use_new_program(plain_vertex_shader, nullptr), shader = shaders_of(program).at(0);
  EGLContext first = eglGetCurrentContext();
  ASSERT_TRUE(bind(pbuffer(), context({}, first)));
  glUseProgram(program);
  glDeleteProgram(program);
  glUseProgram(0);
  EXPECT_EQ(program_parameter(program, GL_DELETE_STATUS), GL_TRUE);
  eglDestroyContext(display, first);
  EXPECT_FALSE(glIsShader(shader) || glIsProgram(program));
}

TEST_F(ProgramObjects, StayInUseAfterALinkThatFails) {
  const GLuint program = use_new_program(nullptr, tinting_fragment_shader);
  const GLint tint = glGetUniformLocation(program, "tint");
  compile(shaders_of(program).at(0), "void no_main() {}");
  glLinkProgram(program);
  EXPECT_FALSE(program_parameter(program, GL_LINK_STATUS));
  EXPECT_EQ(program_parameter(program, GL_ACTIVE_UNIFORMS), 0);
  EXPECT_EQ(get_integer(GL_CURRENT_PROGRAM), program);
  EXPECT_GL_ERROR(glUniform4f(tint, 0, 1, 0, 1), GL_NO_ERROR);
  EXPECT_GL_ERROR(glGetUniformLocation(program, "tint"), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glUseProgram(program), GL_INVALID_OPERATION);
}

TEST_F(ProgramObjects, TakeAttributeBindingsAtTheNextLink) {
  const GLuint program = new_program(
      "attribute vec4 a, b; attribute mat2 c; void main() { gl_Position = a + b + c[1].xyxy + gl_Color; }",
      nullptr);
  const auto locations = [&] {
    return std::array{glGetAttribLocation(program, "a"), glGetAttribLocation(program, "b"),
                      glGetAttribLocation(program, "c")};
  };
  glBindAttribLocation(program, 1, "b");
  EXPECT_THAT(locations(), ElementsAre(2, 3, 0));
  glLinkProgram(program);
  EXPECT_THAT(locations(), ElementsAre(0, 1, 2));
  EXPECT_EQ(glGetAttribLocation(program, "gl_Color"), -1);
  EXPECT_GL_ERROR(glBindAttribLocation(program, 0, "gl_Color"), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glBindAttribLocation(program, get_integer(GL_MAX_VERTEX_ATTRIBS), "a"), GL_INVALID_VALUE);
}

TEST_F(ProgramObjects, ListTheirActiveVariables) {
  const GLuint program = new_program(R"(#version 120
      struct Lamp { bvec2 on; float weights[3]; };
      uniform Lamp lamp; uniform mat2x3 turn; uniform sampler2DShadow map; uniform float idle;
      attribute vec2 place; attribute vec3 unused;
      void main() { gl_Position = gl_ModelViewMatrix * shadow2D(map, turn * place) * lamp.weights[2]; })",
                                     nullptr);
  using Variable = std::tuple<std::string, GLenum, GLint>;
  const auto list = [&](GLenum count_name, decltype(&glGetActiveUniform) query) {
    std::vector<Variable> variables(program_parameter(program, count_name));
    for (GLuint index = 0; auto& [name, type, size] : variables) {
      std::array<GLchar, 64> text{};
      query(program, index++, text.size(), nullptr, &size, &type, text.data());
      name = text.data();
    }
    EXPECT_GL_ERROR(query(program, variables.size(), 0, nullptr, nullptr, nullptr, nullptr),
                    GL_INVALID_VALUE);
    return variables;
  };
  EXPECT_THAT(list(GL_ACTIVE_ATTRIBUTES, glGetActiveAttrib),
              ElementsAre(Variable{"place", GL_FLOAT_VEC2, 1}));
  EXPECT_THAT(
      list(GL_ACTIVE_UNIFORMS, glGetActiveUniform),
      UnorderedElementsAre(Variable{"gl_ModelViewMatrix", GL_FLOAT_MAT4, 1},
                           Variable{"lamp.on", GL_BOOL_VEC2, 1}, Variable{"lamp.weights[0]", GL_FLOAT, 3},
                           Variable{"turn", GL_FLOAT_MAT2x3, 1}, Variable{"map", GL_SAMPLER_2D_SHADOW, 1}));
  EXPECT_EQ(program_parameter(program, GL_ACTIVE_UNIFORM_MAX_LENGTH), sizeof "gl_ModelViewMatrix");
  EXPECT_EQ(program_parameter(program, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH), sizeof "place");
}

TEST_F(ProgramObjects, CannotDrawWhileSamplersOfTwoTypesNameOneUnit) {
  const GLuint program = use_new_program(nullptr, R"(uniform sampler2D plane; uniform samplerCube cube;
      void main() { gl_FragColor = texture2D(plane, vec2(0)) + textureCube(cube, vec3(1)); })");
  glValidateProgram(program);
  EXPECT_FALSE(program_parameter(program, GL_VALIDATE_STATUS));
  EXPECT_THAT(text_from(glGetProgramInfoLog, program), HasSubstr("texture unit 0"));
  EXPECT_GL_ERROR(glRecti(0, 0, 1, 1), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glRasterPos2i(0, 0), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glCopyPixels(0, 0, 1, 1, GL_COLOR), GL_INVALID_OPERATION);
  glUniform1i(glGetUniformLocation(program, "cube"), 1);
  glValidateProgram(program);
  EXPECT_TRUE(program_parameter(program, GL_VALIDATE_STATUS));
  EXPECT_GL_ERROR(glRecti(0, 0, 1, 1), GL_NO_ERROR);
}

TEST_F(ProgramObjects, HaveLabelsAsShadersDo) {
  const GLuint program = glCreateProgram();
  glObjectLabel(GL_PROGRAM, program, -1, "water");
  std::array<GLchar, 8> label{};
  glGetObjectLabel(GL_PROGRAM, program, label.size(), nullptr, label.data());
  EXPECT_STREQ(label.data(), "water");
  EXPECT_GL_ERROR(glObjectLabel(GL_SHADER, program, -1, "ice"), GL_INVALID_VALUE);
}

TEST_F(ProgramObjects, AreTheHandlesOfTheArbExtensions) {
  const GLhandleARB program = EGL_FUNCTION(glCreateProgramObjectARB)();
  const GLhandleARB shader = new_shader(GL_FRAGMENT_SHADER_ARB, tinting_fragment_shader);
  EGL_FUNCTION(glAttachObjectARB)(program, shader);
  EGL_FUNCTION(glLinkProgramARB)(program);
  EGL_FUNCTION(glUseProgramObjectARB)(program);
  EXPECT_EQ(EGL_FUNCTION(glGetHandleARB)(GL_PROGRAM_OBJECT_ARB), program);
  const auto parameter = [](GLhandleARB object, GLenum name) {
    GLfloat value = -99;
    EGL_FUNCTION(glGetObjectParameterfvARB)(object, name, &value);
    return value;
  };
  EXPECT_EQ(parameter(shader, GL_OBJECT_TYPE_ARB), GL_SHADER_OBJECT_ARB);
  EXPECT_EQ(parameter(shader, GL_OBJECT_SUBTYPE_ARB), GL_FRAGMENT_SHADER_ARB);
  EXPECT_EQ(parameter(program, GL_OBJECT_ACTIVE_UNIFORMS_ARB), 1);
  compile(shader, "?");
  EXPECT_THAT(text_from(EGL_FUNCTION(glGetInfoLogARB), shader), HasSubstr("error"));
  EGL_FUNCTION(glDeleteObjectARB)(shader);
  EXPECT_EQ(parameter(shader, GL_OBJECT_DELETE_STATUS_ARB), 1);
}

TEST_F(ProgramObjects, FollowTheRulesOfEsThere) {
  ASSERT_TRUE(release() && eglBindAPI(EGL_OPENGL_ES_API));
  ASSERT_TRUE(bind(pbuffer(), context({EGL_CONTEXT_CLIENT_VERSION, 2})));
  const GLuint program = new_program("uniform mat2 m; void main() { gl_Position = m[0].xyxy; }", nullptr);
  EXPECT_THAT(text_from(glGetProgramInfoLog, program), HasSubstr("needs a fragment shader"));
  EXPECT_GL_ERROR(glAttachShader(program, glCreateShader(GL_VERTEX_SHADER)), GL_INVALID_OPERATION);
  glAttachShader(program, new_shader(GL_FRAGMENT_SHADER, "void main() {}"));
  glReleaseShaderCompiler();
  glLinkProgram(program);
  glUseProgram(program);
  const GLfloat matrix[4]{};
  EXPECT_GL_ERROR(glUniformMatrix2fv(0, 1, GL_FALSE, matrix), GL_NO_ERROR);
  EXPECT_GL_ERROR(glUniformMatrix2fv(0, 1, GL_TRUE, matrix), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glShaderBinary(0, nullptr, 1, nullptr, 0), GL_INVALID_ENUM);
  std::array<GLint, 3> bits{};
  glGetShaderPrecisionFormat(GL_FRAGMENT_SHADER, GL_LOW_FLOAT, bits.data(), &bits[2]);
  EXPECT_THAT(bits, ElementsAre(127, 127, 23));
}

}  // namespace
}  // namespace telegl::test
