// From the syntax of a path pattern to its Outline.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"
#include "gql/translate/search/outline.hpp"
#include "gql/translate/search/path_element.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Builtin;
using algebra::Expression;

constexpr std::size_t kMaxElements = 250;

Types types_of(const ast::LabelExpression& labels, Statement& statement) {
  using Kind = ast::LabelExpression::Kind;
  if (labels.kind == Kind::kName) {
    statement.count_pattern(labels.name.place);
    return {{statement.iri_of(labels.name, Statement::Role::kType)}, false};
  }
  // An OR is the complement of the AND of the complements.
  const bool negates = labels.kind == Kind::kOr;
  Types all;
  for (const ast::LabelExpression& operand : labels.operands) {
    const Types own = types_of(operand, statement);
    all = all.intersection(negates ? own.complement() : own);
  }
  return negates || labels.kind == Kind::kNot ? all.complement() : all;
}

class Outliner {
 public:
  Outliner(const Search& search, const Scope& scope)
      : search_(search), scope_(scope), statement_(scope.statement()) {}

  Outline outline() && {
    outline_.levels.emplace_back();
    add_site(outline_.root);
    add_term(search_.elements, outline_.root);
    take_ends();
    for (const auto& [open, restrictor] : restricted_) add_restrictor(open, restrictor);
    return std::move(outline_);
  }

 private:
  /// Where the next site goes.
  struct Cursor {
    std::size_t level = 0;
    std::size_t sequence = 0;
    std::size_t run = 0;
    std::size_t offset = 0;
  };

  std::size_t add_site(Part& sequence, const ast::EdgePattern* edge = nullptr) {
    outline_.sites.push_back({.edge = edge,
                              .level = at_.level,
                              .sequence = at_.sequence,
                              .run = at_.run,
                              .offset = at_.offset + (edge != nullptr ? 1 : 0)});
    at_.offset += edge != nullptr ? 2 : 0;
    sequence.parts.push_back({Part::Kind::kSite, outline_.sites.size() - 1});
    return outline_.sites.size() - 1;
  }

  void add_term(std::span<const ast::PathElement> term, Part& sequence) {
    for (const ast::PathElement& element : term) {
      statement_.count_pattern(element.place);
      if (++elements_ > kMaxElements) {
        statement_.fail(element.place,
                        fmt::format("one path search has more nodes, edges and subpaths than the "
                                    "limit of {}",
                                    kMaxElements),
                        "write what repeats with a quantifier, as in -[:knows]->{5}");
      }
      const auto quantified = [&](const auto& pattern) {
        add_quantified(pattern.quantifier, sequence, [&](Part& body) { add(pattern, body); });
      };
      std::visit(support::Overloaded{
                     [&](const ast::NodePattern& node) { add_filler(node, add_site(sequence)); },
                     [&](const ast::EdgePattern& edge) { quantified(edge); },
                     [&](const ast::Subpath& subpath) { quantified(subpath); },
                     [&](const ast::Arrow&) {
                       statement_.fail(element.place,
                                       "an arrow has a mode of its own, so it cannot be a part of "
                                       "a pattern that has one, or of a quantified group",
                                       "put the mode and the repeats inside =[ ]=>");
                     }},
                 element.value);
    }
  }

  /// Fills a sequence that is matched apart from the one in hand.
  template <typename Fill>
  Part branch(std::size_t level, Fill fill) {
    const Cursor outer = std::exchange(at_, {level, ++numbers_, ++numbers_});
    Part sequence;
    fill(sequence);
    at_ = {outer.level, outer.sequence, ++numbers_};
    return sequence;
  }

  void add_quantified(const std::optional<ast::Quantifier>& quantifier, Part& sequence,
                      const std::function<void(Part&)>& fill) {
    if (!quantifier) return fill(sequence);
    // Unlike {0,1}, this leaves its variables single values, which may be null.
    if (statement_.text(quantifier->place) == "?") {
      sequence.parts.push_back({Part::Kind::kAlternative, 0, {branch(at_.level, fill), Part()}});
      return;
    }
    const std::size_t level = outline_.levels.size();
    outline_.levels.push_back({at_.level, outline_.levels[at_.level].depth + 1});
    Part body = branch(level, [&](Part& iteration) {
      outline_.levels[level].sequence = at_.sequence;
      outline_.levels[level].open = add_site(iteration);
      fill(iteration);
      outline_.levels[level].close = add_site(iteration);
    });
    sequence.parts.push_back({Part::Kind::kRepeat, 0, {std::move(body)}, &*quantifier});
  }

