#pragma once

#include <algorithm>
#include <functional>
#include <memory_resource>
#include <vector>

/// A vector as a binary heap with its least item, by `>`, in front. Unlike std::priority_queue, it
/// can be cleared and keep its memory.
namespace pathfinder::pathmodes::min_heap {

template <typename Item>
[[gnu::noinline]] void push(std::pmr::vector<Item>& heap, const Item& item) {
  heap.push_back(item);
  std::push_heap(heap.begin(), heap.end(), std::greater<>());
}

template <typename Item>
Item pop(std::pmr::vector<Item>& heap) {
  std::pop_heap(heap.begin(), heap.end(), std::greater<>());
  const Item least = heap.back();
  heap.pop_back();
  return least;
}

}  // namespace pathfinder::pathmodes::min_heap
