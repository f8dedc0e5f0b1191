#include "endpoint/protocol/sparql_protocol.hpp"

#include <fmt/core.h>

#include <optional>
#include <string>

#include "endpoint/protocol/operation.hpp"
#include "endpoint/protocol/service_description.hpp"

namespace pathfinder::endpoint::protocol {
namespace {

using http::Refusal;
using http::Status;

constexpr std::string_view kQueryType = "application/sparql-query";
constexpr std::string_view kUpdateType = "application/sparql-update";

struct Given {
  bool is_update;
  Operation operation;
};

/// If the text is the body of a POST, `body` holds it.
std::optional<Given> read_operation(Call& call, std::optional<std::string>& body) {
  constexpr auto kSparql = languages::Language::kSparql;
  const bool has_update_type =
      call.request().method == "POST" && call.content_type().value == kUpdateType;
  if (has_update_type) call.require_writer();
  body = read_post(call, {kQueryType, kUpdateType});
  std::optional<Given> given;
  if (body) given = Given{has_update_type, {kSparql, *body}};
  for (const bool is_update : {false, true}) {
    const std::string_view* text = call.parameters().single(is_update ? "update" : "query");
    if (text == nullptr) continue;
    if (given) throw Refusal(Status::kBadRequest, "a request takes one query or one update");
    given = Given{is_update, {kSparql, *text}};
  }
  return given;
}

}  // namespace

void serve_sparql(Call& call) {
  std::optional<std::string> body;
  if (const std::optional<Given> given = read_operation(call, body)) {
    return given->is_update ? run_update(call, given->operation)
                            : run_query(call, given->operation);
  }
  if (call.request().is_get_or_head()) return describe_service(call);
  throw Refusal(Status::kBadRequest,
                fmt::format("the form has no parameter \"query\" or \"update\"; to send a query as "
                            "the whole body, give it the Content-Type {}",
                            kQueryType));
}

void serve_update(Call& call) {
  call.require_writer();
  std::optional<std::string> body;
  const std::optional<Given> given = read_operation(call, body);
  if (!given || !given->is_update) {
    throw Refusal(
        Status::kBadRequest,
        fmt::format("/update takes the parameter \"update\" or a body of type {}; queries "
                    "go to /sparql",
                    kUpdateType));
  }
  run_update(call, given->operation);
}

}  // namespace pathfinder::endpoint::protocol
