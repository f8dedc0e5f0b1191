#include "gql/translate/search.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"
#include "gql/translate/search/bindings.hpp"
#include "gql/translate/search/length_limit.hpp"
#include "gql/translate/search/path_element.hpp"
#include "gql/translate/search/step_condition.hpp"
#include "support/error.hpp"

namespace pathfinder::gql::translate {
namespace search {
namespace {

using algebra::Builtin;
using algebra::Expression;
using pathmodes::Quota;
using pathmodes::Restrictor;

Expression is_empty(Variable path) {
  return call(Builtin::kSameTerm, {call(Builtin::kPathLength, {variable(path)}), integer(0)});
}

/// Puts the stages together, for a search that is no arrow.
class PatternSearch {
 public:
  PatternSearch(const Search& search, Scope& scope)
      : search_(search),
        scope_(scope),
        statement_(scope.statement()),
        outline_(outline_of(search, scope)),
        placement_(place_clauses(outline_, search, scope)),
        marked_(marked_path_of(outline_, placement_, search, statement_)),
        mode_(search.mode),
        path_(search.path_name != nullptr && search.is_whole_path
                  ? statement_.declare(search.path_name->text)
                  : statement_.hidden("path")) {
    std::vector<Restrictor> restrictors = outline_.restrictors;
    if (search.has_different_edges) restrictors.push_back(Restrictor::kTrail);
    for (const Restrictor restrictor : restrictors) tests_trail_ |= !restrict(mode_, restrictor);
    if (marked_.step_marks > 1) marks_ = statement_.hidden("marks");
  }

  SearchResult add_to(algebra::Group& group) && {
    algebra::StepCondition each = step_condition_of(outline_, placement_, marked_, scope_);
    each.whole = path_condition();
    // With no edge to go by, all that there is to select from is the path of no steps.
    if (marked_.step_marks == 0 && mode_.selector == pathmodes::Selector::kCheapest)
      mode_.selector = pathmodes::Selector::kShortest;
    SearchResult result = add_path_element({.subject = search_.from,
                                            .mode = mode_,
                                            .path = marked_.path,
                                            .variable = path_,
                                            .object = search_.to,
                                            .marks = marks_},
                                           std::move(each), search_, group, scope_);
    std::ranges::move(placement_.outside, std::back_inserter(group.filters));
    result.applied = placement_.applied;
    if (marked_.matches_nothing) group.filters.push_back(boolean(false));

    const Bindings bindings(outline_, marked_, path_, add_marks(group));
    for (std::size_t index = 0; index < outline_.slots.size(); ++index) {
      const Slot& slot = outline_.slots[index];
      if (slot.name.empty()) continue;
      Typed value = bindings.value_of(index);
      if (const std::optional<Variable> end = outline_.end_in(index))
        value.expression = variable(*end);
      scope_.set(slot.name, std::move(value));
    }
    return result;
  }

 private:
  static Expression lone_mark(std::size_t mark) {
    return call(Builtin::kList, {integer(static_cast<std::int64_t>(mark))});
  }

  /// The scope, with the ends read from `path`, so that a search need not be told them.
  [[nodiscard]] Scope scope_on(Variable path) const {
    Scope scope = scope_;
    for (auto [name, value] : scope_.entries()) {
      const bool is_first = is_same(value.expression, variable(search_.from));
      if (!is_first && !is_same(value.expression, variable(search_.to))) continue;
      value.expression = end_of(path, !is_first);
      scope.set(name, std::move(value));
    }
    return scope;
  }

  [[nodiscard]] std::vector<Expression> tests_of_path(Variable path, Expression marks) const {
    const Bindings bindings(outline_, marked_, path, std::move(marks));
    std::vector<Expression> tests;
    for (const PlacedClause& clause : placement_.on_path)
      tests.push_back(bindings.holds(clause, scope_on(path)));
    return tests;
  }

  /// Whether `path`, which has no step, matches with this mark.
  [[nodiscard]] std::vector<Expression> tests_of_empty(Variable path, std::size_t mark) const {
    std::vector<Expression> tests;
    const auto node = [&](std::size_t) {
      return Typed{end_of(path, false), Type::kNode, Type::kAny, true};
    };
    for (const std::size_t site : marked_.marks[mark].before) {
      for (const PlacedClause& placed : placement_.at_site[site])
        tests.push_back(
            placed.clause.translate(outline_.reader(scope_on(path), placed.slots, node)));
    }
    std::ranges::move(tests_of_path(path, lone_mark(mark)), std::back_inserter(tests));
    return tests;
  }

