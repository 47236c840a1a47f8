// Shaders for random calls to work on. Each is both GLSL 1.10 and GLSL ES 1.00.
#pragma once

#include <array>

namespace telegl::test {

// The first half are vertex shaders, and any of them links with any of the fragment shaders after them.
inline constexpr std::array<const char*, 4> sample_shaders{
    R"(attribute vec4 place; varying vec4 tint;
       uniform float a; uniform vec2 b; uniform mat4 c; uniform bvec3 d[2];
       void main() { tint = vec4(a, b, d[1].y); gl_Position = c * place + place; gl_PointSize = a; })",
    R"(attribute vec4 place; attribute mat2 turn; varying vec4 tint;
       uniform int a; uniform vec4 b[3]; uniform mat2 c[2]; uniform sampler2D d;
       void main() {
         tint = b[a] + texture2D(d, turn * c[a] * place.xy);
         gl_Position = place;
       })",
    R"(#ifdef GL_ES
       precision mediump float;
       #endif
       varying vec4 tint; uniform sampler2D e; uniform samplerCube f; uniform bool g;
       void main() {
         if (g) discard;
         gl_FragColor = texture2D(e, tint.xy) + textureCube(f, tint.xyz);
       })",
    R"(#ifdef GL_ES
       precision mediump float;
       #endif
       varying vec4 tint; uniform ivec2 e; uniform vec3 f; uniform mat3 g;
       void main() { gl_FragColor = tint + vec4(g * f, e.y) + gl_FragCoord; })"};

}  // namespace telegl::test
