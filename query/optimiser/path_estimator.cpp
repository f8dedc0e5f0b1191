#include "query/optimiser/path_estimator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "query/optimiser/reach.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Path;

constexpr double kSearchCost = 100;  // to begin a path search
constexpr double kTypicalDepth = 4;  // levels of a closure that still grow

bool is_bound(const Node& node, const VariableSet& bound) {
  const auto* variable = std::get_if<Variable>(&node);
  return variable == nullptr || bound.contains(*variable);
}

}  // namespace

Estimate PathEstimator::of(const Node& subject, const Path& path, const Node& object,
                           const VariableSet& bound) {
  const Relation relation = relation_of(path);
  const double self = relation.reflexive ? 1 : 0;
  const double forward = mean_size(relation.pairs, relation.sources) + self;
  const double backward = mean_size(relation.pairs, relation.targets) + self;
  const auto search = [](double rows, double visited) {
    return Estimate{rows, kSearchCost + visited * kSeekCost};
  };
  const bool is_test = is_bound(subject, bound) && is_bound(object, bound);
  const double meeting = std::sqrt(std::min(forward, backward));
  const auto* first = std::get_if<rdf_store::Term>(&subject);
  const auto* last = std::get_if<rdf_store::Term>(&object);
  if ((first == nullptr) != (last == nullptr)) {
    const double candidates = (first != nullptr ? relation.targets : relation.sources) + self;
    const double ends = std::min(
        reach_of(first != nullptr ? *first : *last, path, first == nullptr).nodes, candidates);
    return is_test ? search(mean_size(ends, candidates), meeting) : search(ends, ends);
  }
  if (is_test) return search(kFilterPasses, meeting);
  if (is_bound(subject, bound)) return search(forward, forward);
  if (is_bound(object, bound)) return search(backward, backward);
  const double pairs = relation.pairs + self * static_cast<double>(terms_.snapshot().id_bound());
  return search(pairs, pairs);
}

PathEstimator::Reach& PathEstimator::reach_of(const rdf_store::Term& start, const Path& path,
                                              bool backwards) {
  const auto [entry, is_new] = reaches_.try_emplace({&path, backwards});
  if (is_new) {
    entry->second.nodes = estimate_reach(terms_, terms_.intern(start), path, backwards);
  }
  return entry->second;
}

PathEstimator::Relation PathEstimator::relation_of(const std::string& predicate) {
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

PathEstimator::Relation PathEstimator::relation_of(const Path& path) {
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
    const double joined = mean_size(all.pairs * next.pairs, std::max(all.targets, next.sources));
    all = {joined + (all.reflexive ? next.pairs : 0) + (next.reflexive ? all.pairs : 0),
           all.sources + (all.reflexive ? next.sources : 0),
           next.targets + (next.reflexive ? all.targets : 0), all.reflexive && next.reflexive};
    all.pairs = std::min(all.pairs, all.sources * all.targets);
  }
  return all;
}

PathEstimator::Relation PathEstimator::closure_of(const Path& repeat) {
  Relation closure = relation_of(repeat.operands[0]);
  closure.reflexive |= repeat.min == 0;
  if (const auto sampled = is_giant_.find(&repeat); sampled != is_giant_.end() && sampled->second) {
    closure.pairs = closure.sources * closure.targets;
    return closure;
  }
  const double depth = repeat.max ? std::min<double>(*repeat.max, kTypicalDepth) : kTypicalDepth;
  // Pairs multiply only as far as the relation branches both ways; a tree has a few per node.
  const double branching = mean_size(closure.pairs, std::max(closure.sources, closure.targets));
  closure.pairs = std::min(closure.pairs * depth * std::pow(std::max(branching, 1.0), depth - 1),
                           closure.sources * closure.targets);
  return closure;
}

bool PathEstimator::sample_closures(const Node& subject, const Path& path, const Node& object) {
  const auto* first = std::get_if<rdf_store::Term>(&subject);
  const auto* last = std::get_if<rdf_store::Term>(&object);
  if ((first == nullptr) == (last == nullptr)) return first == nullptr && sample_closures(path);

  const bool backwards = first == nullptr;
  const rdf_store::Term& start = backwards ? *last : *first;
  Reach& reach = reach_of(start, path, backwards);
  if (std::exchange(reach.is_checked, true) || reach.nodes <= kWideReach || !may_be_giant(path) ||
      !spreads_from(terms_, terms_.intern(start), path, !backwards)) {
    return false;
  }
  reach.nodes = std::numeric_limits<double>::infinity();
  return true;
}

bool PathEstimator::sample_closures(const Path& path) {
  if (!may_be_giant(path)) {
    const auto of_part = [&](const Path& operand) { return sample_closures(operand); };
    return std::ranges::count_if(path.operands, of_part) > 0;
  }
  const auto [entry, is_new] = is_giant_.try_emplace(&path, false);
  if (is_new) entry->second = has_giant_component(terms_, path);
  return is_new && entry->second;
}

bool PathEstimator::may_be_giant(const Path& path) {
  if (path.kind != Path::Kind::kRepeat || path.max) return false;
  // A predicate with one edge for each subject, or for each object, branches only one way.
  const Relation body = relation_of(path.operands[0]);
  return path.operands[0].kind != Path::Kind::kLink ||
         body.pairs > std::max(body.sources, body.targets);
}

}  // namespace pathfinder::query::optimiser
