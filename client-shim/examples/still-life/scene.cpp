#include "client-shim/examples/still-life/scene.h"

#include <GL/gl.h>
#include <GL/glext.h>

#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

#include "client-shim/examples/still-life/shaders.h"
#include "client-shim/examples/still-life/shapes.h"

namespace telegl::examples {
namespace {

struct Material {
  std::array<float, 4> colour_and_metal;
  float roughness;
};

struct Sphere {
  float x, z, radius;
  Material material;
};

constexpr Material gold{{1, 0.66f, 0.22f, 1}, 0.1f};
constexpr Sphere spheres[] = {
    {-2.65f, -0.3f, 0.85f, {{0.9f, 0.92f, 0.95f, 1}, 0.02f}},  // Chrome.
    {2.45f, 0.3f, 0.72f, {{0.62f, 0.015f, 0.02f, 0}, 0.03f}},  // Red lacquer.
    {-1.55f, 1.7f, 0.4f, {{0.01f, 0.33f, 0.4f, 0}, 0.04f}},    // Turquoise glaze.
    {1.2f, 1.9f, 0.3f, {{0.85f, 0.82f, 0.76f, 0}, 0.06f}},     // Porcelain.
    {3.5f, -2.6f, 0.6f, {{0.95f, 0.5f, 0.34f, 1}, 0.3f}},      // Brushed copper.
    {-0.5f, 2.35f, 0.17f, {{0.03f, 0.08f, 0.6f, 0}, 0.04f}},   // Cobalt glaze.
};
constexpr int knot_links = 32;

// A place on a sphere round the middle of the scene, in degrees.
struct Bearing {
  float azimuth, elevation;

  Vector direction() const {
    constexpr float radian = std::numbers::pi_v<float> / 180;
    const float level = std::cos(elevation * radian);
    return {level * std::sin(azimuth * radian), std::sin(elevation * radian),
            level * std::cos(azimuth * radian)};
  }
  void look_from() const {
    glRotatef(elevation, 1, 0, 0);
    glRotatef(-azimuth, 0, 1, 0);
  }
};

constexpr Bearing lamp{-48, 50}, camera{6, 17};
constexpr float camera_distance = 11, camera_target_height = 0.92f;
constexpr Size shadow_map_size{512, 512};

struct Object {
  Mesh mesh;
  Material material;
};

Ball ball_of(const Sphere& sphere) { return {{sphere.x, sphere.radius, sphere.z}, sphere.radius}; }

void attach_shader(GLuint program, GLenum stage, const std::vector<const char*>& sources) {
  const GLuint shader = glCreateShader(stage);
  glShaderSource(shader, static_cast<GLsizei>(sources.size()), sources.data(), nullptr);
  glCompileShader(shader);
  GLint compiled = GL_FALSE;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  if (!compiled) {
    char log[1024] = "";
    glGetShaderInfoLog(shader, sizeof log, nullptr, log);
    throw std::runtime_error(std::string("a shader did not compile, and OpenGL 2.1 is needed. ") + log);
  }
  glAttachShader(program, shader);
}

// Leaves the program in use, with the uniforms of glsl::studio set.
GLuint make_program(const char* fragment_shader) {
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, {glsl::interface, glsl::vertex});
  attach_shader(program, GL_FRAGMENT_SHADER, {glsl::interface, glsl::studio, fragment_shader});
  glLinkProgram(program);
  glUseProgram(program);

  std::vector<Ball> balls;
  std::vector<std::array<float, 4>> materials;
  for (const Sphere& sphere : spheres) {
    balls.push_back(ball_of(sphere));
    materials.push_back(sphere.material.colour_and_metal);
  }
  for (int link = 0; link < knot_links; ++link)
    balls.push_back(knot_section(static_cast<float>(link) / knot_links));
  materials.push_back(gold.colour_and_metal);
  const auto location = [&](const char* name) { return glGetUniformLocation(program, name); };
  glUniform4fv(location("balls"), static_cast<GLsizei>(balls.size()), balls[0].centre.data());
  glUniform4fv(location("materials"), static_cast<GLsizei>(materials.size()), materials[0].data());
  glUniform3fv(location("to_lamp"), 1, lamp.direction().data());
  glUniform1i(location("shadow_map"), 1);
  return program;
}

// Makes a texture on the active unit, and directs drawing to it.
void draw_to_texture(GLenum attachment, GLenum format, Size size) {
  GLuint texture = 0, framebuffer = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), size.width, size.height, 0, format,
               GL_UNSIGNED_BYTE, nullptr);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTexParameteri(GL_TEXTURE_2D, axis, GL_CLAMP_TO_EDGE);
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
  glViewport(0, 0, size.width, size.height);
}

