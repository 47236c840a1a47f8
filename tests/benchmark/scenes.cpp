#include "tests/benchmark/copy_workload.h"
#include "tests/benchmark/drawing_workloads.h"
#include "tests/benchmark/float_copy_workload.h"
#include "tests/benchmark/imaging_workloads.h"
#include "tests/benchmark/scene.h"
#include "tests/benchmark/wire_workloads.h"

namespace telegl::benchmark {
namespace {

constexpr TextureFormat rgba8{GL_RGBA8, {8, 8, 8, 8}};
constexpr TextureFormat rgb8{GL_RGB8, {8, 8, 8, 0}};
constexpr TextureFormat luminance8{GL_LUMINANCE8, {8, 0, 0, 0}};
constexpr TextureFormat rgb5_a1{GL_RGB5_A1, {5, 5, 5, 1}};
constexpr TextureFormat rgba16{GL_RGBA16, {16, 16, 16, 16}};

// Green and red clamp. No 8-bit value lands halfway between two others, so there is one right answer.
constexpr ScaleAndBias grading{.scale = {1.25, 1.25, 0.5, 0.75}, .bias = {0.125, -0.125, 0.25, 0.125}};

Scene copy_speed(const char* name, const char* description, double target, const Copy& copy) {
  constexpr Size surface{1920, 1080};
  return {.name = name,
          .description = description,
          .surface = surface,
          .set_up = [=] { return make_copy_workload(surface, copy); },
          .target = target,
          .copied = copy.size};
}

Scene copy_memory(const char* name, const char* description, Copy copy) {
  constexpr Size surface{4160, 4160};
  copy.size = {4096, 4096};
  return {.name = name,
          .description = description,
          .surface = surface,
          .set_up = [=] { return make_copy_workload(surface, copy); },
          .needed_bytes = copy.size.area() * copy.format.bytes_per_texel()};
}

constexpr Size full_hd{1920, 1080};

Scene float_copy(const char* name, const char* description, const FloatCopy& copy) {
  return {.name = name,
          .description = description,
          .surface = {64, 64},
          .set_up = [=] { return make_float_copy_workload(full_hd, copy); },
          .target = 2};
}

Scene drawing(const char* name, const char* description, double target, Size surface,
              std::function<std::unique_ptr<Workload>()> set_up) {
  return {.name = name,
          .description = description,
          .surface = surface,
          .set_up = std::move(set_up),
          .target = target,
          .draws = true};
}

Scene mesh(const char* name, const char* description, double target, int triangles, Submission submission) {
  return drawing(name, description, target, full_hd,
                 [=] { return make_mesh_workload(full_hd, triangles, submission); });
}

Scene torus(const char* name, const char* description, double target, GreyTorusOptions options) {
  return drawing(name, description, target, full_hd,
                 [=] { return make_grey_torus_workload(full_hd, options); });
}

Scene imaging(const char* name, const char* description, ImagingStage stage) {
  return {name, description, full_hd, [=] { return make_imaging_workload(full_hd, stage); }};
}

}  // namespace

std::span<const Scene> scenes() {
  static const Scene table[] = {
      copy_speed("rgba8", "CopyTexSubImage2D to RGBA8", 1.5, {.format = rgba8, .sub_image = true}),
      copy_speed("rgb8", "CopyTexImage2D to RGB8", 1.5, {.format = rgb8}),
      copy_speed("luminance8", "CopyTexImage2D to LUMINANCE8", 6, {.format = luminance8}),
      copy_speed("rgb5-a1", "CopyTexImage2D to RGB5_A1", 6, {.format = rgb5_a1}),
      copy_speed("rgba16", "CopyTexImage2D to RGBA16", 5, {.format = rgba16}),
      copy_speed("scale-bias", "CopyTexImage2D to RGBA8 with scale and bias", 25,
                 {.format = rgba8, .transfer = grading}),
      copy_speed("small", "CopyTexSubImage2D of 32x32 to RGBA8", 1.5,
                 {.format = rgba8, .size = {32, 32}, .sub_image = true}),
      float_copy("rgba16f", "CopyTexSubImage2D from RGBA16F to RGBA16F", {GL_RGBA16F, GL_RGBA16F}),
      float_copy("r11-g11-b10f", "CopyTexSubImage2D from RGBA16F to R11F_G11F_B10F",
                 {GL_RGBA16F, GL_R11F_G11F_B10F, {0x1p-8, 0x1p-8, 0x1p-7, -1}}),
      float_copy("rgba32f-rgba8", "CopyTexSubImage2D from RGBA32F to RGBA8",
                 {GL_RGBA32F, GL_RGBA8, {0.00197F, 0.00197F, 0.00197F, 0.00197F}}),
      float_copy("depth32f", "CopyTexSubImage2D of 32-bit float depths",
                 {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT32F}),
      copy_memory("memory-rgb5-a1", "CopyTexImage2D of 4096x4096 to RGB5_A1", {.format = rgb5_a1}),
      copy_memory("memory-scale-bias", "CopyTexImage2D of 4096x4096 to RGBA8 with scale and bias",
                  {.format = rgba8, .transfer = grading}),
      mesh("mesh", "200,000 lit triangles from a buffer object", 3, 200'000, Submission::buffer_object),
      mesh("immediate", "40,000 lit triangles in immediate mode", 2, 40'000, Submission::immediate_mode),
      drawing("layers", "4 turning full-screen layers, bilinear and blended", 2, full_hd,
              make_layers_workload),
      drawing("feedback", "The last frame, a small mesh and a copy, at 1024x1024", 2, {1024, 1024},
              [] {
                return make_feedback_workload({1024, 1024});
              }),
      torus("readback", "A grey torus of 1,600 triangles, all read back", 2, {}),
      {"upload",
       "TexSubImage2D of changing noise to RGBA8",
       {64, 64},
       [] {
         return make_upload_workload({1024, 1024});
       },
       0.5},
      {"errors",
       "glColor, glGetIntegerv and glRect, each with glGetError",
       {256, 256},
       [] {
         return make_errors_workload({256, 256});
       },
       1},
      // For the report on links, and the tests of the wire.
      torus("readback-still", "The torus at rest, all read back", 0, {.turns = false}),
      torus("arrays", "The torus alone", 0, {.is_read = false}),
      {"chain",
       "Steps that build on each other",
       {320, 320},
       [] {
         return make_chain_workload({320, 320});
       }},
      // For the report on imaging, which sets them beside `rgba8`.
      imaging("color-table", "The copy through a colour table", ImagingStage::color_table),
      imaging("color-matrix", "The copy through a colour matrix", ImagingStage::color_matrix),
      imaging("convolution-3x3", "The copy through a 3x3 filter", ImagingStage::convolution_3x3),
      imaging("separable-7x7", "The copy through a separable 7x7 filter", ImagingStage::separable_7x7),
      // For the report on scaling, which sets them beside `mesh` and `layers`.
      mesh("mesh-tenfold", "2,000,000 lit triangles from a buffer object", 0, 2'000'000,
           Submission::buffer_object),
      drawing("layers-tenth", "The layers on a tenth of the pixels", 0, {607, 342}, make_layers_workload),
  };
  return table;
}

}  // namespace telegl::benchmark
