#pragma once

#include <cstddef>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "results/notation.hpp"
#include "results/query_names.hpp"
#include "results/text_queue.hpp"

namespace pathfinder::results {

/// The spelled value of one column, as it changes from row to row.
///
/// A value mostly resembles the one above it: a search gives paths that start or end alike. So a
/// cell keeps its text, and spells only what differs. It does so in two passes over a run of rows,
/// which lets their terms be fetched together: `plan` for each, then `advance` for each.
class Cell {
 public:
  /// `notation` outlives the cell.
  Cell(const Notation& notation, support::MemoryBudget& budget);

  /// Queues the terms that the next row needs. `id` must be valid until its `advance`.
  void plan(TermId id, TextQueue& queue);
  /// Moves to the oldest planned row.
  void advance(TextQueue& queue);

  [[nodiscard]] bool bound() const noexcept { return bound_; }
  /// If so, `text` is only the nodes and steps, and the format puts the rest around it.
  [[nodiscard]] bool is_path() const noexcept { return bound_ && is_path_; }
  /// Empty if unbound.
  [[nodiscard]] std::string_view text() const noexcept {
    return bound_ ? text_ : std::string_view();
  }

 private:
  struct Change {
    enum class Kind { kUnbound, kNone, kTerm, kPath };

    Kind kind = Kind::kNone;
    PathView path;
    std::size_t same_head = 0;  ///< how many terms at the start are as in the path before
    std::size_t same_tail = 0;  ///< and how many others at the end
  };

  /// A step with no reifier. Most paths have a few predicates again and again.
  struct KnownStep {
    TermId predicate;
    bool backwards;
    Text text;  ///< empty until the first row that has it is spelled
  };

  KnownStep* known_step(PathView path, std::size_t index) noexcept;
  void plan_step(PathView path, std::size_t index, TextQueue& queue);
  void spell_step(PathView path, std::size_t index, TextQueue& queue, Text& out);
  void plan_path(PathView path, Change& change, TextQueue& queue);
  void spell_term(std::string_view text);
  void spell_path(const Change& change, TextQueue& queue);

  const Notation& notation_;
  support::MemoryBudget& budget_;

  std::pmr::vector<Change> changes_;
  std::size_t advanced_ = 0;
  /// The last bound value that was planned: a canonical id, or a path, or neither.
  TermId last_term_ = kNoTerm;
  PathView last_path_;
  query::PathBuffer last_path_copy_;

  bool bound_ = false;
  bool is_path_ = false;
  Text text_;
  std::pmr::vector<std::size_t> sizes_;  ///< of the text for each term of a path
  Text middle_;
  Text predicate_;
  std::vector<KnownStep> known_steps_;
};

}  // namespace pathfinder::results
