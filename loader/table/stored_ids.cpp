#include "loader/table/stored_ids.hpp"

#include <algorithm>

namespace pathfinder::loader {

using rdf_store::kNoTerm;
using rdf_store::TermId;

bool StoredIds::seek(std::string_view id) {
  id_ = graph_.terms().find(id).value_or(kNoTerm);
  return id_ != kNoTerm;
}

std::optional<std::string> StoredIds::other_edge(const std::array<std::string_view, 3>& triple) {
  rdf_store::TermReader& terms = graph_.terms();
  const std::vector<TermId> edges = graph_.reified_by(id_);
  const auto is_same = [&](TermId edge) {
    return std::ranges::equal(terms.parts(edge), triple, [&](TermId part, std::string_view text) {
      return terms.text(part) == text;
    });
  };
  if (edges.empty() || std::ranges::any_of(edges, is_same)) return {};
  return std::string(terms.text(edges.front()));
}

bool StoredIds::has_other_value(std::size_t column, std::string_view predicate,
                                std::string_view literal) {
  rdf_store::TermReader& terms = graph_.terms();
  if (predicates_.size() <= column) predicates_.resize(column + 1);
  std::optional<TermId>& known = predicates_[column];
  if (!known) known = terms.find(predicate).value_or(kNoTerm);
  if (*known == kNoTerm) return false;
  const std::vector<TermId> values = graph_.objects(id_, *known);
  return !values.empty() &&
         std::ranges::none_of(values, [&](TermId value) { return terms.text(value) == literal; });
}

}  // namespace pathfinder::loader
