#include "endpoint/protocol/operation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <utility>

#include "endpoint/protocol/format_choice.hpp"
#include "endpoint/protocol/preconditions.hpp"
#include "endpoint/warning_fields.hpp"
#include "rdf_store/store.hpp"
#include "results/write_answer.hpp"
#include "sparql/syntax/version.hpp"

namespace pathfinder::endpoint::protocol {
namespace {

using http::Refusal;
using http::Status;
using languages::Request;

constexpr std::string_view kFormType = "application/x-www-form-urlencoded";

/// Ends a read that has found its text to be a write.
struct IsWrite : std::exception {};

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

Request parse(const Call& call, const Operation& operation, Request::Expect expect,
              const rdf_store::Snapshot& snapshot, const languages::Resources& resources) {
  if (operation.language == languages::Language::kSparql) check_version(call, resources.warnings);
  const std::string base = call.url_of(call.request().path);
  return {{.text = operation.text, .language = operation.language, .base_iri = base},
          expect,
          resources,
          &snapshot.prefixes()};
}

languages::Parameters parameters_of(const Operation& operation, const rdf_store::Snapshot& snapshot,
                                    support::MemoryBudget& budget) {
  if (operation.parameters.empty()) return {};
  return languages::JsonValues(snapshot, budget)
      .members_of(operation.parameters, "\"parameters\"", R"({"name": "Joe"})");
}

void write_rows(const Call& call, query::Answer& answer, results::Format format,
                support::MemoryBudget& budget, Reply& reply) {
  reply.content_type = content_type_of(format);
  results::write_answer(answer, format, reply.output, budget,
                        results::threads_for(call.service().settings.evaluation.cores.get()));
}

/// As in "nodes-created=2, properties-set=3".
void add_change_field(const languages::Outcome& outcome, http::Fields& fields) {
  std::string value;
  for (const auto& count : outcome.counts()) {
    std::string name(count.name);
    std::ranges::replace(name, ' ', '-');
    value += fmt::format("{}{}={}", value.empty() ? "" : ", ", name, count.number);
  }
  if (!value.empty()) fields.emplace_back(kChangesField, value);
}

void require_fit_for_write(const Call& call, const Operation& operation) {
  if (call.request().method != "POST") {
    throw Refusal(Status::kBadRequest, "an update must be sent by POST");
  }
  call.require_writer();
  if (wants_plan(call)) {
    throw Refusal(Status::kBadRequest, "explain is for queries; the update was not run");
  }
  if (operation.language == languages::Language::kGql &&
      !graphs_named_by(call, "using-graph-uri").empty()) {
    throw Refusal(Status::kBadRequest, "in GQL, default-graph-uri names the graph of a write too");
  }
}

/// `request` is empty unless the text has been parsed, with these `warnings`.
void write(Call& call, const Operation& operation, std::optional<Request>& request,
           support::Warnings& warnings) {
  require_fit_for_write(call, operation);
  const bool is_gql = operation.language == languages::Language::kGql;
  const query::Options options = is_gql
                                     ? options_of(call, "default-graph-uri", "named-graph-uri")
                                     : options_of(call, "using-graph-uri", "using-named-graph-uri");
  // A format that is refused must be so before anything changes.
  const auto offers = results::formats_for(query::Answer::Kind::kSolutions);
  const results::Format format = is_gql ? choose_format(call, offers) : offers[0];
  const support::Reservation waiting(call.service().scheduler.budget(),
                                     request ? request->bytes() : 0);
  call.write_and_reply([&](const Allowance& allowance) -> Scheduler::Read {
    const languages::Resources resources{allowance.cancellation, allowance.budget, warnings};
    // The turn to write is ours, so this is the state that the transaction will start from.
    const auto snapshot = call.service().store.snapshot();
    require_preconditions(call.request(), snapshot->revision({}));
    if (!request) request = parse(call, operation, Request::Expect::kUpdate, *snapshot, resources);
    const auto outcome = std::make_shared<languages::Outcome>(
        request->write(call.service().store, parameters_of(operation, *snapshot, allowance.budget),
                       options, resources));
    return [&, outcome](const Allowance& rest, Reply& reply) {
      reply.head.fields = warning_fields(warnings);
      add_change_field(*outcome, reply.head.fields);
      if (outcome->answer) {
        write_rows(call, *outcome->answer, format, rest.budget, reply);
      } else {
        reply.head.status = Status::kNoContent;
      }
    };
  });
}

}  // namespace

std::optional<std::string> read_post(Call& call, std::initializer_list<std::string_view> types) {
  if (call.request().method != "POST") return std::nullopt;
  const std::string type = call.content_type().value;
  // Some clients put the parameters of a POST in its URL, and send no body.
  if (type.empty() && call.read_body().empty()) return std::nullopt;
  if (type != kFormType && std::ranges::find(types, type) == types.end()) {
    throw Refusal(Status::kUnsupportedMediaType,
                  fmt::format("the Content-Type of a POST must be {} or {}", fmt::join(types, ", "),
                              kFormType));
  }
  std::string body = call.read_body();
  call.require_utf8(body);
  if (type != kFormType) return body;
  call.add_form(std::move(body));
  return std::nullopt;
}

void run_query(Call& call, const Operation& operation) {
  query::Options options = options_of(call, "default-graph-uri", "named-graph-uri");
  options.timed = wants_plan(call);
  std::optional<Request> request;
  support::Warnings warnings_of_write;
  const auto read = [&](const Allowance& allowance, Reply& reply) {
    const languages::Resources resources{allowance.cancellation, allowance.budget, reply.warnings};
    const auto snapshot = call.service().store.snapshot();
    request = parse(call, operation, Request::Expect::kQuery, *snapshot, resources);
    if (request->writes()) {
      warnings_of_write.share_source(reply.warnings);
      warnings_of_write.adopt(reply.warnings);
      throw IsWrite();
    }
    const auto execution = request->read(
        snapshot, parameters_of(operation, *snapshot, allowance.budget), options, resources);
    request.reset();  // only the plan is charged to the budget
    if (options.timed) return write_plan(*execution, reply);
    write_rows(call, *execution, choose_format(call, results::formats_for(execution->kind())),
               allowance.budget, reply);
  };
  try {
    call.read(read);
  } catch (const IsWrite&) {
    write(call, operation, request, warnings_of_write);
  }
}

void run_update(Call& call, const Operation& operation) {
  std::optional<Request> request;
  support::Warnings warnings;
  write(call, operation, request, warnings);
}

}  // namespace pathfinder::endpoint::protocol
