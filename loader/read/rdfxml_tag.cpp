#include "loader/read/rdfxml_tag.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "loader/read/tokens.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/iri.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::vocabulary::kRdf;

constexpr std::string_view kSyntaxNames[] = {
    "RDF",      "ID",          "about", "parseType", "resource",        "nodeID",
    "datatype", "Description", "li",    "aboutEach", "aboutEachPrefix", "bagID"};

/// Early RDF/XML wrote these attributes with no namespace, and the names of its syntax too.
constexpr std::string_view kEarlyProperties[] = {"type",   "value", "subject", "predicate",
                                                 "object", "first", "rest"};

struct SyntaxAttribute {
  std::string_view name;
  RdfXmlTag::Value RdfXmlTag::*value;
  bool on_node;
  bool on_property;
};

constexpr SyntaxAttribute kSyntaxAttributes[] = {
    {"about", &RdfXmlTag::about, true, false},
    {"resource", &RdfXmlTag::resource, false, true},
    {"datatype", &RdfXmlTag::datatype, false, true},
    {"nodeID", &RdfXmlTag::node_id, true, true},
    {"ID", &RdfXmlTag::id, true, true},
    {"parseType", &RdfXmlTag::parse_type, false, true},
    {"bagID", &RdfXmlTag::bag_id, true, true},
    {"annotation", &RdfXmlTag::annotation, false, true},
    {"annotationNodeID", &RdfXmlTag::annotation_node_id, false, true}};

bool is_among(std::span<const std::string_view> names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

/// With any other value, `rdf:version` is a property, as it is in RDF 1.1.
bool is_version(const XmlAttribute& attribute) {
  constexpr std::string_view kVersions[] = {"1.1", "1.2", "1.2-basic"};
  return is_rdf(attribute.name, "version") && is_among(kVersions, trimmed(attribute.value));
}

bool is_its(const XmlName& name, std::string_view local) {
  return name.local == local && name.space == kItsNamespace;
}

bool belongs_to_scope(const XmlAttribute& attribute, const XmlScope& scope) {
  const XmlName& name = attribute.name;
  return (name.prefix.empty() ? name.local : name.prefix).starts_with("xml") ||
         is_version(attribute) ||
         (scope.is_rdf12 && (is_its(name, "dir") || is_its(name, "version")));
}

std::string_view direction_of(std::string_view value) {
  if (value == "ltr") return "--ltr";
  if (value == "rtl") return "--rtl";
  if (value.empty()) return {};
  throw XmlFault(fmt::format("its:dir is ltr, rtl or empty, not \"{}\"", value));
}

std::string checked_iri_text(const std::string& iri) {
  if (rdf_store::is_term_iri(iri)) return rdf_store::iri_text(iri);
  throw XmlFault(fmt::format("\"{}\" is not an absolute IRI, or has white space, '<' or '>'", iri));
}

}  // namespace

std::string XmlScope::resolve(std::string_view reference) const {
  const std::string iri = support::resolve_iri(*base, trimmed(reference));
  if (support::is_absolute_iri(iri)) return checked_iri_text(iri);
  throw XmlFault("an IRI is relative, and there is no base; add xml:base, or give --base");
}

std::string XmlScope::literal(std::string_view lexical) const {
  std::string text = "\"";
  rdf_store::append_escaped(lexical, text);
  text += '"';
  if (!language || language->empty()) return text;
  if (language_tag_size(*language) != language->size()) {
    throw XmlFault(
        fmt::format("\"{}\" is no language tag, which looks like en or pt-BR", *language));
  }
  (text += '@').append(*language).append(direction);
  return text;
}

void enter_scope(std::span<const XmlAttribute> attributes, XmlScope& scope) {
  for (const XmlAttribute& each : attributes) {
    const std::string_view value = trimmed(each.value);
    if (is_version(each)) scope.is_rdf12 = value != "1.1";
    if (each.name.prefix != "xml") continue;
    if (each.name.local == "lang") scope.language = std::make_shared<const std::string>(value);
    if (each.name.local == "base") {
      scope.base = std::make_shared<const std::string>(support::resolve_iri(*scope.base, value));
    }
  }
  if (!scope.is_rdf12) scope.direction = {};
  for (const XmlAttribute& each : attributes) {
    if (scope.is_rdf12 && is_its(each.name, "dir")) {
      scope.direction = direction_of(trimmed(each.value));
    }
  }
}

RdfXmlTag::RdfXmlTag(Role role, std::span<const XmlAttribute> attributes, XmlScope& scope) {
  enter_scope(attributes, scope);
  for (XmlAttribute each : attributes) {
    if (belongs_to_scope(each, scope)) continue;
    XmlName& name = each.name;
    if (name.space.empty() &&
        (is_syntax_name(name.local) || is_among(kEarlyProperties, name.local))) {
      name.space = kRdf;
    }
    const auto matches = [&](const SyntaxAttribute& syntax) {
      return (role == Role::kNode ? syntax.on_node : syntax.on_property) &&
             is_rdf(name, syntax.name);
    };
    const auto* const syntax =
        std::find_if(std::begin(kSyntaxAttributes), std::end(kSyntaxAttributes), matches);
    if (syntax != std::end(kSyntaxAttributes)) {
      this->*syntax->value = trimmed(each.value);
    } else if (name.space == kRdf && is_syntax_name(name.local)) {
      throw XmlFault(fmt::format("a {} element cannot have the attribute rdf:{}",
                                 role == Role::kNode ? "node" : "property", name.local));
    } else {
      properties.push_back(each);
    }
  }
}

bool is_rdf(const XmlName& name, std::string_view local) noexcept {
  return name.local == local && name.space == kRdf;
}

bool is_syntax_name(std::string_view local) noexcept { return is_among(kSyntaxNames, local); }

std::string iri_of(const XmlName& name) {
  if (!name.space.empty()) return checked_iri_text(std::string(name.space).append(name.local));
  throw XmlFault(
      fmt::format("{} has no namespace; give it a prefix that xmlns declares", name.local));
}

std::string_view checked_name(std::string_view value) {
  // An XML name is a label of Turtle that may end in dots, and does not start with a digit.
  const std::size_t size = label_size(value);
  if (size > 0 && !is_digit(value.front()) &&
      value.find_first_not_of('.', size) == std::string_view::npos) {
    return value;
  }
  throw XmlFault(fmt::format(
      "the ID \"{}\" is no XML name, which starts with a letter or '_' and has no ':' or '/'",
      value));
}

}  // namespace pathfinder::loader
