#include "query/remote/service.hpp"

#include <fmt/core.h>

#include "query/remote/fetch.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::query::remote {

Solutions call_service(std::string_view url, std::string_view query,
                       std::span<const std::string> allow_remote,
                       const support::Cancellation& cancellation, support::MemoryBudget& budget) {
  constexpr std::string_view kAccept =
      "application/sparql-results+json, application/sparql-results+xml;q=0.9";
  const HttpReply reply = fetch({url, kAccept, query}, allow_remote, cancellation, budget);
  try {
    return read_solutions(reply.body, cancellation, budget);
  } catch (const support::InputError& error) {
    throw support::RemoteError(fmt::format("the answer of <{}> cannot be read: {}",
                                           support::terminal_safe(url), error.what()));
  }
}

}  // namespace pathfinder::query::remote
