#include "query/algebra/plan/parts.hpp"

#include <algorithm>
#include <concepts>
#include <functional>
#include <optional>
#include <utility>
#include <variant>

#include "support/overloaded.hpp"

namespace pathfinder::query::plan {
namespace {

using support::Overloaded;

/// A case of a visitor for the kinds that have nothing to say. They are named, so that a new kind
/// of step is a compile error until each visitor knows it.
template <typename... Kinds>
struct Ignore {
  template <typename Kind>
  requires(std::same_as<Kind, Kinds> || ...) void operator()(const Kind& /*step*/) const noexcept {}
};

void add_variables(const algebra::Expression& expression, VariableSet& out) {
  if (expression.kind == algebra::Expression::Kind::kVariable) out.insert(expression.variable);
  for (const algebra::Expression& argument : expression.arguments) add_variables(argument, out);
}

void add(VariableSet& out, const Slot& slot) {
  if (slot.is_variable()) out.insert(slot.variable);
}
void add(VariableSet& out, const std::optional<Variable>& variable) {
  if (variable) out.insert(*variable);
}
void add(VariableSet& out, const Node& node) {
  if (const auto* variable = std::get_if<Variable>(&node)) out.insert(*variable);
}
void add(VariableSet& out, Variable variable) { out.insert(variable); }

template <typename... Parts>
void add_all(VariableSet& out, const Parts&... parts) {
  (add(out, parts), ...);
}

}  // namespace

void for_each_formula(const Step& step, const std::function<void(const Formula&)>& visit) {
  const auto visit_values = [&](const auto& list) {
    for (const auto& each : list) visit(each.value);
  };
  std::visit(
      Overloaded{
          [&](const EqualityKeys& keys) { visit(keys.key.value); },
          [&](const EqualTerms& terms) { visit(terms.term.value); },
          [&](const Seek& seek) {
            for (const Seek::Choice& choice : seek.choices) visit_values(choice.comparisons);
          },
          [&](const Filter& filter) {
            for (const Filter::Condition& condition : filter.conditions) visit(condition.formula);
          },
          [&](const Extend& extend) { visit_values(extend.assignments); },
          [&](const Unfold& unfold) { visit(unfold.path); },
          [&](const Unwind& unwind) { visit(unwind.list); },
          [&](const Grouping& grouping) {
            visit_values(grouping.keys);
            for (const Grouping::Aggregate& aggregate : grouping.aggregates) {
              if (aggregate.argument) visit(*aggregate.argument);
            }
          },
          [&](const Sort& sort) { visit_values(sort.keys); },
          [&](const PathSearch& search) {
            if (search.edge_test) std::ranges::for_each(search.edge_test->formulas, visit);
            std::ranges::for_each(search.whole_path, visit);
          },
          Ignore<Scan, TripleTerms, PredicateCounts, Membership, Neighbours, HasNeighbour,
                 GraphNames, Nodes, Edges, Table, HashJoin, HashMinus, Union, LeftJoin, SemiJoin,
                 RemoteJoin, SendBindings, Parallel, Distinct, Slice, Construct, Describe>()},
      step.action);
}

void for_each_part(const Step& step, const std::function<void(const Pipeline&, Role)>& visit) {
  for_each_formula(step, [&](const Formula& formula) {
    for (const Formula::Exists& exists : formula.exists) visit(exists.pipeline, Role::kTest);
  });
  std::visit(Overloaded{[&](const PathSearch& search) {
                          if (search.edge_test) visit(search.edge_test->test.pipeline, Role::kEach);
                          const auto visit_test = [&](const StepTest& test) {
                            visit(test.pipeline, Role::kEach);
                            if (test.listing) visit(test.listing->pipeline, Role::kEach);
                          };
                          if (search.triple_test) visit_test(*search.triple_test);
                          std::ranges::for_each(search.guards, visit_test);
                        },
                        [&](const HashJoin& join) { visit(join.side.pipeline, Role::kSide); },
                        [&](const HashMinus& minus) { visit(minus.side.pipeline, Role::kSide); },
                        [&](const Union& choice) {
                          for (const Pipeline& branch : choice.branches)
                            visit(branch, Role::kBranch);
                        },
                        [&](const LeftJoin& join) { visit(join.branch.pipeline, Role::kBranch); },
                        [&](const SemiJoin& join) { visit(join.branch.pipeline, Role::kTest); },
                        [&](const Parallel& parallel) {
                          visit(parallel.source, Role::kBranch);
                          visit(parallel.body, Role::kBranch);
                        },
                        Ignore<Scan, TripleTerms, PredicateCounts, Membership, Neighbours,
                               HasNeighbour, GraphNames, Nodes, Edges, Seek, Table, EqualityKeys,
                               EqualTerms, RemoteJoin, SendBindings, Filter, Extend, Unfold, Unwind,
                               Grouping, Sort, Distinct, Slice, Construct, Describe>()},
             step.action);
}

void for_each_formula(Step& step, const std::function<void(Formula&)>& visit) {
  for_each_formula(std::as_const(step),
                   [&](const Formula& formula) { visit(const_cast<Formula&>(formula)); });
}

void for_each_part(Step& step, const std::function<void(Pipeline&, Role)>& visit) {
  for_each_part(std::as_const(step),
                [&](const Pipeline& part, Role role) { visit(const_cast<Pipeline&>(part), role); });
}

void for_each_pipeline(Pipeline& pipeline, const std::function<void(Pipeline&)>& visit) {
  for (Step& step : pipeline.steps) {
    for_each_part(step, [&](Pipeline& part, Role) { for_each_pipeline(part, visit); });
  }
  visit(pipeline);
}

void drop_empty_filters(Pipeline& pipeline) {
  std::erase_if(pipeline.steps, [](const Step& step) {
    return step.is<Filter>() && step.as<Filter>()->conditions.empty();
  });
}

bool any_within(const Step& step, const std::function<bool(const Step&)>& test) {
  bool found = test(step);
  for_each_part(step, [&](const Pipeline& part, Role) {
    for (const Step& inner : part.steps) found = found || any_within(inner, test);
  });
  return found;
}

Uses uses_of(const Step& step) {
  VariableSet reads;
  VariableSet binds;
  for_each_formula(step, [&](const Formula& each) {
    add_variables(*each.expression, reads);
    for (const Formula::Exists& exists : each.exists) reads |= exists.result;
    if (each.graph) add(reads, each.graph->name);
  });
  const auto bind_triple = [&](const TripleVariables& triple) {
    add_all(binds, triple.subject, triple.predicate, triple.object);
  };
  std::visit(
      Overloaded{
          [&](const Scan& scan) {
            if (scan.counts_by_object) add(binds, scan.object);
            if (scan.count) return add(binds, scan.count);
            add_all(binds, scan.subject, scan.predicate, scan.object, scan.graph.name);
          },
          [&](const TripleTerms& terms) {
            add_all(binds, terms.term, terms.subject, terms.predicate, terms.object);
          },
          [&](const PredicateCounts& counts) { add_all(binds, counts.predicate, counts.count); },
          [&](const Membership& test) { add(reads, test.subject); },
          [&](const Neighbours& join) {
            for (const Link& link : join.links) add(reads, link.anchor);
            add(binds, join.count.value_or(join.target));
          },
          [&](const HasNeighbour& test) { add(reads, test.link.anchor); },
          [&](const GraphNames& names) { add(binds, names.name); },
          [&](const Nodes& nodes) { add(nodes.is_test ? reads : binds, nodes.node); },
          [&](const Edges& edges) {
            const algebra::EdgeMatch& match = *edges.match;
            for (const algebra::EdgeMatch* other : edges.uncounted)
              add_all(reads, other->from, other->to, other->type, other->backwards);
            if (edges.count) {
              add(reads, edges.near());
              return add(binds, edges.count);
            }
            add_all(binds, match.from, match.to, match.type, match.reifier, match.backwards);
          },
          [&](const Seek& seek) { add(binds, seek.element); },
          [&](const PathSearch& search) {
            add_all(binds, search.subject, search.object, search.path_variable,
                    search.cost_variable, search.marks_variable, search.length_variable,
                    search.count);
            add(reads, search.graph.name);
            if (search.each == nullptr) return;
            for (const auto [outer, inner] : search.each->imports) add_all(reads, outer, inner);
            if (search.triple_test) reads |= search.triple_test->read | search.triple_test->wanted;
            for (const StepTest& guard : search.guards) reads |= guard.read;
            if (search.edge_test)
              reads |= search.edge_test->test.read | search.edge_test->test.wanted;
          },
          [&](const Table& table) { binds = VariableSet(table.values->variables); },
          [&](const HashMinus& minus) { reads = minus.shared; },
          [&](const EqualityKeys& keys) { add(binds, keys.key.variable); },
          [&](const EqualTerms& terms) { add(binds, terms.term.variable); },
          [&](const RemoteJoin& join) {
            binds = join.call->columns;
            add(reads, join.call->endpoint);
          },
          [&](const SendBindings& send) {
            reads = send.call->sent;
            add(reads, send.call->endpoint);
          },
          [&](const Extend& extend) {
            for (const Assignment& assignment : extend.assignments) add(binds, assignment.variable);
          },
          [&](const Unfold& unfold) {
            const algebra::Unfold& names = *unfold.variables;
            add_all(binds, names.from, names.predicate, names.to, names.edge, names.index,
                    names.inverse);
          },
          [&](const Unwind& unwind) {
            add_all(binds, unwind.variables->item, unwind.variables->index);
          },
          [&](const Grouping& grouping) {
            for (const Assignment& key : grouping.keys) add(binds, key.variable);
            for (const auto& aggregate : grouping.aggregates)
              add(binds, aggregate.definition.result);
            reads |= VariableSet(grouping.visible);
            add(reads, grouping.weight);
          },
          [&](const Distinct& distinct) { reads = VariableSet(distinct.variables); },
          [&](const Construct& construct) {
            for (const algebra::Triple& triple : construct.triples) {
              add_all(reads, triple.subject, triple.predicate, triple.object);
            }
            for (const algebra::TripleTerm& term : construct.triple_terms) {
              add_all(reads, term.parts.subject, term.parts.predicate, term.parts.object);
            }
            bind_triple(construct.output);
          },
          [&](const Describe& describe) {
            for (const Slot& resource : describe.resources) add(reads, resource);
            bind_triple(describe.output);
          },
          Ignore<HashJoin, Union, LeftJoin, SemiJoin, Parallel, Filter, Sort, Slice>()},
      step.action);
  return {std::move(reads), std::move(binds)};
}

VariableSet bound_by(const Step& step) {
  if (const auto* join = step.as<HashJoin>()) return join->side.columns;
  VariableSet bound = uses_of(step).binds;
  for_each_part(step, [&](const Pipeline& part, Role role) {
    if (role == Role::kBranch) bound |= bound_by(part);
  });
  return bound;
}

VariableSet bound_by(const Pipeline& pipeline) {
  VariableSet bound;
  for (const Step& step : pipeline.steps) bound |= bound_by(step);
  return bound;
}

Mentions::Mentions(const Plan& plan) : counts_(plan.variables.size()) {
  for (const Variable variable : plan.output) ++counts_[index_of(variable)];
  count(plan.root);
}

void Mentions::count(const Pipeline& pipeline) {
  for (const Step& step : pipeline.steps) {
    const Uses uses = uses_of(step);
    for (const Variable variable : uses.reads) ++counts_[index_of(variable)];
    for (const Variable variable : uses.binds) ++counts_[index_of(variable)];
    for_each_part(step, [&](const Pipeline& part, Role) { count(part); });
  }
}

}  // namespace pathfinder::query::plan
