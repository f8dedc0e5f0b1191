#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/restricted/enumerator.hpp"

namespace pathfinder::pathmodes {

/// A selector by its definition: lists all paths from a node, and keeps the best for each end.
///
/// That usually never ends. But where the restrictor leaves few paths, it costs what ALL does,
/// however many ends walks reach and however many weights the paths have.
class Listing {
 public:
  /// All references but `request` outlive this.
  Listing(Product& product, Product& opposite, const Enumerator::Request& request,
          SearchContext& context);

  /// Starts anew, as an Enumerator does.
  void open(NodeId start, std::optional<NodeId> target, Enumerator::Origin origin);
  /// Lists paths until the context's work reaches `until`, or for a pause.
  void run(std::uint64_t until);
  [[nodiscard]] bool is_complete() const noexcept { return enumerator_.is_over(); }
  /// The work of `run` since `open`.
  [[nodiscard]] std::uint64_t work() const noexcept { return work_; }

  /// Goes to before the selected paths to `end`. Needs a complete listing.
  void seek(NodeId end);
  /// Goes to the next of them, best first; false after the last.
  bool next();
  /// These are as in Enumerator.
  [[nodiscard]] double weight() const noexcept { return kept_[next_ - 1].weight; }
  [[nodiscard]] Enumerator::Found found();
  [[nodiscard]] const Path& path();

 private:
  static constexpr std::size_t kRoot = std::numeric_limits<std::size_t>::max();

  /// The kept paths form a tree, so that to keep one costs no more than it did to find it.
  struct Branch {
    Step step;
    std::size_t parent;
  };
  struct Kept {
    NodeId end;
    double weight;
    std::size_t last_branch;
  };

  void keep_current_path();
  void drop_unselected();

  Quota quota_;
  SearchContext& context_;
  Enumerator enumerator_;
  std::uint64_t work_ = 0;

  std::pmr::vector<Branch> tree_;
  std::pmr::vector<std::size_t> branches_;  ///< of the first steps of the enumerator's path
  std::pmr::vector<Kept> kept_;
  std::size_t size_after_drop_ = 0;
  NodeMap<double> worst_;  ///< the weight that filled the quota of an end

  NodeId end_ = 0;
  std::size_t next_ = 0;  ///< in `kept_`
  Path path_;
  Path reversed_path_;
};

}  // namespace pathfinder::pathmodes
