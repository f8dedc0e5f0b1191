#include "gql/translate/search/placement.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"
#include "gql/translate/search/length_limit.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "support/error.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Builtin;
using algebra::Expression;
using AstKind = ast::Expression::Kind;

/// `all(x IN list WHERE condition)`, `none(...)` or `NOT any(...)`.
struct ForAll {
  const ast::Expression* quantifier;
  bool negates;
};

std::optional<ForAll> as_for_all(const ast::Expression& condition) {
  const bool is_denied = condition.kind == AstKind::kOperator && condition.text == "NOT";
  const ast::Expression& inner = is_denied ? condition.operands[0] : condition;
  const bool is_so =
      inner.kind == AstKind::kQuantifier &&
      (is_denied ? inner.text == "any" : inner.text == "all" || inner.text == "none");
  return is_so ? std::optional(ForAll{&inner, inner.text != "all"}) : std::nullopt;
}

/// What it asks of the element in a slot.
Clause on_item(const ForAll& for_all, std::size_t slot) {
  const auto translate = [for_all, slot](const Reader& reader) {
    const ast::Expression& written = *for_all.quantifier;
    Scope scope = reader.scope;
    scope.set(written.names[0].text, reader.value(slot));
    Expression test = translate_condition(written.operands[1], scope);
    return for_all.negates ? negation(std::move(test), written.place) : test;
  };
  return {Clause::Kind::kCondition, Outline::kStart, for_all.quantifier->place, translate};
}

class Placer {
 public:
  Placer(const Outline& outline, const Search& search, const Scope& scope)
      : outline_(outline),
        search_(search),
        scope_(scope),
        statement_(scope.statement()),
        all_slots_(outline.slots.size()) {
    std::iota(all_slots_.begin(), all_slots_.end(), 0);
    placement_.at_site.resize(outline.sites.size());
    placement_.is_noted.resize(outline.sites.size());
  }

  Placement place() && {
    for (const Clause& clause : outline_.clauses) place(clause);
    // Any other selector comes before the WHERE.
    const bool is_steered =
        search_.is_function || search_.mode.selector == pathmodes::Selector::kAll;
    if (search_.where != nullptr && is_steered) {
      for (const ast::Expression* conjunct : conjuncts_of(*search_.where)) steer_by(*conjunct);
    }
    for (const std::size_t slot : all_slots_) {
      if (!outline_.slots[slot].name.empty()) note_slot(slot);
    }
    for (std::size_t site = 0; site < outline_.sites.size(); ++site) {
      if (outline_.sites[site].keeps_duplicates || !placement_.at_site[site].empty()) note(site);
    }
    return std::move(placement_);
  }

 private:
  /// What a clause reads is found by translating it with these for the slots, and for the path.
  Variable stand_in(std::size_t slot) {
    while (stand_ins_.size() <= slot) stand_ins_.push_back(statement_.hidden("slot"));
    return stand_ins_[slot];
  }
  Variable path_stand_in() { return stand_in(outline_.slots.size()); }

  Reader trial_reader(std::size_t anchor, bool has_previous) {
    const auto value = [this, anchor](std::size_t slot) {
      const Site& site = outline_.sites[outline_.slots[slot].sites[0]];
      const bool is_end = site.end && outline_.slots[slot].type == Type::kNode;
      return outline_.typed(variable(is_end ? *site.end : stand_in(slot)), slot, anchor);
    };
    return outline_.reader(scope_, all_slots_, value, has_previous ? value : Reader::Values());
  }

  std::vector<std::size_t> slots_in(const Expression& trial) const {
    const query::VariableSet read = algebra::mentioned(trial);
    std::vector<std::size_t> slots;
    for (std::size_t slot = 0; slot < std::min(stand_ins_.size(), all_slots_.size()); ++slot) {
      if (read.contains(stand_ins_[slot])) slots.push_back(slot);
    }
    return slots;
  }

  /// Adds the named slots at the ends, which the clause may read too.
  PlacedClause placed(const Clause& clause, std::vector<std::size_t> slots) const {
    for (const std::size_t slot : all_slots_) {
      const Slot& each = outline_.slots[slot];
      if (each.type == Type::kNode && outline_.sites[each.sites[0]].end) slots.push_back(slot);
    }
    return {clause, std::move(slots)};
  }

  void place(const Clause& clause) {
    statement_.request.cancellation.check();
    Expression trial =
        clause.translate(trial_reader(clause.anchor, clause.kind == Clause::Kind::kWhile));
    const std::vector<std::size_t> slots = slots_in(trial);
    const bool is_condition = clause.kind == Clause::Kind::kCondition;
    if (is_condition && slots.empty() && outline_.sites[clause.anchor].sequence == 0)
      return placement_.outside.push_back(std::move(trial));

    if (const std::optional<std::size_t> site = site_for(clause, slots))
      return placement_.at_site[*site].push_back(placed(clause, slots));
    if (clause.kind == Clause::Kind::kCost) {
      statement_.fail(clause.place, "a COST can read only one edge and its two nodes",
                      "give each edge a COST of its own, as in -[r COST r.km]->");
    }
    place_on_path(clause, slots);
  }

