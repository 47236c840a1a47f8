// What a batch's reader throws when the attachment that a call needs is not to be had.
#pragma once

#include "proto/objects.h"

namespace telegl::wire {

// It is the client's fault unless the server had no memory for the attachment.
class LostPayload : public ProtocolError {
 public:
  LostPayload() : ProtocolError("a call needs a payload in chunks, and none came before its batch") {}
};

}  // namespace telegl::wire
