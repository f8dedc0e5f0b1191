#include "query/optimiser/join_order.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <span>
#include <utility>

#include "query/optimiser/sideways.hpp"

namespace pathfinder::query::optimiser {
namespace {

constexpr std::size_t kMostAtomsForAllStarts = 12;
/// What a row costs the steps after it, against which an atom's own cost is weighed.
constexpr double kRowCost = 100;

struct Order {
  std::vector<std::size_t> sequence;
  double cost = 0;
  double rows = 0;
};

class Greedy {
 public:
  Greedy(std::span<const Atom> atoms, VariableSet bound, double rows, Estimator& estimator)
      : atoms_(atoms),
        estimator_(estimator),
        bound_(std::move(bound)),
        rows_(rows),
        left_(atoms.size()) {
    std::iota(left_.begin(), left_.end(), 0);
    for (const Atom& atom : atoms) estimates_.push_back(estimator.of(*atom.element, bound_));
  }

  Order finish(const support::Cancellation& cancellation) && {
    while (!left_.empty()) {
      cancellation.check();
      take(*std::min_element(left_.begin(), left_.end(),
                             [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); }));
    }
    order_.rows = rows_;
    return std::move(order_);
  }

  void take(std::size_t chosen) {
    // Independence makes estimates too small, and no step is free just because rows seem scarce.
    order_.cost += std::max(rows_, 1.0) * estimates_[chosen].cost;
    rows_ = std::min(std::max(rows_, 1.0) * estimates_[chosen].rows, kMostRows);
    order_.sequence.push_back(chosen);
    std::erase(left_, chosen);

    const VariableSet added = atoms_[chosen].variables - bound_;
    bound_ |= added;
    for (const std::size_t i : left_) {
      if (added.meets(atoms_[i].variables))
        estimates_[i] = estimator_.of(*atoms_[i].element, bound_);
    }
  }

 private:
  [[nodiscard]] double rank(std::size_t i) const {
    return estimates_[i].rows * kRowCost + estimates_[i].cost;
  }

  std::span<const Atom> atoms_;
  Estimator& estimator_;
  VariableSet bound_;
  double rows_;
  std::vector<std::size_t> left_;
  std::vector<Estimate> estimates_;
  Order order_;
};

Order best_order(const Greedy& start, std::size_t count,
                 const support::Cancellation& cancellation) {
  Order best = Greedy(start).finish(cancellation);
  const std::size_t greedy_first = best.sequence.front();
  for (std::size_t first = 0; count <= kMostAtomsForAllStarts && first < count; ++first) {
    if (first == greedy_first) continue;
    Greedy attempt = start;
    attempt.take(first);
    Order order = std::move(attempt).finish(cancellation);
    if (order.cost < best.cost) best = std::move(order);
  }
  return best;
}

}  // namespace

AtomIterator gather_component(AtomIterator begin, AtomIterator end, const VariableSet& bound) {
  auto gathered = begin + 1;
  for (auto member = begin; member != gathered; ++member) {
    const VariableSet links = member->variables - bound;
    for (auto other = gathered; other != end; ++other) {
      if (links.meets(other->variables)) std::rotate(gathered++, other, other + 1);
    }
  }
  return gathered;
}

void order_joins(std::vector<Atom>& atoms, const VariableSet& bound, double rows,
                 Estimator& estimator, const support::Cancellation& cancellation) {
  if (atoms.size() < 2) return;
  // A SERVICE whose endpoint is a variable goes after all that may bind it.
  const auto waiting = std::stable_partition(
      atoms.begin(), atoms.end(), [](const Atom& atom) { return !needs_bindings(*atom.element); });

  std::multimap<double, std::vector<Atom>> parts;  // by the rows that each gives
  for (auto begin = atoms.begin(); begin != waiting;) {
    const auto end = gather_component(begin, waiting, bound);
    const std::span<Atom> part(begin, end);
    const Order order = best_order(Greedy(part, bound, rows, estimator), part.size(), cancellation);
    std::vector<Atom>& sorted = parts.emplace(order.rows, std::vector<Atom>())->second;
    for (const std::size_t i : order.sequence) sorted.push_back(std::move(part[i]));
    begin = end;
  }
  auto place = atoms.begin();
  for (auto& [part_rows, part] : parts) place = std::move(part.begin(), part.end(), place);
}

}  // namespace pathfinder::query::optimiser
