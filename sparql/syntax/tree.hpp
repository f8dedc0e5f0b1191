#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <string_view>
#include <vector>

#include "sparql_grammar/symbols.hpp"
#include "support/cancellation.hpp"
#include "support/source_text.hpp"

namespace pathfinder::sparql::syntax {

/// A parse tree as one array, each node before its children. ANTLR's own tree takes over ten times
/// the memory, and whatever walks it must include ANTLR.
struct Tree {
  struct Entry {
    std::uint32_t begin = 0;  ///< in the source
    std::uint32_t end = 0;
    std::uint32_t size = 1;  ///< the entries of this subtree
    Rule rule = Rule::kNone;
    Token token = Token::kNone;
  };

  std::pmr::vector<Entry> entries;
};

/// Parses `source` from the rule kQuery or kUpdate. Throws SyntaxError, and what `memory` and
/// `cancellation` throw.
[[nodiscard]] Tree recognise(const support::SourceText& source, Rule start,
                             std::pmr::memory_resource& memory,
                             const support::Cancellation& cancellation);

/// A node of a Tree: a token, or a rule of Sparql.g4 and the range of its children. It is valid
/// while the tree and its source are.
class Syntax {
 public:
  class Iterator {
   public:
    Iterator(const Tree::Entry* entry, const char* text) noexcept : entry_(entry), text_(text) {}

    Syntax operator*() const noexcept { return {entry_, text_}; }
    Iterator& operator++() noexcept {
      entry_ += entry_->size;
      return *this;
    }
    bool operator==(const Iterator&) const = default;

   private:
    const Tree::Entry* entry_;
    const char* text_;
  };

  /// The root.
  Syntax(const Tree& tree, const support::SourceText& source) noexcept
      : Syntax(tree.entries.data(), source.text().data()) {}

  [[nodiscard]] Rule rule() const noexcept { return entry_->rule; }
  [[nodiscard]] Token token() const noexcept { return entry_->token; }
  [[nodiscard]] bool is(Rule rule) const noexcept { return entry_->rule == rule; }
  [[nodiscard]] bool is(Token token) const noexcept { return entry_->token == token; }
  [[nodiscard]] bool is_iri() const noexcept { return is(Token::kIri) || is(Token::kPrefixedName); }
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
    for (const Tree::Entry* entry = entry_; entry != entry_ + entry_->size;) {
      entry += visit(Syntax(entry, text_)) ? 1 : entry->size;
    }
  }

 private:
  Syntax(const Tree::Entry* entry, const char* text) noexcept : entry_(entry), text_(text) {}

  const Tree::Entry* entry_;
  const char* text_;
};

}  // namespace pathfinder::sparql::syntax
