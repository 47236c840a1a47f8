#include "render-core/state/vertices/vertex.h"

#include <cstring>

#include "render-core/maths/numbers.h"

namespace telegl::state {

PerAttribute<Vector4> initial_attributes() {
  PerAttribute<Vector4> values;
  values.values.fill({0, 0, 0, 1});
  values[Attribute::normal] = {0, 0, 1, 1};
  values[Attribute::color] = {1, 1, 1, 1};
  values[Attribute::color_index][0] = values[Attribute::edge_flag][0] = 1;
  for (const Face face : {front_face, back_face}) {
    values[material(face, MaterialProperty::ambient)] = {0.2f, 0.2f, 0.2f, 1};
    values[material(face, MaterialProperty::diffuse)] = {0.8f, 0.8f, 0.8f, 1};
    values[material(face, MaterialProperty::color_indices)] = {0, 1, 1, 1};
  }
  return values;
}

Vector4 AttributeArray::operator[](size_t vertex) const {
  Vector4 value{0, 0, 0, 1};
  visit_type(type, [&](auto number) {
    for (size_t i = 0; i < size; ++i) {
      std::memcpy(&number, data + vertex * stride + i * sizeof number, sizeof number);
      value[i] = normalized ? state::normalized(number) : static_cast<float>(number);
    }
  });
  return value;
}

uint32_t Draw::vertex_of(uint32_t element) const {
  if (!indices.data) return element;
  uint32_t index = 0;
  std::memcpy(&index, indices.data + element * size_of(indices.type), size_of(indices.type));
  return std::min(index - indices.base, vertex_count - 1);
}

}  // namespace telegl::state