  [[nodiscard]] std::optional<algebra::PathCondition> path_condition() const {
    if (!placement_.on_path.empty() && mode_.restrictor == Restrictor::kWalk &&
        has_unbounded_length(marked_.path) && mode_.selector != pathmodes::Selector::kAll) {
      statement_.fail(placement_.on_path[0].clause.place,
                      "only a whole path can be tested for this, and with edges that may repeat "
                      "there can be infinitely many to test",
                      "add a restrictor (TRAIL, ACYCLIC) or a bound ({1,4} in place of + or *)");
    }
    algebra::PathCondition whole{statement_.hidden("path"), statement_.hidden("marks")};
    std::vector<Expression> tests = tests_of_path(whole.path, variable(whole.marks));
    if (tests_trail_) tests.push_back(obeys(variable(whole.path), Restrictor::kTrail));
    bool is_needed = !tests.empty();
    whole.condition = connect(Builtin::kAnd, std::move(tests));

    std::vector<Expression> ways;
    for (std::size_t mark = marked_.step_marks; mark < marked_.marks.size(); ++mark) {
      tests = tests_of_empty(whole.path, mark);
      is_needed = is_needed || !tests.empty();
      ways.push_back(connect(Builtin::kAnd, std::move(tests)));
    }
    if (!ways.empty()) {
      whole.condition =
          call("IF", operands_of(is_empty(whole.path), connect(Builtin::kOr, std::move(ways)),
                                 std::move(whole.condition)));
    }
    if (marked_.may_be_ambiguous && !Quota::of(mode_).is_one_path())
      whole.identity = Bindings(outline_, marked_, whole.path, variable(whole.marks)).identity();
    return is_needed || whole.identity ? std::optional(std::move(whole)) : std::nullopt;
  }

  /// The marks of each match. The search gives the path of no steps once, so this adds a row for
  /// each way in which that binds the variables.
  Expression add_marks(algebra::Group& group) const {
    Expression marks = marks_ ? variable(*marks_) : null();
    std::map<std::vector<std::size_t>, std::vector<std::size_t>> ways;
    for (std::size_t mark = marked_.step_marks; mark < marked_.marks.size(); ++mark)
      ways[identity_of(marked_.marks[mark], outline_)].push_back(mark);
    if (ways.size() <= 1) {
      if (ways.empty() || ways.begin()->first.empty()) return marks;
      return call("IF", {is_empty(path_), lone_mark(ways.begin()->second[0]), marks});
    }

    const Quota quota = Quota::of(mode_);
    if (quota.counts_paths() && quota.k > 1) {
      statement_.fail(search_.place,
                      "a selector of several paths cannot choose among alternatives that match no "
                      "edge and bind different variables",
                      "give each alternative an edge, or select by GROUPS");
    }
    std::vector<Expression> candidates;
    for (const auto& [identity, alike] : ways) {
      std::vector<Expression> tests;
      for (const std::size_t mark : alike)
        tests.push_back(connect(Builtin::kAnd, tests_of_empty(path_, mark)));
      Expression passes =
          call("COALESCE", {connect(Builtin::kOr, std::move(tests)), boolean(false)});
      candidates.push_back(call("IF", {std::move(passes), lone_mark(alike[0]), null()}));
    }
    if (quota.is_one_path())
      return call("IF", {is_empty(path_), call("COALESCE", std::move(candidates)), marks});
    const Variable way = statement_.hidden("marks");
    group.elements.push_back({algebra::Unwind{
        call("IF", {is_empty(path_), call(Builtin::kList, std::move(candidates)),
                    call(Builtin::kList, {call("COALESCE", {marks, boolean(false)})})}),
        way}});
    group.filters.push_back(call(Builtin::kBound, {variable(way)}));
    return variable(way);
  }

  const Search& search_;
  Scope& scope_;
  Statement& statement_;
  const Outline outline_;
  Placement placement_;
  const MarkedPath marked_;
  pathmodes::Mode mode_;
  bool tests_trail_ = false;
  Variable path_;
  std::optional<Variable> marks_;  ///< unless all steps have the same
};

/// A limit on the length of the named path is one on each of its pieces, where it bounds a search.
void limit_piece(Variable piece, const Search& search, algebra::Group& group, Scope scope) {
  if (search.is_whole_path || search.path_name == nullptr || search.where == nullptr) return;
  const Variable whole = scope.statement().hidden("path");
  scope.set(search.path_name->text, {variable(whole), Type::kPath, Type::kAny, true});
  for (const ast::Expression* conjunct : conjuncts_of(*search.where)) {
    Expression condition;
    try {
      condition = translate_condition(*conjunct, scope);
    } catch (const support::SyntaxError&) {
      continue;  // it reads the variables of a later search, or the caller will report it
    }
    const std::optional<LengthLimit> limit = as_length_limit(condition);
    if (!limit || limit->measured != whole || limit->bound->kind != Expression::Kind::kConstant)
      continue;
    group.filters.push_back(call(Builtin::kGraphLessOrEqual,
                                 {call(Builtin::kPathLength, {variable(piece)}), *limit->bound}));
  }
}

}  // namespace
}  // namespace search

SearchResult add_search(const Search& search, algebra::Group& group, Scope& scope) {
  const auto* arrow =
      search.elements.size() == 1 ? std::get_if<ast::Arrow>(&search.elements[0].value) : nullptr;
  SearchResult result = arrow != nullptr ? search::add_arrow(*arrow, search, group, scope)
                                         : search::PatternSearch(search, scope).add_to(group);
  search::limit_piece(result.path, search, group, scope);
  return result;
}

}  // namespace pathfinder::gql::translate
