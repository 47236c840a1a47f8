// The qualifiers of a declaration, as they are written (GLSL 3.30 §4.3, §4.6).
#pragma once

#include "render-core/glsl/tree/shader.h"

namespace telegl::glsl {

struct Layout {
  // What an identifier in a layout qualifier is about.
  enum Topic : uint8_t {
    of_location,
    of_index,
    of_packing,
    of_matrices,
    of_primitive,
    of_vertices,
    of_window
  };

  bool is_given() const { return !identifiers.empty(); }
  // Fails if it has an identifier of any other topic. `subject` is such as "a uniform block".
  void allow_only(std::initializer_list<Topic> topics, std::string_view subject) const;

  Location at;
  std::vector<std::pair<Topic, std::string_view>> identifiers;

  std::optional<int> location, index, max_vertices;
  std::optional<Packing> packing;
  std::optional<bool> is_row_major;
  std::optional<Primitive> primitive;
  WindowConventions window;
};

struct Qualifiers {
  // Whether any of those is given that only a varying can have.
  bool are_of_varying() const { return is_invariant || is_centroid || interpolation != Interpolation::none; }

  Location at;
  bool is_invariant = false;
  bool is_centroid = false;
  Interpolation interpolation = Interpolation::none;
  std::string_view storage;  // "const", "attribute", "uniform", "varying", "in", "out" or none.
  Layout layout;
};

}  // namespace telegl::glsl
