// The engine that carries out calls on the render core.
#pragma once

#include <memory>

#include "proto/engine.h"

namespace telegl {

class ThreadPool;

std::unique_ptr<wire::Engine> make_core_engine(wire::Replies& replies, ThreadPool& threads);

}  // namespace telegl
