// What vertices hand on to fragments: slots of four floats, each interpolated in a mode of its own.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "render-core/state/api/limits.h"

namespace telegl {

struct SlotSet {
  uint64_t bits = 0;

  static constexpr SlotSet first(size_t count) { return {(uint64_t{1} << count) - 1}; }
  constexpr bool contains(size_t slot) const { return bits >> slot & 1; }
  constexpr void insert(size_t slot) { bits |= uint64_t{1} << slot; }
  constexpr bool empty() const { return bits == 0; }
  bool operator==(const SlotSet&) const = default;
};

// All that clipping, set-up and interpolation know of varyings. A slot is perspective-correct unless said.
struct VaryingLayout {
  static constexpr size_t most_slots = 63;

  uint8_t size = 0;  // The slots of each vertex.
  SlotSet flat;      // Every fragment has the provoking vertex's value.
  SlotSet linear;    // On the screen. Then the first float of the slot `clip_w` holds the vertex's clip w.
  uint8_t clip_w = 0;
  SlotSet two_sided;  // A back face reads the slot that lies `back_offset` further on.
  uint8_t back_offset = 0;

  size_t place_of(size_t slot, bool back_facing) const {
    return slot + (back_facing && two_sided.contains(slot) ? back_offset : 0);
  }
  bool operator==(const VaryingLayout&) const = default;
};

// What lies in which slots. Those of the fixed-function stages come first, and then a fragment shader's own.
struct VaryingSlots {
  static constexpr size_t primary_color = 0;
  static constexpr size_t secondary_color = 1;

  // `colors` is 0, or 1 for the primary colour, or 2 with the secondary. `textured_units` has a bit for each.
  static VaryingSlots of(uint8_t colors, bool two_sided, bool has_fog, uint8_t textured_units) {
    const uint8_t fog = two_sided ? 2 * colors : colors, textures = fog + has_fog;
    return {{.size = static_cast<uint8_t>(textures + std::popcount(textured_units)),
             .two_sided = SlotSet::first(two_sided ? colors : 0),
             .back_offset = colors},
            colors,
            has_fog,
            fog,
            textured_units,
            textures};
  }

  size_t texture_coordinate(size_t unit) const {
    return textures + std::popcount(textured_units & ((1u << unit) - 1));
  }
  size_t fixed_function_count() const { return texture_coordinate(limits::texture_units); }
  bool is_two_sided() const { return !layout.two_sided.empty(); }
  VaryingLayout with_flat_colors() const {
    VaryingLayout flattened = layout;
    flattened.flat.bits |= SlotSet::first(colors).bits & ~qualified.bits;
    return flattened;
  }
  bool operator==(const VaryingSlots&) const = default;

  VaryingLayout layout;
  uint8_t colors = 0;
  bool has_fog = false;
  uint8_t fog = 0;
  uint8_t textured_units = 0;
  uint8_t textures = 0;  // The coordinates of those units follow each other from here.

  bool feeds_shader = false;
  bool has_clip_w = false;  // In layout.clip_w, whether or not any slot is linear.
  SlotSet qualified;        // A shader says how they are interpolated, whatever the shade model.
  std::optional<uint8_t> point_coordinate;
  std::optional<uint8_t> primitive_id;
};

}  // namespace telegl
