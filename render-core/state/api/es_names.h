// The enums of OpenGL ES that desktop OpenGL's headers lack.
#pragma once

#include <GL/gl.h>

namespace telegl::state::es {

inline constexpr GLenum point_size_array = 0x8B9C;
inline constexpr GLenum point_size_array_type = 0x898A;
inline constexpr GLenum point_size_array_stride = 0x898B;
inline constexpr GLenum point_size_array_pointer = 0x898C;
inline constexpr GLenum point_size_array_buffer_binding = 0x8B9F;

inline constexpr GLenum modelview_matrix_bits = 0x898D;
inline constexpr GLenum projection_matrix_bits = 0x898E;
inline constexpr GLenum texture_matrix_bits = 0x898F;
inline constexpr GLenum framebuffer_incomplete_dimensions = 0x8CD9;

inline constexpr GLenum half_float = 0x8D61;  // OES_texture_half_float's, which is not GL_HALF_FLOAT.
inline constexpr GLenum etc1_rgb8 = 0x8D64;

}  // namespace telegl::state::es
