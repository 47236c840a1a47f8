#include "render-core/state/lists/packing.h"

#include <cstring>
#include <string_view>
#include <utility>

namespace telegl::state {
namespace {

// Indices make the renderer gather, which pays only if it then transforms this much less.
constexpr double most_distinct_share = 0.75;

uint8_t needed_components(const AttributeArray& array, uint32_t count) {
  constexpr Vector4 defaults{0, 0, 0, 1};
  uint8_t size = 1;
  for (uint32_t vertex = 0; vertex < count && size < 4; ++vertex) {
    const Vector4 value = array[vertex];
    for (uint8_t i = size; i < 4; ++i)
      if (value[i] != defaults[i]) size = i + 1;
  }
  return size;
}

// Vertices of one size in a row.
struct Rows {
  size_t stride = 0;
  std::vector<std::byte> bytes;

  size_t count() const { return bytes.size() / stride; }
  std::string_view operator[](size_t row) const {
    return {reinterpret_cast<const char*>(&bytes[row * stride]), stride};
  }
};

// Puts each different row in `distinct`, in the order of first use, and returns the index of every row there.
std::vector<uint32_t> index_rows(const Rows& rows, Rows& distinct) {
  constexpr uint32_t vacant = UINT32_MAX;
  std::vector<uint32_t> table(std::bit_ceil(2 * rows.count()), vacant), indices(rows.count());
  for (size_t row = 0; row < indices.size(); ++row) {
    size_t slot = std::hash<std::string_view>()(rows[row]) & (table.size() - 1);
    while (table[slot] != vacant && distinct[table[slot]] != rows[row])
      slot = (slot + 1) & (table.size() - 1);
    if (table[slot] == vacant) {
      table[slot] = distinct.count();
      const auto bytes = std::as_bytes(std::span(rows[row]));
      distinct.bytes.insert(distinct.bytes.end(), bytes.begin(), bytes.end());
    }
    indices[row] = table[slot];
  }
  return indices;
}

}  // namespace

StoredDraw pack_vertices(const Draw& recorded) {
  StoredDraw stored{.runs{recorded.runs.begin(), recorded.runs.end()}};
  Rows rows;
  for (const Attribute attribute : recorded.varying) {
    AttributeArray layout;
    layout.size = needed_components(recorded.arrays[attribute], recorded.vertex_count);
    stored.arrays.push_back({attribute, rows.stride, layout});
    rows.stride += layout.element_bytes();
  }
  rows.bytes.resize(rows.stride * recorded.vertex_count);
  for (auto& [attribute, offset, layout] : stored.arrays) {
    layout.stride = rows.stride;
    const AttributeArray& source = recorded.arrays[attribute];
    const size_t bytes = layout.element_bytes();
    for (size_t vertex = 0; vertex < recorded.vertex_count; ++vertex)
      std::memcpy(&rows.bytes[vertex * rows.stride + offset], source.data + vertex * source.stride, bytes);
  }

  Rows distinct{rows.stride};
  const std::vector<uint32_t> indices = index_rows(rows, distinct);
  const bool indexed = static_cast<double>(distinct.count()) <= most_distinct_share * recorded.vertex_count;
  stored.vertex_count = indexed ? distinct.count() : rows.count();
  stored.bytes = std::move(indexed ? distinct.bytes : rows.bytes);
  if (indexed) {
    const auto bytes = std::as_bytes(std::span(indices));
    stored.index_offset = stored.bytes.size();
    stored.bytes.insert(stored.bytes.end(), bytes.begin(), bytes.end());
    stored.bytes.shrink_to_fit();
  }
  return stored;
}

}  // namespace telegl::state
