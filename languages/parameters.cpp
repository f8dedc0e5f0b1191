#include "languages/parameters.hpp"

#include <fmt/core.h>

#include "query/values/json.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/error.hpp"

namespace pathfinder::languages {

std::optional<JsonValues::Value> JsonValues::value_of(std::string_view json) {
  const std::optional<query::TermId> id = query::from_json(json, terms_, scratch_);
  if (!id) return {};
  if (query::QueryTerms::is_collection(*id)) {
    return Value(rdf_store::Term::literal(std::string(json), rdf_store::vocabulary::kRdfJson));
  }
  Value value = value_of(*id);
  if (value && value->datatype == rdf_store::vocabulary::kXsdDouble &&
      value->value.ends_with("INF")) {
    return {};
  }
  return std::optional<Value>(std::in_place, std::move(value));
}

Parameters JsonValues::members_of(std::string_view json, std::string_view what,
                                  std::string_view example) {
  const std::optional<query::TermId> object = query::from_json(json, terms_, scratch_);
  if (!object || !query::QueryTerms::is_map(*object)) {
    throw support::UsageError(fmt::format("{} {}; it must be a JSON object, as in {}", what,
                                          object ? "is another kind of value" : fault(), example));
  }
  Parameters members;
  const std::span<const query::TermId> items = terms_.items(*object);
  for (std::size_t i = 0; i < items.size(); i += 2) {
    members.emplace(terms_.term(items[i]).value, value_of(items[i + 1]));
  }
  return members;
}

std::string JsonValues::fault() {
  return fmt::format("is no JSON, or nests more than {} deep", query::QueryTerms::kMaxNesting);
}

JsonValues::Value JsonValues::value_of(query::TermId id) {
  return id == query::kNoTerm ? Value() : terms_.term(id);
}

}  // namespace pathfinder::languages
