#include "loader/read/rdfxml_parser.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>

#include "loader/read/rdfxml_graph.hpp"
#include "loader/read/rdfxml_tag.hpp"
#include "loader/read/tokens.hpp"
#include "loader/read/xml_literal.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::loader {
namespace {

namespace vocabulary = rdf_store::vocabulary;

/// The ancestor of OWL had lists of its own.
constexpr std::string_view kDaml = "http://www.daml.org/2001/03/daml+oil#";

/// What an element may hold.
enum class Content : std::uint8_t {
  kNodes,
  kProperties,
  kTextOrNode,
  kNothing,  ///< a property whose object is known already
  kNoText,   ///< one whose attributes describe a new blank node
  kCollection,
  kXmlLiteral,
  kTriple
};

/// An open element. A property has a predicate, and is stated at its end.
struct Element {
  Content content = Content::kNodes;
  XmlScope scope;
  support::Reservation memory;
  std::string predicate;
  std::string node;  ///< the subject of the properties inside; for a property, its object
  std::string datatype;
  RdfXmlGraph::Names names;
  RdfXmlGraph::Bag bag;
  std::size_t items = 0;  ///< `rdf:li` so far
  std::string_view list_namespace;
  std::string last_cell;

  [[nodiscard]] std::string list_term(std::string_view local) const {
    return fmt::format("<{}{}>", list_namespace, local);
  }
};

std::string labelled_node(std::string_view id) { return fmt::format("_:{}", checked_name(id)); }

std::string typed_literal(std::string_view lexical, std::string_view datatype) {
  std::string text = "\"";
  rdf_store::append_escaped(lexical, text);
  text += '"';
  const bool is_string = datatype.substr(1, datatype.size() - 2) == vocabulary::kXsdString;
  return is_string ? text : text.append("^^").append(datatype);
}

/// The name of a class or a property.
std::string element_iri(const XmlName& name, std::string_view role) {
  if (name.space != vocabulary::kRdf || !is_syntax_name(name.local)) return iri_of(name);
  throw XmlFault(fmt::format("rdf:{} cannot be a {} element", name.local, role));
}

void refuse_if(bool wrong, const char* cause) {
  if (wrong) throw XmlFault(cause);
}

/// Node elements and property elements alternate, and the innermost says which comes next.
class RdfXmlParser final : public XmlHandler {
 public:
  RdfXmlParser(const ParseOptions& options, const StatementHandler& handler)
      : options_(options),
        budget_(support::MemoryBudget::kUnlimited, options.budget),
        graph_(handler, budget_) {
    push({.base = std::make_shared<const std::string>(options.base)});
  }

  void declare(std::string_view prefix, std::string_view space) override {
    if (!options_.on_prefix || literal_ || !rdf_store::is_term_iri(space)) return;
    // One that is declared below the outermost nodes is made up for its element, as our writer's
    // is.
    if (open_.size() <= 2) options_.on_prefix(prefix, space);
  }

  void start(const XmlName& name, std::span<const XmlAttribute> attributes) override {
    if (literal_) {
      literal_->start(name, attributes);
      return pay_for_text();
    }
    Element& parent = open_.back();
    Element& element = push(parent.scope);
    text_.clear();
    if (open_.size() == 2 && is_rdf(name, "RDF")) {
      enter_scope(attributes, element.scope);
    } else if (parent.content == Content::kProperties) {
      start_property(name, {RdfXmlTag::Role::kProperty, attributes, element.scope}, element,
                     parent);
    } else {
      start_node(name, {RdfXmlTag::Role::kNode, attributes, element.scope}, element, parent);
    }
    // A short name may stand for a long IRI, at each depth anew.
    const bool has_own_base = element.scope.base != parent.scope.base;
    element.memory.grow(element.predicate.size() + element.node.size() + element.datatype.size() +
                        element.names.reifier.size() + parent.node.size() +
                        (has_own_base ? element.scope.base->size() : 0));
  }

  void end(const XmlName& name) override {
    if (literal_ && literal_->has_open_element()) return literal_->end(name);
    if (Element& element = open_.back(); !element.predicate.empty()) {
      Element& parent = open_[open_.size() - 2];
      finish_object(element);
      graph_.add({parent.node, element.predicate, element.node}, parent.bag, element.names);
    }
    open_.pop_back();
  }

  /// Text where the grammar has none is passed over: published files have it, and have always
  /// loaded.
  void text(std::string_view piece) override {
    if (literal_) {
      literal_->text(piece);
    } else if (open_.back().content == Content::kTextOrNode) {
      text_ += piece;
    } else {
      refuse_if(open_.back().content == Content::kNoText && !trimmed(piece).empty(),
                "a property element cannot have both text and attributes that are properties; "
                "for its:dir, add rdf:version=\"1.2\"");
    }
    pay_for_text();
  }

  void comment(std::string_view content) override {
    if (literal_) literal_->comment(content);
    pay_for_text();
  }

 private:
  Element& push(XmlScope scope) {
    open_.push_back({.scope = std::move(scope), .memory = support::Reservation(budget_)});
    return open_.back();
  }

