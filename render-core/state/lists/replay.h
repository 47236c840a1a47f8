// Carries out the records of a display list. Each raises its own errors.
#pragma once

#include "render-core/state/objects/display_list.h"

namespace telegl::state {

// These two are generated from the call table.
void replay(Context& gl, const CallRecord& record);
const char* listed_call_name(uint16_t opcode);

void replay(Context& gl, const std::unique_ptr<const BatchRecord>& batch);
void replay(Context& gl, const StepsRecord& record);
void replay(Context& gl, const ArrayDrawRecord& record);

}  // namespace telegl::state
