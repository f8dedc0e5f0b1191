#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pathfinder/export.hpp"
#include "pathfinder/term.hpp"

namespace pathfinder {

namespace api {
class RunningQuery;
}

/// How much a GQL script has changed.
struct Changes {
  std::uint64_t nodes_created = 0;
  std::uint64_t nodes_deleted = 0;
  std::uint64_t edges_created = 0;
  std::uint64_t edges_deleted = 0;
  std::uint64_t labels_added = 0;
  std::uint64_t labels_removed = 0;
  std::uint64_t properties_set = 0;  ///< or removed

  friend bool operator==(const Changes&, const Changes&) = default;
};

/// A view of the solution that a Results is at. Reading it after that has moved on throws; the
/// terms and paths that it gave are values, and stay. It may outlive its Results.
class PATHFINDER_EXPORT Solution {
 public:
  /// The value of a variable, named without "?"; empty if it is unbound. A path is a literal of
  /// datatype `urn:pathfinder:path`. Throws if the query does not select the variable.
  ///
  /// In GQL the name is that of a column, as in "n.name", and null is empty. A node is its IRI or
  /// blank node, an edge its reifier or triple term, and a list or a map an `rdf:JSON` literal.
  [[nodiscard]] std::optional<Term> operator[](std::string_view variable) const;

  /// The value taken apart into steps; empty if it is unbound or is no path.
  [[nodiscard]] std::optional<Path> path(std::string_view variable) const;

  /// For each step of a path, the term that names its edge: its reifier, or else its triple term.
  /// Empty if the value is unbound or is no path. Throws for a path that is written as a literal
  /// and has a step that is no triple.
  [[nodiscard]] std::vector<Term> edges(std::string_view variable) const;

 private:
  friend class Results;
  Solution(std::shared_ptr<api::RunningQuery> query, std::uint64_t number) noexcept;

  std::shared_ptr<api::RunningQuery> query_;
  std::uint64_t number_;
};

/// The answer to a query, computed as it is read, in one pass and by one thread at a time. It keeps
/// the snapshot that it began on, and may outlive its Store. After an error it gives nothing more.
///
/// A graph has the variables "subject", "predicate" and "object". ASK has none, and one solution if
/// the answer is true.
class PATHFINDER_EXPORT Results {
 public:
  Results(Results&&) noexcept;
  Results& operator=(Results&&) noexcept;
  ~Results();

  [[nodiscard]] std::vector<std::string> variables() const;

  /// All zero, unless these are the results of GQL from Store::execute.
  [[nodiscard]] Changes changes() const noexcept;

  /// Moves to the next solution; empty at the end.
  std::optional<Solution> next();

  /// Writes the whole answer in one of the formats of `pathfinder query --format`, and flushes
  /// `out`. Throws if that fails, or if a solution has been read already.
  void write(std::ostream& out, std::string_view format);

  class Iterator {
   public:
    using iterator_concept = std::input_iterator_tag;
    using value_type = Solution;
    using difference_type = std::ptrdiff_t;

    explicit Iterator(Results& results) : results_(&results), solution_(results.next()) {}

    const Solution& operator*() const noexcept { return *solution_; }
    const Solution* operator->() const noexcept { return &*solution_; }
    Iterator& operator++() {
      solution_ = results_->next();
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const noexcept { return !solution_; }

   private:
    Results* results_;
    std::optional<Solution> solution_;
  };

  Iterator begin() { return Iterator(*this); }
  static std::default_sentinel_t end() noexcept { return {}; }

 private:
  friend class Store;
  explicit Results(std::shared_ptr<api::RunningQuery> query) noexcept;

  std::shared_ptr<api::RunningQuery> query_;
};

}  // namespace pathfinder
