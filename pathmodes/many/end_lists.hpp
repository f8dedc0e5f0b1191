#pragma once

#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/many/group_search.hpp"
#include "pathmodes/many/source_set.hpp"
#include "pathmodes/search_context.hpp"

namespace pathfinder::pathmodes {

/// Turns who has reached each part into the parts that each has reached. One sort serves all.
template <std::size_t Words>
class EndLists {
 public:
  explicit EndLists(std::pmr::memory_resource& memory) : entries_(&memory), sources_(&memory) {}

  void add(NodeId least_end, std::uint32_t part, const SourceSet<Words>& sources) {
    entries_.push_back({least_end, part, static_cast<std::uint32_t>(sources_.size())});
    sources_.push_back(sources);
  }

  /// Appends to Reach::parts what was added since the last call.
  void hand_out(std::span<Reach> reaches, SearchContext& context) {
    boost::sort::pdqsort_branchless(
        entries_.begin(), entries_.end(),
        [](const Entry& a, const Entry& b) { return a.least_end < b.least_end; });
    for (const Entry& entry : entries_) {
      context.spend(1);
      sources_[entry.place].for_each(
          [&](std::size_t each) { reaches[each].parts.push_back(entry.part); });
    }
    entries_.clear();
    sources_.clear();
  }

 private:
  struct Entry {
    NodeId least_end = 0;
    std::uint32_t part = 0;
    std::uint32_t place = 0;  ///< in `sources_`
  };

  std::pmr::vector<Entry> entries_;
  std::pmr::vector<SourceSet<Words>> sources_;
};

}  // namespace pathfinder::pathmodes
