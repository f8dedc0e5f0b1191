#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "pathmodes/costs/table_search.hpp"
#include "pathmodes/request.hpp"
#include "pathmodes/restricted/restricted_search.hpp"
#include "pathmodes/walks/walk_search.hpp"
#include "support/check.hpp"

namespace pathfinder::pathmodes {

/// How the paths of a mode are found.
enum class Method : std::uint8_t {
  kWalks,           ///< by a walk search alone
  kUncheckedWalks,  ///< likewise, since the shortest walks are sure to obey the restrictor
  kCheckedWalks,    ///< by a walk search, then the enumerator for ends with too few valid walks
  kEachEnd,         ///< by the enumerator, for each end that a walk search reaches
  kEnumeration      ///< by the enumerator alone
};

/// The selected paths from one node, in any mode. This is where a mode gets its algorithm.
class SingleSource {
 public:
  struct Plan {
    Mode mode;
    Output output = Output::kPaths;
    Lengths lengths;
    double max_cost = kInfinity;
    Method method = Method::kWalks;
    bool reads_ends = true;  ///< if not, a count may be that of the paths to several ends
    bool needs_lengths = false;
  };
  /// What is known of the walks that match the expression and pass the rules on steps.
  struct Walks {
    bool loops_can_be_cut = false;     ///< one still does with any loop cut out of it
    bool have_one_position = false;    ///< the expression is one edge test, perhaps repeated
    bool may_break_path_rule = false;  ///< there is a rule on whole paths
  };
  static Method choose_method(const Mode& mode, Output output, Walks walks, const Tuning& tuning);

  /// All references but `plan` outlive this.
  SingleSource(Product& product, Product& opposite, const Plan& plan, SearchContext& context);

  /// Leaves to `tables`, which outlives this, the searches that it will take.
  void use_tables(TableSearch& tables, Heading heading) noexcept {
    tables_ = &tables;
    heading_ = heading;
  }

  /// Starts anew. With a `target`, that is the only end.
  void open(NodeId start, std::optional<NodeId> target);
  /// Goes to the next path. Under Output::kCounts, that may stand for several paths with one end.
  bool next();

  [[nodiscard]] NodeId end() const noexcept { return end_; }
  /// These two need Output::kPaths.
  [[nodiscard]] const Path& path() {
    PATHFINDER_DEBUG_CHECK(plan_.output == Output::kPaths);
    if (source_ == PathSource::kTable) return tables_->path();
    return is_enumerating() ? restricted_->path() : walks_->walk();
  }
  [[nodiscard]] double weight() const {
    PATHFINDER_DEBUG_CHECK(plan_.output == Output::kPaths);
    if (source_ == PathSource::kTable) return tables_->cost();
    return is_enumerating() ? restricted_->weight() : walks_->weight();
  }
  /// Needs Output::kPaths, or Plan::needs_lengths and a quota of one path with no Succession.
  [[nodiscard]] std::size_t length() {
    if (is_enumerating()) return restricted_->path().steps.size();
    if (plan_.output != Output::kPaths) return walks_->last_length();
    return product_.weighted() ? path().steps.size() : static_cast<std::size_t>(weight());
  }
  [[nodiscard]] const Count& count() const noexcept { return *count_; }
  /// Null unless the current path is from that.
  [[nodiscard]] TableSearch* table_search() const noexcept {
    return source_ == PathSource::kTable ? tables_ : nullptr;
  }

 private:
  /// Where the paths to the current end come from.
  enum class PathSource : std::uint8_t {
    kNothing,
    kCount,         ///< no path is built, and the end is given `repeats_` times
    kWalks,         ///< all the walks that the walk search selected
    kObeyingWalks,  ///< those of them that obey the restrictor and the rule on paths
    kEnumerator,
    kTable
  };

  [[nodiscard]] bool is_enumerating() const noexcept { return source_ == PathSource::kEnumerator; }
  [[nodiscard]] bool walks_help_to_reach(NodeId target) const;
  [[nodiscard]] bool obeys(const Path& walk) { return used_.obeys(walk) && product_.allows(walk); }
  bool open_table(std::optional<NodeId> target, std::uint64_t times);
  bool next_from_table();
  void hand_over_to_table();
  bool next_path_to_end();
  void begin_end(const End& end);
  void take_all_walks(const End& end);
  bool walks_fill_quota(const End& end);
  void enumerate(std::optional<NodeId> end);

  Product& product_;
  Plan plan_;
  Quota quota_;
  SearchContext& context_;
  std::unique_ptr<WalkSearch> walks_;
  bool walks_are_readable_;
  std::optional<RestrictedSearch> restricted_;  ///< unless the method is Method::kWalks
  Used used_;
  TableSearch* tables_ = nullptr;
  Heading heading_ = Heading::kForward;

  NodeId start_ = 0;
  bool has_more_ends_ = false;
  bool table_has_more_ = false;
  /// The work at which a search to every end starts again on a table, and skips the `given_ends_`.
  std::uint64_t hand_over_at_ = kUnbounded;
  NodeSet given_ends_{context_};
  PathSource source_ = PathSource::kNothing;
  std::uint64_t repeats_ = 0;
  NodeId end_ = 0;
  const Count one_{1};
  const Count* count_ = &one_;
};

}  // namespace pathfinder::pathmodes
