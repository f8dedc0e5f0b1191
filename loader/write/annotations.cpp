#include "loader/write/annotations.hpp"

#include "rdf_store/term.hpp"

namespace pathfinder::loader {

Annotations::Annotations(std::span<const Statement> statements, std::string_view reifies) {
  const auto is_reification = [reifies](const Statement& each) {
    return each.predicate == reifies && rdf_store::is_triple_text(each.object);
  };
  for (const Statement& each : statements) {
    if (!is_reification(each)) continue;
    Reifier& reifier = reifiers_[{each.graph, each.subject}];
    reifier.name = each.subject;
    ++reifier.triples;
    const auto [subject, predicate, object] = rdf_store::split_triple_text(each.object);
    by_triple_.emplace(Quad(each.graph, subject, predicate, object), &reifier);
  }
  if (reifiers_.empty()) return;
  for (const Statement& each : statements) {
    if (const auto about = reifiers_.find({each.graph, each.subject}); about != reifiers_.end()) {
      if (!is_reification(each)) about->second.properties.push_back(each);
      continue;
    }
    auto [found, end] =
        by_triple_.equal_range({each.graph, each.subject, each.predicate, each.object});
    for (; found != end; ++found) found->second->is_annotation = found->second->triples == 1;
  }
}

bool Annotations::contains(const Statement& statement) const {
  const auto found = reifiers_.find({statement.graph, statement.subject});
  return found != reifiers_.end() && found->second.is_annotation;
}

std::vector<const Annotations::Reifier*> Annotations::of(const Statement& statement) const {
  std::vector<const Reifier*> annotations;
  auto [found, end] = by_triple_.equal_range(
      {statement.graph, statement.subject, statement.predicate, statement.object});
  for (; found != end; ++found) {
    if (found->second->is_annotation) annotations.push_back(found->second);
  }
  return annotations;
}

}  // namespace pathfinder::loader
