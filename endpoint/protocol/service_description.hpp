#pragma once

#include "endpoint/protocol/call.hpp"

namespace pathfinder::endpoint::protocol {

/// Responds with the SPARQL 1.2 Service Description of this server, as it was started.
void describe_service(Call& call);

}  // namespace pathfinder::endpoint::protocol
