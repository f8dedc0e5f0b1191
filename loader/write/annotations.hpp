#pragma once

#include <map>
#include <span>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "loader/statement.hpp"

namespace pathfinder::loader {

/// Finds the reifiers that Turtle can write behind their triple, as in `:s :p :o ~ :r {| ... |}`:
/// those that reify one triple only, which is among the statements and is not about a reifier.
/// So annotations never nest, and cannot go round in a circle.
class Annotations {
 public:
  struct Reifier {
    std::string_view name;
    std::vector<Statement> properties;  ///< in their first order, without `rdf:reifies`
    std::size_t triples = 0;            ///< how many it reifies
    bool is_annotation = false;
  };

  /// Takes distinct statements, whose texts must outlive this. Terms may be in any spelling that
  /// is the same inside triple terms; `reifies` is that of the predicate.
  Annotations(std::span<const Statement> statements, std::string_view reifies);

  /// Whether it is written as a part of an annotation.
  [[nodiscard]] bool contains(const Statement& statement) const;

  /// The annotations to write behind `statement`.
  [[nodiscard]] std::vector<const Reifier*> of(const Statement& statement) const;

 private:
  using Quad = std::tuple<std::string_view, std::string_view, std::string_view, std::string_view>;

  /// By graph and name.
  std::map<std::pair<std::string_view, std::string_view>, Reifier> reifiers_;
  std::multimap<Quad, Reifier*> by_triple_;
};

}  // namespace pathfinder::loader
