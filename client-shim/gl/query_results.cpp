#include "client-shim/gl/query_results.h"

#include "client-shim/gl/context.h"

namespace telegl::shim {

const QueryResults::Result& QueryResults::of(Context& context, uint32_t query) {
  if (unrequested_.contains(query)) send_request(context);
  return requested_.at(query);
}

void QueryResults::send_request(Context& context) {
  const state::Context& gl = context.gl();
  if (gl.primitive) return;
  // All of one request's records lie in one batch, which has room for one more record when it is full.
  constexpr size_t most_at_once = 4096;
  std::erase_if(unrequested_, [&](uint32_t name) {
    const state::Query* query = gl.queries.find(name);
    return !query || gl.active_queries.contains(query);
  });
  while (!unrequested_.empty()) {
    const size_t count = std::min(unrequested_.size(), most_at_once);
    const auto request = std::make_shared<Completion>(context.connection(), count);
    for (size_t index = 0; index < count; ++index) {
      const uint32_t name = unrequested_.extract(unrequested_.begin()).value();
      requested_[name] = {request, index};
      context.stream().add_short_record(state::call::GetQueryObjectuiv::traits.opcode, name,
                                        GLenum{GL_QUERY_RESULT});
    }
    context.stream().flush(request);
  }

  if (requested_.size() <= 2 * size_after_pruning_) return;
  std::erase_if(requested_, [&](const auto& entry) { return !gl.queries.find(entry.first); });
  size_after_pruning_ = requested_.size();
}

}  // namespace telegl::shim
