#include "languages/request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "gql/read.hpp"
#include "gql/syntax/parser.hpp"
#include "sparql/syntax/parser.hpp"
#include "sparql/syntax/unknown_prefix.hpp"
#include "sparql/update/update.hpp"
#include "support/error.hpp"
#include "support/spelling.hpp"

namespace pathfinder::languages {
namespace {

using gql::ast::Script;
using gql::syntax::looks_like_gql;

bool has_gql_ending(std::string_view file_name) {
  constexpr std::array<std::string_view, 4> kEndings = {".gql", ".cypher", ".cyp", ".cql"};
  const std::string_view ending =
      file_name.substr(std::min(file_name.rfind('.'), file_name.size()));
  return std::ranges::any_of(
      kEndings, [&](std::string_view known) { return support::same_ignoring_case(ending, known); });
}

void require_none(const Parameters& parameters) {
  if (parameters.empty()) return;
  throw support::UsageError("only GQL takes parameters; in SPARQL, give the values with VALUES");
}

}  // namespace

Language language_named(std::string_view name) {
  if (support::same_ignoring_case(name, "sparql")) return Language::kSparql;
  if (support::same_ignoring_case(name, "gql") || support::same_ignoring_case(name, "cypher")) {
    return Language::kGql;
  }
  throw support::UsageError(
      fmt::format("there is no language \"{}\"; use sparql or gql", support::excerpt(name)));
}

Request::Request(const Source& source, Expect expect, const Resources& resources,
                 const rdf_store::PrefixMap* stored)
    : parsed_(parse(source, expect, resources, stored)) {}

Request::Parsed Request::parse(const Source& source, Expect expect, const Resources& resources,
                               const rdf_store::PrefixMap* stored) {
  const auto as_gql = [&] {
    return gql::syntax::parse(source.text, &resources.budget, resources.cancellation,
                              &resources.warnings);
  };
  const auto as_sparql = [&](auto parser) {
    return parser(source.text, source.base_iri, &resources.budget, resources.cancellation,
                  &resources.warnings, stored);
  };
  if (source.language ? source.language == Language::kGql : looks_like_gql(source.text)) {
    return as_gql();
  }
  try {
    if (expect == Expect::kQuery) return as_sparql(sparql::syntax::parse_query);
    return as_sparql(sparql::syntax::parse_update);
  } catch (const sparql::syntax::UnknownPrefix&) {
    throw;
  } catch (const support::SyntaxError& error) {
    if (!source.language && has_gql_ending(source.file_name)) return as_gql();
    if (!source.language || !looks_like_gql(source.text)) throw;
    throw support::SyntaxError(
        fmt::format("{}\n  this looks like GQL or Cypher, but was read as SPARQL; send it to /gql, "
                    "or give --language gql",
                    error.what()),
        error.line(), error.column());
  }
}

bool Request::writes() const noexcept {
  const auto* script = std::get_if<Script>(&parsed_);
  return script != nullptr ? script->first_write.has_value()
                           : std::holds_alternative<query::algebra::Update>(parsed_);
}

void Request::refuse_writes(std::string_view advice) const {
  const auto* script = std::get_if<Script>(&parsed_);
  if (script == nullptr || !script->first_write) return;
  script->source->fail(*script->first_write, "this changes the graph, and a query only reads",
                       advice);
}

query::Answer::Kind Request::answer_kind() const noexcept {
  const auto* query = std::get_if<query::algebra::Query>(&parsed_);
  return query != nullptr ? query::answer_kind(*query) : query::Answer::Kind::kSolutions;
}

std::size_t Request::bytes() const noexcept {
  const auto* script = std::get_if<Script>(&parsed_);
  return script != nullptr ? script->bytes : 0;
}

std::unique_ptr<query::Execution> Request::read(std::shared_ptr<const rdf_store::Snapshot> snapshot,
                                                const Parameters& parameters,
                                                const query::Options& options,
                                                const Resources& resources) {
  const auto& [cancellation, budget, warnings] = resources;
  if (const auto* script = std::get_if<Script>(&parsed_)) {
    return gql::read(std::move(snapshot), *script,
                     {parameters, options, cancellation, budget, warnings});
  }
  require_none(parameters);
  return std::make_unique<query::Execution>(std::move(snapshot),
                                            std::move(std::get<query::algebra::Query>(parsed_)),
                                            options, cancellation, budget, &warnings);
}

Outcome Request::write(rdf_store::Store& store, const Parameters& parameters,
                       const query::Options& options, const Resources& resources) {
  const auto& [cancellation, budget, warnings] = resources;
  if (const auto* script = std::get_if<Script>(&parsed_)) {
    auto [changes, answer] =
        gql::update::run(store, *script, {parameters, options, cancellation, budget, warnings});
    return {changes, std::move(answer)};
  }
  require_none(parameters);
  return {sparql::update::run_update(store, std::move(std::get<query::algebra::Update>(parsed_)),
                                     options, cancellation, budget, &warnings),
          nullptr};
}

}  // namespace pathfinder::languages
