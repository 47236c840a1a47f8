// What goes from each stage to the next (GLSL 3.30 §4.3.4, §4.3.6).
#include <algorithm>

#include "render-core/glsl/link/steps.h"

namespace telegl::glsl {
namespace {

// GLSL ES 1.00 §4.6.4.
void check_built_in_invariance(const LinkedStage& producer, const LinkedStage& consumer) {
  for (const auto& [output, input] :
       {std::pair("gl_Position", "gl_FragCoord"), {"gl_PointSize", "gl_PointCoord"}}) {
    const Global *written = producer.find(output), *read = consumer.find(input);
    if (read && read->is_invariant && !(written && written->is_invariant))
      fail({}, "{} is invariant, but {} is not", input, output);
  }
}

// GLSL 3.30 §4.3.9.1.
void check_color_interpolation(const LinkedStage& producer, const LinkedStage& consumer) {
  for (const std::string_view color : {"Color", "SecondaryColor"}) {
    const Global* input = consumer.find(fmt::format("gl_{}", color));
    for (const std::string_view face : {"Front", "Back"}) {
      const Global* output = producer.find(fmt::format("gl_{}{}", face, color));
      if (input && output && input->is_used && output->is_written &&
          input->interpolation != output->interpolation)
        fail({}, "{} and {} are interpolated in different ways", output->declaration->name,
             input->declaration->name);
    }
  }
}

class Connection {
 public:
  Connection(LinkedStage& producer, LinkedStage& consumer) : producer_(producer), consumer_(consumer) {}

  // Returns the components that the consumer reads of each vertex.
  size_t make() {
    for (const auto& [key, inputs] : consumer_.blocks)
      if (inputs->storage == Storage::input) connect(*inputs);
    for (auto& [name, input] : consumer_.globals) {
      const Variable& declared = *input.declaration;
      if (declared.storage == Storage::input && !declared.is_built_in() && !declared.block) connect(input);
    }
    return components_;
  }

 private:
  void connect(const Block& inputs) {
    const auto found = producer_.blocks.find({Storage::output, inputs.name});
    if (found == producer_.blocks.end()) {
      for (const Variable* member : inputs.members) check_unread(consumer_.globals.at(member->name));
      return;
    }
    const Block& outputs = *found->second;
    check_same_members(outputs, inputs);
    const bool is_array = inputs.is_array && consumer_.kind() != Stage::geometry;
    if (outputs.is_array != is_array || (is_array && outputs.instances() != inputs.instances() &&
                                         !inputs.is_unsized() && !outputs.is_unsized()))
      fail({}, "the block {} is an array of a different size in each stage", inputs.name);
    for (size_t i = 0; i < inputs.members.size(); ++i) {
      Global &output = producer_.globals.at(outputs.members[i]->name),
             &input = consumer_.globals.at(inputs.members[i]->name);
      if (input.length != output.length)
        fail({}, "'{}' has a different size in each stage", input.declaration->name);
      if (is_array) input.instances = output.instances = std::max(input.instances, output.instances);
      join(output, input);
    }
  }

  void connect(Global& input) {
    const Variable& declared = *input.declaration;
    const auto found = producer_.globals.find(declared.name);
    if (found == producer_.globals.end() || found->second.declaration->storage != Storage::output ||
        found->second.declaration->block)
      return check_unread(input);
    Global& output = found->second;
    if (!declared.is_per_vertex) {
      check_same_type(output, input);
      input.length = output.length = std::max(input.length, output.length);
    } else if (!declared.type->element->matches(*output.declaration->type)) {
      fail({}, "'{}' is {} in one shader, and an array of {} in the next", declared.name,
           *output.declaration->type, *declared.type->element);
    }
    join(output, input);
  }

  void check_unread(const Global& input) const {
    if (input.is_active)
      fail({}, "the varying '{}' is read, but the {} shader does not declare it", input.declaration->name,
           name_of(producer_.kind()));
  }

  void join(Global& output, Global& input) {
    const Dialect& dialect = consumer_.shaders[0]->dialect;
    const std::string_view name = input.declaration->name;
    if (!dialect.is_es_3() && output.declaration->is_invariant != input.is_invariant &&
        output.is_invariant != input.is_invariant)
      fail({}, "the varying '{}' is invariant in only one stage", name);
    if (std::max(output.interpolation, Interpolation::perspective) !=
        std::max(input.interpolation, Interpolation::perspective))
      fail({}, "the varying '{}' is interpolated in a different way in each stage", name);
    if (!input.is_active) return;
    if (!output.is_written && !dialect.has(Since{130, 100}))
      fail({}, "the varying '{}' is read, but the {} shader does not write it", name,
           name_of(producer_.kind()));
    input.offset = output.offset = components_;
    components_ += output.components();
  }

  LinkedStage& producer_;
  LinkedStage& consumer_;
  size_t components_ = 0;
};

}  // namespace

void match_varyings(Program& program, const Resources& resources) {
  LinkedStage* producer = nullptr;
  for (std::optional<LinkedStage>& stage : program.stages) {
    if (!stage) continue;
    if (producer) {
      const size_t components = Connection(*producer, *stage).make();
      if (components > static_cast<size_t>(resources.varying_components))
        fail({}, "the varyings have {} components, and may have {}", components,
             resources.varying_components);
      check_per_vertex(*producer, *stage);
      check_color_interpolation(*producer, *stage);
      if (stage->shaders[0]->dialect.is_es) check_built_in_invariance(*producer, *stage);
    }
    producer = &*stage;
  }
}

}  // namespace telegl::glsl
