#include "query/optimiser/estimator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/optimiser/reach.hpp"
#include "query/optimiser/sideways.hpp"
#include "rdf_store/quad.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;
using rdf_store::Permutation;

constexpr double kSeekCost = 30;
constexpr double kSearchCost = 100;   // to begin a path search
constexpr double kTypicalDepth = 4;   // levels of a closure that still grow
constexpr double kPathsPerPair = 10;  // under a selector that may keep many
constexpr double kRemoteRows = 10'000;
constexpr double kSendCost = 5;  // of one row's bindings, to a SERVICE

double ratio(double total, double parts) { return total / std::max(parts, 1.0); }

bool is_bound(const Node& node, const VariableSet& bound) {
  const auto* variable = std::get_if<Variable>(&node);
  return variable == nullptr || bound.contains(*variable);
}

double paths_per_pair(const pathmodes::Mode& mode) {
  const bool counted = mode.selector != pathmodes::Selector::kAll &&
                       mode.selector != pathmodes::Selector::kShortestGroups;
  return static_cast<double>(mode.k) * (counted ? 1 : kPathsPerPair);
}

Estimate of_values(const Values& values, const VariableSet& bound) {
  const auto rows = static_cast<double>(values.row_count);
  if (VariableSet(values.variables).meets(bound)) return {std::min(rows, kFilterPasses), 1};
  return {rows, rows};
}

}  // namespace

Estimate Estimator::of(const Element& element, const VariableSet& bound) {
  return std::visit(
      support::Overloaded{
          [&](const Triple& triple) { return of_triple(triple, bound); },
          [&](const PropertyPath& p) { return of_path(p.subject, p.path, p.object, bound); },
          [&](const PathPattern& p) {
            const Estimate pairs = of_path(p.subject, p.path, p.object, bound);
            return Estimate{pairs.rows * paths_per_pair(p.mode),
                            pairs.cost * paths_per_pair(p.mode)};
          },
          [&](const Group& group) { return of(group, bound); },
          [&](const Graph& graph) { return of(graph.group, bound); },
          [&](const Union& choice) {
            Estimate sum{0, 0};
            for (const Group& branch : choice.branches) {
              const Estimate part = of(branch, bound);
              sum = {sum.rows + part.rows, sum.cost + part.cost};
            }
            return sum;
          },
          [&](const Values& values) { return of_values(values, bound); },
          [&](const Subquery& sub) { return of_select(*sub.select, bound); },
          [&](const Service& service) {
            const bool is_narrowed = always_bound(service.group).meets(bound);
            return is_narrowed ? Estimate{1, kSendCost} : Estimate{kRemoteRows, kRemoteRows};
          },
          [](const auto&) {
            return Estimate{1, kSeekCost};
          },
      },
      element.value);
}

// The cheapest pattern drives, and each of the others is taken for a look-up that keeps a row.
Estimate Estimator::of(const Group& group, const VariableSet& bound) {
  std::optional<Estimate> driver;
  for (const Element& element : group.elements) {
    if (!is_joined(element)) continue;
    const Estimate candidate = of(element, bound);
    if (!driver || candidate.cost < driver->cost) driver = candidate;
  }
  if (!driver) return {1, 1};
  const auto others = static_cast<double>(group.elements.size() - 1);
  return {driver->rows * (group.filters.empty() ? 1 : kFilterPasses),
          driver->cost + driver->rows * others * kSeekCost};
}

// A subquery is evaluated once, and rows that share a variable with it look it up.
Estimate Estimator::of_select(const Select& select, const VariableSet& bound) {
  Estimate alone = of(select.where, {});
  if (select.grouped) alone.rows = select.group_keys.empty() ? 1 : std::sqrt(alone.rows);
  if (select.limit) alone.rows = std::min(alone.rows, static_cast<double>(*select.limit));
  if (VariableSet(select.projection).meets(bound)) return {std::min(alone.rows, 1.0), kSeekCost};
  return {alone.rows, alone.rows};
}

Estimate Estimator::of_triple(const Triple& triple, const VariableSet& bound) {
  const Matches& matches = matches_of(triple);
  double rows = matches.rows;
  const std::array nodes = {&triple.subject, &triple.predicate, &triple.object};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const auto* variable = std::get_if<Variable>(nodes[i]);
    if (variable != nullptr && bound.contains(*variable)) rows = ratio(rows, matches.distinct[i]);
  }
  const double read = rows;
  if (triple.subject == triple.object && !is_bound(triple.subject, bound)) {
    rows = ratio(rows, std::max(matches.distinct[0], matches.distinct[2]));
  }
  return {rows, kSeekCost + read};
}

