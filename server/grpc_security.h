// Joins the gate to gRPC: the server's side of TLS, and what a call shows of its client.
#pragma once

#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_context.h>

#include "server/access/gate.h"

namespace telegl::server {

// With TLS if the gate has a certificate, and each handshake then uses the one that it has at the time.
std::shared_ptr<grpc::ServerCredentials> port_credentials(const Gate& gate);

Credentials credentials_of(const grpc::ServerContext& call);

}  // namespace telegl::server
