#include "tests/fuzz/calls/call_writer.h"

#include "render-core/state/wire/draw_plan.h"
#include "render-core/state/wire/locations.h"
#include "tests/support/sample_shaders.h"

namespace telegl::fuzz {
namespace {

using enum wire::Opcode;

constexpr GLenum sized_formats[] = {GL_RGBA8,
                                    GL_RGB8,
                                    GL_ALPHA4,
                                    GL_LUMINANCE12_ALPHA4,
                                    GL_INTENSITY16,
                                    GL_R3_G3_B2,
                                    GL_RGB5_A1,
                                    GL_RGB10_A2,
                                    GL_RGBA16,
                                    GL_RGB12,
                                    GL_LUMINANCE8,
                                    GL_SRGB8_ALPHA8,
                                    GL_RGBA16F,
                                    GL_RG32F,
                                    GL_R11F_G11F_B10F,
                                    GL_RGB9_E5,
                                    GL_R8_SNORM,
                                    GL_COMPRESSED_RG_RGTC2,
                                    GL_DEPTH_COMPONENT16,
                                    GL_DEPTH24_STENCIL8,
                                    GL_COMPRESSED_RGB_S3TC_DXT1_EXT,
                                    GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
                                    GL_COMPRESSED_RGBA_S3TC_DXT5_EXT};
constexpr GLenum drawing_switches[] = {GL_BLEND,
                                       GL_DEPTH_TEST,
                                       GL_STENCIL_TEST,
                                       GL_ALPHA_TEST,
                                       GL_FOG,
                                       GL_LIGHTING,
                                       GL_LIGHT0,
                                       GL_COLOR_MATERIAL,
                                       GL_CLIP_PLANE0,
                                       GL_LINE_SMOOTH,
                                       GL_POINT_SMOOTH,
                                       GL_POLYGON_SMOOTH,
                                       GL_LINE_STIPPLE,
                                       GL_POLYGON_STIPPLE,
                                       GL_COLOR_LOGIC_OP,
                                       GL_POLYGON_OFFSET_FILL,
                                       GL_SCISSOR_TEST,
                                       GL_POINT_SPRITE,
                                       GL_TEXTURE_GEN_S,
                                       GL_SAMPLE_ALPHA_TO_COVERAGE,
                                       GL_COLOR_SUM,
                                       GL_MAP1_VERTEX_3,
                                       GL_MAP2_VERTEX_3,
                                       GL_AUTO_NORMAL,
                                       GL_DEPTH_CLAMP,
                                       GL_FRAMEBUFFER_SRGB,
                                       GL_TEXTURE_CUBE_MAP_SEAMLESS,
                                       GL_SAMPLE_MASK};
constexpr GLenum imaging_switches[] = {GL_CONVOLUTION_1D,
                                       GL_CONVOLUTION_2D,
                                       GL_SEPARABLE_2D,
                                       GL_HISTOGRAM,
                                       GL_MINMAX,
                                       GL_COLOR_TABLE,
                                       GL_POST_CONVOLUTION_COLOR_TABLE};

}  // namespace

void CallWriter::add_step() {
  switch (choices.below(16)) {
    case 0:
    case 1: return add_primitive();
    case 2: return add_array_draw(choices.below(GL_TRIANGLE_STRIP_ADJACENCY + 1));
    case 3: return add_texture();
    case 4: return add_pixel_transfer();
    case 5: return choices.one_in(2) ? add_framebuffer() : add_mode();
    case 6:
      script(Enable, name(drawing_switches));
      return add_one_of({BlendFunc, StencilOp, StencilFunc, DepthFunc, PolygonMode, LineWidth, PointSize,
                         TexEnvi, Viewport, Scissor, Scalef, Rotatef, Fogf, LogicOp, Clear, ShadeModel,
                         ActiveTexture, ColorMask});
    case 7:
      if (choices.one_in(2)) return choices.one_in(3) ? add_three_stages() : add_program();
      return add_one_of(
          {Uniform1f, Uniform1i, Uniform2f, Uniform3iv, Uniform4fv, UniformMatrix2fv, UniformMatrix4fv});
    default:
      const auto& [call, write] = *std::next(record_writers.begin(), choices.below(record_writers.size()));
      write(*this);
      if (call == Begin && !choices.one_in(4)) script(End);  // Or most calls would come before a glEnd.
  }
}

// Its locations are the server's, or else a client's that need not fit the shaders.
void CallWriter::add_program() {
  constexpr size_t half = test::sample_shaders.size() / 2;
  const auto program = static_cast<GLuint>(1 + 3 * choices.below(3));
  script(CreateProgram, program);
  for (const GLuint stage : {0, 1}) {
    if (choices.one_in(4)) continue;
    const GLuint shader = program + 1 + stage;
    const std::string text = test::sample_shaders[stage * half + choices.below(half)];
    script(CreateShader, shader, static_cast<GLenum>(stage == 0 ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER));
    script(ShaderSource, shader, static_cast<GLuint>(text.size()), text);
    script(CompileShader, shader)(AttachShader, program, shader);
  }
  state::Locations locations;
  locations.bindings.attributes["place"] = static_cast<int>(choices.one_in(4) ? choices.below(17) : 0);
  uint32_t next = 0;
  for (const char* name : {"a", "b", "c", "d", "e", "f", "g"}) {
    const auto count = static_cast<uint32_t>(1 + choices.below(4));
    if (!choices.one_in(4)) locations.uniforms.push_back({name, next, count});
    next += choices.one_in(32) ? choices.number<uint32_t>() : count;
  }
  const std::string text = locations.text();
  script(LinkProgram, program, choices.among({state::LinkOutcome::untried, state::LinkOutcome::linked}),
         static_cast<GLuint>(text.size()), text);
  script(UseProgram, program);
}

// With a geometry shader, a uniform block, layers and transform feedback. Its buffer is also the arrays'.
void CallWriter::add_three_stages() {
  constexpr GLuint program = 20, layers = 9;
  constexpr GLenum types[] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
  script(EndTransformFeedback)(CreateProgram, program);
  for (GLuint stage = 0; stage < std::size(types); ++stage) {
    const GLuint shader = program + 1 + stage;
    const std::string text = test::sample_stages[stage];
    script(CreateShader, shader, types[stage])(ShaderSource, shader, static_cast<GLuint>(text.size()), text);
    script(CompileShader, shader)(AttachShader, program, shader);
  }
  state::Locations locations;
  locations.bindings.attributes["place"] = 0;
  locations.uniforms = {{"a", 0, 1}, {"e", 1, 1}, {"f", 2, 1}};
  locations.bindings.captured = {"tint", "number"};
  locations.blocks = {"Block"};
  const std::string text = locations.text();
  script(LinkProgram, program, state::LinkOutcome::linked, static_cast<GLuint>(text.size()), text);
  script(UseProgram, program)(Uniform1i, 0, choices.number<int32_t>())(Uniform1i, 2, 1);
  for (const GLenum target : {GL_UNIFORM_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER})
    script(BindBufferRange, target, 0, 1, int64_t{16} * choices.below(130), int64_t{4} * choices.below(600));
  script(ActiveTexture, GL_TEXTURE1)(TexBuffer, GL_TEXTURE_BUFFER, GL_RGBA32F, 1)(ActiveTexture, GL_TEXTURE0);
  script(BindTexture, GL_TEXTURE_2D_ARRAY, layers);
  script(TexStorage3D, GL_TEXTURE_2D_ARRAY, 1 + choices.below(2), name(sized_formats), 9, 5, 3);
  if (choices.one_in(2))
    script(BindFramebuffer, GL_FRAMEBUFFER, 3)(FramebufferTexture, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                               layers, 0);
  if (choices.one_in(2)) script(BeginTransformFeedback, GL_TRIANGLES);
  add_array_draw(GL_TRIANGLES + choices.below(3));
}

void CallWriter::add_primitive() {
  script(Begin, choices.below(GL_TRIANGLE_STRIP_ADJACENCY + 1));
  for (int vertices = 1 + choices.below(6); vertices > 0; --vertices) {
    if (choices.one_in(2))
      add_one_of({Color4f, TexCoord4f, MultiTexCoord4f, Normal3f, EvalCoord2f, EdgeFlag});
    const float x = choices.number<float>(), y = choices.number<float>();
    choices.one_in(4) ? add_one_of({Vertex4f}) : void(script(Vertex4f, x, y, 0.F, 1.F));
  }
  script(End);
}

void CallWriter::add_array_draw(GLenum mode) {
  const std::string data = choices.filler(2048);
  const bool from_buffer = choices.one_in(3);
  if (from_buffer)
    script(BindBuffer, GL_ARRAY_BUFFER, 1)(BufferData, GL_ARRAY_BUFFER, int64_t{2048}, data, GL_STREAM_DRAW);
  const auto place = [&] {
    return state::Place{state::Place::Store{from_buffer}, 1, choices.number<uint32_t>()};
  };
  const auto count = choices.one_in(8) ? choices.number<int32_t>() : 1 + choices.below(40);
  std::vector<state::PlannedArray> arrays;
  for (uint32_t attribute = 0; attribute < 32; attribute += 1 + choices.below(10))
    arrays.push_back({attribute,
                      attribute == 1                    ? 3U
                      : attribute >= 4 && attribute < 8 ? 1U
                                                        : 4U - choices.below(2),
                      choices.among<GLenum>({GL_FLOAT, GL_FLOAT, GL_SHORT, GL_INT, GL_DOUBLE,
                                             GL_UNSIGNED_BYTE, GL_FIXED, GL_HALF_FLOAT}),
                      choices.number<uint32_t>() + 1, place()});
  const state::PlannedRun runs[] = {{0, count}, {choices.number<int32_t>(), choices.number<int32_t>()}};
  const state::PlanHead head{mode,
                             choices.among<GLenum>({GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT}),
                             choices.one_in(2),
                             0,
                             choices.number<uint32_t>(),
                             place(),
                             static_cast<uint32_t>(count)};
  std::vector<uint32_t> plan;
  state::PlanExtension extension;
  std::vector<uint32_t> divisors;
  if (choices.one_in(3)) {
    extension = {choices.number<uint32_t>(), choices.number<uint32_t>(), choices.one_in(2),
                 choices.number<uint32_t>()};
    for (size_t i = 0; i < arrays.size(); ++i)
      divisors.push_back(choices.one_in(2) ? 0 : choices.number<uint32_t>());
  }
  state::DrawPlan{head, arrays, std::span(runs).first(1 + choices.one_in(4)), extension, divisors}.write(
      plan);
  script(DrawElements, plan, from_buffer ? "" : data);
}

void CallWriter::add_texture() {
  const auto target = choices.among<GLenum>({GL_TEXTURE_2D, GL_TEXTURE_2D, GL_TEXTURE_1D, GL_TEXTURE_3D,
                                             GL_TEXTURE_CUBE_MAP, GL_TEXTURE_RECTANGLE_ARB});
  const GLenum format = name(sized_formats);
  const int border = choices.one_in(4), width = 1 + choices.below(20) + 2 * border,
            height = 1 + choices.below(9) + 2 * border;
  const GLenum base =
      format == GL_DEPTH_COMPONENT16 || format == GL_DEPTH24_STENCIL8 ? GL_DEPTH_COMPONENT : GL_RGBA;
  const auto texels = [&](int count) { return image(count * (base == GL_RGBA ? 4 : 1)); };
  script(BindTexture, target, choices.one_in(2) ? 0 : 1 + target % 7)(Enable, target);
  script(TexParameteri, target, GL_GENERATE_MIPMAP, int{!choices.one_in(4)});
  for (int settings = choices.below(4); settings > 0; --settings) {
    const auto [parameter, value] =
        choices.among<std::pair<GLenum, int>>({{GL_TEXTURE_MIN_FILTER, GL_LINEAR},
                                               {GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR},
                                               {GL_TEXTURE_MAG_FILTER, GL_NEAREST},
                                               {GL_TEXTURE_WRAP_S, GL_CLAMP},
                                               {GL_TEXTURE_WRAP_T, GL_MIRRORED_REPEAT},
                                               {GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER},
                                               {GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE},
                                               {GL_TEXTURE_BASE_LEVEL, 1},
                                               {GL_TEXTURE_MAX_ANISOTROPY_EXT, 8},
                                               {GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE}});
    script(TexParameteri, target, parameter, value);
  }
  if (target == GL_TEXTURE_1D) {
    script(TexImage1D, target, 0, format, width, border, base, GL_UNSIGNED_BYTE, texels(width));
  } else if (target == GL_TEXTURE_3D) {
    script(TexImage3D, target, 0, format, width, height, 3, border, base, GL_UNSIGNED_BYTE,
           texels(width * height * 3));
  } else if (target == GL_TEXTURE_CUBE_MAP) {
    for (int face = 0; face < 6; ++face)
      script(CopyTexImage2D, GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, face, 0, width, width, border);
  } else {
    script(TexImage2D, target, 0, format, width, height, border, base, GL_UNSIGNED_BYTE,
           texels(width * height));
  }
  if (choices.one_in(2)) {
    const auto n = array<int32_t>(6, [&] { return choices.number<int32_t>(); });
    script(CopyTexSubImage2D, target, 0, n[0], n[1], n[2], n[3], n[4], n[5]);
  }
}

void CallWriter::add_framebuffer() {
  const int object = choices.below(3);
  script(BindFramebuffer, choices.among<GLenum>({GL_FRAMEBUFFER, GL_READ_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER}),
         object);
  const auto place = choices.among<GLenum>(
      {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_DEPTH_STENCIL_ATTACHMENT});
  if (choices.one_in(2)) {
    script(FramebufferTexture2D, GL_FRAMEBUFFER, place, GL_TEXTURE_2D, 1 + GL_TEXTURE_2D % 7,
           choices.below(2));
  } else {
    const int buffer = 1 + choices.below(3), samples = 4 * choices.one_in(3), width = choices.below(100),
              height = choices.below(70);
    script(BindRenderbuffer, GL_RENDERBUFFER, buffer);
    script(RenderbufferStorageMultisample, GL_RENDERBUFFER, samples,
           place == GL_DEPTH_STENCIL_ATTACHMENT ? GL_DEPTH24_STENCIL8 : name(sized_formats), width, height);
    script(FramebufferRenderbuffer, GL_FRAMEBUFFER, place, GL_RENDERBUFFER, buffer);
  }
  const auto n = array<int32_t>(8, [&] { return choices.number<int32_t>(); });
  script(BlitFramebuffer, n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], GL_COLOR_BUFFER_BIT,
         GL_NEAREST + choices.below(2));
}

