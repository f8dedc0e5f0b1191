#include "loader/read/xml_feed.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <fmt/core.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include <algorithm>
#include <memory>
#include <new>
#include <random>
#include <span>
#include <utility>
#include <vector>

#include "loader/reader.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/c_library.hpp"
#include "support/error.hpp"
#include "support/iri.hpp"
#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

/// Entities may make a document this many times larger, and by kFreeGrowth besides.
constexpr std::size_t kMaxGrowth = 100;
constexpr std::size_t kFreeGrowth = 16 * support::kMebibyte;

/// The attributes in the RDF namespace whose values are no literals.
constexpr std::string_view kRdfSyntax[] = {"about",    "ID",        "nodeID", "resource",
                                           "datatype", "parseType", "type",   "bagID"};

/// Those whose values are IRI references.
constexpr std::string_view kReferences[] = {"about", "resource", "datatype", "type"};

std::string_view view(const xmlChar* text) {
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

/// In the order in which libxml2 lists them.
struct Attribute {
  const xmlChar *name, *prefix, *iri, *value_start, *value_end;

  [[nodiscard]] std::string_view value() const {
    return support::from_c(value_start, value_end - value_start);
  }
  [[nodiscard]] bool in_rdf() const { return view(iri) == rdf_store::vocabulary::kRdf; }
  [[nodiscard]] bool is_xml(std::string_view wanted) const {
    return view(prefix) == "xml" && view(name) == wanted;
  }
  /// Early RDF/XML wrote its own attributes with no namespace.
  [[nodiscard]] bool is_rdf(std::string_view wanted) const {
    return view(name) == wanted && (iri == nullptr || in_rdf());
  }
  /// The value without the white space that people leave around an IRI.
  [[nodiscard]] std::string_view reference() const {
    const absl::string_view text = absl::StripAsciiWhitespace({value().data(), value().size()});
    return {text.data(), text.size()};
  }
  [[nodiscard]] bool is_reference() const {
    return std::ranges::any_of(kReferences, [this](auto wanted) { return is_rdf(wanted); });
  }
  [[nodiscard]] bool is_property() const {
    if (in_rdf()) return std::count(std::begin(kRdfSyntax), std::end(kRdfSyntax), view(name)) == 0;
    return iri != nullptr && view(prefix) != "xml";
  }
};

/// What an element hands down to those inside it.
struct Scope {
  std::shared_ptr<const std::string> base;
  std::string language;
  bool in_xml_literal = false;
};

void free_parser(xmlParserCtxt* parser) {
  xmlFreeDoc(parser->myDoc);  // it holds the entities
  xmlFreeParserCtxt(parser);
}

}  // namespace

class XmlFeed::Impl {
 public:
  Impl(std::string name, const std::string& base)
      : name_(std::move(name)), scopes_{{std::make_shared<const std::string>(base)}} {
    xmlSAXHandler handlers = {};
    xmlSAXVersion(&handlers, 2);
    handlers.externalSubset = nullptr;
    handlers.resolveEntity = nullptr;
    handlers.processingInstruction = nullptr;
    handlers.reference = nullptr;
    handlers.entityDecl = on_entity;
    handlers.startElementNs = on_start;
    handlers.endElementNs = on_end;
    handlers.characters = handlers.ignorableWhitespace = handlers.cdataBlock = on_text;
    handlers.comment = on_comment;
    handlers.serror = on_error;
    parser_.reset(xmlCreatePushParserCtxt(&handlers, nullptr, nullptr, 0, nullptr));
    if (!parser_) throw std::bad_alloc();
    parser_->_private = this;
    xmlCtxtUseOptions(parser_.get(), XML_PARSE_NOENT | XML_PARSE_NONET);
  }

  std::string rewrite(std::string_view bytes) {
    allowance_ += kMaxGrowth * bytes.size();
    ended_ = bytes.empty();
    const int status =
        xmlParseChunk(parser_.get(), bytes.data(), static_cast<int>(bytes.size()), ended_);
    guard_.rethrow();
    if (status != 0 && parser_->wellFormed == 0) fail("this is not well-formed XML");
    allowance_ -= std::min(allowance_, out_.size());
    return std::exchange(out_, {});
  }

  /// Starts a packed value. No document has it by chance, or can guess it.
  const std::string mark =
      fmt::format("{:x}-{:x}@", std::random_device()(), std::random_device()());
  /// Likewise for a packed IRI, which is an IRI itself.
  const std::string iri_mark = fmt::format("x://{:x}/", std::random_device()());

