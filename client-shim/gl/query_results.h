// The results of a context's queries, which are asked for before the program wants them.
#pragma once

#include <map>
#include <set>

#include "client-shim/gl/completion.h"

namespace telegl::shim {

class Context;

// A request ends the server's pass, so requests wait until the pass ends anyway, or the program polls.
class QueryResults {
 public:
  struct Result {
    std::shared_ptr<Completion> request;
    size_t index = 0;  // Among its answers.
  };

  void note_ended(uint32_t query) { unrequested_.insert(query); }
  void request_all(Context& context) {
    if (!unrequested_.empty()) send_request(context);
  }
  // Of a query that has ended.
  const Result& of(Context& context, uint32_t query);

 private:
  void send_request(Context& context);

  std::set<uint32_t> unrequested_;
  std::map<uint32_t, Result> requested_;
  size_t size_after_pruning_ = 0;
};

}  // namespace telegl::shim