void attach_renderbuffer(GLenum attachment, GLenum format, int samples) {
  GLuint renderbuffer = 0;
  glGenRenderbuffers(1, &renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, still_life_size.width,
                                   still_life_size.height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

void draw_mesh(const Mesh& mesh) {
  glInterleavedArrays(GL_N3F_V3F, 0, mesh.vertices.data());
  glDrawElements(GL_QUADS, static_cast<GLsizei>(mesh.quads.size()), GL_UNSIGNED_INT, mesh.quads.data());
}

// `side` is 1 for the camera, and -1 for its mirror image under the floor.
void use_camera(GLuint program, float side) {
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  glFrustum(-0.4, 0.4, -0.225, 0.225, 1, 400);
  glMatrixMode(GL_MODELVIEW);
  glLoadIdentity();
  glTranslatef(0, 0, -camera_distance);
  camera.look_from();
  glTranslatef(0, -camera_target_height, 0);
  glScalef(1, side, 1);
  glFrontFace(side > 0 ? GL_CCW : GL_CW);

  const auto [x, y, z] = camera.direction();
  glUseProgram(program);
  glUniform3f(glGetUniformLocation(program, "eye"), camera_distance * x,
              side * (camera_distance * y + camera_target_height), camera_distance * z);
}

void shade_objects(const std::vector<Object>& objects, GLuint program, float side) {
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  use_camera(program, side);
  for (const auto& [mesh, material] : objects) {
    glUniform4fv(glGetUniformLocation(program, "material"), 1, material.colour_and_metal.data());
    glUniform1f(glGetUniformLocation(program, "roughness"), material.roughness);
    draw_mesh(mesh);
  }
}

// Leaves the map on texture unit 1, and the lamp's view in unit 0's texture matrix.
void draw_shadow_map(const std::vector<Object>& objects) {
  for (const GLenum matrix : {GL_TEXTURE, GL_PROJECTION}) {
    glMatrixMode(matrix);
    glOrtho(-5.5, 5.5, -5.5, 5.5, -8, 30);
    lamp.look_from();
  }
  glActiveTexture(GL_TEXTURE1);
  draw_to_texture(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT, shadow_map_size);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
  glActiveTexture(GL_TEXTURE0);
  glDrawBuffer(GL_NONE);
  glReadBuffer(GL_NONE);
  glClear(GL_DEPTH_BUFFER_BIT);
  for (const Object& object : objects) draw_mesh(object.mesh);
}

void draw_floor() {
  const GLuint program = make_program(glsl::floor);
  glUniform2f(glGetUniformLocation(program, "pixel_size"), 1.f / still_life_size.width,
              1.f / still_life_size.height);
  use_camera(program, 1);
  constexpr Vector up{0, 1, 0};
  draw_mesh(
      {{{up, {-150, 0, 12}}, {up, {150, 0, 12}}, {up, {150, 0, -250}}, {up, {-150, 0, -250}}}, {0, 1, 2, 3}});
}

}  // namespace

void draw_still_life() {
  std::vector<Object> objects{{make_knot(), gold}};
  for (const Sphere& sphere : spheres) objects.push_back({make_sphere(ball_of(sphere)), sphere.material});
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_CULL_FACE);
  draw_shadow_map(objects);

  const GLuint program = make_program(glsl::object);
  draw_to_texture(GL_COLOR_ATTACHMENT0, GL_RGBA, still_life_size);
  attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 0);
  shade_objects(objects, program, -1);

  GLuint multisampled = 0;
  glGenFramebuffers(1, &multisampled);
  glBindFramebuffer(GL_FRAMEBUFFER, multisampled);
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4);
  attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 4);
  shade_objects(objects, program, 1);
  draw_floor();

  const auto [width, height] = still_life_size;
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
  glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

}  // namespace telegl::examples