  void add(const ast::EdgePattern& edge, Part& sequence) {
    const std::size_t site = add_site(sequence, &edge);
    if (edge.labels) outline_.sites[site].types = types_of(*edge.labels, statement_);
    add_filler(edge, site);
    add_step_clauses(edge, site);
  }

  void add(const ast::Subpath& subpath, Part& sequence) {
    const std::size_t open = add_site(sequence);
    const auto add_alternative = [&](const ast::PathTerm& term, Part& own) {
      const std::size_t anchor = add_site(own);
      outline_.sites[anchor].keeps_duplicates = subpath.keeps_duplicates;
      add_term(term, own);
      if (subpath.where) add_where(*subpath.where, anchor);
      add_step_clauses(subpath, anchor);
    };
    if (subpath.alternatives.size() == 1) {
      add_alternative(subpath.alternatives[0], sequence);
    } else {
      Part choice{Part::Kind::kAlternative};
      const std::set<std::string> before = declared_;
      std::set<std::string> after;
      for (const ast::PathTerm& term : subpath.alternatives) {
        declared_ = before;
        choice.parts.push_back(branch(at_.level, [&](Part& own) { add_alternative(term, own); }));
        after.merge(declared_);
      }
      declared_ = std::move(after);
      sequence.parts.push_back(std::move(choice));
    }
    const std::size_t close = add_site(sequence);
    outline_.sites[open].closed_by = close;
    if (subpath.variable || subpath.restrictor) add_slot(subpath.variable, Type::kPath, open);
    if (subpath.restrictor) restricted_.emplace_back(open, *subpath.restrictor);
  }

  void add_condition(std::size_t anchor, support::Place place,
                     std::function<Expression(const Reader&)> condition) {
    outline_.clauses.push_back({Clause::Kind::kCondition, anchor, place, std::move(condition)});
  }

  void add_where(const ast::Expression& where, std::size_t anchor) {
    for (const ast::Expression* conjunct : conjuncts_of(where)) {
      add_condition(anchor, conjunct->place, [conjunct](const Reader& reader) {
        return translate_condition(*conjunct, reader.scope);
      });
    }
  }

  void add_filler(const ast::Filler& filler, std::size_t site) {
    const bool is_edge = outline_.sites[site].edge != nullptr;
    const std::size_t slot = add_slot(filler.variable, is_edge ? Type::kEdge : Type::kNode, site);
    if (filler.labels && !is_edge) {
      add_condition(site, filler.labels->name.place, [&filler, slot](const Reader& reader) {
        return has_labels(reader.value(slot), *filler.labels, reader.scope);
      });
    }
    if (filler.properties) {
      add_condition(site, filler.properties->place, [&filler, slot](const Reader& reader) {
        return connect(Builtin::kAnd,
                       has_properties(reader.value(slot), *filler.properties, reader.scope));
      });
    }
    if (filler.where) add_where(*filler.where, site);
  }

  void add_step_clauses(const ast::StepClauses& clauses, std::size_t anchor) {
    if (clauses.cost) {
      outline_.clauses.push_back(
          {Clause::Kind::kCost, anchor, clauses.cost->place, [&clauses](const Reader& reader) {
             return translate(*clauses.cost, reader.scope).expression;
           }});
    }
    if (!clauses.succession) return;
    if (at_.level == 0) {
      statement_.fail(clauses.succession->place,
                      "WHILE relates each repetition to the one before, but nothing repeats here",
                      "add a quantifier, as in -[t WHILE t.day > PREV(t.day)]->+");
    }
    outline_.clauses.push_back(
        {Clause::Kind::kWhile, anchor, clauses.succession->place, [&clauses](const Reader& reader) {
           return translate_condition(*clauses.succession, reader.scope);
         }});
  }

  [[noreturn]] void refuse(const ast::Name& name, std::string_view problem) const {
    statement_.fail(name.place, fmt::format("{} {}", support::excerpt(name.text), problem),
                    "choose another name");
  }

  void require_type(const ast::Name& name, Type has, Type wanted) const {
    if (has == wanted || has == Type::kAny || has == Type::kNull) return;
    refuse(name,
           fmt::format("is {}, and cannot be matched as {}", describe(has), describe(wanted)));
  }

