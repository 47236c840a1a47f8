#include "render-core/renderer/fragment_snapshots.h"

#include "render-core/fragment/environment.h"
#include "render-core/renderer/shader_linkage.h"
#include "render-core/state/context/outputs.h"

namespace telegl {
namespace {

void take_textures(Shading& shading, const state::Context& gl, const EnabledTextures& textures,
                   const DrawTargets& targets, Arena& arena) {
  const std::span<TexturedUnit> units = arena.array<TexturedUnit>(textures.entries().size());
  for (size_t index = 0; const CompleteTexture& texture : textures.entries()) {
    const size_t unit = texture.unit;
    const state::TextureEnvironment& environment = gl.texture_units[unit].environment;
    TexturedUnit& made = units[index] = {.sampler = take_sampler(gl, texture, targets, arena),
                                         .varying = static_cast<uint8_t>(shading.varyings.textures + index)};
    shading.needs_combiners |= !take_environment(made, environment, unit, shading.varyings.textured_units) ||
                               made.sampler.swizzle != state::unswizzled;
    if (!shading.clamps) made.constant = environment.unclamped_color;
    shading.has_unit_sources &= made.sampler.format.numeric == NumericClass::unsigned_normalized;
    ++index;
  }
  shading.units = units;
}

// The buffer whose format says what becomes of a fragment's alpha. It may not exist.
const PixelFormat& first_draw_format(const state::Context& gl) {
  return gl.draw_framebuffer->first_of({.chosen = gl.color_buffer.draw_buffers.chosen_for(0)}).format;
}

// An alpha that is an index or an integer is not tested (OpenGL 3.0 §4.1.4).
void take_alpha_test(FragmentTests& tests, const state::Context& gl) {
  const state::AlphaTest& test = gl.color_buffer.alpha_test;
  if (!test.enabled || test.comparison == state::Comparison::always) return;
  const NumericClass numeric = first_draw_format(gl).numeric;
  if (is_integer(numeric) || gl.draw_framebuffer->config.color_index) return;
  tests.alpha = test;
  tests.alpha_form = !clamps_fragment_color(gl)          ? AlphaForm::exact
                     : numeric == NumericClass::floating ? AlphaForm::clamped
                                                         : AlphaForm::byte;
  if (tests.alpha_form != AlphaForm::exact) tests.alpha.reference = state::clamp_to_unit(test.reference);
}

// Integers are not blended, and neither floats nor sRGB take a logical operation (OpenGL 4.5 §17.3.6,
// §17.3.9).
void take_operations(ColorOutput& output, const state::Context& gl) {
  const state::ColorBufferState& state = gl.color_buffer;
  const PixelFormat& format = output.target.view.format;
  const bool has_logic = format.is_color() ? state.color_logic : state.index_logic;
  const bool has_floats = is_float(format.numeric);
  if (has_logic && state.logic_operation != state::LogicOperation::copy && !has_floats &&
      format.color_space == ColorSpace::linear)
    output.logic = state.logic_operation;
  output.clamps =
      (has_floats || format.numeric == NumericClass::signed_normalized) && clamps_fragment_color(gl);
  output.blend = state.blend;
  output.blends = state.blends[output.color] && !has_logic && !is_integer(format.numeric) &&
                  (state.blend.rgb != state::BlendFunction{} || state.blend.alpha != state::BlendFunction{});
  if (!output.blends || has_floats) return;
  const float least = is_signed(format.numeric) ? -1 : 0;
  for (float& component : output.blend.color)
    component = component > least ? std::min(component, 1.f) : least;
}

}  // namespace

const RasterState& take_raster_state(const state::Context& gl, Arena& arena) {
  auto& raster = arena.make<RasterState>();
  raster.polygon_area = Box::of(gl.drawable_area().intersection(gl.viewport.rect));
  raster.depth_scale = depth_scale(*gl.draw_framebuffer);
  raster.samples = gl.draw_framebuffer->samples();
  raster.multisamples = raster.samples > 1 && gl.multisample.enabled;
  raster.multisample = gl.multisample;
  if (raster.multisamples && is_integer(first_draw_format(gl).numeric))
    raster.multisample.alpha_to_coverage = raster.multisample.alpha_to_one = false;
  if (gl.polygon.stippled)
    raster.polygon_stipple = &(arena.make<state::PolygonStipple>() = gl.polygon_stipple);
  raster.line = gl.line;
  if (raster.multisamples) {
    raster.line.smooth = false;
    raster.antialiases =
        gl.point.size < gl.point.fade_threshold || gl.point.attenuation != state::PointState{}.attenuation;
  } else {
    raster.antialiases = gl.point.smooth || gl.line.smooth || gl.polygon.smooth;
  }
  raster.has_coverage_rules =
      raster.antialiases || raster.multisamples || gl.polygon.stippled || gl.line.stippled;
  return raster;
}

const FragmentTests& take_tests(const state::Context& gl, Arena& arena) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  auto& tests = arena.make<FragmentTests>();
  take_alpha_test(tests, gl);
  const state::StencilBufferState& stencil = gl.stencil_buffer;
  tests.stencil_faces = {stencil.face(state::front_face), stencil.face(state::back_face)};
  if (stencil.test && framebuffer.stencil.exists())
    tests.stencil = render_target(framebuffer.stencil, framebuffer.size);
  tests.depth_buffer = gl.depth_buffer;
  if (gl.depth_buffer.test && framebuffer.depth.exists())
    tests.depth = render_target(framebuffer.depth, framebuffer.size);
  if (gl.transform.clamps_depth) {
    const auto [low, high] = std::minmax(gl.viewport.near, gl.viewport.far);
    tests.depth_limits = {static_cast<float>(low), static_cast<float>(high)};
  }
  tests.samples_passed = gl.samples_passed.get();
  return tests;
}

