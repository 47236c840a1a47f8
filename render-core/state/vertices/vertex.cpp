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
  const std::byte* element = data + vertex * stride;
  Vector4 value{0, 0, 0, is_integer ? std::bit_cast<float>(1) : 1};
  if (is_packed(type)) {
    uint32_t word = 0;
    std::memcpy(&word, element, sizeof word);
    std::copy_n(unpack_vertex(word, type == NumberType::packed_int, normalized).begin(), size, value.begin());
  } else {
    visit_type(type, [&](auto number) {
      for (size_t i = 0; i < size; ++i) {
        std::memcpy(&number, element + i * sizeof number, sizeof number);
        value[i] = normalized ? state::normalized(number) : static_cast<float>(number);
        if constexpr (std::integral<decltype(number)>)
          if (is_integer) value[i] = std::bit_cast<float>(static_cast<uint32_t>(number));
      }
    });
  }
  if (is_bgra) std::swap(value[0], value[2]);
  return value;
}

Vector4 unpack_vertex(uint32_t word, bool is_signed, bool is_normalized) {
  Vector4 value;
  for (int i = 0; i < 4; ++i) {
    const int bits = i < 3 ? 10 : 2;
    const uint32_t top = word << (32 - 10 * i - bits);
    value[i] = is_signed ? static_cast<float>(static_cast<int32_t>(top) >> (32 - bits))
                         : static_cast<float>(top >> (32 - bits));
    if (is_normalized)
      value[i] = std::max(value[i] / static_cast<float>((1 << (bits - is_signed)) - 1), -1.f);
  }
  return value;
}

uint32_t Draw::vertex_of(uint32_t element) const {
  if (!indices.data) return element;
  uint32_t index = 0;
  std::memcpy(&index, indices.data + element * size_of(indices.type), size_of(indices.type));
  return std::min(index - indices.base, vertex_count - 1);
}

}  // namespace telegl::state
