#include "server/session/reception.h"

#include "proto/opcodes.h"
#include "proto/printable.h"
#include "server/access/secrets.h"
#include "server/session/session_list.h"
#include "server/watch/log.h"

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

Tenant& Reception::identify(const Credentials& credentials) const try {
  return services_.tenants.named(services_.gate.tenant_of(credentials));
} catch (const AccessDenied& denial) {
  throw Rejection(Ending::access_denied, denial.what());
}

std::shared_ptr<ClientSession> Reception::admit(std::shared_ptr<Stream> stream,
                                                const v1::ClientMessage& first) {
  const std::lock_guard lock(mutex_);
  Tenant& tenant = identify(stream->credentials());
  if (first.has_resume()) {
    auto session = services_.list.find(first.resume().session());
    if (!session || !session->has_secret(first.resume().secret()) || &session->tenant() != &tenant)
      throw Rejection(Ending::no_such_session, "it no longer holds this client session");
    session->resume(std::move(stream), first.received());
    return session;
  }

  check_hello(first);
  if (services_.list.is_closed()) throw Rejection(Ending::server_stopping, "the server is stopping");
  std::shared_ptr<void> admission = admit(tenant);
  const v1::Welcome welcome = welcome_for(first.hello());
  const std::string program = wire::printable(first.hello().program(), max_name_bytes);
  auto session = std::make_shared<ClientSession>(services_, welcome, program, tenant, std::move(admission),
                                                 stream->credentials());
  if (!services_.list.add(welcome.session(), session))
    throw Rejection(Ending::server_stopping, "the server is stopping");
  tenant.meters.sessions_started.Increment();
  log_info("a client has come",
           {{"client", welcome.session()},
            {"tenant", tenant.name},
            {"program", program},
            {"peer", stream->credentials().peer},
            {"version", wire::printable(first.hello().software_version(), max_name_bytes)}});
  session->start(std::move(stream));
  return session;
}

// A client that is here goes before one that may come back.
std::shared_ptr<void> Reception::admit(Tenant& tenant) {
  Budget& clients = *tenant.budgets.clients;
  while (const Budget* full = clients.try_take(1).lacking) {
    const auto gives_up_its_place = [&](const auto& session) {
      return (full != &clients || &session->tenant() == &tenant) &&
             session->end_if_unattended("a new client needed its place");
    };
    if (std::ranges::none_of(services_.list.oldest_first(), gives_up_its_place))
      throw Rejection(Ending::too_many_clients, (full == &clients ? "tenant " + tenant.name : "the server") +
                                                    " is at its limit of " + std::to_string(full->limit()) +
                                                    (full->limit() == 1 ? " client" : " clients"));
  }
  return {&clients, [](Budget* taken) { taken->give_back(1); }};
}

void Reception::note_rejection(const Credentials& credentials, Ending ending,
                               const std::string& cause) const {
  services_.meters.count_refusal(name_of(ending));
  log_refusal("a new stream is ended: " + cause, {{"peer", credentials.peer}, {"reason", name_of(ending)}});
}

void Reception::expel_unwelcome() {
  const std::lock_guard lock(mutex_);
  for (const auto& session : services_.list.oldest_first()) {
    try {
      if (&identify(session->credentials()) != &session->tenant())
        session->end(Ending::access_denied, "the token has been given to another tenant");
    } catch (const Rejection& rejection) {
      session->end(rejection.ending, rejection.what());
    }
  }
}

void Reception::relieve_memory() {
  const std::lock_guard lock(mutex_);
  const bool everywhere = services_.tenants.server().memory->has_run_short();
  for (const Tenant* tenant : services_.tenants.all()) {
    if (!tenant->budgets.memory->has_run_short() && !everywhere) continue;
    for (const auto& session : services_.list.oldest_first())
      if (&session->tenant() == tenant) session->end_if_unattended("its memory was needed");
  }
}

v1::Welcome Reception::welcome_for(const v1::Hello& hello) const {
  v1::Welcome welcome;
  welcome.set_protocol_version(wire::protocol_version);
  welcome.set_software_version(TELEGL_VERSION);
  welcome.set_session(services_.list.next_id());
  welcome.set_secret(random_bytes(wire::secret_bytes));
  welcome.set_grace_seconds(terms_.grace.count());
  welcome.set_highest_opcode(wire::highest_opcode);
  welcome.set_highest_profile(v1::CreateContext::Profile_MAX);
  welcome.set_color_formats(true);
  welcome.set_images(true);
  welcome.set_object_allowance(Account::object_allowance(services_.tenants.limits().client.memory));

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
