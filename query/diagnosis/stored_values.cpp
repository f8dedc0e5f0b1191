#include "query/diagnosis/stored_values.hpp"

#include "query/functions/datatype.hpp"
#include "query/property_graph/property_graph.hpp"
#include "query/values/term_parts.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::diagnosis {
namespace {

using functions::ValueType;
namespace xsd = functions::xsd;

/// Each is a look-up for each guess.
constexpr std::size_t kMostSuffixes = 8;

std::vector<ValueType> types_of(const functions::Datatype& datatype) {
  using Types = std::vector<ValueType>;
  const support::Overloaded cases{
      [](functions::Datatype::Boolean) { return Types{ValueType::kBoolean}; },
      [](xsd::Number::Type) { return Types{ValueType::kNumber}; },
      [](xsd::Duration::Type) { return Types{ValueType::kDuration}; },
      [](xsd::Moment::Fields fields) {
        if (fields == xsd::Moment::kDateTime)
          return Types{ValueType::kDateTime, ValueType::kLocalDateTime};
        return fields == xsd::Moment::kTime ? Types{ValueType::kTime, ValueType::kLocalTime}
                                            : Types{ValueType::kDate};
      }};
  return std::visit(cases, datatype.base);
}

}  // namespace

StoredValues::StoredValues(TermId key, functions::FunctionState& context)
    : key_(key),
      context_(context),
      cursor_(context.terms.snapshot(), rdf_store::Permutation::kPos, context.graph->graphs(),
              rdf_store::Graphs::kApart, &context.cancellation),
      terms_(context.terms.snapshot()) {
  const rdf_store::Snapshot& snapshot = context.terms.snapshot();
  for (std::size_t kind = 0; kind < rdf_store::kInlineKinds; ++kind) {
    cursor_.seek({key}, ids_of(static_cast<rdf_store::InlineKind>(kind)));
    const std::span<const rdf_store::Tuple> found = cursor_.next();
    if (!found.empty()) types_.insert(type_of(found.front()[1], context));
  }
  if (const rdf_store::Counts counts = snapshot.counts(key); counts.quads > counts.subjects)
    types_.insert(ValueType::kList);

  const auto kinds =
      known_object_kinds(snapshot, key, context.cancellation, rdf_store::kObjectsForAWarning);
  if (!kinds) return;
  is_complete_ = !kinds->has_more_suffixes;
  if (kinds->has_strings) types_.insert(ValueType::kString);
  for (const std::string& suffix : kinds->suffixes) add_types_of(suffix);
}

void StoredValues::add_types_of(std::string_view suffix) {
  const std::string text = "\"\"" + std::string(suffix);
  const std::string_view iri = TermParts(text).datatype;
  if (iri == rdf_store::vocabulary::kRdfJson) {
    types_.insert({ValueType::kList, ValueType::kMap});
  } else if (const functions::Datatype* datatype = functions::find_datatype(iri)) {
    for (const ValueType type : types_of(*datatype)) types_.insert(type);
  } else {
    types_.insert(ValueType::kString);
    is_complete_ = is_complete_ && string_suffixes_.size() < kMostSuffixes;
    if (string_suffixes_.size() < kMostSuffixes || suffix == "@en")
      string_suffixes_.emplace_back(suffix);
  }
}

bool StoredValues::may_have(ValueType type) const { return !is_complete_ || types_.contains(type); }

std::optional<TermId> StoredValues::example() {
  for (const TermId least : {rdf_store::kTripleTermIds.last, kNoTerm}) {
    cursor_.seek({key_}, least);
    for (const rdf_store::Tuple& tuple : cursor_.next()) {
      if (is_literal(context_.graph->node_test().kind_of(tuple[1]))) return tuple[1];
    }
  }
  return {};
}

std::optional<TermId> StoredValues::find(const rdf_store::Term& term) {
  const std::string text = rdf_store::to_text(term);
  for (const std::string& suffix : string_suffixes_) {
    context_.cancellation.check();
    const std::optional<TermId> id = terms_.find(text + suffix);
    if (id && owner_of(*id)) return id;
    if (!term.datatype.empty()) break;
  }
  return {};
}

std::optional<TermId> StoredValues::owner_of(TermId literal) {
  cursor_.seek({key_, literal});
  const std::span<const rdf_store::Tuple> found = cursor_.next();
  return found.empty() ? std::nullopt : std::optional(found.front()[2]);
}

}  // namespace pathfinder::query::diagnosis
