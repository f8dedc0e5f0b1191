#pragma once

#include <string>
#include <string_view>

namespace pathfinder::loader {

inline constexpr std::string_view kDefaultTableBase = "urn:pg:";

/// Appends `name` as a part of an IRI: in Unicode's composed form, and with what an IRI cannot
/// hold there percent-encoded. Needs UTF-8.
void append_iri_part(std::string_view name, std::string& out);

/// The inverse: the name that a part of an IRI spells, composed. One whose escapes give no UTF-8
/// keeps them.
[[nodiscard]] std::string name_in_iri_part(std::string_view part);

/// Makes the IRIs of a load's tables.
class TableNames {
 public:
  /// An empty `base` is the default.
  explicit TableNames(std::string_view base);

  // IRIs.
  [[nodiscard]] const std::string& base() const noexcept { return base_; }
  [[nodiscard]] std::string nodes() const { return base_ + "node/"; }
  [[nodiscard]] std::string edges() const { return base_ + "edge/"; }

  /// Calls `take` with the name and the IRI of each prefix that a store remembers for them.
  template <typename Take>
  void list_prefixes(Take take) const {
    take("", base());
    take("node", nodes());
    take("edge", edges());
  }

  /// The text (rdf_store/term.hpp) of a label, a type or a key.
  [[nodiscard]] std::string text_of(std::string_view name) const;

  /// How the text of an IRI starts that lies under `iri`, in an id space that may be empty.
  [[nodiscard]] static std::string start_of_text(const std::string& iri, std::string_view space);

 private:
  std::string base_;
};

}  // namespace pathfinder::loader
