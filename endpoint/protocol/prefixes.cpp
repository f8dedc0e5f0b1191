#include "endpoint/protocol/prefixes.hpp"

#include <fmt/core.h>

#include <functional>

#include "rdf_store/store.hpp"

namespace pathfinder::endpoint::protocol {
namespace {

/// No stored name or IRI has a character that JSON escapes.
std::string json_of(const rdf_store::PrefixTable& prefixes) {
  std::string members;
  for (const auto& [name, iri] : prefixes) {
    members += fmt::format("{}\n  \"{}\": \"{}\"", members.empty() ? "" : ",", name, iri);
  }
  return fmt::format("{{{}\n}}\n", members);
}

}  // namespace

void serve_prefixes(Call& call) {
  call.read([&](const Allowance&, Reply& reply) {
    reply.content_type = "application/json";
    reply.output.write(json_of(call.service().store.snapshot()->prefixes().table()));
  });
}

std::string digest_of(const rdf_store::PrefixTable& prefixes) {
  return fmt::format("{:x}", std::hash<std::string>()(json_of(prefixes)));
}

}  // namespace pathfinder::endpoint::protocol
