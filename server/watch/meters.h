// What the server counts, for Prometheus. Any thread may use it.
#pragma once

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <string>

namespace telegl::server {

struct TenantMeters {
  prometheus::Counter& sessions_started;
  prometheus::Counter& calls;
  prometheus::Counter& errors;
  prometheus::Counter& frames;
  prometheus::Counter& bytes_received;
  prometheus::Counter& bytes_sent;
  prometheus::Gauge& sessions;
  prometheus::Gauge& memory;
};

class Meters {
  prometheus::Registry registry_;

 public:
  Meters();

  TenantMeters for_tenant(const std::string& name);
  void count_refusal(const std::string& reason) { refusals_.Add({{"reason", reason}}).Increment(); }
  void count_ending(const std::string& reason) { endings_.Add({{"reason", reason}}).Increment(); }

  // In Prometheus's text format.
  std::string text() const;

  prometheus::Gauge& sessions;
  prometheus::Gauge& contexts;
  prometheus::Gauge& memory;
  prometheus::Gauge& memory_limit;
  prometheus::Gauge& resident_memory;
  prometheus::Gauge& load;
  prometheus::Histogram& queue_seconds;
  prometheus::Histogram& reply_seconds;

 private:
  prometheus::Family<prometheus::Counter>& counters(const char* name, const char* help);
  prometheus::Family<prometheus::Gauge>& gauges(const char* name, const char* help);
  prometheus::Histogram& latency(const char* name, const char* help);

  prometheus::Family<prometheus::Counter>& refusals_;
  prometheus::Family<prometheus::Counter>& endings_;
};

}  // namespace telegl::server
