#pragma once

#include "endpoint/protocol/call.hpp"

// The SPARQL 1.2 Protocol.

namespace pathfinder::endpoint::protocol {

/// A query by GET or POST, an update by POST, or, for a GET with neither, the service description.
void serve_sparql(Call& call);

/// An update by POST.
void serve_update(Call& call);

}  // namespace pathfinder::endpoint::protocol
