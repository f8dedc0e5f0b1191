#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "endpoint/protocol/call.hpp"
#include "languages/request.hpp"

// What the routes of both languages share: all but where a request has its text.

namespace pathfinder::endpoint::protocol {

/// A query or an update.
struct Operation {
  languages::Language language;
  std::string_view text;
  std::string_view parameters{};  ///< a JSON object, or nothing
};

/// The body of a POST that has one of these media types. A form goes to the call's parameters, and
/// gives nothing, as any other method does. Throws a Refusal that lists the types for another.
std::optional<std::string> read_post(Call& call, std::initializer_list<std::string_view> types);

/// Answers a query. GQL that turns out to write is run as an update.
void run_query(Call& call, const Operation& operation);

/// Needs POST and the right to write. Responds with the rows of a RETURN, or else with 204.
void run_update(Call& call, const Operation& operation);

}  // namespace pathfinder::endpoint::protocol
