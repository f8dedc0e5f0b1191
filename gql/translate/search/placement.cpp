#include "gql/translate/search/placement.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "gql/translate/search/steering.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Expression;

class Placer {
 public:
  Placer(const Outline& outline, const Search& search, const Scope& scope)
      : outline_(outline), search_(search), statement_(scope.statement()), trials_(outline, scope) {
    placement_.at_site.resize(outline.sites.size());
    placement_.is_noted.resize(outline.sites.size());
  }

  Placement place() && {
    for (const Clause& clause : outline_.clauses) place(clause);
    steer_by_where(outline_, search_, trials_, placement_);
    for (const PlacedClause& clause : placement_.on_path) note_all(clause);
    for (std::size_t slot = 0; slot < outline_.slots.size(); ++slot) {
      if (!outline_.slots[slot].name.empty()) note_slot(slot);
    }
    for (std::size_t site = 0; site < outline_.sites.size(); ++site) {
      if (outline_.sites[site].keeps_duplicates || !placement_.at_site[site].empty()) note(site);
    }
    return std::move(placement_);
  }

 private:
  void place(const Clause& clause) {
    statement_.request.cancellation.check();
    Expression trial =
        clause.translate(trials_.reader(clause.anchor, clause.kind == Clause::Kind::kWhile));
    const std::vector<std::size_t> slots = trials_.slots_in(trial);
    const bool is_condition = clause.kind == Clause::Kind::kCondition;
    if (is_condition && slots.empty() && outline_.sites[clause.anchor].sequence == 0)
      return placement_.outside.push_back(std::move(trial));

    if (const std::optional<std::size_t> site = site_for(clause, slots))
      return placement_.at_site[*site].push_back(trials_.placed(clause, slots));
    if (clause.kind == Clause::Kind::kCost) {
      statement_.fail(clause.place, "a COST can read only one edge and its two nodes",
                      "give each edge a COST of its own, as in -[r COST r.km]->");
    }
    placement_.on_path.push_back(trials_.placed(clause, slots));
  }

  /// Makes the marks show all that a test of the whole path reads.
  void note_all(const PlacedClause& placed) {
    const Clause& clause = placed.clause;
    const Site& anchor = outline_.sites[clause.anchor];
    if (anchor.sequence != outline_.levels[anchor.level].sequence) note(clause.anchor);
    for (std::size_t level = anchor.level; level != 0; level = outline_.levels[level].parent) {
      note(outline_.levels[level].open);
      note(outline_.levels[level].close);
    }
    for (const std::size_t slot : placed.slots) note_slot(slot);
  }

  /// Empty if no node or edge of the anchor's sequence has all the slots in reach.
  std::optional<std::size_t> site_for(const Clause& clause,
                                      const std::vector<std::size_t>& slots) const {
    const Site& anchor = outline_.sites[clause.anchor];
    std::vector<const Site*> read;
    for (const std::size_t slot : slots) {
      read.push_back(&outline_.sites[outline_.view(slot, clause.anchor).site]);
      if (outline_.slots[slot].type == Type::kPath) return {};
    }
    const auto serves = [&](const Site& site, std::size_t back, std::size_t ahead) {
      return site.sequence == anchor.sequence && !site.end &&
             std::ranges::all_of(read, [&](const Site* other) {
               return other->run == site.run && other->offset + back >= site.offset &&
                      other->offset <= site.offset + ahead;
             });
    };
    const auto first = [&](bool is_edge, std::size_t back) -> std::optional<std::size_t> {
      const auto fits = [&](const Site& site) {
        return (site.edge != nullptr) == is_edge && serves(site, back, is_edge ? 1 : 0);
      };
      if (fits(anchor)) return clause.anchor;
      const auto found = std::ranges::find_if(outline_.sites, fits);
      if (found == outline_.sites.end()) return {};
      return found - outline_.sites.begin();
    };
    if (clause.kind == Clause::Kind::kWhile && !repeats_one_edge(anchor)) return {};
    if (clause.kind != Clause::Kind::kCondition) return first(true, 1);
    if (const auto node = first(false, 0)) return node;
    if (const auto edge = first(true, 1)) return edge;
    return first(true, 3);
  }

  /// If so, two consecutive steps by that edge are two consecutive iterations.
  bool repeats_one_edge(const Site& anchor) const {
    const Level& level = outline_.levels[anchor.level];
    const Site& close = outline_.sites[level.close];
    return level.depth == 1 && close.run == outline_.sites[level.open].run && close.offset == 2;
  }

  void note(std::size_t site) { placement_.is_noted[site] = true; }

  void note_slot(std::size_t slot) {
    for (const std::size_t site : outline_.slots[slot].sites) {
      note(site);
      if (outline_.slots[slot].type == Type::kPath) note(outline_.sites[site].closed_by);
    }
  }

  const Outline& outline_;
  const Search& search_;
  Statement& statement_;
  Trials trials_;
  Placement placement_;
};

}  // namespace

Placement place_clauses(const Outline& outline, const Search& search, const Scope& scope) {
  return Placer(outline, search, scope).place();
}

}  // namespace pathfinder::gql::translate::search
