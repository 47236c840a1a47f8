// The bytes of a program's vertex arrays that one draw needs, and the plan that describes them.
#pragma once

#include "client-shim/gl/call_stream.h"
#include "render-core/state/vertices/vertex_arrays.h"
#include "render-core/state/wire/draw_plan.h"

namespace telegl::shim {

// A draw's indices, where the shim can read them.
struct IndexList {
  const std::byte* data;
  state::NumberType type;
  uint32_t count;
  int base_vertex;
  std::optional<uint32_t> restart;
};

// It reads no byte that an array does not address: arrays that touch or overlap travel as one block of rows,
// and the gaps between blocks stay behind.
class ArrayUpload {
 public:
  // Sends nothing.
  ArrayUpload() = default;

  // Vertices `first` to `first + count - 1`. There is at least one.
  void choose_range(uint32_t first, uint32_t count);
  // Sends the indices with the range that they span, or if they are sparse and it `may_gather`, the vertex of
  // each in their place. Returns the highest vertex, or nothing if there is none or one is out of range.
  std::optional<uint32_t> choose_indices(const IndexList& indices, bool may_gather, state::PlanHead& head);
  // Takes back the choice.
  void choose_nothing() { indices_ = {}; }
  // Sends indices without looking at them.
  void send_indices(wire::Bytes indices) { indices_ = indices; }
  bool gathers() const { return gathers_; }

  // After the choice: an array to send, or unless it gathers, one that the server holds.
  void add_array(state::Attribute attribute, const state::AttributeArray& array);
  void add_held_array(state::Attribute attribute, const state::AttributeArray& array, state::Place place);

  // Last, once `plan` has its count of instances. The arrays that it is given lie in this object.
  void complete(state::DrawPlan& plan);

  uint64_t bytes() const { return bytes_; }
  void write(CallStream& stream) const;

 private:
  struct Source {
    uint32_t divisor;
    uint32_t stride;
    uintptr_t start;
    uint32_t element_bytes;
    state::PlannedArray* planned;
  };
  struct Block {
    const std::byte* start;
    uint32_t stride;
    uint32_t width;
    uint32_t instanced_rows;  // 0 if its rows are vertices.
  };

  void write_block(CallStream& stream, const Block& block) const;

  int64_t first_ = 0;  // If it gathers, what is added to each index.
  uint64_t count_ = 0;
  wire::Bytes indices_;
  state::NumberType index_type_ = state::NumberType::uint32;
  bool gathers_ = false;  // The indices choose the rows, and are not sent.
  uint64_t bytes_ = 0;
  size_t block_count_ = 0;
  size_t array_count_ = 0;
  size_t source_count_ = 0;
  std::array<Source, state::VertexArrays::count> sources_;  // By divisor, stride and address.
  std::array<Block, state::VertexArrays::count> blocks_;
  std::array<state::PlannedArray, state::VertexArrays::count> planned_;
  std::array<uint32_t, state::VertexArrays::count> divisors_;
};

}  // namespace telegl::shim
