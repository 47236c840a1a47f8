// Display lists, and the building of them (OpenGL 1.5 §5.4). Where nothing is drawn, which is in the shim,
// a list keeps no vertices and no pixels: only what it does to the state.
#pragma once

#include <functional>
#include <memory>
#include <variant>
#include <vector>

#include "render-core/state/api/object_id.h"
#include "render-core/state/objects/stored_draw.h"

namespace telegl::state {

struct Context;

// A call that makes part of a primitive, or a small draw from arrays.
struct VertexStep {
  enum Kind : uint8_t { attribute, arrays, begin, end, end_of_rectangle };
  static constexpr uint32_t no_draw = UINT32_MAX;

  Kind kind = attribute;
  PrimitiveMode mode = PrimitiveMode::points;  // For a begin.
  AttributeValue given{};                      // For an attribute.
  uint32_t draw = no_draw;                     // For arrays: an index into the ListBuilder's pending draws.

  bool is_vertex() const { return kind == attribute && given.attribute == Attribute::position; }
};

// Any call that is not geometry.
struct CallRecord {
  uint16_t opcode;
  std::vector<std::byte> arguments;  // See dispatch/recorded_arguments.h.
};

// Whole primitives, merged into one draw, and the attribute calls among them.
struct BatchRecord {
  bool has_primitives = false;
  bool has_end = false;                // glRect has none.
  std::vector<AttributeValue> before;  // Those that all the vertices have in common.
  CompiledDraw vertices;
  std::vector<AttributeValue> after;  // The current values that it leaves.
};

// A primitive that cannot be merged, or that begins or ends outside the list. No step is of arrays.
struct StepsRecord {
  std::vector<VertexStep> steps;
};

// A draw from arrays that is too large to gain from merging.
struct ArrayDrawRecord {
  uint16_t opcode;
  CompiledDraw vertices;
};

// Records hold no code and refer to nothing outside themselves, so a list can be written down. A batch is
// boxed so that the others stay small.
using ListRecord = std::variant<CallRecord, std::unique_ptr<const BatchRecord>, StepsRecord, ArrayDrawRecord>;

// It never changes, so whoever holds one may run it while its name is deleted or given to another.
struct DisplayList {
  ObjectId id = 0;
  std::vector<ListRecord> records;
  uint64_t work = 0;  // The calls and array elements that went into it. Both ends count the same.
};

// How far the outermost glCallList or glCallLists has got.
struct ListProgress {
  int depth = 0;
  uint64_t work = 0;
  uint32_t calls_too_deep = 0;
  bool stopped = false;
};

class ListBuilder {
 public:
  ListBuilder(uint32_t name, ObjectId id, bool executes, bool keeps_vertices)
      : name_(name), executes_(executes), keeps_vertices_(keeps_vertices), list_{.id = id} {}

  uint32_t name() const { return name_; }
  bool executes() const { return executes_; }
  bool keeps_vertices() const { return keeps_vertices_; }

  // The whole of a vertex call while the list is open, its execution included.
  void record_attribute(Context& gl, AttributeValue given);

  // Any other call is counted first, and then adds its steps or its record. Adding throws std::bad_alloc.
  void count_call(uint16_t opcode);
  void add(const VertexStep& step);
  void add(ListRecord record);
  void add_array_draw(StoredDraw draw, uint64_t elements);

  // From a handler of std::bad_alloc. The list keeps no more vertices, as in the shim, and the call is added
  // `again`. If that fails too, finish() throws.
  void recover_from_lack_of_memory(const std::function<void()>& again);
  void drop_vertices();
  // Whether nothing has been left out for want of memory.
  bool is_whole() const { return is_whole_; }

  // If it throws std::bad_alloc, it may be called again.
  std::shared_ptr<const DisplayList> finish();

 private:
  void compile_steps();

  uint32_t name_;
  bool executes_;
  bool keeps_vertices_;
  bool is_whole_ = true;
  bool has_lost_calls_ = false;
  uint16_t opcode_ = 0;  // Of the call that is being added.
  size_t steps_before_call_ = 0;
  uint64_t work_with_call_ = 0;
  std::vector<VertexStep> steps_;         // Those since the last record,
  std::vector<CompiledDraw> step_draws_;  // and the draws that they refer to.
  DisplayList list_;
};

}  // namespace telegl::state
