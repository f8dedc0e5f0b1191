#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "loader/statement.hpp"

namespace pathfinder::loader {

/// A term's place among the terms of a batch or a segment, counted from 1. 0 is the default graph.
using LocalId = std::uint32_t;
/// Subject, predicate, object and graph.
using LocalQuad = std::array<LocalId, 4>;

/// What a document's statements mean in the store.
struct DocumentScope {
  std::string default_graph;  ///< the text of a term, or empty
  std::size_t number = 0;     ///< tells its blank nodes from those of other documents
  bool shares_labels = false;
};

/// Some statements with their terms hashed: all that can be done before their turn comes.
class Batch {
 public:
  struct Term {
    std::uint64_t hash;
    std::uint32_t offset;
    std::uint32_t size;
  };

  /// `scope` must outlive the batch.
  explicit Batch(const DocumentScope& scope) : scope_(scope) {}

  void add(const Statement& statement);
  void clear();

  /// In the order of their appearance. A term may be there more than once.
  [[nodiscard]] std::span<const Term> terms() const noexcept { return terms_; }
  [[nodiscard]] std::string_view text(const Term& term) const noexcept {
    return {texts_.data() + term.offset, term.size};
  }
  [[nodiscard]] std::span<const LocalQuad> quads() const noexcept { return quads_; }
  [[nodiscard]] std::size_t bytes() const noexcept {
    return texts_.size() + terms().size_bytes() + quads().size_bytes();
  }

 private:
  LocalId add_term(std::string_view text, LocalId likely);

  const DocumentScope& scope_;
  std::string texts_;
  std::vector<Term> terms_;
  std::vector<LocalQuad> quads_;
  std::string scoped_label_;
};

}  // namespace pathfinder::loader
