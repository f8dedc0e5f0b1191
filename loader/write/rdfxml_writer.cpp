#include "loader/write/rdfxml_writer.hpp"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include <string>

#include "loader/read/rdfxml_tag.hpp"
#include "loader/read/tokens.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/error.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::Term;
using rdf_store::vocabulary::kRdf;

bool starts_name(char32_t code) {
  if (code >= 0x80) return is_wide_name_character(code, true);
  return is_letter(static_cast<char>(code)) || code == '_';
}

bool continues_name(char32_t code) {
  if (code >= 0x80) return is_wide_name_character(code, false);
  return starts_name(code) || is_digit(static_cast<char>(code)) || code == '-' || code == '.';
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

std::string description_tag(std::string_view subject) {
  return fmt::format("<rdf:Description {}>",
                     reference_to(rdf_store::from_text(subject), "rdf:about"));
}

std::string language_attributes(const rdf_store::Language& language) {
  std::string text = fmt::format(" xml:lang=\"{}\"", language.tag);
  if (language.direction.empty()) return text;
  return fmt::format(R"({} rdf:version="1.2" xmlns:its="{}" its:version="2.0" its:dir="{}")", text,
                     kItsNamespace, language.direction);
}

/// Takes the texts of the terms, and gives whole lines.
std::string property_element(std::string_view predicate_text, std::string_view object_text,
                             const std::string& indent) {
  const std::string predicate = rdf_store::from_text(predicate_text).value;
  const std::size_t start = start_of_local_name(predicate);
  if (start == std::string_view::npos) {
    refuse(fmt::format("the predicate <{}>, which does not end in an XML name", predicate));
  }
  const std::string space = predicate.substr(0, start);
  const std::string local = predicate.substr(start);
  const bool in_rdf = space == kRdf;
  if ((in_rdf && is_syntax_name(local)) || (!in_rdf && space.starts_with(kRdf)) ||
      space == "http://www.w3.org/2000/xmlns/") {
    refuse(fmt::format("the predicate <{}>, which is part of its syntax", predicate));
  }
  const std::string name = (in_rdf ? "rdf:" : "p:") + local;
  std::string tag = in_rdf ? name : fmt::format("{} xmlns:p={}", name, attribute_value(space));
  if (rdf_store::is_triple_text(object_text)) {
    const rdf_store::TripleTexts parts = rdf_store::split_triple_text(object_text);
    return fmt::format(
        "{0}<{1} rdf:version=\"1.2\" rdf:parseType=\"Triple\">\n"
        "{0}  {2}\n{3}{0}  </rdf:Description>\n{0}</{4}>\n",
        indent, tag, description_tag(parts[0]),
        property_element(parts[1], parts[2], indent + "    "), name);
  }
  const Term object = rdf_store::from_text(object_text);
  if (object.kind != Term::Kind::kLiteral) {
    return fmt::format("{}<{} {}/>\n", indent, tag, reference_to(object, "rdf:resource"));
  }
  if (!object.language.empty()) tag += language_attributes(rdf_store::Language(object.language));
  if (!object.datatype.empty()) {
    tag += fmt::format(" rdf:datatype={}", attribute_value(object.datatype));
  }
  return fmt::format("{}<{}>{}</{}>\n", indent, tag, escaped(object.value), name);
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
      output_.write(fmt::format("  {}\n", description_tag(subject_)));
    }
    output_.write(property_element(statement.predicate, statement.object, "    "));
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
