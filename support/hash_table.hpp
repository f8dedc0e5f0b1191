#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <functional>
#include <memory_resource>
#include <utility>

namespace pathfinder::support {

// Open-addressing tables that allocate from a MemoryBudget: `HashSet<TermId> seen(&budget);`.
// They are Boost's because an Abseil table is left broken when its allocator throws.

template <typename Key, typename Value, typename Hash = boost::hash<Key>,
          typename Equal = std::equal_to<Key>>
using HashMap =
    boost::unordered_flat_map<Key, Value, Hash, Equal,
                              std::pmr::polymorphic_allocator<std::pair<const Key, Value>>>;

template <typename Key, typename Hash = boost::hash<Key>, typename Equal = std::equal_to<Key>>
using HashSet = boost::unordered_flat_set<Key, Hash, Equal, std::pmr::polymorphic_allocator<Key>>;

}  // namespace pathfinder::support