  void place_on_path(const Clause& clause, const std::vector<std::size_t>& slots) {
    const Site& anchor = outline_.sites[clause.anchor];
    if (anchor.sequence != outline_.levels[anchor.level].sequence) note(clause.anchor);
    for (std::size_t level = anchor.level; level != 0; level = outline_.levels[level].parent) {
      note(outline_.levels[level].open);
      note(outline_.levels[level].close);
    }
    for (const std::size_t slot : slots) note_slot(slot);
    placement_.on_path.push_back(placed(clause, slots));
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

  /// Adds what a conjunct of the WHERE implies for the search.
  void steer_by(const ast::Expression& conjunct) {
    const std::optional<ForAll> for_all = as_for_all(conjunct);
    if (!for_all && !search_.is_function) return;
    Reader reader = trial_reader(Outline::kStart, false);
    const Variable path = path_stand_in();
    if (search_.path_name != nullptr)
      reader.scope.set(search_.path_name->text, {variable(path), Type::kPath, Type::kAny, true});
    Expression trial;
    try {
      trial = for_all ? translate(*for_all->quantifier, reader.scope).expression
                      : translate_condition(conjunct, reader.scope);
    } catch (const support::SyntaxError&) {
      return;  // it reads the variables of a later search, or the caller will report it
    }
    if (query::optimiser::is_volatile(trial)) return;
    if (for_all && steer_by(*for_all, trial)) {
      if (search_.is_whole_path || !algebra::mentioned(trial).contains(path))
        placement_.applied.push_back(&conjunct);
      return;
    }

    const std::vector<std::size_t> slots = slots_in(trial);
    const bool reads_path = !slots.empty() || algebra::mentioned(trial).contains(path);
    if (!search_.is_function || !reads_path || is_length_limit(trial)) return;
    place_on_path({Clause::Kind::kCondition, Outline::kStart, conjunct.place,
                   [&conjunct, name = search_.path_name](const Reader& whole) {
                     Scope scope = whole.scope;
                     if (name != nullptr) scope.set(name->text, whole.value(Outline::kWholePath));
                     return translate_condition(conjunct, scope);
                   }},
                  slots);
  }

  /// If the shortest path fails such a condition, so does every other.
  bool is_length_limit(const Expression& trial) {
    const std::optional<LengthLimit> limit = as_length_limit(trial);
    if (!limit || limit->is_equality || reads_search(*limit->bound)) return false;
    return std::ranges::count(stand_ins_, limit->measured) > 0;
  }

  bool reads_search(const Expression& trial) const {
    return algebra::mentioned(trial).meets(query::VariableSet(stand_ins_));
  }

  /// Returns whether that is all that the condition asks of this search.
  bool steer_by(const ForAll& for_all, const Expression& trial) {
    if (reads_search(trial.arguments[1])) return false;
    const Expression& list = trial.arguments[0];
    if (is_of_path(list, "relationships")) {
      placement_.on_edges.push_back(on_item(for_all, 0));
      return true;
    }
    if (is_of_path(list, "nodes")) {
      placement_.on_nodes.push_back(on_item(for_all, 0));
      const auto start = [&](std::size_t) {
        return Typed{variable(search_.from), Type::kNode, Type::kAny, true};
      };
      placement_.outside.push_back(
          on_item(for_all, 0).translate({trial_reader(Outline::kStart, false).scope, start}));
      return true;
    }
    if (list.kind != Expression::Kind::kVariable) {
      if (search_.is_function && has_all_inner_nodes(list)) steer_to_the_end(for_all);
      return false;
    }
    const std::vector<std::size_t> slots = slots_in(list);
    if (slots.empty() || outline_.slots[slots[0]].type == Type::kPath) return false;
    for (const std::size_t site : outline_.slots[slots[0]].sites) {
      Clause clause = on_item(for_all, slots[0]);
      clause.anchor = site;
      placement_.at_site[site].push_back(placed(clause, {}));
    }
    return true;
  }

  bool is_of_path(const Expression& list, std::string_view function) {
    return list.function == algebra::graph_function(function) &&
           is_same(list.arguments[0], variable(path_stand_in()));
  }

  /// As `nodes(p)[1..-1]` and `tail(nodes(p))` have.
  bool has_all_inner_nodes(const Expression& list) {
    const bool is_slice = list.function == algebra::graph_function("slice");
    if (!is_slice && list.function != algebra::graph_function("tail")) return false;
    if (!is_of_path(list.arguments[0], "nodes")) return false;
    if (!is_slice) return true;
    const auto is_bound = [&](std::size_t operand, std::int64_t value) {
      return is_same(list.arguments[operand], integer(value));
    };
    return (is_bound(1, 0) || is_bound(1, 1)) &&
           (is_bound(2, -1) || is_bound(2, std::numeric_limits<std::int64_t>::max()) ||
            is_same(list.arguments[2], call(Builtin::kPathLength, {variable(path_stand_in())})));
  }

  /// Each step must lead to a node that passes, or to the last node.
  void steer_to_the_end(const ForAll& for_all) {
    Clause clause = on_item(for_all, 0);
    clause.translate = [passes = clause.translate, last = search_.to](const Reader& reader) {
      return call(
          Builtin::kOr,
          {call(Builtin::kSameTerm, {reader.value(0).expression, variable(last)}), passes(reader)});
    };
    placement_.on_nodes.push_back(std::move(clause));
  }

  const Outline& outline_;
  const Search& search_;
  const Scope& scope_;
  Statement& statement_;
  std::vector<std::size_t> all_slots_;
  std::vector<Variable> stand_ins_;
  Placement placement_;
};

}  // namespace

Placement place_clauses(const Outline& outline, const Search& search, const Scope& scope) {
  return Placer(outline, search, scope).place();
}

}  // namespace pathfinder::gql::translate::search
