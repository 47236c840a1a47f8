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

uint32_t ArrayUpload::choose_indices(const std::byte* indices, NumberType type, uint32_t count,
                                     state::PlanHead& head) {
  indices_ = {indices, count * size_of(type)};
  index_type_ = type;
  const auto [lowest, highest] =
      visit_indices(indices, type, [count](auto index_at) { return index_range(index_at, count); });
  gathers_ = highest - lowest >= count;
  if (gathers_) {
    choose_range(0, count);
  } else {
    choose_range(lowest, highest - lowest + 1);
    head.indexed = 1;
    head.index_base = lowest;
  }
  return highest;
}

void ArrayUpload::add_held_array(Attribute attribute, const state::AttributeArray& array,
                                 state::Place place) {
  place.offset += first_ * array.stride;
  state::PlannedArray& planned = planned_[array_count_++] = state::PlannedArray::of(attribute, array);
  planned.stride = array.stride;
  planned.place = place;
}

void ArrayUpload::add_array(Attribute attribute, const state::AttributeArray& array) {
  const Source source{array.stride, reinterpret_cast<uintptr_t>(array.data),
                      static_cast<uint32_t>(array.element_bytes()), &planned_[array_count_++]};
  *source.planned = state::PlannedArray::of(attribute, array);
  const auto order = [](const Source& of) { return std::pair(of.stride, of.start); };
  size_t i = source_count_++;
  for (; i > 0 && order(source) < order(sources_[i - 1]); --i) sources_[i] = sources_[i - 1];
  sources_[i] = source;
}

std::span<const state::PlannedArray> ArrayUpload::plan_arrays(state::PlanHead& head) {
  for (size_t i = 0; i < source_count_;) {
    const size_t first = i;
    const uint32_t stride = sources_[first].stride;
    const uintptr_t start = sources_[first].start;
    uint32_t width = 0;
    do {
      const auto offset = static_cast<uint32_t>(sources_[i].start - start);
      sources_[i].planned->place.offset = bytes_ + offset;
      width = std::max(width, offset + sources_[i].element_bytes);
    } while (++i < source_count_ && sources_[i].stride == stride &&
             sources_[i].start - start <= std::min(width, stride - 1));
    for (size_t member = first; member < i; ++member) sources_[member].planned->stride = width;
    blocks_[block_count_++] = {reinterpret_cast<const std::byte*>(start), stride, width};
    bytes_ += count_ * width;
  }
  head.vertex_count = count_;
  if (!gathers_ && !indices_.empty()) {
    head.indices.offset = bytes_;
    bytes_ += indices_.size();
  }
  return std::span(planned_).first(array_count_);
}

void ArrayUpload::write(CallStream& stream) const {
  stream.begin_pieces(bytes_);
  for (const Block& block : std::span(blocks_).first(block_count_)) write_block(stream, block);
  if (!gathers_) stream.add_piece(indices_);
  stream.end_pieces();
}

void ArrayUpload::write_block(CallStream& stream, const Block& block) const {
  const size_t stride = block.stride;
  const std::byte* start = block.start + first_ * stride;
  if (!gathers_ && block.width == stride) return stream.add_piece({start, count_ * stride});
  for (size_t done = 0; done < count_;) {
    const std::span<std::byte> destination = stream.reserve_rows(block.width, count_ - done);
    if (gathers_) {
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
