// What the admin port answers: probes, metrics, the JSON API and the page.
#pragma once

#include "proto/address.h"
#include "server/admin/http_server.h"
#include "server/session/overview.h"

namespace telegl::server {

class Routes {
 public:
  // The port `is_local` if only this machine can reach it.
  Routes(const SessionServices& services, const Overview& overview, bool is_local);

  // Where clients connect, for the page to tell.
  void advertise(std::vector<wire::Address> addresses) { addresses_ = std::move(addresses); }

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
  std::string instance_;  // Tells this run of the server from others, whose client sessions had the same ids.
  std::vector<wire::Address> addresses_;
};

}  // namespace telegl::server
