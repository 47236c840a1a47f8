// Tables that the whole process shares, and that are made when first needed.
#pragma once

#include "render-core/quota/work_owner.h"

namespace telegl {

// The client that happens to need it first does not pay for it. It is never destroyed, since a program's
// other threads may be using it while it exits.
const auto& lasting(const auto& make) {
  const WorkingFor nobody(WorkOwner{});
  return *new auto(make());
}

}  // namespace telegl
