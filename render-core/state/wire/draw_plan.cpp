#include "render-core/state/wire/draw_plan.h"

#include <cstring>
#include <utility>

#include "render-core/state/objects/buffer.h"
#include "render-core/state/vertices/vertex_arrays.h"

namespace telegl::state {
namespace {

template <class T>
constexpr size_t words_in = sizeof(T) / sizeof(uint32_t);

bool is_among(GLenum type, uint16_t types) {
  return type >= GL_BYTE && type <= GL_FIXED && (types >> (type - GL_BYTE) & 1);
}

// Finds the places of one draw, and borrows the buffers that they lie in.
class Stores {
 public:
  Stores(std::span<const std::byte> data, const Names<Buffer>& buffers) : data_(data), buffers_(buffers) {}

  // The start of `bytes` bytes at `place`.
  Result<const std::byte*> locate(const Place& place, uint64_t bytes) {
    if (place.store == Place::buffer) return borrow(place.name, {place.offset, bytes});
    if (place.store != Place::payload)
      return invalid_value("the draw names the unknown store {}", uint32_t{place.store});
    if (place.offset > data_.size() || bytes > data_.size() - place.offset)
      return invalid_value("the draw reads {} bytes at {} of its {}", bytes, place.offset, data_.size());
    return data_.data() + place.offset;
  }

  std::shared_ptr<const void> take_owner() { return std::move(owner_); }

 private:
  Result<const std::byte*> borrow(uint32_t name, ByteRange range) {
    Buffer* buffer = buffers_.find(name);
    if (!buffer) return invalid_operation("the draw names buffer {}, which does not exist", name);
    TRY(buffer->check_access(range));
    std::shared_ptr<const void> store = buffer->lend(range.end());
    if (std::exchange(latest_, buffer) != buffer)
      owner_ = owner_ ? std::make_shared<std::pair<Owner, Owner>>(std::move(owner_), std::move(store))
                      : std::move(store);
    return buffer->bytes().data() + range.offset;
  }

  using Owner = std::shared_ptr<const void>;

  std::span<const std::byte> data_;
  const Names<Buffer>& buffers_;
  const Buffer* latest_ = nullptr;
  Owner owner_;
};

}  // namespace

PlannedArray PlannedArray::of(Attribute attribute, const AttributeArray& layout) {
  const uint32_t flags = layout.normalized && generic_attributes.contains(attribute) ? normalized : 0;
  return {static_cast<uint32_t>(attribute) | flags, layout.size, static_cast<GLenum>(layout.type), 0, {}};
}

Result<AttributeArray> array_layout(Attribute attribute, int size, GLenum type, bool normalized) {
  const ArrayKind& kind = *array_kind(attribute);
  if (size < kind.min_size || size > kind.max_size)
    return invalid_value("size {} is not from {} to {}", size, kind.min_size, kind.max_size);
  if (!is_among(type, kind.types | es_array_types(attribute))) return not_accepted("type", type);
  AttributeArray layout{
      .type = static_cast<NumberType>(type),
      .size = static_cast<uint8_t>(size),
      .normalized =
          (generic_attributes.contains(attribute) ? normalized : kind.normalized) && type < GL_FLOAT};
  layout.stride = layout.element_bytes();
  return layout;
}

Result<AttributeArray> array_layout(Attribute attribute, int size, GLenum type, bool normalized,
                                    const Profile& profile) {
  const AttributeArray layout = TRY(array_layout(attribute, size, type, normalized));
  const bool is_es = profile.is_es();
  const bool has_every_size = attribute == Attribute::point_size || generic_attributes.contains(attribute);
  if (is_es && size == (attribute == Attribute::color ? 3 : 1) && !has_every_size)
    return invalid_value("OpenGL ES has no such array of size {}", size);
  if (!is_among(type, is_es ? es_array_types(attribute) : array_kind(attribute)->types))
    return not_accepted("type", type);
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
  if (plan.arrays.empty() && plan.head.vertex_count > limits::vertices_without_arrays)
    return out_of_memory("the draw reads no array, and has more than {} vertices",
                         limits::vertices_without_arrays);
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

Result<> DrawPlan::resolve(std::span<const std::byte> data, const Names<Buffer>& buffers,
                           std::vector<Run>& run_memory, Draw& draw) const {
  if (head.vertex_count == 0) return invalid_value("the draw has arrays but no vertices");
  draw.vertex_count = head.vertex_count;
  Stores stores(data, buffers);
  for (const PlannedArray& planned : arrays) {
    const uint32_t number = planned.attribute & ~PlannedArray::normalized;
    if (number >= VertexArrays::count) return invalid_value("attribute {} has no array", number);
    const auto named = static_cast<Attribute>(number);
    const Attribute attribute = position_arrays.contains(named) ? Attribute::position : named;
    if (draw.varying.contains(attribute)) return invalid_value("attribute {} has two arrays", number);
    AttributeArray array = TRY(array_layout(named, static_cast<int>(planned.size), planned.type,
                                            planned.attribute & PlannedArray::normalized));
    // It would let a few bytes stand for billions of vertices.
    if (planned.stride == 0) return invalid_value("an array of the draw has a stride of 0");
    array.stride = planned.stride;
    array.data = TRY(
        stores.locate(planned.place, uint64_t{head.vertex_count - 1} * array.stride + array.element_bytes()));
    draw.arrays[attribute] = array;
    draw.varying.insert(attribute);
    if (planned.place.store == Place::buffer) draw.kept.insert(attribute);
  }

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
    draw.indices = {TRY(stores.locate(head.indices, end * size_of(type))), type, head.index_base};
    draw.indices_kept = head.indices.store == Place::buffer;
  } else if (end > head.vertex_count) {
    return invalid_value("the draw's runs end at vertex {} of {}", end, head.vertex_count);
  }
  draw.owner = stores.take_owner();
  return {};
}

}  // namespace telegl::state
