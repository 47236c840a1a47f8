#include "render-core/state/lists/geometry.h"

#include "render-core/state/lists/packing.h"
#include "render-core/state/vertices/vertex_recorder.h"

namespace telegl::state {
namespace {

using Steps = std::span<const VertexStep>;

// An attribute that the list has not set by a batch's first vertex has the caller's value, which no array
// can hold. So setting it later starts another batch, and doing so in mid-primitive defeats batching.
class BatchBuilder {
 public:
  explicit BatchBuilder(std::vector<ListRecord>& records) : records_(records) {}

  void set(const AttributeValue& given) {
    latest_[given.attribute] = given.value;
    pending_.insert(given.attribute);
  }

  // `steps` run from a begin to its end. False if they cannot be batched.
  bool add_primitive(Steps steps) {
    AttributeSet early = pending_, late;
    bool has_vertex = false;
    for (const VertexStep& step : steps.subspan(1, steps.size() - 2)) {
      if (!step.is_vertex()) {
        late.insert(step.given.attribute);
      } else if (!std::exchange(has_vertex, true)) {
        early = early | late;
      } else if (late - early - known_ != AttributeSet{}) {
        return false;
      }
    }
    if (has_vertex) split_if_needed(known_ | early);

    has_primitives_ = true;
    has_end_ |= steps.back().kind == VertexStep::end;
    vertices_.begin(steps.front().mode);
    for (const VertexStep& step : steps.subspan(1, steps.size() - 2))
      step.is_vertex() ? add_vertex(step.given.value) : set(step.given);
    vertices_.end();
    return true;
  }

  // A draw from arrays that has no vertices, and can only raise errors.
  void add_empty_draw() { has_primitives_ = true; }

  // The arrays' values go into the vertices, and do not become current.
  void add_arrays(const Draw& draw) {
    const AttributeSet arrays = draw.varying - AttributeSet::of(Attribute::position);
    split_if_needed(known_ | pending_ | arrays);
    has_primitives_ = true;
    for (const Run& run : draw.runs) {
      settle();
      PerAttribute<Vector4> values = current_;
      for (const Attribute attribute : arrays) vertices_.before_change(attribute, values[attribute]);
      vertices_.begin(run.mode);
      for (uint32_t element = run.first; element < run.first + run.count; ++element) {
        for (const Attribute attribute : draw.varying)
          values[attribute] = draw.arrays[attribute][draw.vertex_of(element)];
        vertices_.add_vertex(values[Attribute::position], values);
        // The batch's first vertex has had no array to go into.
        for (const Attribute attribute : arrays) vertices_.before_change(attribute, values[attribute]);
      }
      vertices_.end();
    }
  }

  // Appends the batch, if there is any, and starts the next, which still knows the attributes.
  void finish() {
    if (vertices_.take_loss()) throw std::bad_alloc();
    if (!has_primitives_ && pending_ == AttributeSet{}) return;
    auto batch = std::make_unique<BatchRecord>();
    batch->has_primitives = std::exchange(has_primitives_, false);
    batch->has_end = std::exchange(has_end_, false);
    const Draw recorded = vertices_.vertex_count() > 0 ? vertices_.draw() : Draw{};
    if (!recorded.runs.empty()) batch->vertices = CompiledDraw(pack_vertices(recorded));
    for (const Attribute attribute : known_ - recorded.varying)
      batch->before.push_back({attribute, current_[attribute]});
    for (const Attribute attribute : pending_ | known_)
      batch->after.push_back({attribute, latest_[attribute]});
    records_.emplace_back(std::move(batch));
    vertices_.clear();
    settle();
  }

  // For when other records come between, which may set any attribute.
  void finish_and_forget() {
    finish();
    known_ = {};
  }

 private:
  // A larger batch would gain nothing, and cost more to index.
  static constexpr uint32_t full_vertices = 1 << 16;
  // A material that varies slows the lighting of every vertex, which for so many costs more than a draw.
  static constexpr uint32_t vertices_worth_a_draw = 32;

  // Ends the batch unless the next vertices can join it. `own` are the attributes that the list gives them.
  void split_if_needed(AttributeSet own) {
    if (vertices_.vertex_count() > 0 && (own != own_ || is_worth_ending())) finish();
    own_ = own;
  }

  bool is_worth_ending() const {
    if (vertices_.vertex_count() >= full_vertices) return true;
    if (vertices_.vertex_count() < vertices_worth_a_draw) return false;
    for (const Attribute attribute : pending_)
      if (attribute >= Attribute::first_material && latest_[attribute] != current_[attribute]) return true;
    return false;
  }

  // Attributes reach the recorder only with a vertex, so that one set after the last needs no array.
  void settle() {
    for (const Attribute attribute : pending_) {
      if (latest_[attribute] != current_[attribute]) vertices_.before_change(attribute, current_[attribute]);
      current_[attribute] = latest_[attribute];
    }
    known_ = known_ | std::exchange(pending_, {});
  }

  void add_vertex(const Vector4& position) {
    settle();
    vertices_.add_vertex(position, current_);
  }

  std::vector<ListRecord>& records_;
  VertexRecorder vertices_;
  bool has_primitives_ = false;
  bool has_end_ = false;
  AttributeSet own_;      // Those that the batch's vertices do not take from the caller.
  AttributeSet known_;    // Those of current_ that the list has set.
  AttributeSet pending_;  // Those of latest_ that have been set since the last vertex.
  PerAttribute<Vector4> current_;
  PerAttribute<Vector4> latest_;
};

// The first step and those after it, up to and with an end, or up to the next primitive.
Steps first_primitive(Steps steps) {
  if (steps.front().kind >= VertexStep::end) return steps.first(1);
  size_t count = 1;
  while (count < steps.size() && steps[count].kind == VertexStep::attribute) ++count;
  return steps.first(count < steps.size() && steps[count].kind >= VertexStep::end ? count + 1 : count);
}

}  // namespace

void compile_geometry(Steps steps, std::span<const CompiledDraw> draws, std::vector<ListRecord>& records) {
  BatchBuilder batch(records);
  while (!steps.empty()) {
    if (const VertexStep& step = steps.front(); step.kind <= VertexStep::arrays && !step.is_vertex()) {
      if (step.kind == VertexStep::attribute) {
        batch.set(step.given);
      } else {
        step.draw == VertexStep::no_draw ? batch.add_empty_draw()
                                         : batch.add_arrays(*draws[step.draw].draw());
      }
      steps = steps.subspan(1);
      continue;
    }
    const Steps primitive = first_primitive(steps);
    steps = steps.subspan(primitive.size());
    const bool whole =
        primitive.front().kind == VertexStep::begin && primitive.back().kind >= VertexStep::end;
    if (whole && batch.add_primitive(primitive)) continue;
    batch.finish_and_forget();
    records.emplace_back(StepsRecord{{primitive.begin(), primitive.end()}});
  }
  batch.finish();
}

}  // namespace telegl::state
