#include "server/watch/meters.h"

#include <prometheus/text_serializer.h>

namespace telegl::server {

Meters::Meters()
    : sessions(gauges("telegl_sessions", "Client sessions, with those that wait to be resumed.").Add({})),
      contexts(gauges("telegl_contexts", "GL contexts.").Add({})),
      memory(gauges("telegl_memory_bytes", "Memory that is charged to clients.").Add({})),
      memory_limit(gauges("telegl_memory_limit_bytes", "The most that clients may be charged.").Add({})),
      resident_memory(gauges("process_resident_memory_bytes", "Resident memory of the process.").Add({})),
      load(gauges("telegl_load_ratio", "The share of its threads' time used in the last second.").Add({})),
      queue_seconds(latency("telegl_queue_seconds", "From a message's arrival until work on it starts.")),
      reply_seconds(
          latency("telegl_reply_seconds",
                  "From the arrival of a message that is to be acknowledged until it is carried out.")),
      refusals_(counters("telegl_refusals_total", "Streams and connections that were turned away.")),
      endings_(counters("telegl_sessions_ended_total", "Client sessions that have ended.")) {}

// The registry hands back the family that it already has of a name.
TenantMeters Meters::for_tenant(const std::string& name) {
  const prometheus::Labels labels{{"tenant", name}};
  return {counters("telegl_sessions_started_total", "Client sessions that have started.").Add(labels),
          counters("telegl_calls_total", "GL calls carried out.").Add(labels),
          counters("telegl_errors_total", "GL errors raised.").Add(labels),
          counters("telegl_frames_total", "Buffer swaps and frames presented.").Add(labels),
          counters("telegl_received_bytes_total", "Bytes of messages from clients.").Add(labels),
          counters("telegl_sent_bytes_total", "Bytes of messages to clients.").Add(labels),
          gauges("telegl_tenant_sessions", "A tenant's client sessions.").Add(labels),
          gauges("telegl_tenant_memory_bytes", "Memory that is charged to a tenant.").Add(labels)};
}

std::string Meters::text() const { return prometheus::TextSerializer().Serialize(registry_.Collect()); }

prometheus::Family<prometheus::Counter>& Meters::counters(const char* name, const char* help) {
  return prometheus::BuildCounter().Name(name).Help(help).Register(registry_);
}

prometheus::Family<prometheus::Gauge>& Meters::gauges(const char* name, const char* help) {
  return prometheus::BuildGauge().Name(name).Help(help).Register(registry_);
}

prometheus::Histogram& Meters::latency(const char* name, const char* help) {
  const prometheus::Histogram::BucketBoundaries seconds = {
      1e-4, 25e-5, 5e-4, 0.001, 0.0025, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10};
  return prometheus::BuildHistogram().Name(name).Help(help).Register(registry_).Add({}, seconds);
}

}  // namespace telegl::server
