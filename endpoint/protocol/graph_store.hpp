#pragma once

#include <string_view>

#include "endpoint/protocol/call.hpp"

namespace pathfinder::endpoint::protocol {

inline constexpr std::string_view kGraphStorePath = "/store";

/// The SPARQL 1.1 Graph Store HTTP Protocol: GET, HEAD, PUT, POST or DELETE, at kGraphStorePath or
/// below it. A write is one transaction.
void serve_graph_store(Call& call);

}  // namespace pathfinder::endpoint::protocol
