#include "endpoint/protocol/preconditions.hpp"

#include <fmt/core.h>

#include "endpoint/http/text.hpp"

namespace pathfinder::endpoint::protocol {
namespace {

using http::Refusal;
using http::Status;

enum class Comparison { kStrong, kWeak };

/// Whether `field` is "*", or lists a tag that starts with `wanted`. Ours hold no comma.
bool lists(std::string_view field, std::string_view wanted, Comparison comparison) {
  while (!field.empty()) {
    std::string_view tag = http::trimmed(http::take_until(field, ","));
    if (comparison == Comparison::kWeak && tag.starts_with("W/")) tag.remove_prefix(2);
    if (tag == "*" || (tag.starts_with(wanted) && tag.ends_with('"'))) return true;
  }
  return false;
}

/// `start` is what the tags of the target's revision begin with; empty if there is no target.
void require_match(const http::Request& request, std::string_view start) {
  const std::optional<std::string> field = request.field("If-Match");
  if (!field || (!start.empty() && lists(*field, start, Comparison::kStrong))) return;
  throw Refusal(Status::kPreconditionFailed,
                start.empty() ? "If-Match does not hold, as there is no such graph"
                              : "If-Match does not name the present ETag; GET the graph again, and "
                                "send its ETag with the quotes");
}

}  // namespace

std::string entity_tag(std::string_view revision, std::string_view variant) {
  return fmt::format("\"{}-{}\"", revision, variant);
}

void require_preconditions(const http::Request& request,
                           const std::optional<std::string>& revision) {
  const std::string start = revision ? fmt::format("\"{}-", *revision) : "";
  require_match(request, start);
  const std::optional<std::string> field = request.field("If-None-Match");
  if (field && revision && lists(*field, start, Comparison::kWeak)) {
    throw Refusal(Status::kPreconditionFailed,
                  "If-None-Match does not hold, as the graph exists; nothing was changed");
  }
}

bool is_not_modified(const http::Request& request, std::string_view tag) {
  require_match(request, tag.substr(0, tag.find('-') + 1));
  return lists(request.field("If-None-Match").value_or(""), tag, Comparison::kWeak);
}

}  // namespace pathfinder::endpoint::protocol
