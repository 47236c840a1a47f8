// Display lists, and the building of them (OpenGL 1.5 §5.4). Where nothing is drawn, which is in the shim,
// a list keeps no vertices and no pixels: only what it does to the state.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

struct Context;

// One step of a list. It raises its own errors.
class Command {
 public:
  virtual ~Command() = default;
  virtual void run(Context& gl) const = 0;
};

template <class Function>
std::unique_ptr<Command> make_command(Function function) {
  struct Made final : Command {
    explicit Made(Function&& given) : function(std::move(given)) {}
    void run(Context& gl) const override { function(gl); }
    Function function;
  };
  return std::make_unique<Made>(std::move(function));
}

// It never changes, so whoever holds one may run it while its name is deleted or given to another.
struct DisplayList {
  std::vector<std::unique_ptr<Command>> commands;
  uint64_t work = 0;  // The calls and array elements that went into it. Both ends count the same.
};

// How far the outermost glCallList or glCallLists has got.
struct ListProgress {
  int depth = 0;
  uint64_t work = 0;
  uint32_t calls_too_deep = 0;
  bool stopped = false;
};

// A draw together with the memory that it points into. Without runs it draws nothing.
struct KeptDraw {
  std::vector<std::byte> bytes;
  std::vector<Run> runs;
  Draw draw;
};

// A call that makes part of a primitive, or a small draw from arrays.
struct VertexStep {
  enum Kind : uint8_t { attribute, arrays, begin, end, end_of_rectangle };

  Kind kind = attribute;
  PrimitiveMode mode = PrimitiveMode::points;  // For a begin.
  AttributeValue given{};                      // For an attribute.
  const Draw* draw = nullptr;                  // For arrays.

  bool is_vertex() const { return kind == attribute && given.attribute == Attribute::position; }
};

class ListBuilder {
 public:
  ListBuilder(uint32_t name, bool executes, bool keeps_vertices)
      : name_(name), executes_(executes), keeps_vertices_(keeps_vertices) {}

  uint32_t name() const { return name_; }
  bool executes() const { return executes_; }
  bool keeps_vertices() const { return keeps_vertices_; }

  // The whole of a vertex call while the list is open, its execution included.
  void record_attribute(Context& gl, AttributeValue given);

  // Any other call is announced, and then adds what it likes. Adding throws std::bad_alloc.
  void count_call(const char* name);
  void add(const VertexStep& step);
  void add(std::unique_ptr<Command> command);
  void add_array_draw(std::shared_ptr<const KeptDraw> draw, uint64_t elements);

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
  const char* call_ = "";
  size_t steps_before_call_ = 0;
  uint64_t work_with_call_ = 0;
  std::vector<VertexStep> steps_;                            // Those since the last command,
  std::vector<std::shared_ptr<const KeptDraw>> step_draws_;  // and what they point to.
  DisplayList list_;
};

}  // namespace telegl::state
