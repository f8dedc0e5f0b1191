#include "gql/update/property_value.hpp"

#include <fmt/format.h>

#include <string>

#include "query/values/term_parts.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::update {
namespace {

namespace vocabulary = rdf_store::vocabulary;

class Checker {
 public:
  Checker(bool takes_maps, Place place, Workspace& workspace)
      : takes_maps_(takes_maps), place_(place), workspace_(workspace), terms_(workspace.terms()) {}

  void check(TermId value, bool is_item) {
    if (value == kNoTerm || tag_of(value) == rdf_store::TermTag::kInteger) return;
    if (QueryTerms::is_map(value) && !takes_maps_)
      refuse("a map", "give each of its keys a property, as SET n += map does");
    if (QueryTerms::is_collection(value)) {
      workspace_.request.cancellation.check();
      for (const TermId item : terms_.items(value)) check(item, true);
      return;
    }
    const query::TermParts term(terms_.text(value));
    if (term.kind != query::TermParts::Kind::kLiteral)
      refuse("a node or an edge", "store its elementId, or create an edge to it");
    if (term.datatype == vocabulary::kPathDatatype) refuse("a path", "store the ids of its nodes");
    if (is_item && !is_json(term)) {
      refuse(fmt::format("a list with {} in it, which JSON lacks", support::excerpt(term.value)),
             "turn the items into strings with toString");
    }
  }

 private:
  static bool is_json(const query::TermParts& term) {
    if (term.datatype.empty() || term.datatype == vocabulary::kXsdBoolean) return true;
    const bool is_number = term.datatype == vocabulary::kXsdInteger ||
                           term.datatype == vocabulary::kXsdDouble ||
                           term.datatype == vocabulary::kXsdDecimal;
    return is_number && term.value != "NaN" && !term.value.ends_with("INF");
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
  Checker(takes_maps, place, workspace).check(value, false);
  QueryTerms& terms = workspace.terms();
  if (!QueryTerms::is_collection(value)) return terms.canonical(value);
  const std::string text(terms.text(value));
  const support::Reservation for_text(workspace.request.budget, text.size());
  return terms.intern(text);
}

}  // namespace pathfinder::gql::update