const Estimator::Matches& Estimator::matches_of(const Triple& triple) {
  const auto [entry, is_new] = matches_.try_emplace(&triple);
  if (!is_new) return entry->second;

  const auto id_of = [&](const Node& node) {
    const auto* term = std::get_if<rdf_store::Term>(&node);
    return term == nullptr ? kNoTerm : terms_.intern(*term);
  };
  const rdf_store::Quad known{id_of(triple.subject), id_of(triple.predicate), id_of(triple.object)};
  const rdf_store::Snapshot& snapshot = terms_.snapshot();
  const bool has_predicate = known.predicate != kNoTerm;
  const rdf_store::Counts counts =
      has_predicate ? snapshot.counts(known.predicate) : snapshot.counts();

  std::uint64_t rows = counts.quads;
  if (known.subject != kNoTerm || known.object != kNoTerm) {
    const Permutation permutation = known.subject == kNoTerm                   ? Permutation::kOps
                                    : has_predicate || known.object == kNoTerm ? Permutation::kSpo
                                                                               : Permutation::kOsp;
    const rdf_store::Tuple ids = rdf_store::to_tuple(known, permutation);
    rows = snapshot.estimate(permutation, rdf_store::known_prefix(ids));
  }
  return entry->second = {
             static_cast<double>(rows),
             {static_cast<double>(counts.subjects), static_cast<double>(snapshot.predicate_count()),
              static_cast<double>(counts.objects)}};
}

Estimate Estimator::of_path(const Node& subject, const Path& path, const Node& object,
                            const VariableSet& bound) {
  const Relation relation = relation_of(path);
  const double self = relation.reflexive ? 1 : 0;
  const double forward = ratio(relation.pairs, relation.sources) + self;
  const double backward = ratio(relation.pairs, relation.targets) + self;
  const auto search = [](double rows, double visited) {
    return Estimate{rows, kSearchCost + visited * kSeekCost};
  };
  const bool is_test = is_bound(subject, bound) && is_bound(object, bound);
  const double meeting = std::sqrt(std::min(forward, backward));
  const auto* first = std::get_if<rdf_store::Term>(&subject);
  const auto* last = std::get_if<rdf_store::Term>(&object);
  if ((first == nullptr) != (last == nullptr)) {
    const double candidates = (first != nullptr ? relation.targets : relation.sources) + self;
    const double ends =
        std::min(reach_of(first != nullptr ? *first : *last, path, first == nullptr), candidates);
    return is_test ? search(ratio(ends, candidates), meeting) : search(ends, ends);
  }
  if (is_test) return search(kFilterPasses, meeting);
  if (is_bound(subject, bound)) return search(forward, forward);
  if (is_bound(object, bound)) return search(backward, backward);
  const double pairs = relation.pairs + self * static_cast<double>(terms_.snapshot().id_bound());
  return search(pairs, pairs);
}

double Estimator::reach_of(const rdf_store::Term& start, const Path& path, bool backwards) {
  const auto [entry, is_new] = reaches_.try_emplace({&path, backwards});
  if (is_new) {
    entry->second = estimate_reach(terms_, terms_.intern(start), path, backwards);
  }
  return entry->second;
}

Estimator::Relation Estimator::relation_of(const std::string& predicate) {
  const auto [entry, is_new] = predicates_.try_emplace(predicate);
  if (is_new) {
    const rdf_store::Counts counts =
        predicate.empty()
            ? terms_.snapshot().counts()
            : terms_.snapshot().counts(terms_.intern(rdf_store::Term::iri(predicate)));
    entry->second = {static_cast<double>(counts.quads), static_cast<double>(counts.subjects),
                     static_cast<double>(counts.objects)};
  }
  return entry->second;
}

Estimator::Relation Estimator::relation_of(const Path& path) {
  if (path.kind == Path::Kind::kLink) return relation_of(path.iris[0]);
  if (path.kind == Path::Kind::kNegated) return relation_of(std::string());
  if (path.kind == Path::Kind::kRepeat) return closure_of(path);

  Relation all = relation_of(path.operands[0]);
  if (path.kind == Path::Kind::kInverse) std::swap(all.sources, all.targets);
  for (std::size_t i = 1; i < path.operands.size(); ++i) {
    const Relation next = relation_of(path.operands[i]);
    if (path.kind == Path::Kind::kAlternative) {
      all = {all.pairs + next.pairs, all.sources + next.sources, all.targets + next.targets,
             all.reflexive || next.reflexive};
      continue;
    }
    const double joined = ratio(all.pairs * next.pairs, std::max(all.targets, next.sources));
    all = {joined + (all.reflexive ? next.pairs : 0) + (next.reflexive ? all.pairs : 0),
           all.sources + (all.reflexive ? next.sources : 0),
           next.targets + (next.reflexive ? all.targets : 0), all.reflexive && next.reflexive};
    all.pairs = std::min(all.pairs, all.sources * all.targets);
  }
  return all;
}

Estimator::Relation Estimator::closure_of(const Path& repeat) {
  Relation closure = relation_of(repeat.operands[0]);
  const double depth = repeat.max ? std::min<double>(*repeat.max, kTypicalDepth) : kTypicalDepth;
  // Pairs multiply only as far as the relation branches both ways; a tree has a few per node.
  const double branching = ratio(closure.pairs, std::max(closure.sources, closure.targets));
  closure.pairs = std::min(closure.pairs * depth * std::pow(std::max(branching, 1.0), depth - 1),
                           closure.sources * closure.targets);
  closure.reflexive |= repeat.min == 0;
  return closure;
}

}  // namespace pathfinder::query::optimiser