 private:
  /// `context` is the parser, or one that it made for an entity.
  template <typename Work>
  static void guarded(void* context, const Work& work) {
    auto* const parser = static_cast<xmlParserCtxt*>(context);
    auto& self = *static_cast<Impl*>(parser->_private);
    if (self.guard_.run([&] { work(self); })) return;
    parser->wellFormed = 0;  // as libxml2 does itself at a fatal error
    parser->disableSAX = 1;
  }

  static void on_error(void* context, xmlError* error) {
    if (error->level < XML_ERR_ERROR || error->code == XML_WAR_NS_URI) return;
    guarded(context, [&](Impl& self) {
      const std::string_view message = error->message != nullptr ? error->message : "bad XML";
      if (error->code == XML_ERR_INVALID_CHAR && message.find("UTF-8") != std::string_view::npos) {
        self.fail(
            "this is not UTF-8; the text is probably in Latin-1 or Windows-1252, so start it "
            "with <?xml version=\"1.0\" encoding=\"windows-1252\"?>");
      }
      // libxml2 calls this extra content.
      if (error->code == XML_ERR_DOCUMENT_END && self.ended_) {
        self.fail("the document is empty or cut off");
      }
      self.fail(message.substr(0, message.find('\n')));
    });
  }

  static void on_entity(void* context, const xmlChar* name, int type, const xmlChar* public_id,
                        const xmlChar* system_id, xmlChar* content) {
    guarded(context, [&](Impl& self) {
      if (type != XML_INTERNAL_GENERAL_ENTITY && type != XML_INTERNAL_PARAMETER_ENTITY) {
        self.fail(fmt::format("{} is an external entity, and those are not read", view(name)));
      }
      self.has_entities_ = true;
      xmlSAX2EntityDecl(context, name, type, public_id, system_id, content);
    });
  }

  static void on_start(void* context, const xmlChar* name, const xmlChar* prefix, const xmlChar*,
                       int namespace_count, const xmlChar** namespaces, int attribute_count, int,
                       const xmlChar** attributes) {
    guarded(context, [&](Impl& self) {
      // This lifts the limit on CDATA, but also libxml2's own guard against entities.
      if (!self.has_entities_) self.parser_->options |= XML_PARSE_HUGE;
      self.write_name("<", prefix, name);
      for (int i = 0; i < namespace_count; ++i) {
        const xmlChar* const* const each = namespaces + 2 * i;
        self.out_.append(each[0] != nullptr ? " xmlns:" : " xmlns").append(view(each[0]));
        self.write_value(view(each[1]));
      }
      std::vector<Attribute> list;
      for (int i = 0; i < attribute_count; ++i) {
        const xmlChar* const* const each = attributes + 5 * i;
        list.push_back({each[0], each[1], each[2], each[3], each[4]});
      }
      self.write_attributes(list);
      self.end_tag();
    });
  }

  static void on_end(void* context, const xmlChar* name, const xmlChar* prefix, const xmlChar*) {
    guarded(context, [&](Impl& self) {
      self.scopes_.pop_back();
      self.write_name("</", prefix, name);
      self.end_tag();
    });
  }

  static void on_text(void* context, const xmlChar* text, int size) {
    guarded(context, [&](Impl& self) { self.write_text(support::from_c(text, size)); });
  }

  static void on_comment(void* context, const xmlChar* text) {
    guarded(context, [&](Impl& self) {
      if (!self.scopes_.back().in_xml_literal) return;
      std::string_view comment = view(text);
      if (comment.size() > 2 && comment.starts_with(' ') && comment.ends_with(' ') &&
          !comment.ends_with("- ")) {
        comment = comment.substr(1, comment.size() - 2);  // Raptor adds a space at each end
      }
      self.out_.append("<!--").append(comment).append("-->");
      self.line_ += std::count(comment.begin(), comment.end(), '\n');
      self.check_growth();
    });
  }

