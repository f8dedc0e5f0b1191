#include "gql/update/property_value.hpp"

#include <fmt/format.h>

#include <array>
#include <string>

#include "query/property_graph/literal_reader.hpp"
#include "query/values/term_parts.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::update {
namespace {

namespace vocabulary = rdf_store::vocabulary;

class Encoder {
 public:
  Encoder(bool takes_maps, Place place, Workspace& workspace)
      : takes_maps_(takes_maps), place_(place), workspace_(workspace), terms_(workspace.terms()) {}

  /// The value, with each item that JSON lacks as the map that LiteralReader takes for it.
  TermId encode(TermId value, bool is_item) {
    if (value == kNoTerm || tag_of(value) == rdf_store::TermTag::kInteger) return value;
    if (QueryTerms::is_map(value)) {
      if (!takes_maps_) refuse("a map", "give each of its keys a property, as SET n += map does");
      return value;
    }
    if (QueryTerms::is_list(value)) {
      std::pmr::vector<TermId> items(&workspace_.request.budget);
      for (const TermId item : terms_.items(value)) items.push_back(encode(item, true));
      workspace_.request.cancellation.check();
      return workspace_.scratch().add_list(items);
    }
    const query::TermParts term(terms_.text(value));
    if (term.kind != query::TermParts::Kind::kLiteral)
      refuse("a node or an edge", "store its elementId, or create an edge to it");
    if (term.datatype == vocabulary::kPathDatatype) refuse("a path", "store the ids of its nodes");
    return is_item && !is_json(term) ? typed_item(rdf_store::from_text(term.text)) : value;
  }

 private:
  static bool is_json(const query::TermParts& term) {
    if (term.datatype.empty() || term.datatype == vocabulary::kXsdBoolean) return true;
    const bool is_number = term.datatype == vocabulary::kXsdInteger ||
                           term.datatype == vocabulary::kXsdDouble ||
                           term.datatype == vocabulary::kXsdDecimal;
    return is_number && term.value != "NaN" && !term.value.ends_with("INF");
  }

  TermId typed_item(const rdf_store::Term& literal) {
    QueryTerms::Scratch& scratch = workspace_.scratch();
    const auto string = [&](std::string_view text) {
      return scratch.add(rdf_store::Term::literal(std::string(text)));
    };
    return scratch.add_map(std::array{
        terms_.canonical(string(query::LiteralReader::kTypeKey)), string(literal.datatype),
        terms_.canonical(string(query::LiteralReader::kValueKey)), string(literal.value)});
  }

  [[noreturn]] void refuse(std::string_view what, std::string_view advice) const {
    workspace_.fail(place_, fmt::format("a property cannot hold {}", what), advice);
  }

  bool takes_maps_;
  Place place_;
  Workspace& workspace_;
  QueryTerms& terms_;
};

}  // namespace

TermId literal_of(TermId value, bool takes_maps, Place place, Workspace& workspace) {
  value = Encoder(takes_maps, place, workspace).encode(value, false);
  QueryTerms& terms = workspace.terms();
  if (!QueryTerms::is_collection(value)) return terms.canonical(value);
  const std::string text(terms.text(value));
  const support::Reservation for_text(workspace.request.budget, text.size());
  return terms.intern(text);
}

}  // namespace pathfinder::gql::update
