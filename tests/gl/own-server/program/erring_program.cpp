// A plain EGL program that does one thing wrong.
//   erring_program error      raises a GL error, and exits at once
//   erring_program absent     calls functions that telegl lacks, and prints their results and errors
//   erring_program fall-back  asks for OpenGL 4.6, and then for any version
//   erring_program give-up    asks for OpenGL 4.6, and exits
//   erring_program endless-vertices, endless-fragments  waits for a large draw whose shader never ends
//   erring_program shaders    asks for OpenGL 2.0 and OpenGL ES 2.0, and exits with how many it got
#include <EGL/egl.h>
#include <GL/gl.h>

#include <cstdio>
#include <string_view>

namespace {

void draw_endlessly(GLenum stage) {
  GLuint framebuffer = 0, image = 0;
  glGenFramebuffers(1, &framebuffer), glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glGenRenderbuffers(1, &image), glBindRenderbuffer(GL_RENDERBUFFER, image);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1024, 1024), glViewport(0, 0, 1024, 1024);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, image);

  const GLuint program = glCreateProgram(), shader = glCreateShader(stage);
  const char* source[] = {"void main() { vec4 c; for (;;) c += sin(gl_Color + c);",
                          stage == GL_VERTEX_SHADER ? "gl_Position = c; }" : "gl_FragColor = c; }"};
  glShaderSource(shader, 2, source, nullptr), glCompileShader(shader);
  glAttachShader(program, shader), glLinkProgram(program), glUseProgram(program);
  for (int i = 0; i < 10'000; ++i) glRecti(-1, -1, 1, 1);
  glFinish();
}

}  // namespace

int main(int count, char** words) {
  const std::string_view mode = count > 1 ? words[1] : "";
  EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  if (!eglInitialize(display, nullptr, nullptr) || !eglBindAPI(EGL_OPENGL_API)) return 1;
  if (mode == "shaders") {
    const EGLint second[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
    int made = 0;
    for (const EGLenum api : {EGL_OPENGL_API, EGL_OPENGL_ES_API})
      made += eglBindAPI(api) && eglCreateContext(display, nullptr, nullptr, second);
    return made;
  }
  const EGLint latest[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 6, EGL_NONE};
  if ((mode == "fall-back" || mode == "give-up") && eglCreateContext(display, nullptr, nullptr, latest))
    return 1;
  if (mode == "give-up") return 0;
  if (!eglMakeCurrent(display, nullptr, nullptr, eglCreateContext(display, nullptr, nullptr, nullptr)))
    return 1;

  if (mode == "error") glLineWidth(-1);
  if (mode.starts_with("endless"))
    draw_endlessly(mode == "endless-vertices" ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
  if (mode != "absent") return 0;
  for (const char* name : {"glGenPathsNV", "glNoSuchFunctionXYZ", "glGenPathsNV"}) {
    const GLuint result = reinterpret_cast<GLuint (*)(GLsizei)>(eglGetProcAddress(name))(1);
    std::printf("%u 0x%x\n", result, glGetError());
  }
  return 0;
}
