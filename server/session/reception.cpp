#include "server/session/reception.h"

#include "proto/printable.h"
#include "server/session/log.h"
#include "server/session/secrets.h"
#include "server/session/session_list.h"

namespace telegl::server {
namespace {

constexpr size_t max_name_bytes = 64;

void check_hello(const v1::ClientMessage& first) {
  if (!first.has_hello()) throw Rejection(Ending::broke_protocol, "the first message is not a hello");
  if (first.number() != 1)
    throw Rejection(Ending::broke_protocol, "message 1 is numbered " + std::to_string(first.number()));
  if (const uint32_t version = first.hello().protocol_version(); version != wire::protocol_version)
    throw Rejection(Ending::broke_protocol, "the client speaks protocol " + std::to_string(version) +
                                                ", and telegl-server " TELEGL_VERSION " speaks " +
                                                std::to_string(wire::protocol_version));
}

}  // namespace

std::shared_ptr<ClientSession> Reception::admit(std::shared_ptr<Stream> stream,
                                                const v1::ClientMessage& first) {
  if (first.has_resume()) {
    auto session = services_.list.find(first.resume().session());
    if (!session || !session->has_secret(first.resume().secret()))
      throw Rejection(Ending::no_such_session, "it no longer holds this client session");
    session->resume(std::move(stream), first.received());
    return session;
  }

  check_hello(first);
  const v1::Welcome welcome = welcome_for(first.hello());
  const std::string program = wire::printable(first.hello().program(), max_name_bytes);
  auto session = std::make_shared<ClientSession>(services_, welcome, program);
  if (!services_.list.add(welcome.session(), session))
    throw Rejection(Ending::server_stopping, "the server is stopping");
  log_info("client " + std::to_string(welcome.session()) + " is " + program + ", on telegl " +
           wire::printable(first.hello().software_version(), max_name_bytes));
  session->start(std::move(stream));
  return session;
}

v1::Welcome Reception::welcome_for(const v1::Hello& hello) const {
  v1::Welcome welcome;
  welcome.set_protocol_version(wire::protocol_version);
  welcome.set_software_version(TELEGL_VERSION);
  welcome.set_session(services_.list.next_id());
  welcome.set_secret(random_bytes(wire::secret_bytes));
  welcome.set_grace_seconds(terms_.grace.count());

  const v1::Capabilities& wanted = hello.capabilities();
  v1::Capabilities& granted = *welcome.mutable_capabilities();
  const bool is_direct = hello.port() == 0 || std::ranges::count(terms_.ports, hello.port()) > 0;
  granted.set_zstd(wanted.zstd());
  granted.set_tiles(wanted.tiles());
  granted.set_pieces(wanted.pieces() && terms_.cache_bytes > 0);
  granted.set_shared_memory(wanted.shared_memory() && is_direct && terms_.memory_socket != 0);
  granted.set_resume(wanted.resume() && terms_.grace.count() > 0);
  if (granted.pieces()) welcome.set_cache_bytes(terms_.cache_bytes);
  if (granted.shared_memory()) welcome.set_memory_socket(terms_.memory_socket);
  return welcome;
}

}  // namespace telegl::server
