// Shaders for random calls to work on.
#pragma once

#include <array>

namespace telegl::test {

// Each is both GLSL 1.10 and GLSL ES 1.00. The first half are vertex shaders, and any of them links with any
// of the fragment shaders after them.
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

// The three stages of one program of GLSL 1.50, whose varyings `tint` and `number` may be captured.
inline constexpr std::array<const char*, 3> sample_stages{
    R"(#version 150
       in vec4 place; in ivec2 turn; out vec4 given;
       uniform Block { vec4 steps[40]; };
       void main() {
         given = steps[turn.x + gl_InstanceID] + gl_VertexID;
         gl_Position = place;
       })",
    R"(#version 150
       layout(triangles) in; layout(triangle_strip, max_vertices = 7) out;
       in vec4 given[]; noperspective out vec4 tint; flat out int number; uniform int a;
       void main() {
         for (int i = 0; i < a + 4; ++i) {
           gl_Position = gl_in[i % 3].gl_Position + given[a];
           tint = given[i], number = gl_PrimitiveIDIn, gl_Layer = a, gl_ClipDistance[0] = tint.x;
           EmitVertex();
           if (i == a) EndPrimitive();
         }
       })",
    R"(#version 150
       noperspective in vec4 tint; flat in int number; out vec4 color;
       uniform sampler2DArray e; uniform samplerBuffer f;
       void main() { color = texture(e, tint.xyz) + texelFetch(e, ivec3(tint), number) + texelFetch(f, number); })"};

}  // namespace telegl::test
