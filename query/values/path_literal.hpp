#pragma once

#include <memory_resource>
#include <string>
#include <string_view>
#include <vector>

// A path is a literal of the datatype <urn:pathfinder:path>. Its lexical form is the texts of its
// nodes and predicates (rdf_store/term.hpp), one space apart, with "^" before a predicate that is
// followed backwards. After its predicate, a step that has a reifier has "~" and that, as in
// `<a> <p> ~<r> <b>`. Each path has just one spelling, so equal paths are equal terms.

namespace pathfinder::query {

/// What follows the lexical form in the text of a path literal.
inline constexpr std::string_view kPathLiteralEnd = "\"^^<urn:pathfinder:path>";

/// A node or a predicate of a path.
struct PathPart {
  std::string_view text;
  bool backwards = false;
  std::string_view reifier;  ///< of the step of a predicate; may be empty
};

/// Whether the text of a term has the path datatype. It may still be ill-formed.
constexpr bool has_path_datatype(std::string_view text) noexcept {
  return text.ends_with(kPathLiteralEnd);
}

/// Takes any bytes. Returns node, predicate, node, ..., node as views of `lexical`, or nothing if
/// it is not the lexical form of a path.
[[nodiscard]] std::pmr::vector<PathPart> parse_path(std::string_view lexical,
                                                    std::pmr::memory_resource& memory);

/// Builds the text of a path literal, quotes and datatype included.
class PathLiteralBuilder {
 public:
  /// Replaces what `text` holds. It outlives the builder.
  explicit PathLiteralBuilder(std::string& text);

  void add(const PathPart& part);
  void finish();

 private:
  std::string& text_;
};

}  // namespace pathfinder::query
