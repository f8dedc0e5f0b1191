#include "loader/write/rdfxml_writer.hpp"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "loader/read/tokens.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/error.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::Term;
using rdf_store::vocabulary::kRdf;

/// Names in the RDF namespace that mean something else as an element.
constexpr std::string_view kSyntaxNames[] = {
    "RDF",      "ID",          "about", "parseType", "resource",        "nodeID",
    "datatype", "Description", "li",    "aboutEach", "aboutEachPrefix", "bagID"};

/// NameStartChar of XML 1.0, past ASCII.
constexpr std::pair<char32_t, char32_t> kNameStartRanges[] = {
    {0xC0, 0xD6},     {0xD8, 0xF6},     {0xF8, 0x2FF},    {0x370, 0x37D},
    {0x37F, 0x1FFF},  {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF},
    {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};

bool starts_name(char32_t code) {
  if (code < 0x80) return is_letter(static_cast<char>(code)) || code == '_';
  return std::any_of(std::begin(kNameStartRanges), std::end(kNameStartRanges),
                     [code](auto range) { return code >= range.first && code <= range.second; });
}

bool continues_name(char32_t code) {
  return starts_name(code) || (code >= '0' && code <= '9') || code == '-' || code == '.' ||
         code == 0xB7 || (code >= 0x300 && code < 0x370);
}

/// Where the longest XML name at the end of `iri` starts, or `npos`.
std::size_t start_of_local_name(std::string_view iri) {
  std::size_t start = std::string_view::npos;
  for (std::size_t next = 0; next < iri.size();) {
    const std::size_t at = next;
    const char32_t code = support::next_code_point(iri, next);
    if (!continues_name(code)) start = std::string_view::npos;
    if (start == std::string_view::npos && starts_name(code)) start = at;
  }
  return start;
}

[[noreturn]] void refuse(std::string_view what) {
  throw support::InputError(
      fmt::format("RDF/XML cannot express {}; ask for Turtle or N-Triples", what));
}

/// For an element's content.
std::string escaped(std::string_view text) {
  std::string out;
  out.reserve(text.size());
  for (std::size_t next = 0; next < text.size();) {
    const std::size_t at = next;
    const char32_t code = support::next_code_point(text, next);
    if (code == '&' || code == '<' || code == '>' || code == '\r') {
      out += code == '&' ? "&amp;" : code == '<' ? "&lt;" : code == '>' ? "&gt;" : "&#13;";
    } else if ((code < ' ' && code != '\t' && code != '\n') || code == 0xFFFE || code == 0xFFFF) {
      refuse(fmt::format("the character U+{:04X}", static_cast<unsigned>(code)));
    } else {
      out += text.substr(at, next - at);
    }
  }
  return out;
}

/// The value of an attribute, with its quotes. An IRI has no white space to protect.
std::string attribute_value(std::string_view iri) {
  return '"' + absl::StrReplaceAll(escaped(iri), {{"\"", "&quot;"}}) + '"';
}

std::string reference_to(const Term& resource, std::string_view attribute) {
  // An XML name cannot start with a digit, as a label can.
  if (resource.kind == Term::Kind::kBlank) return fmt::format("rdf:nodeID=\"_{}\"", resource.value);
  return fmt::format("{}={}", attribute, attribute_value(resource.value));
}

std::string property_element(const std::string& predicate, const Term& object) {
  const std::size_t start = start_of_local_name(predicate);
  if (start == std::string_view::npos) {
    refuse(fmt::format("the predicate <{}>, which does not end in an XML name", predicate));
  }
  const std::string space = predicate.substr(0, start);
  const std::string local = predicate.substr(start);
  const bool in_rdf = space == kRdf;
  if ((in_rdf && std::count(std::begin(kSyntaxNames), std::end(kSyntaxNames), local) > 0) ||
      (!in_rdf && space.starts_with(kRdf)) || space == "http://www.w3.org/2000/xmlns/") {
    refuse(fmt::format("the predicate <{}>, which is part of its syntax", predicate));
  }
  const std::string name = (in_rdf ? "rdf:" : "p:") + local;
  std::string tag = in_rdf ? name : fmt::format("{} xmlns:p={}", name, attribute_value(space));
  if (object.kind != Term::Kind::kLiteral) {
    return fmt::format("    <{} {}/>\n", tag, reference_to(object, "rdf:resource"));
  }
  if (!object.language.empty()) tag += fmt::format(" xml:lang=\"{}\"", object.language);
  if (!object.datatype.empty()) {
    tag += fmt::format(" rdf:datatype={}", attribute_value(object.datatype));
  }
  return fmt::format("    <{}>{}</{}>\n", tag, escaped(object.value), name);
}

class RdfXmlWriter final : public RdfWriter {
 public:
  explicit RdfXmlWriter(support::Output& output) : output_(output) {
    output_.write(fmt::format(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<rdf:RDF xmlns:rdf=\"{}\">\n", kRdf));
  }

  void write(const Statement& statement) override {
    if (statement.subject != subject_) {
      end_description();
      subject_ = statement.subject;
      output_.write(fmt::format("  <rdf:Description {}>\n",
                                reference_to(rdf_store::from_text(subject_), "rdf:about")));
    }
    output_.write(property_element(rdf_store::from_text(statement.predicate).value,
                                   rdf_store::from_text(statement.object)));
  }

  void finish() override {
    end_description();
    output_.write("</rdf:RDF>\n");
  }

 private:
  void end_description() {
    if (!subject_.empty()) output_.write("  </rdf:Description>\n");
  }

  support::Output& output_;
  std::string subject_;
};

}  // namespace

std::unique_ptr<RdfWriter> make_rdfxml_writer(support::Output& output) {
  return std::make_unique<RdfXmlWriter>(output);
}

}  // namespace pathfinder::loader