  /// A name that is bound already gets a slot with none, which must have the same value.
  std::size_t add_slot(const std::optional<ast::Name>& name, Type type, std::size_t site) {
    const Typed* outer = name ? scope_.find(name->text) : nullptr;
    const bool is_new = name && outer == nullptr && declared_.insert(name->text).second;
    const auto known = name ? named_.find(name->text) : named_.end();
    if (known != named_.end()) check_same_kind(*name, outline_.slots[known->second], type, is_new);

    const std::size_t slot =
        is_new && known != named_.end() ? known->second : outline_.slots.size();
    if (slot == outline_.slots.size()) outline_.slots.push_back({is_new ? name->text : "", type});
    outline_.slots[slot].sites.push_back(site);
    outline_.sites[site].slot = slot;
    if (is_new) named_.emplace(name->text, slot);
    if (!name || is_new) return slot;

    if (type == Type::kPath) refuse(*name, "is declared twice");
    if (outer != nullptr && at_.level != 0) {
      require_list_of_edges(*name, *outer, slot, site);
      return slot;
    }
    if (outer != nullptr) require_type(*name, outer->type, type);
    add_condition(site, name->place, [&name = *name, slot](const Reader& reader) {
      return builtin_call(Builtin::kSameTerm, name.place, reader.value(slot).expression,
                          reader.scope.get(name).expression);
    });
    return slot;
  }

  void check_same_kind(const ast::Name& name, const Slot& slot, Type type, bool is_new) const {
    require_type(name, slot.type, type);
    const auto fits = [&](std::size_t site) {
      const std::size_t level = outline_.sites[site].level;
      return is_new ? (level == 0) == (at_.level == 0) : level == at_.level;
    };
    if (std::ranges::none_of(slot.sites, fits))
      refuse(name,
             "stands both inside a quantified pattern, which makes it a list, and outside it");
  }

  void require_list_of_edges(const ast::Name& name, const Typed& outer, std::size_t slot,
                             std::size_t site) {
    const ast::EdgePattern* edge = outline_.sites[site].edge;
    if (edge == nullptr || !edge->quantifier || outline_.levels[at_.level].depth != 1)
      refuse(name, "is bound already, and a quantified pattern would make it a list");
    require_type(name, outer.type, Type::kList);
    // The first condition only steers the search.
    for (const bool is_one : {true, false}) {
      add_condition(
          is_one ? site : Outline::kStart, name.place, [&name, slot, is_one](const Reader& reader) {
            return builtin_call(is_one ? Builtin::kGraphIn : Builtin::kGraphEqual, name.place,
                                reader.value(slot).expression, reader.scope.get(name).expression);
          });
    }
  }

  void take_ends() {
    std::vector<Part>& parts = outline_.root.parts;
    const auto is_node = [&](const Part& part) {
      return part.kind == Part::Kind::kSite && outline_.sites[part.site].edge == nullptr;
    };
    const auto inner = std::ranges::find_if_not(parts, is_node);
    for (auto part = parts.begin(); part != inner; ++part)
      outline_.sites[part->site].end = search_.from;
    parts.erase(parts.begin(), inner);
    for (; !parts.empty() && is_node(parts.back()); parts.pop_back()) {
      outline_.sites[parts.back().site].end = search_.to;
      outline_.sites[parts.back().site].is_last = true;
    }
  }

  void add_restrictor(std::size_t open, pathmodes::Restrictor restrictor) {
    const Site& site = outline_.sites[open];
    if (restrictor == pathmodes::Restrictor::kWalk) return;
    if (site.end && !site.is_last && outline_.sites[site.closed_by].is_last)
      return outline_.restrictors.push_back(restrictor);
    add_condition(open, search_.place, [slot = *site.slot, restrictor](const Reader& reader) {
      return obeys(reader.value(slot).expression, restrictor);
    });
  }

  const Search& search_;
  const Scope& scope_;
  Statement& statement_;
  Outline outline_;
  Cursor at_;
  std::size_t numbers_ = 0;  ///< the last one given to a sequence or a run
  std::size_t elements_ = 0;
  std::map<std::string, std::size_t> named_;
  std::set<std::string> declared_;  ///< on the way to the site in hand
  std::vector<std::pair<std::size_t, pathmodes::Restrictor>> restricted_;
};

}  // namespace

Outline outline_of(const Search& search, const Scope& scope) {
  return Outliner(search, scope).outline();
}

}  // namespace pathfinder::gql::translate::search
