// Triples and paths.

#include <algorithm>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/exec/matching/membership.hpp"
#include "query/exec/matching/neighbours.hpp"
#include "query/exec/matching/scan.hpp"
#include "query/optimiser/planner.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;
using rdf_store::Direction;

/// A triple pattern as a step from a bound variable to the variable at its other end.
struct Step {
  Variable anchor;
  Direction direction;
  Variable target;
};

std::optional<Step> step_of(const Atom& atom, const VariableSet& certain) {
  const auto* triple = atom.as<Triple>();
  if (triple == nullptr || atom.graph.name || std::holds_alternative<Variable>(triple->predicate))
    return {};
  const auto* subject = std::get_if<Variable>(&triple->subject);
  const auto* object = std::get_if<Variable>(&triple->object);
  if (subject == nullptr || object == nullptr) return {};
  // A known subject has few edges, where an object may have millions.
  if (certain.contains(*subject)) return Step{*subject, Direction::kForward, *object};
  if (certain.contains(*object)) return Step{*object, Direction::kBackward, *subject};
  return {};
}

std::string in_graph(const exec::ActiveGraph& graph, const Labels& labels) {
  return graph.name ? " in " + labels.of(*graph.name) : "";
}

}  // namespace

void Planner::add_scan(Plan& plan, const Atom& atom) {
  exec::ScanSpec spec{.graph = atom.graph};
  std::string label;
  if (const auto* triple = atom.as<Triple>()) {
    spec.subject = atomiser_.slot(triple->subject);
    spec.predicate = atomiser_.slot(triple->predicate);
    spec.object = atomiser_.slot(triple->object);
    label = labels_.of(*triple);
  } else {
    const PropertyPath& negated = *atom.as<PropertyPath>();
    spec.subject = atomiser_.slot(negated.subject);
    spec.predicate.variable = atomiser_.hidden_variable("predicate");
    spec.object = atomiser_.slot(negated.object);
    for (const std::string& iri : negated.path.iris) {
      spec.excluded.push_back(context_.terms.intern(rdf_store::Term::iri(iri)));
    }
    label = labels_.of(negated);
  }

  const bool one_range =
      spec.subject.is_variable() && !spec.predicate.is_variable() && !spec.object.is_variable();
  const bool merges = one_range && plan.shape.sorted_by == spec.subject.variable;
  const bool joins = atom.variables.meets(plan.shape.possible);
  if (one_range && !joins) plan.shape.sorted_by = spec.subject.variable;
  exec::OperatorPtr step;
  if (one_range && !merges && !atom.graph.name &&
      plan.shape.certain.contains(spec.subject.variable)) {
    const auto matches = static_cast<std::uint64_t>(estimator_.of(*atom.element, {}).rows);
    step = exec::make_membership(context_, std::move(plan.root),
                                 {spec.subject.variable, spec.predicate.constant,
                                  spec.object.constant, atom.graph.graphs, matches});
  } else {
    step = exec::make_scan(context_, std::move(plan.root), std::move(spec));
  }
  push(plan, std::move(step),
       (merges  ? "merge join "
        : joins ? "index join "
                : "scan ") +
           label + in_graph(atom.graph, labels_),
       fanout_of(*atom.element, plan));
  plan.shape.bind(atom.variables, {});
  if (atom.graph.name) plan.shape.graphs.insert(*atom.graph.name);
}

bool Planner::add_neighbours(Plan& plan, std::vector<Atom>& atoms) {
  const std::optional<Step> first = step_of(atoms.front(), plan.shape.certain);
  if (!first) return false;
  const Variable target = first->target;

  const bool is_new = !plan.shape.possible.contains(target);
  VariableSet bound = plan.shape.possible;
  std::vector<exec::Link> links;
  std::string label;
  double fanout = 1;
  for (auto atom = atoms.begin(); atom != atoms.end() && (links.empty() || is_new);) {
    const std::optional<Step> step = step_of(*atom, plan.shape.certain);
    if (!step || step->target != target) {
      ++atom;
      continue;
    }
    const Triple& triple = *atom->as<Triple>();
    links.push_back(
        {step->anchor,
         {atom->graph.graphs, atomiser_.slot(triple.predicate).constant, step->direction}});
    label += (label.empty() ? "" : " . ") + labels_.of(triple);
    fanout *= estimator_.of(*atom->element, bound).rows;
    bound |= atom->variables;
    atom = atoms.erase(atom);
  }
  push(plan, exec::make_neighbours(context_, std::move(plan.root), links, target),
       (links.size() > 1 ? "leapfrog join " : "index join ") + label, fanout);
  plan.shape.bind({target}, {});
  return true;
}

bool Planner::is_read(Variable variable) const {
  return !options_.optimise || mentions_[index_of(variable)] > 1;
}

void Planner::add_path(Plan& plan, const Atom& atom, const Scope& scope) {
  name_graph(plan, scope);
  exec::PathSpec spec{.graph = scope.graph, .optimise = options_.optimise};
  std::string label;
  const auto read_common = [&](const auto& pattern) {
    spec.subject = atomiser_.slot(pattern.subject);
    spec.object = atomiser_.slot(pattern.object);
    spec.path = pattern.path;
    label = "path " + labels_.of(pattern) + in_graph(scope.graph, labels_);
  };
  const auto count = counted_.find(atom.element);
  const bool counts = count != counted_.end();

  if (const auto* pattern = atom.as<PathPattern>()) {
    read_common(*pattern);
    spec.mode = pattern->mode;
    if (const auto path = pattern->variable) {
      if (is_read(*path) && !counts) spec.path_variable = path;
      const auto bound = scope.bounds.find(*path);
      if (bound != scope.bounds.end() && pattern->mode.selector != pathmodes::Selector::kCheapest) {
        spec.max_length = bound->second;
        label += ", at most " + std::to_string(bound->second) + " steps";
      }
    }
    if (pattern->each) {
      if (pattern->each->cost) spec.cost_variable = pattern->each->cost->variable;
      spec.each = plan_step_test(*pattern->each, scope);
    }
  } else {
    read_common(*atom.as<PropertyPath>());
    spec.constants = &scope.frame->substitution;
  }

  VariableSet bound = atom.variables;
  if (counts) {
    spec.count_variable = count->second.variable;
    spec.count_all_pairs = count->second.ends_unread;
    bound.insert(count->second.variable);
    label = "count of " + label;
  }
  push(plan, exec::make_path_operator(context_, std::move(plan.root), std::move(spec)),
       std::move(label), fanout_of(*atom.element, plan));
  plan.shape.bind(bound, {});
}

}  // namespace pathfinder::query::optimiser
