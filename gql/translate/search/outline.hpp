#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "gql/translate/search.hpp"

/// A path pattern becomes a search in four stages: its `Outline`; the `Placement` of its
/// conditions; an expression with marks (`MarkedPath`); and the conditions on its steps, and the
/// values of its variables, which both go by those marks.
namespace pathfinder::gql::translate::search {

/// The types that an edge may have: these IRIs, or all but these.
struct Types {
  std::set<std::string> iris;
  bool negated = true;

  [[nodiscard]] bool is_empty() const noexcept { return !negated && iris.empty(); }
  [[nodiscard]] Types complement() const { return {iris, !negated}; }
  [[nodiscard]] Types intersection(const Types& other) const;
};

/// A node or an edge as it is written, or a bracket, which stands at a node.
struct Site {
  const ast::EdgePattern* edge = nullptr;  ///< null unless it is one
  Types types{};
  std::size_t level = 0;     ///< the innermost quantifier around it
  std::size_t sequence = 0;  ///< sites with the same are matched together, or not at all
  /// Between two sites of one run there are only plain nodes and edges. Offsets count both, so that
  /// of an edge is odd.
  std::size_t run = 0;
  std::size_t offset = 0;
  std::optional<std::size_t> slot{};
  std::size_t closed_by = 0;      ///< of an opening bracket
  std::optional<Variable> end{};  ///< set if it is always at that end of the path
  bool is_last = false;           ///< of an end
  bool keeps_duplicates = false;  ///< it starts an alternative of `|+|`
};

/// A variable, which may have no name. It has one site, or one in each of several alternatives.
struct Slot {
  std::string name;
  Type type = Type::kNode;  ///< of one match; a path's sites are its opening brackets
  std::vector<std::size_t> sites;
};

/// A quantifier. The first level stands for the whole pattern.
struct Level {
  std::size_t parent = 0;
  std::size_t depth = 0;
  std::size_t open = 0;  ///< the brackets of one iteration
  std::size_t close = 0;
  std::size_t sequence = 0;
};

/// Gives the slots their values while a clause is translated.
struct Reader {
  using Values = std::function<Typed(std::size_t slot)>;

  Scope scope;  ///< has the named ones
  Values value;
};

/// A condition, a WHILE or a COST. It may be translated several times, for different readers.
struct Clause {
  enum class Kind : std::uint8_t { kCondition, kWhile, kCost };

  Kind kind = Kind::kCondition;
  std::size_t anchor = 0;  ///< it applies wherever this site is matched
  support::Place place;
  std::function<algebra::Expression(const Reader&)> translate;
};

/// The pattern as a regular expression over its sites.
struct Part {
  enum class Kind : std::uint8_t { kSite, kSequence, kAlternative, kRepeat };

  Kind kind = Kind::kSequence;
  std::size_t site = 0;
  std::vector<Part> parts{};
  const ast::Quantifier* quantifier = nullptr;
};

/// A path pattern, taken apart. It points into the pattern.
struct Outline {
  /// How a clause sees a slot.
  struct View {
    std::size_t site;
    std::size_t level;  ///< the innermost one that has both; the value is that of its iteration
    bool is_list;
  };
  [[nodiscard]] View view(std::size_t slot, std::size_t anchor) const;
  /// Set if the slot is the node at an end of the path.
  [[nodiscard]] std::optional<Variable> end_in(std::size_t slot) const {
    return slots[slot].type == Type::kNode ? sites[slots[slot].sites[0]].end : std::nullopt;
  }
  /// With its type as it is seen from `anchor`.
  [[nodiscard]] Typed typed(algebra::Expression value, std::size_t slot, std::size_t anchor) const;

  /// `outer` with the named ones of `wanted`. With `previous`, PREV reads those.
  [[nodiscard]] Reader reader(Scope outer, const std::vector<std::size_t>& wanted,
                              Reader::Values value, Reader::Values previous = {}) const;

  /// The anchor of what applies once to the whole path.
  static constexpr std::size_t kStart = 0;
  /// In place of a slot, for a clause that is tested on the whole path: that path.
  static constexpr std::size_t kWholePath = SIZE_MAX;

  Part root;  ///< without the sites at its ends
  std::vector<Site> sites;
  std::vector<Slot> slots;
  std::vector<Level> levels;
  std::vector<Clause> clauses;
  std::vector<pathmodes::Restrictor> restrictors;  ///< of subpaths that are the whole path
};

/// Fails on a variable that cannot stand where it does, and on too large a pattern.
Outline outline_of(const Search& search, const Scope& scope);

}  // namespace pathfinder::gql::translate::search