void CallWriter::add_pixel_transfer() {
  if (choices.one_in(3)) {
    const int width = 1 + choices.below(4), height = 1 + choices.below(4);
    script(Enable, name(imaging_switches))(Histogram, GL_HISTOGRAM, 4, GL_RGBA, uint8_t{0});
    script(ConvolutionFilter2D, GL_CONVOLUTION_2D, GL_RGBA, width, height, GL_RGBA, GL_UNSIGNED_BYTE,
           image(4 * width * height));
    script(ConvolutionParameteri, GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_MODE,
           choices.among<GLenum>({GL_REDUCE, GL_CONSTANT_BORDER, GL_REPLICATE_BORDER}));
  }
  if (choices.one_in(2))
    add_one_of({PixelZoom, PixelTransferf, PixelStorei, RasterPos4f, WindowPos3f, PixelMapfv, ColorTable});
  if (choices.one_in(4)) {
    const auto target = choices.among<GLenum>({GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER});
    script(BindBuffer, target, 2)(BufferData, target, int64_t{choices.below(4096)}, 0, GL_STREAM_COPY);
    script(PixelBufferOffset, choices.number<uint32_t>());
  }
  add_one_of({ReadPixels, DrawPixels, CopyPixels, Bitmap, GetTexImage, TexSubImage2D, CopyTexImage2D, Accum});
}

void CallWriter::add_mode() {
  const int list = 1 + choices.below(3);
  switch (choices.below(8)) {
    case 0: script(NewList, list, GL_COMPILE + choices.below(2)); return;
    case 1: script(SelectBuffer, choices.below(64), uint64_t{8})(RenderMode, GL_SELECT)(PushName, 1); return;
    case 2:
      script(FeedbackBuffer, choices.below(256), GL_4D_COLOR_TEXTURE, uint64_t{8})(RenderMode, GL_FEEDBACK);
      return;
    case 3: script(RenderMode, GL_RENDER); return;
    default: script(EndList)(CallList, list);
  }
}

}  // namespace telegl::fuzz
