#include "query/optimiser/join_order.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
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
  bool has_product = false;  ///< of the rows so far with several of an atom that shares nothing
};

struct Filter {
  VariableSet needs;
  double share;
  double cost;  ///< for each row tested
};

/// Those that can stand between two joins and are still to be settled, but for those
/// whose share has been noted.
std::vector<Filter> filters_between_joins(std::span<const algebra::Expression* const> conditions,
                                          const VariableSet& bound, const Estimator& estimator) {
  std::vector<Filter> filters;
  for (const algebra::Expression* condition : conditions) {
    VariableSet needs = mentioned(*condition);
    if (is_volatile(*condition) || has_exists(*condition) || (needs - bound).empty() ||
        estimator.has_noted(*condition))
      continue;
    filters.push_back({std::move(needs), share_passing(*condition), cost_of_testing(*condition)});
  }
  return filters;
}

/// What joining an atom next would give and take.
struct Step {
  Estimate each;    ///< for each row so far
  double once = 0;  ///< the cost of a table that all of them share
};

Estimate filtered(Estimate estimate, const Filter& filter) {
  return {estimate.rows * filter.share, estimate.cost + estimate.rows * filter.cost};
}

class Greedy {
 public:
  Greedy(std::span<const Atom> atoms, VariableSet bound, double rows,
         std::span<const Filter> filters, Estimator& estimator)
      : atoms_(atoms),
        filters_(filters),
        estimator_(estimator),
        bound_(std::move(bound)),
        certain_(bound_),
        rows_(rows),
        left_(atoms.size()) {
    std::iota(left_.begin(), left_.end(), 0);
    for (const Atom& atom : atoms) {
      steps_.push_back(step_for(atom));
      has_needs_ = has_needs_ || !atom.needs.empty();
    }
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

  /// From now on an atom that would make a product comes only after all others.
  void put_off_products() noexcept { puts_off_products_ = true; }

  [[nodiscard]] bool is_ready(std::size_t i) const {
    return !has_needs_ || (atoms_[i].needs - certain_).empty();
  }

  void take(std::size_t chosen) {
    const Step& step = steps_[chosen];
    order_.cost += step.once + rows_charged() * step.each.cost;
    rows_ = std::min(rows_charged() * step.each.rows, kMostRows);
    order_.has_product = order_.has_product || makes_product(chosen);
    order_.sequence.push_back(chosen);
    std::erase(left_, chosen);

    const VariableSet added = atoms_[chosen].variables - bound_;
    bound_ |= added;
    if (has_needs_) certain_ |= always_bound(*atoms_[chosen].element);
    VariableSet affected = added;
    for (const Filter& filter : filters_) {
      if (added.meets(filter.needs)) affected |= filter.needs - bound_;
    }
    for (const std::size_t i : left_) {
      if (atoms_[i].variables.meets(affected)) steps_[i] = step_for(atoms_[i]);
    }
  }

 private:
  /// Treating patterns as independent underestimates rows, so each step is charged for at least
  /// one.
  [[nodiscard]] double rows_charged() const { return std::max(rows_, 1.0); }

  [[nodiscard]] bool makes_product(std::size_t i) const {
    return !order_.sequence.empty() && steps_[i].each.rows > 1 &&
           !atoms_[i].variables.meets(bound_);
  }

  [[nodiscard]] std::tuple<bool, bool, double> rank(std::size_t i) const {
    const Step& step = steps_[i];
    return {!is_ready(i), puts_off_products_ && makes_product(i),
            step.each.rows * kRowCost + step.each.cost + step.once / rows_charged()};
  }

  [[nodiscard]] bool settles(const Atom& atom, const Filter& filter) const {
    const auto is_bound = [&](Variable v) { return bound_.contains(v); };
    const auto will_be_bound = [&](Variable v) {
      return is_bound(v) || atom.variables.contains(v);
    };
    return std::ranges::all_of(filter.needs, will_be_bound) &&
           !std::ranges::all_of(filter.needs, is_bound);
  }

  [[nodiscard]] Step step_for(const Atom& atom) const {
    Step step{estimator_.of(atom, bound_)};
    // The terms of a table were chosen to pass, whether by the author or from the filter itself.
    if (atom.as<algebra::Values>() != nullptr) return step;

    const bool is_product = !atom.variables.meets(bound_);
    const auto is_own = [&](const Filter& f) { return is_product && !f.needs.meets(bound_); };
    bool is_kept = false;
    for (const Filter& filter : filters_) {
      if (!settles(atom, filter) || !is_own(filter)) continue;
      step.each = filtered(step.each, filter);
      is_kept = true;
    }
    if (is_kept) step.once = std::exchange(step.each.cost, step.each.rows);
    for (const Filter& filter : filters_) {
      if (settles(atom, filter) && !is_own(filter)) step.each = filtered(step.each, filter);
    }
    return step;
  }

  std::span<const Atom> atoms_;
  std::span<const Filter> filters_;
  Estimator& estimator_;
  VariableSet bound_;
  VariableSet certain_;  ///< kept only if an atom needs anything
  bool has_needs_ = false;
  bool puts_off_products_ = false;
  double rows_;
  std::vector<std::size_t> left_;
  std::vector<Step> steps_;
  Order order_;
};

Order best_of_all_starts(const Greedy& start, std::size_t count,
                         const support::Cancellation& cancellation) {
  Order best = Greedy(start).finish(cancellation);
  const std::size_t greedy_first = best.sequence.front();
  for (std::size_t first = 0; count <= kMostAtomsForAllStarts && first < count; ++first) {
    if (first == greedy_first || !start.is_ready(first)) continue;
    Greedy attempt = start;
    attempt.take(first);
    Order order = std::move(attempt).finish(cancellation);
    if (order.cost < best.cost) best = std::move(order);
  }
  return best;
}

/// A greedy choice sees only the rows of a product, and not that a search then runs for each.
Order best_order(Greedy start, std::size_t count, const support::Cancellation& cancellation) {
  constexpr double kClearGain = 10;
  Order best = best_of_all_starts(start, count, cancellation);
  if (!best.has_product) return best;
  start.put_off_products();
  Order connected = best_of_all_starts(start, count, cancellation);
  return connected.cost * kClearGain < best.cost ? connected : best;
}

/// Samples the closures that `order` searches with a free end that a later atom could have bound.
/// Returns whether one proved larger than it was taken to be.
bool finds_underestimate(const Order& order, std::span<const Atom> atoms, VariableSet bound,
                         Estimator& estimator) {
  bool found = false;
  for (auto step = order.sequence.begin(); step != order.sequence.end(); ++step) {
    const Atom& atom = atoms[*step];
    const VariableSet free = atom.variables - bound;
    bound |= free;
    const auto binds_one = [&](std::size_t later) { return free.meets(atoms[later].variables); };
    if (atom.as<algebra::Triple>() == nullptr &&
        std::any_of(step + 1, order.sequence.end(), binds_one)) {
      found |= estimator.sample_closures(*atom.element);
    }
  }
  return found;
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
                 std::span<const algebra::Expression* const> filters, Estimator& estimator,
                 const support::Cancellation& cancellation) {
  if (atoms.size() < 2) return;
  // A SERVICE whose endpoint is a variable goes after all that may bind it.
  const auto waiting = std::stable_partition(
      atoms.begin(), atoms.end(), [](const Atom& atom) { return !needs_bindings(*atom.element); });

  const std::vector<Filter> tests = filters_between_joins(filters, bound, estimator);
  std::multimap<double, std::vector<Atom>> parts;  // by the rows that each gives
  for (auto begin = atoms.begin(); begin != waiting;) {
    const auto end = gather_component(begin, waiting, bound);
    const std::span<Atom> part(begin, end);
    Order order;
    do {  // each closure is sampled once, so this ends
      order = best_order(Greedy(part, bound, rows, tests, estimator), part.size(), cancellation);
    } while (finds_underestimate(order, part, bound, estimator));
    std::vector<Atom>& sorted = parts.emplace(order.rows, std::vector<Atom>())->second;
    for (const std::size_t i : order.sequence) sorted.push_back(std::move(part[i]));
    begin = end;
  }
  auto place = atoms.begin();
  for (auto& [part_rows, part] : parts) place = std::move(part.begin(), part.end(), place);
}

}  // namespace pathfinder::query::optimiser
