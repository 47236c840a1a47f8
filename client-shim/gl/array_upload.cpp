#include "client-shim/gl/array_upload.h"

#include <algorithm>
#include <cstring>

namespace telegl::shim {
namespace {

using state::Attribute;
using state::NumberType;

// Calls `visitor` with a function that reads an index, aligned or not.
auto visit_indices(const std::byte* indices, NumberType type, auto visitor) {
  const auto reader = [indices](auto zero) {
    return [indices](size_t i) {
      decltype(zero) index;
      std::memcpy(&index, indices + i * sizeof index, sizeof index);
      return index;
    };
  };
  if (type == NumberType::uint8) return visitor(reader(uint8_t{}));
  return type == NumberType::uint16 ? visitor(reader(uint16_t{})) : visitor(reader(uint32_t{}));
}

// In lanes of a fixed number, which the compiler makes vectors of.
std::pair<uint32_t, uint32_t> index_range(auto index_at, size_t count) {
  constexpr size_t lanes = 16;
  auto lowest = index_at(0), highest = lowest;
  size_t i = 0;
  if (count >= 4 * lanes) {
    std::array<decltype(lowest), lanes> low{}, high{};
    low.fill(lowest);
    for (; i + lanes <= count; i += lanes) {
      for (size_t lane = 0; lane < lanes; ++lane) {
        low[lane] = std::min(low[lane], index_at(i + lane));
        high[lane] = std::max(high[lane], index_at(i + lane));
      }
    }
    lowest = std::ranges::min(low);
    highest = std::ranges::max(high);
  }
  for (; i < count; ++i) {
    lowest = std::min(lowest, index_at(i));
    highest = std::max(highest, index_at(i));
  }
  return {lowest, highest};
}

// The lowest is above the highest if all are restarts.
std::pair<uint32_t, uint32_t> index_range(auto index_at, size_t count, uint32_t restart) {
  uint32_t lowest = UINT32_MAX, highest = 0;
  for (size_t i = 0; i < count; ++i)
    if (const uint32_t index = index_at(i); index != restart)
      lowest = std::min(lowest, index), highest = std::max(highest, index);
  return {lowest, highest};
}

// The usual widths are copied without a call.
void copy_rows(std::span<std::byte> destination, size_t width, auto row_at) {
  const auto copy = [&](auto size) {
    for (size_t row = 0; row * size < destination.size(); ++row)
      std::memcpy(&destination[row * size], row_at(row), size);
  };
  switch (width) {
    case 4: return copy(std::integral_constant<size_t, 4>());
    case 8: return copy(std::integral_constant<size_t, 8>());
    case 12: return copy(std::integral_constant<size_t, 12>());
    case 24: return copy(std::integral_constant<size_t, 24>());
    default: return copy(width);
  }
}

}  // namespace

void ArrayUpload::choose_range(uint32_t first, uint32_t count) {
  first_ = first;
  count_ = count;
}

std::optional<uint32_t> ArrayUpload::choose_indices(const IndexList& indices, bool may_gather,
                                                    state::PlanHead& head) {
  indices_ = {indices.data, indices.count * size_of(indices.type)};
  index_type_ = indices.type;
  const auto [lowest, highest] = visit_indices(indices.data, indices.type, [&](auto index_at) {
    return indices.restart ? index_range(index_at, indices.count, *indices.restart)
                           : index_range(index_at, indices.count);
  });
  const int64_t first = int64_t{lowest} + indices.base_vertex, last = int64_t{highest} + indices.base_vertex;
  if (first > last || first < 0 || last > UINT32_MAX) return std::nullopt;
  gathers_ = may_gather && highest - lowest >= indices.count;
  first_ = gathers_ ? indices.base_vertex : first;
  count_ = gathers_ ? indices.count : last - first + 1;
  if (!gathers_) {
    head.indexed = 1;
    head.index_base = lowest;
  }
  return last;
}

void ArrayUpload::add_held_array(Attribute attribute, const state::AttributeArray& array,
                                 state::Place place) {
  if (array.divisor == 0) place.offset += first_ * array.stride;
  divisors_[array_count_] = array.divisor;
  state::PlannedArray& planned = planned_[array_count_++] = state::PlannedArray::of(attribute, array);
  planned.stride = array.stride;
  planned.place = place;
}

void ArrayUpload::add_array(Attribute attribute, const state::AttributeArray& array) {
  divisors_[array_count_] = array.divisor;
  const Source source{array.divisor, array.stride, reinterpret_cast<uintptr_t>(array.data),
                      static_cast<uint32_t>(array.element_bytes()), &planned_[array_count_++]};
  *source.planned = state::PlannedArray::of(attribute, array);
  const auto order = [](const Source& of) { return std::tuple(of.divisor, of.stride, of.start); };
  size_t i = source_count_++;
  for (; i > 0 && order(source) < order(sources_[i - 1]); --i) sources_[i] = sources_[i - 1];
  sources_[i] = source;
}

void ArrayUpload::complete(state::DrawPlan& plan) {
  for (size_t i = 0; i < source_count_;) {
    const size_t first = i;
    const uint32_t divisor = sources_[first].divisor, stride = sources_[first].stride;
    const uintptr_t start = sources_[first].start;
    uint32_t width = 0;
    do {
      const auto offset = static_cast<uint32_t>(sources_[i].start - start);
      sources_[i].planned->place.offset = bytes_ + offset;
      width = std::max(width, offset + sources_[i].element_bytes);
    } while (++i < source_count_ && sources_[i].divisor == divisor && sources_[i].stride == stride &&
             sources_[i].start - start <= std::min(width, stride - 1));
    for (size_t member = first; member < i; ++member) sources_[member].planned->stride = width;
    const uint32_t instanced_rows =
        divisor == 0 ? 0
                     : state::AttributeArray{.divisor = divisor}.elements_for(plan.extension.instance_count);
    blocks_[block_count_++] = {reinterpret_cast<const std::byte*>(start), stride, width, instanced_rows};
    bytes_ += (divisor == 0 ? count_ : instanced_rows) * width;
  }
  plan.head.vertex_count = count_;
  plan.extension.first_vertex = first_;
  if (!gathers_ && !indices_.empty()) {
    plan.head.indices.offset = bytes_;
    bytes_ += indices_.size();
  }
  plan.arrays = std::span(planned_).first(array_count_);
  plan.divisors = std::span(divisors_).first(array_count_);
}

void ArrayUpload::write(CallStream& stream) const {
  stream.begin_pieces(bytes_);
  for (const Block& block : std::span(blocks_).first(block_count_)) write_block(stream, block);
  if (!gathers_) stream.add_piece(indices_);
  stream.end_pieces();
}

void ArrayUpload::write_block(CallStream& stream, const Block& block) const {
  const bool has_vertices = block.instanced_rows == 0, gathers = gathers_ && has_vertices;
  const size_t stride = block.stride, count = has_vertices ? count_ : block.instanced_rows;
  const std::byte* start = block.start + (has_vertices ? first_ * block.stride : 0);
  if (!gathers && block.width == stride) return stream.add_piece({start, count * stride});
  for (size_t done = 0; done < count;) {
    const std::span<std::byte> destination = stream.reserve_rows(block.width, count - done);
    if (gathers) {
      visit_indices(indices_.data(), index_type_, [&](auto index_at) {
        copy_rows(destination, block.width,
                  [=](size_t row) { return start + index_at(done + row) * stride; });
      });
    } else {
      copy_rows(destination, block.width, [=](size_t row) { return start + (done + row) * stride; });
    }
    done += destination.size() / block.width;
  }
}

}  // namespace telegl::shim
