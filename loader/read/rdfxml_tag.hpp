#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "loader/read/xml_reader.hpp"

// What a start tag of RDF/XML says, apart from its place in the grammar. Terms are texts
// (rdf_store/term.hpp), and any call may throw XmlFault.

namespace pathfinder::loader {

inline constexpr std::string_view kItsNamespace = "http://www.w3.org/2005/11/its";

/// What an element hands down to those inside it. A copy is cheap.
struct XmlScope {
  std::shared_ptr<const std::string> base;
  std::shared_ptr<const std::string> language;  ///< may be null
  std::string_view direction;                   ///< "--ltr", "--rtl" or empty
  /// Whether `rdf:version` has announced RDF 1.2. Until then, `its:dir` and the parse type
  /// `Triple` mean what they do in RDF 1.1.
  bool is_rdf12 = false;

  [[nodiscard]] std::string resolve(std::string_view reference) const;
  /// With the language and the direction.
  [[nodiscard]] std::string literal(std::string_view lexical) const;
};

/// The attributes of an element, sorted by what they do. It has views of them.
struct RdfXmlTag {
  enum class Role : bool { kNode, kProperty };
  using Value = std::optional<std::string_view>;

  /// Refuses attributes that no element in this role may have. `scope` is the parent's, and
  /// becomes the element's.
  RdfXmlTag(Role role, std::span<const XmlAttribute> attributes, XmlScope& scope);

  Value about, id, node_id, bag_id, resource, datatype, parse_type, annotation, annotation_node_id;
  /// Those that are statements.
  std::vector<XmlAttribute> properties;
};

/// Applies the attributes that are handed down.
void enter_scope(std::span<const XmlAttribute> attributes, XmlScope& scope);

[[nodiscard]] bool is_rdf(const XmlName& name, std::string_view local) noexcept;
/// Whether this name in the RDF namespace is syntax, and so no class and no property.
[[nodiscard]] bool is_syntax_name(std::string_view local) noexcept;

/// The IRI that the name of an element or an attribute stands for.
[[nodiscard]] std::string iri_of(const XmlName& name);
/// Gives back the value of `rdf:ID` or the like, once it has proved an XML name.
[[nodiscard]] std::string_view checked_name(std::string_view value);

}  // namespace pathfinder::loader