std::span<const ColorOutput> take_outputs(const state::Context& gl, Arena& arena) {
  const DrawBuffers buffers(gl);
  ColorOutput* const outputs = arena.array<ColorOutput>(buffers.end() - buffers.begin()).data();
  size_t count = 0;
  for (size_t index = 0; const state::Attachment* buffer : buffers) {
    const uint8_t color = buffers.color_for(index++);
    const PixelBits written = written_bits(buffer->format, gl.color_buffer, color);
    if (written == 0) continue;
    ColorOutput& output = *new (outputs + count++) ColorOutput{
        .target = render_target(*buffer, gl.draw_framebuffer->size), .color = color, .written_bits = written};
    output.target.view.format = drawn_format(gl, *buffer);
    take_operations(output, gl);
  }
  return {outputs, count};
}

// Fixed-function shading has only the first.
uint16_t colors_in_use(const state::Context& gl, const RasterState& raster, const FragmentTests& tests,
                       std::span<const ColorOutput> outputs) {
  uint16_t colors = tests.alpha.enabled || (raster.multisamples && raster.multisample.alpha_to_coverage);
  for (const ColorOutput& output : outputs) {
    colors |= gl.stages.fragment ? 1 << output.color : 1;
    if (gl.stages.fragment && output.blends && output.blend.uses_second_color())
      colors |= 1 << fragment_output::second_color;
  }
  return colors;
}

std::span<const shader::Signal> name_fragment_outputs(
    uint16_t colors, std::span<shader::Signal, fragment_output::most> signals) {
  using shader::Port;
  signals[fragment_output::discarded] = {Port::discarded};
  signals[fragment_output::depth] = {Port::depth};
  const size_t components = size_t{4} * std::bit_width(colors);
  for (size_t component = 0; component < components; ++component) {
    if (!(colors >> component / 4 & 1)) continue;
    const bool is_second = component / 4 == fragment_output::second_color;
    signals[fragment_output::colors + component] = {
        is_second ? Port::second_color : Port::fragment_color,
        static_cast<uint16_t>(is_second ? component % 4 : component)};
  }
  return signals.first(fragment_output::colors + components);
}

const Shading& take_shading(const state::Context& gl, const ShadingUse& use, ShaderSnapshots& shaders,
                            Arena& arena) {
  auto& shading = arena.make<Shading>();
  shading.colors = use.colors;
  shading.image_role = use.image_role;
  shading.color_index = gl.draw_framebuffer->config.color_index;
  shading.clamps = clamps_fragment_color(gl);
  if (gl.stages.fragment) take_fragment_shader(shading, gl, use.targets, shaders, arena);
  if (gl.stages.fragment || use.colors == 0) return shading;

  const EnabledTextures textures(gl);
  uint8_t textured_units = 0;
  for (const CompleteTexture& texture : textures.entries()) textured_units |= 1 << texture.unit;
  const state::Lighting& lighting = gl.lighting;
  const bool has_secondary =
      (lighting.enabled && !gl.stages.vertex ? lighting.separate_specular : gl.fog.color_sum) &&
      !shading.color_index;
  shading.varyings =
      VaryingSlots::of(has_secondary ? 2 : 1, has_back_colors(gl), gl.fog.enabled, textured_units);
  shading.has_unit_sources = shading.color_index || clamps_vertex_color(gl);
  shading.fog = gl.fog;
  if (!shading.clamps) shading.fog.color = gl.fog.unclamped_color;
  take_textures(shading, gl, textures, use.targets, arena);
  return shading;
}

}  // namespace telegl
