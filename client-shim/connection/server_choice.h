// From the addresses that a user names to the servers that a new client session should try.
#pragma once

#include <string_view>
#include <vector>

#include "client-shim/connection/credentials.h"
#include "proto/address.h"

namespace telegl::shim {

using Addresses = std::vector<wire::Address>;

// So much of a list goes in a message, which leaves room for the cause.
inline constexpr size_t longest_named_servers = 300;

// Addresses between commas. Throws std::invalid_argument, as Address::parse does.
Addresses parse_servers(std::string_view text);

// One for each number that a name has, so that a client resumes where it began. It may wait for DNS.
Addresses resolve(const Addresses& names);

// Asks the servers how they are, and puts first one that is ready and has little to do. Those that are not
// ready, or did not answer, come last.
Addresses in_order_of_promise(Addresses servers, const Credentials& credentials);

}  // namespace telegl::shim
