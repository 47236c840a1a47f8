// A core context with a vertex array object, and shorthand for the programs and buffers of OpenGL 3.3's
// geometry.
#pragma once

#include "../shaders.h"

namespace telegl::test {

inline constexpr const char* white_fragments = "out vec4 color; void main() { color = vec4(1); }";

// Sources without their #version. All but the first may be null.
struct Stages {
  const char* vertex;
  const char* geometry = nullptr;
  const char* fragment = nullptr;
  std::vector<const char*> captured;
  GLenum mode = GL_INTERLEAVED_ATTRIBS;
};

class CoreTest : public GlTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(GlTest::SetUp());
    ASSERT_TRUE(bind(pbuffer({EGL_WIDTH, side, EGL_HEIGHT, side}),
                     context({EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3})));
    bind_new_array_object();
  }

  static GLuint bind_new_array_object() {
    GLuint name = 0;
    glGenVertexArrays(1, &name);
    glBindVertexArray(name);
    return name;
  }

  template <class T>
  static GLuint bind_new_buffer(GLenum target, const std::vector<T>& contents) {
    GLuint name = 0;
    glGenBuffers(1, &name);
    glBindBuffer(target, name);
    glBufferData(target, contents.size() * sizeof(T), contents.data(), GL_STATIC_DRAW);
    return name;
  }

  template <class T>
  static std::vector<T> contents_of(GLenum target, size_t count) {
    std::vector<T> contents(count);
    glGetBufferSubData(target, 0, count * sizeof(T), contents.data());
    return contents;
  }

  static GLuint use(const Stages& stages) {
    const GLuint program = glCreateProgram();
    for (const auto& [type, source] : {std::pair{GL_VERTEX_SHADER, stages.vertex},
                                       {GL_GEOMETRY_SHADER, stages.geometry},
                                       {GL_FRAGMENT_SHADER, stages.fragment}}) {
      if (!source) continue;
      const GLuint shader = new_shader(type, (std::string("#version 330\n") + source).c_str());
      EXPECT_EQ(text_from(glGetShaderInfoLog, shader), "");
      glAttachShader(program, shader);
    }
    glTransformFeedbackVaryings(program, stages.captured.size(), stages.captured.data(), stages.mode);
    glLinkProgram(program);
    EXPECT_TRUE(program_parameter(program, GL_LINK_STATUS)) << text_from(glGetProgramInfoLog, program);
    glUseProgram(program);
    return program;
  }

  // The result of a query round `draw`.
  static GLuint count_of(GLenum target, const auto& draw) {
    GLuint query = 0, result = 0;
    glGenQueries(1, &query);
    glBeginQuery(target, query);
    draw();
    glEndQuery(target);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
    return result;
  }

  // What `draw` captures in a buffer of `capacity` numbers, for a program with `each` of them in a primitive.
  template <class T = GLint>
  static std::vector<T> capture(GLenum mode, size_t each, const auto& draw, size_t capacity = 1024) {
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                     bind_new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, std::vector<T>(capacity)));
    const GLuint primitives = count_of(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, [&] {
      glBeginTransformFeedback(mode);
      draw();
      glEndTransformFeedback();
    });
    return contents_of<T>(GL_TRANSFORM_FEEDBACK_BUFFER, primitives * each);
  }
};

}  // namespace telegl::test
