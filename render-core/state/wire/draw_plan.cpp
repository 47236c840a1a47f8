#include "render-core/state/wire/draw_plan.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "render-core/state/objects/buffer.h"
#include "render-core/state/vertices/vertex_arrays.h"
#include "render-core/state/wire/array_layouts.h"

namespace telegl::state {
namespace {

template <class T>
constexpr size_t words_in = sizeof(T) / 4;

// Finds the places of one draw, and borrows the buffers that they lie in.
class Stores {
 public:
  explicit Stores(const PlanStores& stores) : stores_(stores), data_(stores.data) {}

  // The start of `bytes` bytes at `place`.
  Result<const std::byte*> locate(const Place& place, uint64_t bytes) {
    if (place.store == Place::buffer) return borrow(stores_.buffers, place.name, {place.offset, bytes});
    if (place.store == Place::orphan) return borrow(stores_.orphans, place.name, {place.offset, bytes});
    if (place.store != Place::payload)
      return invalid_value("the draw names the unknown store {}", uint32_t{place.store});
    if (place.offset > data_.size() || bytes > data_.size() - place.offset)
      return invalid_value("the draw reads {} bytes at {} of its {}", bytes, place.offset, data_.size());
    return data_.data() + place.offset;
  }

  std::shared_ptr<const void> take_owner() { return std::move(owner_); }

 private:
  Result<const std::byte*> borrow(const Names<Buffer>* buffers, uint32_t name, ByteRange range) {
    Buffer* buffer = buffers ? buffers->find(name) : nullptr;
    if (!buffer) return invalid_operation("the draw names buffer {}, which does not exist", name);
    TRY(buffer->check_access(range));
    std::shared_ptr<const void> store = buffer->lend(range.end());
    if (std::exchange(latest_, buffer) != buffer)
      owner_ = owner_ ? std::make_shared<std::pair<Owner, Owner>>(std::move(owner_), std::move(store))
                      : std::move(store);
    return buffer->bytes().data() + range.offset;
  }

  using Owner = std::shared_ptr<const void>;

