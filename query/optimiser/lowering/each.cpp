#include "query/optimiser/lowering/each.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/edge_pattern.hpp"
#include "query/optimiser/lowering/expressions.hpp"
#include "query/optimiser/lowering/group.hpp"
#include "query/optimiser/step_listing.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

class EachLowering {
 public:
  EachLowering(const Draft& outer, const StepCondition& each, const Scope& scope)
      : bench_(outer.bench), each_(each), graph_(scope.graph), frame_(frame_for({})) {
    if (graph_.name) frame_.graphs.insert(*graph_.name);
    frame_.bind(frame_.graphs, imported_by(each));
    for (const auto [name, inner] : each.imports) {
      if (outer.shape.certain.contains(name)) frame_.certain.insert(inner);
    }
    step_ = {each.from, each.predicate, each.to};
    step_ |= edge_variables(each);
  }

  void lower(plan::PathSearch& search) {
    for (const Guard& guard : each_.guards) search.guards.push_back(test_of_part(guard.pattern));
    if (each_.whole) lower_whole_path(*each_.whole, search);
    if (!read_by(each_).meets(edge_variables(each_)) && !each_.succession) {
      search.triple_test = test_of(each_, true);
      return;
    }

    plan::EdgeTest& test = search.edge_test.emplace(plan::EdgeTest{test_of(each_, false)});
    if (each_.succession) test.succession = succession_of(*each_.succession, test);
    auto parts =
        bench_.options.optimise ? split_at_edge(each_, step_ | frame_.certain) : std::nullopt;
    if (!parts) return;
    test.direct = direct_of(*parts, test);
    if (parts->rest.elements.empty() && parts->rest.filters.empty()) return;
    search.triple_test = test_of_part(std::move(parts->rest));
  }

 private:
  /// Needs a pattern that does not read the edge.
  plan::StepTest test_of_part(Group pattern) {
    return test_of(
        bench_.plan.own(StepCondition{
            each_.from, each_.predicate, each_.to, {}, each_.imports, std::move(pattern)}),
        true);
  }

  void lower_whole_path(const PathCondition& whole, plan::PathSearch& search) {
    const VariableSet values{whole.path, whole.marks};
    search.whole_path.push_back(formula_on(values, whole.condition));
    if (whole.identity) search.whole_path.push_back(formula_on(values, *whole.identity));
  }

  plan::Formula formula_on(const VariableSet& values, const Expression& expression) {
    Shape rows = frame_;
    rows.bind({}, values);
    Draft draft(bench_, rows);
    return formula_of(draft, expression, {&frame_, graph_});
  }

  [[nodiscard]] VariableSet read_by(const StepCondition& each) const {
    return step_ & (mentioned(each.pattern) | read_after_pattern(each));
  }

  plan::StepTest test_of(const StepCondition& each, bool may_list) {
    plan::StepTest test{&each, read_by(each), bench_.plan.hidden_variable("cost")};
    test.wanted = each.succession ? read_after_pattern(each) : VariableSet();
    test.wanted.insert(test.cost);
    const auto pipeline_of = [&](const Group& pattern, const VariableSet& given) {
      Shape frame = frame_;
      frame.bind(given, {});
      const Scope inner{&frame, graph_};
      Draft draft(bench_, frame);
      add_group(draft, pattern, inner);
      if (each.cost)
        add_binds(draft, std::array{&bench_.plan.own(Bind{each.cost->expression, test.cost})},
                  inner);
      return std::move(draft.pipeline);
    };
    may_list = may_list && bench_.options.optimise;
    if (auto listed = may_list ? pattern_to_list(each, test.read) : std::nullopt) {
      const Group& group = bench_.plan.own(std::move(listed->group));
      const Estimate estimate = bench_.estimator.of(group, frame_.certain - frame_.graphs);
      test.listing = {pipeline_of(group, {}), std::max(estimate.rows, estimate.cost),
                      listed->forbids};
    }
    test.pipeline = pipeline_of(each.pattern, test.read);
    return test;
  }

  /// Returns its index.
  std::size_t add_formula(const Expression& expression, plan::EdgeTest& test) {
    VariableSet values = step_ | in_scope(each_.pattern);
    if (each_.succession) {
      for (const Succession::Previous& previous : each_.succession->previous)
        values.insert(previous.stand_in);
    }
    test.formulas.push_back(formula_on(values, expression));
    return test.formulas.size() - 1;
  }

  plan::EdgeTest::Direct direct_of(const EdgePattern& parts, plan::EdgeTest& test) {
    plan::EdgeTest::Direct direct;
    for (const auto& property : parts.properties) {
      direct.properties.push_back({bench_.atomiser.slot(property.predicate).constant,
                                   bench_.atomiser.slot(property.object), property.binds,
                                   property.is_optional, property.is_graph_value});
    }
    for (const Expression* filter : parts.filters)
      direct.filters.push_back(add_formula(*filter, test));
    if (each_.cost) direct.cost = add_formula(each_.cost->expression, test);
    return direct;
  }

  plan::EdgeTest::Succession succession_of(const Succession& written, plan::EdgeTest& test) {
    plan::EdgeTest::Succession lowered;
    const VariableSet later =
        (mentioned(written.expression) & (step_ | in_scope(each_.pattern))) - frame_.certain;
    lowered.later.variables.assign(later.begin(), later.end());
    lowered.later.names = lowered.later.variables;
    for (const auto [variable, stand_in] : written.previous) {
      lowered.earlier.variables.push_back(variable);
      lowered.earlier.names.push_back(stand_in);
    }

    const VariableSet earlier(lowered.earlier.names);
    const auto is_of = [&](const Expression& side, const VariableSet& own,
                           const VariableSet& other) {
      const VariableSet read = mentioned(side);
      return read.meets(own) && !read.meets(other) && !is_volatile(side);
    };
    for (const Expression* conjunct : conjuncts_of(written.expression)) {
      const Builtin relation = builtin_of(*conjunct);
      const std::vector<Expression>& sides = conjunct->arguments;
      const auto is_later = [&](std::size_t side) {
        return bench_.options.optimise && converse_of(relation) != Builtin::kOther &&
               is_of(sides[side], later, earlier) && is_of(sides[1 - side], earlier, later);
      };
      if (is_later(0)) {
        lowered.comparisons.push_back(
            {add_formula(sides[0], test), relation, add_formula(sides[1], test), conjunct});
      } else if (is_later(1)) {
        lowered.comparisons.push_back({add_formula(sides[1], test), converse_of(relation),
                                       add_formula(sides[0], test), conjunct});
      } else {
        lowered.others.push_back(add_formula(*conjunct, test));
      }
    }
    return lowered;
  }

  Workbench& bench_;
  const StepCondition& each_;
  const plan::ActiveGraph& graph_;
  Shape frame_;  ///< before the step is put in
  VariableSet step_;
};

}  // namespace

void lower_each(const Draft& outer, const StepCondition& each, const Scope& scope,
                plan::PathSearch& search) {
  search.each = &each;
  if (each.cost) search.cost_variable = each.cost->variable;
  EachLowering(outer, each, scope).lower(search);
}

}  // namespace pathfinder::query::optimiser
