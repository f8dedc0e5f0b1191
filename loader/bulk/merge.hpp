#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace pathfinder::loader {

/// Calls `visit` with the least of the cursors, and advances that one, until all have ended.
///
/// A Cursor has `bool advance()`, which is called once before its first item, and `operator<`.
template <typename Cursor, typename Visit>
void merge(std::vector<Cursor>& cursors, const Visit& visit) {
  std::vector<Cursor*> heap;
  for (Cursor& cursor : cursors) {
    if (cursor.advance()) heap.push_back(&cursor);
  }
  std::sort(heap.begin(), heap.end(), [](const Cursor* a, const Cursor* b) { return *a < *b; });
  while (!heap.empty()) {
    visit(*heap.front());
    if (!heap.front()->advance()) {
      heap.front() = heap.back();
      heap.pop_back();
    }
    // Unlike a pop and a push, sifting down stops at once while one cursor stays the least.
    for (std::size_t i = 0, child = 1; child < heap.size(); i = child, child = 2 * i + 1) {
      if (child + 1 < heap.size() && *heap[child + 1] < *heap[child]) ++child;
      if (!(*heap[child] < *heap[i])) break;
      std::swap(heap[i], heap[child]);
    }
  }
}

}  // namespace pathfinder::loader
