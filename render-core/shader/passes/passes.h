// The passes over a routine. None changes a bit of what it gives.
#pragma once

#include "render-core/shader/ir/routine.h"

namespace telegl::shader {

void remove_dead_code(Routine& routine);
// A loop that all lanes leave together needs no record of which are still in it.
void simplify_uniform_loops(Routine& routine);
// A guard that saves less than it costs is dropped, and what it guards always runs.
void drop_cheap_guards(Routine& routine);
// What depends only on uniforms is computed once a draw.
void hoist_uniform_work(Routine& routine);

// Leaves the inputs that the code reads, in order.
void drop_unused_inputs(Routine& routine);
// All of those, in a good order.
void optimize(Routine& routine);

// For each value, whether every lane has the same.
std::vector<bool> find_uniform_values(const Routine& routine);

}  // namespace telegl::shader
