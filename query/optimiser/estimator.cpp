#include "query/optimiser/estimator.hpp"

#include <algorithm>
#include <cmath>

#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/seeks.hpp"
#include "query/optimiser/sideways.hpp"
#include "query/values/saved_rows.hpp"
#include "rdf_store/quad.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;
using rdf_store::Permutation;

constexpr double kPathsPerPair = 10;  // under a selector that may keep many
/// Unlike the seeks of an index join, these never give way to cached arrays.
constexpr double kTripleTermSeekCost = 2 * kSeekCost;
constexpr double kRemoteRows = 10'000;
constexpr double kSendCost = 5;  // of one row's bindings, to a SERVICE

double paths_per_pair(const pathmodes::Mode& mode) {
  const bool counted = mode.selector != pathmodes::Selector::kAll &&
                       mode.selector != pathmodes::Selector::kShortestGroups;
  return static_cast<double>(mode.k) * (counted ? 1 : kPathsPerPair);
}

Estimate of_values(const Values& values, const VariableSet& bound) {
  const auto rows = static_cast<double>(values.saved ? values.saved->size() : values.row_count);
  if (VariableSet(values.variables).meets(bound)) return {std::min(rows, kFilterPasses), 1};
  return {rows, rows};
}

}  // namespace

Estimate Estimator::of(const Element& element, const VariableSet& bound) {
  return std::visit(
      support::Overloaded{
          [&](const Triple& triple) { return of_triple(triple, bound); },
          [&](const TripleTerm& triple) { return of_triple_term(triple, bound); },
          [&](const PropertyPath& p) { return paths_.of(p.subject, p.path, p.object, bound); },
          [&](const PathPattern& p) {
            const Estimate pairs = paths_.of(p.subject, p.path, p.object, bound);
            return Estimate{pairs.rows * paths_per_pair(p.mode),
                            pairs.cost * paths_per_pair(p.mode)};
          },
          [&](const NodeMatch& match) { return graph_.of(match, bound); },
          [&](const EdgeMatch& match) { return graph_.of(match, bound); },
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

Estimate Estimator::of(const Atom& atom, const VariableSet& bound) {
  if (atom.seek == nullptr) return of(*atom.element, bound);
  const SeekOption& option = *atom.seek;
  const double test = cost_of_testing(*option.step.written.front());
  if (bound.contains(option.step.element)) return {option.share, test};
  const auto [rows, cost] = option.estimate;
  return {rows * (option.is_close ? 1 : option.share), cost + rows * test};
}

double Estimator::share_of(const Expression& condition) const {
  const auto noted = shares_.find(&condition);
  return noted != shares_.end() ? noted->second : share_passing(condition);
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

bool Estimator::sample_closures(const Element& element) {
  const auto of_pattern = [&](const auto& pattern) {
    return paths_.sample_closures(pattern.subject, pattern.path, pattern.object);
  };
  const auto of_part = [&](const Group& group) { return sample_closures(group); };
  return std::visit(
      support::Overloaded{
          [&](const PropertyPath& pattern) { return of_pattern(pattern); },
          [&](const PathPattern& pattern) { return of_pattern(pattern); },
          of_part,
          [&](const Graph& graph) { return of_part(graph.group); },
          [&](const Union& choice) { return std::ranges::count_if(choice.branches, of_part) > 0; },
          [](const auto&) { return false; },
      },
      element.value);
}

bool Estimator::sample_closures(const Group& group) {
  const auto of_part = [&](const Element& element) { return sample_closures(element); };
  return std::ranges::count_if(group.elements, of_part) > 0;
}

// A subquery is evaluated once, and rows that share a variable with it look it up.
Estimate Estimator::of_select(const Select& select, const VariableSet& bound) {
  Estimate alone = of(select.where, {});
  if (select.grouped) alone.rows = select.group_keys.empty() ? 1 : std::sqrt(alone.rows);
  if (select.limit) alone.rows = std::min(alone.rows, static_cast<double>(*select.limit));
  if (VariableSet(select.projection).meets(bound)) return {std::min(alone.rows, 1.0), kSeekCost};
  return {alone.rows, alone.rows};
}

void Estimator::note_annotations(std::span<const Atom> atoms) {
  for (const Atom& atom : atoms) {
    if (atom.as<TripleTerm>() == nullptr) continue;
    const auto& [term, parts] = *atom.as<TripleTerm>();
    for (const Atom& other : atoms) {
      const auto* triple = other.as<Triple>();
      if (triple != nullptr && triple->subject == parts.subject &&
          triple->predicate == parts.predicate && triple->object == parts.object) {
        annotated_.emplace(triple, term);
      }
    }
  }
}

Estimate Estimator::of_triple(const Triple& triple, const VariableSet& bound) {
  const Matches& matches = matches_of(triple);
  double rows = matches.rows;
  const std::array nodes = {&triple.subject, &triple.predicate, &triple.object};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const auto* variable = std::get_if<Variable>(nodes[i]);
    if (variable != nullptr && bound.contains(*variable))
      rows = mean_size(rows, matches.distinct[i]);
  }
  const double read = rows;
  if (const auto term = annotated_.find(&triple);
      term != annotated_.end() && bound.contains(term->second)) {
    return {std::max(rows, 1.0), kSeekCost + read};
  }
  const auto* subject = std::get_if<Variable>(&triple.subject);
  if (triple.subject == triple.object && subject != nullptr && !bound.contains(*subject)) {
    rows = mean_size(rows, std::max(matches.distinct[0], matches.distinct[2]));
  }
  return {rows, kSeekCost + read};
}

// Triple terms have no statistics of their own. Most are asserted too, so those of triples stand
// in.
Estimate Estimator::of_triple_term(const TripleTerm& triple, const VariableSet& bound) {
  const auto all = static_cast<double>(terms_.snapshot().triple_term_count());
  const double matches = std::min(std::max(of_triple(triple.parts, bound).rows, 1.0), all);
  if (bound.contains(triple.term)) return {mean_size(matches, all), kTripleTermSeekCost};
  const auto* subject = std::get_if<Variable>(&triple.parts.subject);
  const bool seeks = subject == nullptr || bound.contains(*subject);
  return {matches, kTripleTermSeekCost + (seeks ? matches : all)};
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
  if (on_property_graph_ && known.subject == kNoTerm && has_predicate && known.object != kNoTerm) {
    rows =
        static_cast<std::uint64_t>(graph_.triples(known.predicate, {known.object, known.object}));
  } else if (known.subject != kNoTerm || known.object != kNoTerm) {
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

}  // namespace pathfinder::query::optimiser
