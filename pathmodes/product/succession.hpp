#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "pathmodes/graph.hpp"
#include "pathmodes/path.hpp"
#include "pathmodes/product/step_weights.hpp"

namespace pathfinder::pathmodes {

/// All that a Succession needs to know of a walk's last step.
using Memory = Word;

/// The Memory of the walk of no steps, which any step may follow.
inline constexpr Memory kNoMemory = ~Memory{0};

/// Above the rank of every key (Succession::Threshold).
inline constexpr Word kAboveAll = ~Word{0};

/// The first index of the range at which `holds` is false. It is true for a prefix.
template <typename Holds>
std::size_t end_of_prefix(std::size_t first, std::size_t last, Holds holds) {
  while (first < last) {
    const std::size_t middle = first + (last - first) / 2;
    const bool is_in_prefix = holds(middle);
    first = is_in_prefix ? middle + 1 : first;
    last = is_in_prefix ? last : middle;
  }
  return first;
}

/// A condition on every two consecutive steps, such as "the next flight leaves after this one
/// lands", as a search in one heading sees it: *last* and *next* are in the order of the search.
///
/// Testing each step into a node against each step out of it would take their product. So the
/// rows are sorted, and the steps that may follow are a few ranges of a row.
class Succession : public EdgeWeights {
 public:
  struct Range {
    std::size_t first = 0;
    std::size_t last = 0;
    bool is_exact = false;  ///< if not, each step in it must still pass `follows`
  };

  /// A succession that only compares two words as integers, less some low bits: the key in a step's
  /// record, by which rows ascend, and the Memory. A step may follow if `rank(key) >=
  /// floor(memory)`. Unless `weight` forbids it, one whose key is 0 may be the first of a walk, and
  /// one whose Memory is 0 the last.
  struct Threshold {
    std::size_t key_word = 0;
    int ignored_bits = 0;
    bool descends = false;  ///< the key must be less than the memory
    bool is_strict = false;

    bool memory_is_key = false;
    bool key_decides = false;  ///< `weight` forbids no step but those with a key of 0

    /// Needs a word below 2^62, as each key and memory is.
    [[nodiscard]] Word rank(Word word) const noexcept {
      return (descends ? (Word{1} << 62) - 1 - word : word) >> ignored_bits;
    }
    [[nodiscard]] Word floor(Memory memory) const noexcept {
      if (memory == 0) return kAboveAll - 1;
      return memory == kNoMemory ? 0 : rank(memory) + (is_strict ? 1 : 0);
    }

    /// The steps of a run that rank from `floor` up to, but not including, `bound`.
    [[nodiscard]] Range between(Word floor, Word bound, Records run,
                                std::size_t size) const noexcept {
      const auto steps_before = [&](Word limit) {
        return end_of_prefix(
            0, size, [&](std::size_t i) { return (rank(run[i][key_word]) < limit) != descends; });
      };
      Range range{steps_before(descends ? bound : floor), steps_before(descends ? floor : bound),
                  true};
      const auto lacks_key = [&](std::size_t i) { return run[i][key_word] == 0; };
      if (descends && floor != 0 && range.first < range.last && lacks_key(range.first))
        range.first = end_of_prefix(range.first, range.last, lacks_key);
      return range;
    }
  };

  /// Stands in for Graph::relation, and `weight` takes its steps. Every edge has a record.
  /// Forbidden ones may be left out.
  virtual Relation& relation(std::optional<Label> label, bool inverse, Mark mark) = 0;

  /// Takes the `size` records of a row that have one label. Returns disjoint ranges outside which
  /// no step may follow `last`, which may be kNoMemory. Valid until the next call.
  virtual std::span<const Range> ranges(Memory last, Records records, std::size_t size) = 0;

  virtual bool follows(Memory last, const Step& next) = 0;

  /// True only if every step that may follow `b` may follow `a`. Needs `has_dominance`, and
  /// neither to be kNoMemory.
  virtual bool dominates(Memory a, Memory b) = 0;

  /// Whether of two memories one as a rule dominates the other, as the earlier of two times does.
  [[nodiscard]] bool has_dominance() const noexcept { return has_dominance_; }

  /// Set if that is all there is to it.
  [[nodiscard]] const std::optional<Threshold>& threshold() const noexcept { return threshold_; }

  [[nodiscard]] Memory memory_of(const Step& step) const noexcept {
    return step.record[memory_word_];
  }

 protected:
  bool has_dominance_ = false;
  std::optional<Threshold> threshold_;
  std::size_t memory_word_ = 0;  ///< where a record has the Memory that its step leaves
};

}  // namespace pathfinder::pathmodes
