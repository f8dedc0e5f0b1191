#include "query/optimiser/lowering/matching.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "query/algebra/scope.hpp"
#include "query/optimiser/lowering/each.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;
using rdf_store::Direction;

/// A triple pattern as a hop from a bound variable to the variable at its other end.
struct Hop {
  Variable anchor;
  Direction direction;
  Variable target;
};

std::optional<Hop> hop_of(const Atom& atom, const VariableSet& certain) {
  const auto* triple = atom.as<Triple>();
  if (triple == nullptr || atom.graph.name || std::holds_alternative<Variable>(triple->predicate)) {
    return {};
  }
  const auto* subject = std::get_if<Variable>(&triple->subject);
  const auto* object = std::get_if<Variable>(&triple->object);
  if (subject == nullptr || object == nullptr) return {};
  // A known subject has few edges, where an object may have millions.
  if (certain.contains(*subject)) return Hop{*subject, Direction::kForward, *object};
  if (certain.contains(*object)) return Hop{*object, Direction::kBackward, *subject};
  return {};
}

plan::Scan scan_of(const Atom& atom, Workbench& bench) {
  Atomiser& atomiser = bench.atomiser;
  if (const auto* triple = atom.as<Triple>()) {
    return {atomiser.slot(triple->subject), atomiser.slot(triple->predicate),
            atomiser.slot(triple->object), atom.graph};
  }
  const PropertyPath& negated = *atom.as<PropertyPath>();
  plan::Scan scan{atomiser.slot(negated.subject),
                  {.variable = bench.plan.hidden_variable("predicate")},
                  atomiser.slot(negated.object),
                  atom.graph};
  std::vector<TermId>& excluded = scan.excluded.emplace();
  for (const std::string& iri : negated.path.iris)
    excluded.push_back(bench.terms.intern(rdf_store::Term::iri(iri)));
  std::ranges::sort(excluded);
  return scan;
}

}  // namespace

void add_scan(Draft& draft, const Atom& atom) {
  plan::Scan scan = scan_of(atom, draft.bench);
  scan.joins = atom.variables.meets(draft.shape.possible);
  const bool is_test =
      scan.subject.is_variable() && draft.shape.certain.contains(scan.subject.variable) &&
      !scan.predicate.is_variable() && !scan.object.is_variable() && !atom.graph.name;
  const double fanout = draft.fanout_of(*atom.element);
  if (is_test) {
    const auto matches =
        static_cast<std::uint64_t>(draft.bench.estimator.of(*atom.element, {}).rows);
    draft.push(plan::Membership{scan.subject.variable, scan.predicate.constant,
                                scan.object.constant, atom.graph.graphs, matches},
               fanout);
  } else {
    draft.push(std::move(scan), fanout);
  }
  draft.shape.bind(atom.variables, {});
  if (atom.graph.name) draft.shape.graphs.insert(*atom.graph.name);
}

void add_triple_term(Draft& draft, const Atom& atom) {
  const auto& [term, parts] = *atom.as<TripleTerm>();
  Atomiser& atomiser = draft.bench.atomiser;
  draft.push(plan::TripleTerms{term, atomiser.slot(parts.subject), atomiser.slot(parts.predicate),
                               atomiser.slot(parts.object)},
             draft.fanout_of(*atom.element));
  draft.shape.bind(atom.variables, {});
}

bool add_neighbours(Draft& draft, std::vector<Atom>& atoms) {
  const std::optional<Hop> first = hop_of(atoms.front(), draft.shape.certain);
  if (!first) return false;
  plan::Neighbours join{.target = first->target,
                        .joins = draft.shape.possible.contains(first->target)};
  VariableSet bound = draft.shape.possible;
  double fanout = 1;
  for (auto atom = atoms.begin(); atom != atoms.end() && (join.links.empty() || !join.joins);) {
    const std::optional<Hop> hop = hop_of(*atom, draft.shape.certain);
    if (!hop || hop->target != join.target) {
      ++atom;
      continue;
    }
    const TermId predicate = draft.bench.atomiser.slot(atom->as<Triple>()->predicate).constant;
    join.links.push_back({hop->anchor, {atom->graph.graphs, predicate, hop->direction}});
    fanout *= draft.bench.estimator.of(*atom->element, bound).rows;
    bound |= atom->variables;
    atom = atoms.erase(atom);
  }
  draft.push(std::move(join), fanout);
  draft.shape.bind({first->target}, {});
  return true;
}

void add_path(Draft& draft, const Atom& atom, const Scope& scope) {
  draft.name_graph(scope);
  plan::PathSearch search{.written = atom.element, .graph = scope.graph};
  const auto read_common = [&](const auto& pattern) {
    search.subject = draft.bench.atomiser.slot(pattern.subject);
    search.object = draft.bench.atomiser.slot(pattern.object);
    search.path = &pattern.path;
  };
  if (const auto* pattern = atom.as<PathPattern>()) {
    read_common(*pattern);
    search.mode = pattern->mode;
    search.path_variable = pattern->variable;
    search.marks_variable = pattern->marks;
    search.between_nodes = pattern->between_nodes;
    if (pattern->each) lower_each(draft, *pattern->each, scope, search);
  } else {
    read_common(*atom.as<PropertyPath>());
  }
  draft.push(std::move(search), draft.fanout_of(*atom.element));
  draft.shape.bind(atom.variables, {});
}

}  // namespace pathfinder::query::optimiser
