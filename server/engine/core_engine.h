// The engine that carries out calls on the render core.
#pragma once

#include "proto/engine.h"

namespace telegl {

class ThreadPool;

// Its engines draw on `threads`, which outlive them.
wire::EngineFactory core_engine_factory(ThreadPool& threads);

}  // namespace telegl