  void write_attributes(std::span<const Attribute> attributes) {
    if (scopes_.size() > kMaxNesting) {
      fail(fmt::format("elements nest deeper than the limit of {}", kMaxNesting));
    }
    Scope scope = scopes_.back();
    const bool is_rdf = !scope.in_xml_literal;
    for (const Attribute& each : attributes) {
      if (each.is_xml("lang")) scope.language = each.value();
      if (each.is_xml("base") && is_rdf) {
        scope.base = std::make_shared<const std::string>(
            support::resolve_iri(*scope.base, each.reference()));
      }
      if (each.is_rdf("parseType")) {
        scope.in_xml_literal |= each.value() != "Resource" && each.value() != "Collection";
      }
    }
    bool has_id = false;
    for (const Attribute& each : attributes) {
      if (is_rdf && each.is_xml("base")) continue;
      has_id |= is_rdf && (each.is_rdf("ID") || each.is_rdf("bagID"));
      write_name(" ", each.prefix, each.name);
      if (is_rdf && each.is_reference()) {
        write_value(packed_iri(*scope.base, each.reference()));
      } else if (!scope.in_xml_literal && each.is_property()) {
        write_value(packed(scope.language, each.value()));
      } else {
        write_value(each.value());
      }
    }
    if (has_id) {  // Raptor checks the name, and puts it behind this
      out_ += " xml:base";
      write_value(packed_iri(*scope.base, ""));
    }
    scopes_.push_back(std::move(scope));
  }

  [[nodiscard]] std::string packed(const std::string& language, std::string_view value) const {
    return mark + absl::BytesToHexString(language) + '@' +
           absl::BytesToHexString({value.data(), value.size()});
  }

  [[nodiscard]] std::string packed_iri(std::string_view base, std::string_view reference) const {
    const std::string iri = support::resolve_iri(base, reference);
    if (!support::is_absolute_iri(iri)) {
      fail("an IRI is relative, and there is no base; add xml:base, or give --base");
    }
    return iri_mark + absl::BytesToHexString(iri);
  }

  void write_name(std::string_view before, const xmlChar* prefix, const xmlChar* name) {
    out_.append(before)
        .append(view(prefix))
        .append(prefix != nullptr ? ":" : "")
        .append(view(name));
  }

  void write_value(std::string_view value) {
    out_ += "=\"";
    write_text(value);
    out_ += '"';
  }

  void write_text(std::string_view text) {
    for (const char c : text) {
      if (c == '<' || c == '>' || c == '&' || c == '"' || c == '\t' || c == '\n' || c == '\r') {
        out_.append("&#").append(std::to_string(c)) += ';';
      } else {
        out_ += c;
      }
    }
    check_growth();
  }

  void end_tag() {
    for (; line_ < parser_->input->line; ++line_) out_ += '\n';
    out_ += '>';
    check_growth();
  }

  void check_growth() const {
    if (out_.size() <= allowance_) return;
    fail(fmt::format("entities make the document more than {} times as large", kMaxGrowth));
  }

  [[noreturn]] void fail(std::string_view cause) const {
    const std::size_t line = std::max(xmlSAX2GetLineNumber(parser_.get()), 1);
    const std::size_t column = std::max(xmlSAX2GetColumnNumber(parser_.get()), 1);
    throw support::SyntaxError(fmt::format("{}, line {}, column {}: {}", name_, line, column,
                                           support::terminal_safe(cause)),
                               line, column);
  }

  std::string name_;
  support::CHandle<xmlParserCtxt, free_parser> parser_;
  support::CallbackGuard guard_;
  std::vector<Scope> scopes_;
  std::string out_;
  std::ptrdiff_t line_ = 1;  ///< of the output
  std::size_t allowance_ = kFreeGrowth;
  bool has_entities_ = false;
  bool ended_ = false;
};

XmlFeed::XmlFeed(const std::string& name, const std::string& base)
    : impl_(std::make_unique<Impl>(name, base)) {}

XmlFeed::~XmlFeed() = default;

std::string XmlFeed::rewrite(std::string_view bytes) { return impl_->rewrite(bytes); }

void XmlFeed::unpack(std::string& lexical, std::string& language) const {
  if (!lexical.starts_with(impl_->mark)) return;
  const std::size_t start = impl_->mark.size();
  const std::size_t end = lexical.find('@', start);
  language = absl::HexStringToBytes(lexical.substr(start, end - start));
  lexical = absl::HexStringToBytes(lexical.substr(end + 1));
}

std::string XmlFeed::unpack_iri(std::string_view iri) const {
  if (!iri.starts_with(impl_->iri_mark)) return std::string(iri);
  iri.remove_prefix(impl_->iri_mark.size());
  const std::size_t id = std::min(iri.find('#'), iri.size());
  return absl::HexStringToBytes({iri.data(), id}).append(iri.substr(id));
}

}  // namespace pathfinder::loader
