#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <string_view>
#include <vector>

#include "support/source_text.hpp"

namespace pathfinder::parsing {

/// A parse tree as one array, each node before its children. ANTLR's own tree takes over ten times
/// the memory, and whatever walks it must include ANTLR.
template <typename Symbols>
struct Tree {
  struct Entry {
    std::uint32_t begin = 0;  ///< in the source
    std::uint32_t end = 0;
    std::uint32_t size = 1;  ///< the entries of this subtree
    typename Symbols::Rule rule = Symbols::Rule::kNone;
    typename Symbols::Token token = Symbols::Token::kNone;
  };

  std::pmr::vector<Entry> entries;
};

/// A node of a Tree: a token, or a rule of the grammar and the range of its children. It is valid
/// while the tree and its source are.
template <typename Symbols>
class Syntax {
  using Token = typename Symbols::Token;
  using Rule = typename Symbols::Rule;
  using Entry = typename Tree<Symbols>::Entry;

 public:
  class Iterator {
   public:
    Iterator(const Entry* entry, const char* text) noexcept : entry_(entry), text_(text) {}

    Syntax operator*() const noexcept { return {entry_, text_}; }
    Iterator& operator++() noexcept {
      entry_ += entry_->size;
      return *this;
    }
    bool operator==(const Iterator&) const = default;

   private:
    const Entry* entry_;
    const char* text_;
  };

  /// The root.
  Syntax(const Tree<Symbols>& tree, const support::SourceText& source) noexcept
      : Syntax(tree.entries.data(), source.text().data()) {}

  [[nodiscard]] Rule rule() const noexcept { return entry_->rule; }
  [[nodiscard]] Token token() const noexcept { return entry_->token; }
  [[nodiscard]] bool is(Rule rule) const noexcept { return entry_->rule == rule; }
  [[nodiscard]] bool is(Token token) const noexcept { return entry_->token == token; }
  [[nodiscard]] std::string_view text() const noexcept {
    return {text_ + entry_->begin, entry_->end - entry_->begin};
  }

  [[nodiscard]] Iterator begin() const noexcept { return {entry_ + 1, text_}; }
  [[nodiscard]] Iterator end() const noexcept { return {entry_ + entry_->size, text_}; }

  /// Needs that many children; takes time in proportion to `index`.
  [[nodiscard]] Syntax operator[](std::size_t index) const noexcept {
    Iterator child = begin();
    for (; index > 0; --index) ++child;
    return *child;
  }

  [[nodiscard]] std::size_t child_count() const noexcept {
    std::size_t count = 0;
    for (Iterator child = begin(); child != end(); ++child) ++count;
    return count;
  }

  [[nodiscard]] Syntax last() const noexcept { return (*this)[child_count() - 1]; }

  [[nodiscard]] bool has_one_child() const noexcept {
    return entry_->size > 1 && entry_[1].size == entry_->size - 1;
  }

  /// The first child that is this Rule or Token.
  template <typename Symbol>
  [[nodiscard]] std::optional<Syntax> find(Symbol symbol) const noexcept {
    for (const Syntax child : *this) {
      if (child.is(symbol)) return child;
    }
    return std::nullopt;
  }

  template <typename Symbol>
  [[nodiscard]] bool has(Symbol symbol) const noexcept {
    return find(symbol).has_value();
  }

  /// Like `find`, for a child that the grammar guarantees.
  template <typename Symbol>
  [[nodiscard]] Syntax get(Symbol symbol) const {
    return find(symbol).value();
  }

  template <typename Symbol>
  [[nodiscard]] std::vector<Syntax> all(Symbol symbol) const {
    std::vector<Syntax> children;
    for (const Syntax child : *this) {
      if (child.is(symbol)) children.push_back(child);
    }
    return children;
  }

  /// Calls `visit` with this node and those below it, in the order of the text, but does not go
  /// below one for which it returns false.
  template <typename Visit>
  void walk(Visit visit) const {
    for (const Entry* entry = entry_; entry != entry_ + entry_->size;) {
      entry += visit(Syntax(entry, text_)) ? 1 : entry->size;
    }
  }

 private:
  Syntax(const Entry* entry, const char* text) noexcept : entry_(entry), text_(text) {}

  const Entry* entry_;
  const char* text_;
};

}  // namespace pathfinder::parsing
