// State reduces to a key, and the key alone chooses the stages that fragments go through.
#pragma once

#include <array>
#include <span>
#include <string_view>
#include <unordered_map>

#include "render-core/fragment/shading.h"

namespace telegl {

struct FragmentProgram;
struct FragmentQueue;

enum class DepthTest : uint8_t { none, less, less_or_equal, other };
// The usual blending adds the source, perhaps times its alpha, to the destination, perhaps times the rest.
enum class Blending : uint8_t { none, usual, other };

// Beside bytes, the formats that programs draw to most. Each has a stage that is compiled for it.
inline constexpr std::array<PixelFormat, 5> common_color_formats{
    formats::rgba16f, formats::rgba_float, formats::r11_g11_b10f,
    packed_format(BaseFormat::rgb, {16, 16, 0, 0}, NumericClass::floating),
    PixelFormat{.bits = 32, .fields = formats::rgba8.fields, .color_space = ColorSpace::srgb}};

struct OutputKey {
  bool has_bytes = false;  // RGBA8 or RGB8.
  uint8_t pixel_bytes = 4;
  uint8_t common_format = 0;  // Its place among those, or their number.
  bool has_integers = false;
  bool has_logic = false;
  Blending blending = Blending::none;
  uint8_t color = 0;
  bool operator==(const OutputKey&) const = default;
};

// It holds no pointer, and nothing that a stage reads as it runs.
struct FragmentKey {
  uint8_t vector_target = 0;

  uint8_t samples = 1;
  bool multisamples = false;
  bool has_coverage_rules = false;
  bool antialiases = false;
  bool masks_samples = false;
  bool sets_alpha_to_one = false;

  ImageRole image_role = ImageRole::none;
  uint8_t colors = 0;
  uint8_t textures = 0;
  bool needs_combiners = false;
  bool has_fog = false;
  bool has_unit_colors = true;  // They stay within [0, 1] from the vertices on.

  bool has_shader = false;          // In place of those.
  bool shader_gives_color = false;  // Its first.
  bool has_second_color = false;
  bool discards = false;
  bool writes_depth = false;

  bool tests_alpha = false;
  bool tests_stencil = false;
  DepthTest depth_test = DepthTest::none;
  bool has_packed_depth_stencil = true;
  bool counts_samples = false;

  uint8_t output_count = 0;
  std::array<OutputKey, limits::draw_buffers> all_outputs{};

  std::span<const OutputKey> outputs() const { return {all_outputs.data(), output_count}; }
  bool operator==(const FragmentKey&) const = default;
};

// `argument` is a texture unit, a colour or an output, for a stage that needs one.
using FragmentStage = void (*)(const FragmentProgram& program, FragmentQueue& queue, int argument);

struct FragmentRoutine {
  struct Step {
    FragmentStage stage;
    int argument;
  };
  std::span<const Step> steps() const { return {all_steps.data(), step_count}; }

  std::array<Step, 16 + 5 * limits::draw_buffers + limits::texture_units> all_steps{};
  size_t step_count = 0;
  bool takes_ramps = false;   // Fragments need nothing but a packed colour.
  bool paints_ramps = false;  // And a Painter does for a ramped triangle all that the steps would.
};

class FragmentRoutines {
 public:
  // It lasts until the next trim().
  const FragmentRoutine& find(const FragmentKey& key);
  // Bounds the memory that a client's many keys can take.
  void trim();

 private:
  struct Hash {
    static_assert(std::has_unique_object_representations_v<FragmentKey>);
    size_t operator()(const FragmentKey& key) const {
      return std::hash<std::string_view>()({reinterpret_cast<const char*>(&key), sizeof key});
    }
  };
  std::unordered_map<FragmentKey, FragmentRoutine, Hash> routines_;
};

}  // namespace telegl
