#include "query/optimiser/graph_estimator.hpp"

#include <algorithm>

#include "rdf_store/object_cursor.hpp"
#include "rdf_store/object_kinds.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::optimiser {
namespace {

constexpr double kNodeTestCost = 5;
constexpr double kNodeScanCost = 4;
/// From a reifier to its triple term, the parts of that, the triple, and each of its ends.
constexpr double kSeeksFromReifier = 5;

}  // namespace

const GraphEstimator::Predicate& GraphEstimator::predicate(std::string_view iri) {
  if (const auto known = predicates_.find(iri); known != predicates_.end()) return known->second;
  const TermId id = terms_.intern(rdf_store::Term::iri(std::string(iri)));
  return predicates_.emplace(iri, Predicate{id, terms_.snapshot().counts(id)}).first->second;
}

rdf_store::Counts GraphEstimator::reifications() {
  if (terms_.snapshot().triple_term_count() == 0) return {};
  return predicate(rdf_store::vocabulary::kRdfReifies).counts;
}

double GraphEstimator::nodes() {
  return std::max(
      static_cast<double>(terms_.snapshot().counts().subjects - reifications().subjects), 1.0);
}

// A large estimate goes by bytes on disk, and labels take far fewer than most triples. So it is
// scaled by that of the whole predicate, whose count is known.
double GraphEstimator::triples(TermId predicate, rdf_store::IdRange objects) {
  constexpr double kCountedExactly = 512;
  const rdf_store::Snapshot& snapshot = terms_.snapshot();
  const auto estimate = [&](rdf_store::IdRange range) {
    return static_cast<double>(
        snapshot.estimate(rdf_store::Permutation::kPos, {&predicate, 1}, range.first, range.last));
  };
  const double part = estimate(objects);
  if (part <= kCountedExactly) return part;
  const double share = std::min(part / estimate(rdf_store::ObjectCursor::kStoredIds), 1.0);
  return std::max(share * static_cast<double>(snapshot.counts(predicate).quads), kCountedExactly);
}

Estimate GraphEstimator::of(const algebra::NodeMatch& match, const VariableSet& bound) {
  if (bound.contains(match.node)) return {1, kNodeTestCost};
  if (match.labels.empty()) return {nodes(), kSeekCost + nodes() * kNodeScanCost};
  const TermId label = terms_.intern(rdf_store::Term::iri(match.labels.front()));
  const double rows = triples(predicate(rdf_store::vocabulary::kRdfType).id, {label, label});
  return {rows, kSeekCost + rows};
}

Estimate GraphEstimator::of(const algebra::EdgeMatch& match, const VariableSet& bound) {
  const double ways = match.backwards ? 2 : 1;
  if (bound.contains(match.reifier)) return {ways, kSeeksFromReifier * kSeekCost};
  const bool has_from = bound.contains(match.from);
  const bool has_to = bound.contains(match.to);
  Estimate sum{0, 0};
  const auto add = [&](double edges, double sources, double targets) {
    double rows = edges;
    if (has_from) rows = mean_size(rows, sources);
    if (has_to) rows = mean_size(rows, targets);
    sum.cost += kSeekCost + rows;
    const bool is_free_loop = match.from == match.to && !has_from;
    sum.rows += is_free_loop ? mean_size(rows, targets) : rows;
  };
  const auto add_type = [&](double edges, double subjects, double objects) {
    add(edges, subjects, objects);
    if (match.backwards) add(edges, objects, subjects);
  };
  for (const std::string& type : match.types) {
    const rdf_store::Counts& counts = predicate(type).counts;
    add_type(static_cast<double>(counts.quads), static_cast<double>(counts.subjects),
             static_cast<double>(counts.objects));
  }
  if (!match.types.empty()) return sum;
  if (!edges_) edges_ = static_cast<double>(estimate_edges_between_nodes(terms_.snapshot()));
  add_type(*edges_, nodes(), nodes());
  return sum;
}

}  // namespace pathfinder::query::optimiser
