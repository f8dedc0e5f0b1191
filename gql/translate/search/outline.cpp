#include "gql/translate/search/outline.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "gql/translate/expressions.hpp"

namespace pathfinder::gql::translate::search {

Types Types::intersection(const Types& other) const {
  if (negated && !other.negated) return other.intersection(*this);
  Types both = *this;
  if (negated) {
    both.iris.insert(other.iris.begin(), other.iris.end());
  } else {
    std::erase_if(both.iris, [&](const std::string& iri) {
      return other.iris.contains(iri) == other.negated;
    });
  }
  return both;
}

Outline::View Outline::view(std::size_t slot, std::size_t anchor) const {
  const auto view_of = [&](std::size_t site) {
    std::size_t own = sites[site].level;
    for (std::size_t other = sites[anchor].level; own != other;) {
      std::size_t& deeper = levels[own].depth > levels[other].depth ? own : other;
      deeper = levels[deeper].parent;
    }
    return View{site, own, own != sites[site].level};
  };
  const auto nearness = [&](std::size_t site) {
    return std::pair(levels[view_of(site).level].depth,
                     sites[site].sequence == sites[anchor].sequence);
  };
  return view_of(std::ranges::max(slots[slot].sites, {}, nearness));
}

Typed Outline::typed(algebra::Expression value, std::size_t slot, std::size_t anchor) const {
  const View seen = view(slot, anchor);
  if (seen.is_list) return {std::move(value), Type::kList, slots[slot].type, true};
  const std::size_t sequence = sites[seen.site].sequence;
  const bool is_matched =
      sequence == levels[seen.level].sequence || sequence == sites[anchor].sequence;
  return {std::move(value), slots[slot].type, Type::kAny, is_matched};
}

Reader Outline::reader(Scope outer, const std::vector<std::size_t>& wanted, Reader::Values value,
                       Reader::Values previous) const {
  const auto set_all = [this, wanted](Scope& scope, const Reader::Values& values) {
    for (const std::size_t slot : wanted) {
      if (!slots[slot].name.empty()) scope.set(slots[slot].name, values(slot));
    }
  };
  set_all(outer, value);
  if (!previous) return {std::move(outer), std::move(value)};
  outer.hook = [set_all, previous = std::move(previous)](const ast::Expression& part,
                                                         const Scope& scope) {
    if (part.kind != ast::Expression::Kind::kCall || part.text != "prev")
      return std::optional<Typed>();
    if (part.operands.size() != 1)
      scope.statement().fail(part.place, "PREV takes one argument", "write it as in PREV(t.day)");
    Scope earlier = scope;
    earlier.hook = nullptr;
    set_all(earlier, previous);
    return std::optional(translate(part.operands[0], earlier));
  };
  return {std::move(outer), std::move(value)};
}

}  // namespace pathfinder::gql::translate::search
