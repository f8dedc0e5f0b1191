#pragma once

#include <string>

#include "endpoint/protocol/call.hpp"
#include "rdf_store/prefix_map.hpp"

namespace pathfinder::endpoint::protocol {

/// Answers a GET with the stored prefixes, as a JSON object from name to IRI.
void serve_prefixes(Call& call);

/// A word of digits and letters that changes with `prefixes`, for an entity tag.
[[nodiscard]] std::string digest_of(const rdf_store::PrefixTable& prefixes);

}  // namespace pathfinder::endpoint::protocol
