// Shorthand for compiling and linking in GL tests.
#pragma once

#include <string>

#include "fixture.h"

namespace telegl::test {

inline constexpr const char* plain_vertex_shader = "void main() { gl_Position = ftransform(); }";
inline constexpr const char* tinting_fragment_shader =
    "uniform vec4 tint; void main() { gl_FragColor = tint; }";

inline GLint shader_parameter(GLuint shader, GLenum name) {
  GLint value = -99;
  glGetShaderiv(shader, name, &value);
  return value;
}

inline GLint program_parameter(GLuint program, GLenum name) {
  GLint value = -99;
  glGetProgramiv(program, name, &value);
  return value;
}

// What a call such as glGetShaderInfoLog gives.
inline std::string text_from(decltype(&glGetShaderInfoLog) query, GLuint object, GLsizei capacity = 4096) {
  std::string text(capacity, '?');
  GLsizei length = 0;
  query(object, capacity, &length, text.data());
  return text.substr(0, length);
}

inline void compile(GLuint shader, const char* source) {
  glShaderSource(shader, 1, &source, nullptr);
  glCompileShader(shader);
}

inline GLuint new_shader(GLenum type, const char* source) {
  const GLuint shader = glCreateShader(type);
  compile(shader, source);
  return shader;
}

// Its shaders go when it does. Either source may be null.
inline GLuint new_program(const char* vertex_source, const char* fragment_source) {
  const GLuint program = glCreateProgram();
  for (const auto& [type, source] :
       {std::pair{GL_VERTEX_SHADER, vertex_source}, {GL_FRAGMENT_SHADER, fragment_source}}) {
    if (!source) continue;
    const GLuint shader = new_shader(type, source);
    glAttachShader(program, shader);
    glDeleteShader(shader);
  }
  glLinkProgram(program);
  return program;
}

inline GLuint use_new_program(const char* vertex_source, const char* fragment_source) {
  const GLuint program = new_program(vertex_source, fragment_source);
  EXPECT_TRUE(program_parameter(program, GL_LINK_STATUS)) << text_from(glGetProgramInfoLog, program);
  glUseProgram(program);
  return program;
}

// In the order in which they were attached.
inline std::vector<GLuint> shaders_of(GLuint program) {
  std::vector<GLuint> shaders(8);
  GLsizei count = 0;
  glGetAttachedShaders(program, 8, &count, shaders.data());
  shaders.resize(count);
  return shaders;
}

// The texts of the debug messages since this was last called.
inline std::vector<std::string> debug_messages() {
  std::vector<std::string> messages;
  for (std::array<GLchar, 4096> text{};
       glGetDebugMessageLog(1, text.size(), nullptr, nullptr, nullptr, nullptr, nullptr, text.data());)
    messages.emplace_back(text.data());
  return messages;
}

}  // namespace telegl::test
