#include "endpoint/protocol/sparql_protocol.hpp"

#include <fmt/core.h>

#include <memory>
#include <optional>
#include <utility>

#include "endpoint/protocol/format_choice.hpp"
#include "endpoint/protocol/preconditions.hpp"
#include "endpoint/protocol/service_description.hpp"
#include "endpoint/warning_fields.hpp"
#include "query/execution.hpp"
#include "rdf_store/store.hpp"
#include "results/write_answer.hpp"
#include "sparql/syntax/parser.hpp"
#include "sparql/syntax/version.hpp"
#include "sparql/update/update.hpp"

namespace pathfinder::endpoint::protocol {
namespace {

using http::Refusal;
using http::Status;

constexpr std::string_view kFormType = "application/x-www-form-urlencoded";
constexpr std::string_view kQueryType = "application/sparql-query";
constexpr std::string_view kUpdateType = "application/sparql-update";

struct Operation {
  bool is_update;
  std::string_view text;
};

/// The operation that is the body of a POST, which goes to `body`. A form goes to the parameters.
std::optional<Operation> read_post(Call& call, std::string& body) {
  const std::string type = call.content_type().value;
  // Some clients put the parameters of a POST in its URL, and send no body.
  if (type.empty() && call.read_body().empty()) return std::nullopt;
  if (type != kFormType && type != kQueryType && type != kUpdateType) {
    throw Refusal(Status::kUnsupportedMediaType,
                  fmt::format("the Content-Type of a POST must be {}, {} or {}", kQueryType,
                              kUpdateType, kFormType));
  }
  if (type == kUpdateType) call.require_writer();
  body = call.read_body();
  call.require_utf8(body);
  if (type != kFormType) return Operation{type == kUpdateType, body};
  call.add_form(std::move(body));
  return std::nullopt;
}

std::optional<Operation> read_operation(Call& call, std::string& body) {
  std::optional<Operation> operation =
      call.request().method == "POST" ? read_post(call, body) : std::nullopt;
  for (const bool is_update : {false, true}) {
    const std::string_view* text = call.parameters().single(is_update ? "update" : "query");
    if (text == nullptr) continue;
    if (operation) throw Refusal(Status::kBadRequest, "a request takes one query or one update");
    operation = Operation{is_update, *text};
  }
  return operation;
}

std::vector<std::string> graphs_named_by(const Call& call, std::string_view parameter) {
  std::vector<std::string> graphs;
  for (const std::string& iri : call.parameters().all(parameter)) {
    // A form sends its empty fields too.
    if (!iri.empty()) graphs.push_back(checked_iri(iri, parameter));
  }
  return graphs;
}

query::Options options_of(const Call& call, std::string_view default_parameter,
                          std::string_view named_parameter) {
  query::Options options = call.service().settings.evaluation;
  options.allow_files = false;
  query::algebra::Dataset dataset{graphs_named_by(call, default_parameter),
                                  graphs_named_by(call, named_parameter)};
  if (!dataset.default_graphs.empty() || !dataset.named_graphs.empty()) {
    options.dataset = std::move(dataset);
  }
  return options;
}

bool wants_plan(const Call& call) {
  const std::string_view* value = call.parameters().single("explain");
  return value != nullptr && (*value == "true" || *value == "1" || value->empty());
}

/// A version may come as a parameter of the request, or of the media type of its body. Call this
/// before the parser gives `warnings` its own text.
void check_version(const Call& call, support::Warnings& warnings) {
  std::vector<std::string> labels = call.parameters().all("version");
  labels.push_back(http::find_field(call.content_type().parameters, "version").value_or(""));
  for (const std::string& label : labels) {
    if (label.empty() || sparql::syntax::is_known_version(label)) continue;
    const auto source = std::make_shared<const support::SourceText>("version");
    warnings.set_source(source);
    warnings.add(source->place_of(source->text()), sparql::syntax::kUnknownVersion,
                 sparql::syntax::kKnownVersions);
  }
}

void write_plan(query::Execution& execution, Reply& reply) {
  try {
    while (!execution.next().empty()) {
    }
  } catch (const support::LimitError& error) {
    // The plan of a query that is too slow is the one that people want to see.
    throw support::LimitError(error.resource(),
                              fmt::format("{}\n\n{}", error.what(), execution.explain()));
  }
  reply.content_type = http::kPlainText;
  reply.output.write(execution.explain());
}

void run_query(Call& call, std::string_view text) {
  query::Options options = options_of(call, "default-graph-uri", "named-graph-uri");
  options.timed = wants_plan(call);
  const std::string base = call.url_of(call.request().path);
  call.read([&](const Allowance& allowance, Reply& reply) {
    check_version(call, reply.warnings);
    auto snapshot = call.service().store.snapshot();
    query::algebra::Query query =
        sparql::syntax::parse_query(text, base, &allowance.budget, allowance.cancellation,
                                    &reply.warnings, &snapshot->prefixes());
    query::Execution execution(std::move(snapshot), std::move(query), options,
                               allowance.cancellation, allowance.budget, &reply.warnings);
    if (options.timed) return write_plan(execution, reply);
    const auto format = choose_format(call, results::formats_for(execution.kind()));
    reply.content_type = content_type_of(format);
    results::write_answer(execution, format, reply.output, allowance.budget,
                          results::threads_for(call.service().settings.evaluation.cores.get()));
  });
}

void run_update(Call& call, std::string_view text) {
  if (call.request().method != "POST") {
    throw Refusal(Status::kBadRequest, "an update must be sent by POST");
  }
  call.require_writer();
  if (wants_plan(call)) {
    throw Refusal(Status::kBadRequest, "explain is for queries; the update was not run");
  }
  const query::Options options = options_of(call, "using-graph-uri", "using-named-graph-uri");
  const std::string base = call.url_of(call.request().path);
  support::Warnings warnings;
  check_version(call, warnings);
  call.write([&](const Allowance& allowance) {
    // The turn to write is ours, so this is the state that the transaction will start from.
    const auto snapshot = call.service().store.snapshot();
    require_preconditions(call.request(), snapshot->revision({}));
    auto update = sparql::syntax::parse_update(
        text, base, &allowance.budget, allowance.cancellation, &warnings, &snapshot->prefixes());
    sparql::update::run_update(call.service().store, std::move(update), options,
                               allowance.cancellation, allowance.budget, &warnings);
  });
  call.respond({Status::kNoContent, warning_fields(warnings)});
}

}  // namespace

void serve_sparql(Call& call) {
  std::string body;
  if (const std::optional<Operation> operation = read_operation(call, body)) {
    return operation->is_update ? run_update(call, operation->text)
                                : run_query(call, operation->text);
  }
  if (call.request().is_get_or_head()) return describe_service(call);
  throw Refusal(Status::kBadRequest,
                fmt::format("the form has no parameter \"query\" or \"update\"; to send a query as "
                            "the whole body, give it the Content-Type {}",
                            kQueryType));
}

void serve_update(Call& call) {
  call.require_writer();
  std::string body;
  const std::optional<Operation> operation = read_operation(call, body);
  if (!operation || !operation->is_update) {
    throw Refusal(
        Status::kBadRequest,
        fmt::format("/update takes the parameter \"update\" or a body of type {}; queries "
                    "go to /sparql",
                    kUpdateType));
  }
  run_update(call, operation->text);
}

}  // namespace pathfinder::endpoint::protocol
