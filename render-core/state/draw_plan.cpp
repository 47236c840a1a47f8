#include "render-core/state/draw_plan.h"

#include <cstring>

#include "render-core/state/vertex_arrays.h"

namespace telegl::state {
namespace {

template <class T>
constexpr size_t words_in = sizeof(T) / sizeof(uint32_t);

// The start of `bytes` bytes at `place`.
Result<const std::byte*> locate(const Place& place, uint64_t bytes, std::span<const std::byte> data) {
  if (place.store != Place::payload)
    return invalid_value("the draw names the unknown store {}", uint32_t{place.store});
  if (place.offset > data.size() || bytes > data.size() - place.offset)
    return invalid_value("the draw reads {} bytes at {} of its {}", bytes, place.offset, data.size());
  return data.data() + place.offset;
}

}  // namespace

Result<AttributeArray> array_layout(Attribute attribute, int size, GLenum type) {
  const ArrayKind& kind = *array_kind(attribute);
  if (size < kind.min_size || size > kind.max_size)
    return invalid_value("size {} is not from {} to {}", size, kind.min_size, kind.max_size);
  if (type < GL_BYTE || type > GL_DOUBLE || !(kind.types >> (type - GL_BYTE) & 1))
    return not_accepted("type", type);
  AttributeArray layout{.type = static_cast<NumberType>(type),
                        .size = static_cast<uint8_t>(size),
                        .normalized = kind.normalized && type < GL_FLOAT};
  layout.stride = layout.element_bytes();
  return layout;
}

Result<> check_draw(const PlanHead& head, std::span<const PlannedRun> runs) {
  for (const auto [first, count] : runs) {
    if (count < 0) return invalid_value("count {} is negative", count);
    if (first < 0) return invalid_value("first {} is negative", first);
  }
  if (head.range_end < head.range_start)
    return invalid_value("end {} is less than start {}", head.range_end, head.range_start);
  if (head.mode > GL_POLYGON) return not_accepted("mode", head.mode);
  const GLenum type = head.index_type;
  if (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT && type != GL_UNSIGNED_INT)
    return not_accepted("type", type);
  return {};
}

Result<DrawPlan> DrawPlan::read(std::span<const uint32_t> words) {
  DrawPlan plan;
  if (words.size() < words_in<PlanHead>) return invalid_value("the draw's plan is cut short");
  std::memcpy(static_cast<void*>(&plan.head), words.data(), sizeof plan.head);
  words = words.subspan(words_in<PlanHead>);
  if (words.size() / words_in<PlannedArray> < plan.head.array_count)
    return invalid_value("the draw's plan is cut short");
  plan.arrays = {reinterpret_cast<const PlannedArray*>(words.data()), plan.head.array_count};
  words = words.subspan(plan.arrays.size() * words_in<PlannedArray>);
  plan.runs = {reinterpret_cast<const PlannedRun*>(words.data()), words.size() / words_in<PlannedRun>};
  TRY(check_draw(plan.head, plan.runs));
  return plan;
}

void DrawPlan::write(std::vector<uint32_t>& words) const {
  PlanHead counted = head;
  counted.array_count = arrays.size();
  words.resize((sizeof counted + arrays.size_bytes() + runs.size_bytes()) / sizeof(uint32_t));
  std::byte* next = std::as_writable_bytes(std::span(words)).data();
  std::memcpy(next, &counted, sizeof counted);
  next += sizeof counted;
  for (const auto part : {std::as_bytes(arrays), std::as_bytes(runs)})
    next = std::copy_n(part.data(), part.size(), next);
}

Result<> DrawPlan::resolve(std::span<const std::byte> data, std::vector<Run>& run_memory, Draw& draw) const {
  if (head.vertex_count == 0) return invalid_value("the draw has arrays but no vertices");
  draw.vertex_count = head.vertex_count;
  for (const PlannedArray& planned : arrays) {
    if (planned.attribute >= VertexArrays::count)
      return invalid_value("attribute {} has no array", planned.attribute);
    const auto attribute = static_cast<Attribute>(planned.attribute);
    AttributeArray array = TRY(array_layout(attribute, static_cast<int>(planned.size), planned.type));
    // It would let a few bytes stand for billions of vertices.
    if (planned.stride == 0) return invalid_value("an array of the draw has a stride of 0");
    array.stride = planned.stride;
    array.data = TRY(
        locate(planned.place, uint64_t{head.vertex_count - 1} * array.stride + array.element_bytes(), data));
    draw.arrays[attribute] = array;
    draw.varying.insert(attribute);
  }
  if (!draw.varying.contains(Attribute::position)) return invalid_value("the draw has no positions");

  uint64_t end = 0;
  run_memory.clear();
  for (const auto [first, count] : runs) {
    run_memory.push_back(
        {static_cast<PrimitiveMode>(head.mode), static_cast<uint32_t>(first), static_cast<uint32_t>(count)});
    end = std::max(end, uint64_t{run_memory.back().first} + run_memory.back().count);
  }
  draw.runs = run_memory;
  if (head.indexed) {
    const auto type = static_cast<NumberType>(head.index_type);
    draw.indices = {TRY(locate(head.indices, end * size_of(type), data)), type, head.index_base};
  } else if (end > head.vertex_count) {
    return invalid_value("the draw's runs end at vertex {} of {}", end, head.vertex_count);
  }
  return {};
}

}  // namespace telegl::state