  void start_node(const XmlName& name, const RdfXmlTag& tag, Element& element, Element& parent) {
    refuse_if(parent.content == Content::kNothing || parent.content == Content::kNoText,
              "the property around this element has an object already, by an earlier element "
              "or by its attributes");
    refuse_if(tag.about ? tag.id || tag.node_id : tag.id && tag.node_id,
              "a node element has only one of rdf:about, rdf:ID and rdf:nodeID");
    element.content = Content::kProperties;
    element.node = tag.about     ? element.scope.resolve(*tag.about)
                   : tag.id      ? graph_.define(*tag.id, element.scope)
                   : tag.node_id ? labelled_node(*tag.node_id)
                                 : graph_.new_blank_node();
    element.bag = graph_.new_bag(tag.bag_id, element.scope);
    if (parent.content == Content::kCollection) append_member(parent, element.node);
    if (parent.content == Content::kTextOrNode) {
      parent.content = Content::kNothing;
      parent.node = element.node;
    }
    if (!is_rdf(name, "Description")) {
      graph_.add({element.node, type_, element_iri(name, "node")}, element.bag);
    }
    add_attributes(tag, element);
  }

  void add_attributes(const RdfXmlTag& tag, Element& element) {
    for (const auto& [name, value] : tag.properties) {
      const XmlScope& scope = element.scope;
      const std::string object = is_rdf(name, "type") ? scope.resolve(value) : scope.literal(value);
      graph_.add({element.node, iri_of(name), object}, element.bag);
    }
  }

  void start_property(const XmlName& name, const RdfXmlTag& tag, Element& element,
                      Element& parent) {
    const XmlScope& scope = element.scope;
    element.predicate =
        is_rdf(name, "li") ? membership_property(++parent.items) : element_iri(name, "property");
    refuse_if(tag.annotation && tag.annotation_node_id,
              "a property element has only one of rdf:annotation and rdf:annotationNodeID");
    if (tag.id) element.names.id = graph_.define(*tag.id, scope);
    if (tag.annotation) element.names.reifier = scope.resolve(*tag.annotation);
    if (tag.annotation_node_id) element.names.reifier = labelled_node(*tag.annotation_node_id);
    if (tag.parse_type) {
      refuse_if(tag.resource || tag.node_id || tag.bag_id || !tag.properties.empty(),
                "rdf:parseType cannot go with an attribute that gives or describes the object");
      return start_parse_type(*tag.parse_type, element);
    }
    refuse_if(tag.resource && (tag.node_id || tag.bag_id),
              "rdf:resource cannot go with rdf:nodeID or rdf:bagID");
    element.bag = graph_.new_bag(tag.bag_id, scope);
    if (tag.resource || tag.node_id) {
      element.content = Content::kNothing;
      element.node = tag.resource ? scope.resolve(*tag.resource) : labelled_node(*tag.node_id);
    } else if (!tag.properties.empty()) {
      element.content = Content::kNoText;
      element.node = graph_.new_blank_node();
    } else {
      element.content = Content::kTextOrNode;
      if (tag.datatype) element.datatype = scope.resolve(*tag.datatype);
    }
    add_attributes(tag, element);
  }

  void start_parse_type(std::string_view type, Element& element) {
    const bool is_daml = is_word(type, "daml:collection");
    if (type == "Resource") {
      element.content = Content::kProperties;
      element.node = graph_.new_blank_node();
    } else if (type == "Collection" || is_daml) {
      element.content = Content::kCollection;
      element.list_namespace = is_daml ? kDaml : vocabulary::kRdf;
    } else if (type == "Triple" && element.scope.is_rdf12) {
      element.content = Content::kTriple;
      graph_.open_triple_term();
    } else {
      element.content = Content::kXmlLiteral;
      literal_.emplace(text_);
    }
  }

  void append_member(Element& list, const std::string& member) {
    const std::string cell = graph_.new_blank_node();
    link(list, cell);
    if (list.list_namespace == kDaml) graph_.add({cell, type_, list.list_term("List")});
    graph_.add({cell, list.list_term("first"), member});
  }

  void link(Element& list, const std::string& cell) {
    if (list.last_cell.empty()) {
      list.node = cell;
    } else {
      graph_.add({list.last_cell, list.list_term("rest"), cell});
    }
    list.last_cell = cell;
  }

  void finish_object(Element& element) {
    if (element.content == Content::kTextOrNode) {
      element.node = element.datatype.empty() ? element.scope.literal(text_)
                                              : typed_literal(text_, element.datatype);
    } else if (element.content == Content::kXmlLiteral) {
      element.node = typed_literal(text_, rdf_term("XMLLiteral"));
      literal_.reset();
    } else if (element.content == Content::kCollection) {
      link(element, element.list_term("nil"));
    } else if (element.content == Content::kTriple) {
      element.node = graph_.close_triple_term();
    }
  }

  void pay_for_text() {
    if (text_.size() <= text_memory_.size()) return;
    if (text_.size() > kMaxLineSize) {
      throw XmlFault(fmt::format("a literal is longer than the limit of {}",
                                 support::format_byte_size(kMaxLineSize)));
    }
    text_memory_.resize(text_.size());
  }

  const std::string type_ = rdf_term("type");
  const ParseOptions& options_;
  support::MemoryBudget budget_;
  RdfXmlGraph graph_;
  std::deque<Element> open_;  ///< the first stands for the document
  std::string text_;          ///< of the innermost element
  support::Reservation text_memory_{budget_};
  std::optional<XmlLiteral> literal_;  ///< while inside one
};

}  // namespace

void parse_rdfxml(PeekableSource& source, const std::string& name, const ParseOptions& options,
                  const StatementHandler& handler) {
  RdfXmlParser parser(options, handler);
  read_xml(source, name, parser);
}

}  // namespace pathfinder::loader
