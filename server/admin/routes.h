// What the admin port answers: probes, metrics, the JSON API and the page.
#pragma once

#include "server/admin/http_server.h"
#include "server/session/overview.h"

namespace telegl::server {

class Routes {
 public:
  // The port `is_local` if only this machine can reach it.
  Routes(const SessionServices& services, const Overview& overview, bool is_local)
      : services_(services), overview_(overview), is_local_(is_local) {}

  void answer(const HttpRequest& request, const HttpServer::Respond& respond) const;

 private:
  HttpResponse get(const HttpRequest& request) const;
  HttpResponse status(const HttpRequest& request) const;
  void act_on_session(const HttpRequest& request, std::string_view rest,
                      const HttpServer::Respond& respond) const;
  void send_picture(ClientSession& session, const HttpServer::Respond& respond) const;

  const SessionServices& services_;
  const Overview& overview_;
  bool is_local_;
};

}  // namespace telegl::server
