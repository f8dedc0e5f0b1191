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
    // While one cursor stays the least, it need only be compared with the second.
    Cursor& least = *heap.front();
    const std::size_t second = heap.size() > 2 && *heap[2] < *heap[1] ? 2 : 1;
    const Cursor* const rival = second < heap.size() ? heap[second] : nullptr;
    bool has_more = true;
    do {
      visit(least);
      has_more = least.advance();
    } while (has_more && (rival == nullptr || !(*rival < least)));
    if (has_more) {
      std::swap(heap.front(), heap[second]);
    } else {
      heap.front() = heap.back();
      heap.pop_back();
    }
    for (std::size_t i = has_more ? second : 0, child = 0; (child = 2 * i + 1) < heap.size();
         i = child) {
      if (child + 1 < heap.size() && *heap[child + 1] < *heap[child]) ++child;
      if (!(*heap[child] < *heap[i])) break;
      std::swap(heap[i], heap[child]);
    }
  }
}

}  // namespace pathfinder::loader
