#include "gql/translate/search/ambiguity.hpp"

#include <algorithm>
#include <cstddef>

namespace pathfinder::gql::translate::search {
namespace {

/// The places in a part at which a match may go one way or another.
struct Choices {
  std::size_t count = 0;  ///< a choice between edges counts twice, as it may be ambiguous alone
  bool varies = false;    ///< the number of edges does
  bool may_be_empty = true;
  /// Even if it is known which edge site each step matches, the node sites may not be.
  bool leave_nodes_open = false;
};

Choices choices_in(const Part& part, const Outline& outline) {
  if (part.kind == Part::Kind::kSite)
    return {.may_be_empty = outline.sites[part.site].edge == nullptr};
  Choices all;
  std::size_t empty = 0;
  for (const Part& each : part.parts) {
    const Choices own = choices_in(each, outline);
    all.count += own.count;
    all.varies = all.varies || own.varies;
    all.leave_nodes_open = all.leave_nodes_open || own.leave_nodes_open;
    empty += own.may_be_empty ? 1 : 0;
  }
  all.may_be_empty = part.kind == Part::Kind::kAlternative ? empty > 0 : empty == part.parts.size();
  if (part.kind == Part::Kind::kAlternative) {
    all.count += 2;
    all.varies = all.varies || empty > 0;
    all.leave_nodes_open = all.leave_nodes_open || empty > 1;
  } else if (part.kind == Part::Kind::kRepeat) {
    const bool varies = part.quantifier->max != part.quantifier->min;
    all.leave_nodes_open = all.leave_nodes_open || all.varies;
    all.count += varies ? 1 : 0;
    all.varies = all.varies || varies;
    all.may_be_empty = part.quantifier->min == 0;
  }
  return all;
}

}  // namespace

bool may_be_ambiguous(const Outline& outline, bool has_several_marks) {
  const Choices choices = choices_in(outline.root, outline);
  if (choices.leave_nodes_open && has_several_marks) return true;
  const auto are_rivals = [&](const Site& a, const Site& b) {
    return &a != &b && a.edge != nullptr && b.edge != nullptr &&
           (has_several_marks || a.edge->direction != b.edge->direction) &&
           outline.slots[*a.slot].name == outline.slots[*b.slot].name &&
           !a.types.intersection(b.types).is_empty();
  };
  return choices.count > 1 && std::ranges::any_of(outline.sites, [&](const Site& a) {
           return std::ranges::any_of(outline.sites,
                                      [&](const Site& b) { return are_rivals(a, b); });
         });
}

}  // namespace pathfinder::gql::translate::search
