#pragma once

#include "endpoint/protocol/call.hpp"

namespace pathfinder::endpoint::protocol {

/// GQL by GET or POST: in the parameters `query` and `parameters`, in a JSON object with those
/// members, or as the whole body.
void serve_gql(Call& call);

}  // namespace pathfinder::endpoint::protocol
