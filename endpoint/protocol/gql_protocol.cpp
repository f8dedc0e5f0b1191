#include "endpoint/protocol/gql_protocol.hpp"

#include <fmt/core.h>

#include <optional>
#include <string>
#include <utility>

#include "endpoint/protocol/operation.hpp"
#include "rdf_store/store.hpp"

namespace pathfinder::endpoint::protocol {
namespace {

using http::Refusal;
using http::Status;

constexpr std::string_view kJsonType = "application/json";
constexpr std::string_view kGqlType = "application/gql";
constexpr std::string_view kCypherType = "application/x-cypher-query";
constexpr std::string_view kJsonExample = R"({"query": "RETURN $x", "parameters": {"x": 1}})";

/// What the body of a request gives.
struct Body {
  std::optional<std::string> query;
  std::optional<std::string> parameters;
};

Body read_json_body(const Call& call, std::string_view json) {
  const auto snapshot = call.service().store.snapshot();
  languages::JsonValues values(*snapshot, call.service().scheduler.budget());
  Body body;
  for (auto& [name, value] : values.members_of(json, "the body", kJsonExample)) {
    if (name == "query" && value && value->datatype.empty()) {
      body.query = std::move(value->value);
    } else if (name == "parameters") {
      if (value) body.parameters = std::move(value->value);
    } else {
      throw Refusal(Status::kBadRequest,
                    fmt::format("the body cannot have this member \"{}\"; it is as in {}, and "
                                "options such as format go into the URL",
                                support::excerpt(name), kJsonExample));
    }
  }
  return body;
}

Body read_body(Call& call) {
  std::optional<std::string> text = read_post(call, {kJsonType, kGqlType, kCypherType});
  if (text && call.content_type().value == kJsonType) return read_json_body(call, *text);
  return {std::move(text), std::nullopt};
}

/// What the body has for `name`, or else the URL or the form.
std::optional<std::string_view> given_once(const Call& call, std::string_view name,
                                           const std::optional<std::string>& in_body) {
  const std::string_view* elsewhere = call.parameters().single(name);
  if (elsewhere == nullptr) return in_body;
  if (!in_body) return *elsewhere;
  throw Refusal(Status::kBadRequest,
                fmt::format("\"{}\" is both in the URL and in the body; give it once", name));
}

}  // namespace

void serve_gql(Call& call) {
  const Body body = read_body(call);
  const std::optional<std::string_view> text = given_once(call, "query", body.query);
  if (!text) {
    throw Refusal(Status::kBadRequest,
                  fmt::format("/gql takes the parameter \"query\", also for a write; to send GQL "
                              "as the whole body, give it the Content-Type {}",
                              kGqlType));
  }
  run_query(call, {languages::Language::kGql, *text,
                   given_once(call, "parameters", body.parameters).value_or("")});
}

}  // namespace pathfinder::endpoint::protocol