  const PlanStores& stores_;
  std::span<const std::byte> data_;
  const Buffer* latest_ = nullptr;
  Owner owner_;
};

// Adds the runs that lie between the restarts of `whole`. Most draws have none, so a block of indices at a
// time is tested in a loop that the compiler makes vectors of.
template <class Index>
void split_at_restarts(const std::byte* indices, Index restart, Run whole, std::vector<Run>& runs) {
  constexpr uint32_t block = 32;
  const auto is_restart = [&](size_t element) {
    Index index;
    std::memcpy(&index, indices + element * sizeof index, sizeof index);
    return index == restart;
  };
  const uint32_t end = whole.first + whole.count;
  for (uint32_t next = whole.first; next < end;) {
    const uint32_t stop = std::min(end - next, block) + next;
    Index restarts = stop - next < block;
    if (restarts == 0)
      for (size_t i = 0; i < block; ++i) restarts |= is_restart(next + i);
    for (; restarts != 0 && next < stop; ++next) {
      if (!is_restart(next)) continue;
      if (next > whole.first) runs.push_back({whole.mode, whole.first, next - whole.first});
      whole.first = next + 1;
    }
    next = stop;
  }
  if (end > whole.first) runs.push_back({whole.mode, whole.first, end - whole.first});
}

void split_at_restarts(const Indices& indices, uint32_t restart, std::vector<Run>& runs) {
  const auto split = [&](auto narrowed) {
    if (narrowed != restart) return;
    const std::vector<Run> wholes = runs;
    runs.clear();
    for (const Run& whole : wholes) split_at_restarts(indices.data, narrowed, whole, runs);
  };
  if (indices.type == NumberType::uint8) return split(static_cast<uint8_t>(restart));
  indices.type == NumberType::uint16 ? split(static_cast<uint16_t>(restart)) : split(restart);
}

Result<AttributeArray> planned_layout(Attribute attribute, const PlannedArray& planned) {
  const IntegerUse use = planned.attribute & PlannedArray::integer      ? IntegerUse::integer
                         : planned.attribute & PlannedArray::normalized ? IntegerUse::fraction
                                                                        : IntegerUse::number;
  AttributeArray array = TRY(array_layout(attribute, {static_cast<int>(planned.size), planned.type, use}));
  // It would let a few bytes stand for billions of vertices.
  if (planned.stride == 0) return invalid_value("an array of the draw has a stride of 0");
  array.stride = planned.stride;
  return array;
}

}  // namespace

PlannedArray PlannedArray::of(Attribute attribute, const AttributeArray& layout) {
  const uint32_t flags = (layout.normalized && generic_attributes.contains(attribute) ? normalized : 0) |
                         (layout.is_integer ? integer : 0);
  return {static_cast<uint32_t>(attribute) | flags,
          static_cast<uint32_t>(layout.given_size()),
          static_cast<GLenum>(layout.type),
          0,
          {}};
}

Result<> check_draw(const PlanHead& head, std::span<const PlannedRun> runs) {
  for (const auto [first, count] : runs) {
    if (count < 0) return invalid_value("count {} is negative", count);
    if (first < 0) return invalid_value("first {} is negative", first);
  }
  if (head.range_end < head.range_start)
    return invalid_value("end {} is less than start {}", head.range_end, head.range_start);
  if (head.mode > GL_TRIANGLE_STRIP_ADJACENCY) return not_accepted("mode", head.mode);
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
  if (plan.head.extended) {
    if (words.size() < words_in<PlanExtension> + plan.arrays.size())
      return invalid_value("the draw's plan is cut short");
    std::memcpy(static_cast<void*>(&plan.extension), words.data(), sizeof plan.extension);
    plan.divisors = words.subspan(words_in<PlanExtension>, plan.arrays.size());
    words = words.subspan(words_in<PlanExtension> + plan.arrays.size());
  }
  plan.runs = {reinterpret_cast<const PlannedRun*>(words.data()), words.size() / words_in<PlannedRun>};
  TRY(check_draw(plan.head, plan.runs));
  const bool is_unbounded = !plan.head.indexed && plan.divisors.size() == plan.arrays.size() &&
                            std::ranges::count(plan.divisors, 0u) == 0;
  if (is_unbounded && plan.head.vertex_count > limits::vertices_without_arrays)
    return out_of_memory("the draw reads no array, and has more than {} vertices",
                         limits::vertices_without_arrays);
  return plan;
}

void DrawPlan::write(std::vector<uint32_t>& words) const {
  PlanHead counted = head;
  counted.array_count = arrays.size();
  counted.extended = extension != PlanExtension{} || std::ranges::any_of(divisors, std::identity());
  words.clear();
  const auto append = [&]<class T>(std::span<const T> items) {
    words.resize(words.size() + items.size() * words_in<T>);
    std::ranges::copy_backward(std::as_bytes(items), std::as_writable_bytes(std::span(words)).end());
  };
  append(std::span<const PlanHead>(&counted, 1));
  append(arrays);
  if (counted.extended) {
    append(std::span(&extension, 1));
    divisors.empty() ? words.resize(words.size() + arrays.size()) : append(divisors);
  }
  append(runs);
}

Result<> DrawPlan::resolve(const PlanStores& plan_stores, std::vector<Run>& run_memory, Draw& draw) const {
  if (head.vertex_count == 0) return invalid_value("the draw has arrays but no vertices");
  draw.vertex_count = head.vertex_count;
  draw.instance_count = extension.instance_count;
  draw.first_vertex = extension.first_vertex;
  Stores stores(plan_stores);
  for (size_t index = 0; index < arrays.size(); ++index) {
    const PlannedArray& planned = arrays[index];
    const uint32_t number = planned.attribute & ~(PlannedArray::normalized | PlannedArray::integer);
    if (number >= VertexArrays::count) return invalid_value("attribute {} has no array", number);
    const auto named = static_cast<Attribute>(number);
    const Attribute attribute = position_arrays.contains(named) ? Attribute::position : named;
    if (draw.varying.contains(attribute)) return invalid_value("attribute {} has two arrays", number);
    AttributeArray array = TRY(planned_layout(named, planned));
    array.divisor = divisors.empty() ? 0 : divisors[index];
    array.data = TRY(stores.locate(
        planned.place, uint64_t{draw.elements_in(array) - 1} * array.stride + array.element_bytes()));
    draw.arrays[attribute] = array;
    draw.varying.insert(attribute);
    if (planned.place.store != Place::payload) draw.kept.insert(attribute);
  }
  uint64_t end = 0;
  run_memory.clear();
  for (const auto [first, count] : runs) {
    run_memory.push_back(
        {static_cast<PrimitiveMode>(head.mode), static_cast<uint32_t>(first), static_cast<uint32_t>(count)});
    end = std::max(end, uint64_t{run_memory.back().first} + run_memory.back().count);
  }
  if (head.indexed) {
    const auto type = static_cast<NumberType>(head.index_type);
    draw.indices = {TRY(stores.locate(head.indices, end * size_of(type))), type, head.index_base};
    draw.indices_kept = head.indices.store != Place::payload;
    draw.is_restarted = extension.restarts;
    if (extension.restarts) split_at_restarts(draw.indices, extension.restart_index, run_memory);
  } else if (end > head.vertex_count) {
    return invalid_value("the draw's runs end at vertex {} of {}", end, head.vertex_count);
  }
  draw.runs = run_memory;
  draw.owner = stores.take_owner();
  return {};
}

}  // namespace telegl::state
