// The scenes that a release is recorded drawing, and what they draw with.
#pragma once

#include <GL/gl.h>

#include <array>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <vector>

namespace telegl::scenes {

// A sheet is a picture of twelve cells, each of which tries one thing.
inline constexpr int cell_side = 32, sheet_width = 4 * cell_side, sheet_height = 3 * cell_side;

// Draws in the next cell, whose edges are at -1 and 1, and then restores the state.
void cell(const std::function<void()>& draw);
// Reads back the sheet, if it has any cells, and begins another.
void end_sheet();
// Reads back a corner of the read buffer. The recorder sees the pixels on their way.
void read_pixels(GLenum format = GL_RGBA, GLenum type = GL_UNSIGNED_BYTE, int width = sheet_width,
                 int height = sheet_height);
// Memory for any readback.
void* scratch();

// Lets a call take its vector in place, as in glFogfv(GL_FOG_COLOR, floats({1, 0, 0, 1})).
inline const GLfloat* floats(std::initializer_list<GLfloat> values) { return values.begin(); }
inline const GLdouble* doubles(std::initializer_list<GLdouble> values) { return values.begin(); }
inline const GLint* integers(std::initializer_list<GLint> values) { return values.begin(); }

// RGBA8 texels: a chequer in red, and steps along each axis in the other channels.
std::vector<uint8_t> pattern(int width, int height, int seed = 0);
// A new texture, bound to `target`, with both filters set.
GLuint new_texture(GLenum target, GLint filter = GL_LINEAR);
// Enables a new 2D texture of 8x8 texels.
GLuint use_pattern(GLint format = GL_RGBA8, int seed = 0);

// Red, green and blue at its corners, which differ in depth and alpha too.
void triangle();
// Fills most of the cell, with texture coordinates from `low` to `high`.
void square(float low = 0, float high = 1);
// A textured plane that recedes in perspective.
void receding_plane();
void sphere();

// geometry.cpp
void primitives();
void points_and_lines();
void transformations();
void lighting();
void evaluators();
void selection_and_feedback();
// fragments.cpp
void fragment_tests();
void blending();
void fog();
void occlusion_queries();
// textures.cpp
void texture_formats();
void texture_sampling();
void texture_targets();
void texture_environments();
// pixels.cpp
void pixel_rectangles();
void copies();
void imaging();
void large_images();
// objects.cpp
void vertex_arrays();
void buffer_objects();
void display_lists();
void framebuffer_objects();
void errors();
// pbuffers.cpp: each has a context of its own.
void on_pbuffer(void (*scene)(), bool is_es = false);
void es();
void multisampling();
void shared_contexts();
void out_of_memory();
// windows.cpp: so has each of these.
void window_frames();
void accumulation();
void color_indices();

}  // namespace telegl::scenes
