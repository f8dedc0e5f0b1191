#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/step_key.hpp"
#include "pathmodes/search_context.hpp"

namespace pathfinder::pathmodes {

/// The weight of a forbidden step, and the distance to what cannot be reached.
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A condition on steps, and their costs. A step's `from` and `to` are in the order of the path.
struct StepRule {
  /// The parts of a step that `weigh` depends on. It is given 0 for the others.
  bool reads_from = true;
  bool reads_label = true;
  bool reads_to = true;

  /// The cost of the step, 0 or more, or kInfinity to forbid it. May throw.
  std::function<double(const StepKey& step)> weigh;
  /// If not, every step that is allowed weighs 0.
  bool has_costs = true;

  /// Optional: `list` evaluates the rule for all steps at once, for when that is cheaper than very
  /// many calls of `weigh`.
  ///
  /// It calls `visit` with steps and their weights. A step that is visited several times has the
  /// least of them, and one that is never visited has `unlisted`. The weight kAskAgain means that
  /// `weigh` must be called for that step.
  using Visitor = std::function<void(const StepKey& step, double weight)>;
  static constexpr double kAskAgain = -1;
  std::function<void(const Visitor& visit)> list;
  double unlisted = kInfinity;
  /// Estimates: how many steps `list` visits, and its cost as a number of calls of `weigh`.
  std::uint64_t list_size = 0;
  std::uint64_t list_cost = 0;
};

/// A rule that tells parallel edges apart. It keeps what it needs of its own answers.
class EdgeWeights {
 public:
  virtual ~EdgeWeights() = default;

  /// As StepRule::weigh.
  virtual double weight(const PathEdge& step) = 0;

  /// A test that a search can make in its inner loop: a step is forbidden unless this word of its
  /// record is in the range.
  struct Screen {
    std::size_t word = 0;
    Word first = 0;
    Word last = 0;
    bool decides = false;  ///< every step that passes it is allowed

    [[nodiscard]] bool passes(const Word* record) const noexcept {
      return record[word] - first <= last - first;
    }
  };
  virtual std::optional<Screen> screen() { return std::nullopt; }
};

/// A StepRule with a cache of its answers. A rule that reads only one part of a step (its label,
/// say) is evaluated once for each value of that part that a search meets.
class StepWeights {
 public:
  /// `context` outlives this.
  StepWeights(StepRule rule, SearchContext& context);

  [[gnu::always_inline]] double operator()(const StepKey& step) {
    if (reads_several_) return of_several(step);
    const std::uint64_t part =
        (step.from & mask_.from) | (step.label & mask_.label) | (step.to & mask_.to);
    if (!rule_.has_costs && allowed_parts_.contains(part)) return 0;
    const double* known = by_part_.find(part);
    if (known == nullptr) return listed_ ? rule_.unlisted : ask(step);
    return *known == StepRule::kAskAgain ? ask(step) : *known;
  }

  [[nodiscard]] const StepRule& rule() const noexcept { return rule_; }
  /// The step, with 0 for each part that the rule does not read.
  [[nodiscard]] StepKey parts_read(const StepKey& step) const noexcept;

 private:
  double of_several(const StepKey& step);
  double ask(const StepKey& step);
  void remember(const StepKey& parts, double weight);
  double& entry(const StepKey& parts);
  [[nodiscard]] bool has_room_for(std::uint64_t steps) const noexcept;
  void list();

  StepRule rule_;
  SearchContext& context_;
  StepKey mask_;
  bool reads_several_;
  NodeSet allowed_parts_;  ///< without costs, a bit is enough
  NodeMap<double> by_part_;
  support::HashMap<StepKey, double> by_step_;
  std::uint64_t asked_ = 0;
  bool listed_ = false;
};

}  // namespace pathfinder::pathmodes
