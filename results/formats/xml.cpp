// SPARQL Query Results XML Format.

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <vector>

#include "query/values/term_parts.hpp"
#include "rdf_store/iri_text.hpp"
#include "results/row_writer.hpp"
#include "support/error.hpp"
#include "support/utf8.hpp"

namespace pathfinder::results {
namespace {

/// A parser would turn a bare CR into LF.
constexpr Escapes kEscapes{{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'\r', "&#13;"}};
constexpr Escapes kAttributeEscapes{{'&', "&amp;"}, {'"', "&quot;"}};
/// A column of GQL is named by any text, and a parser would turn white space into spaces.
constexpr Escapes kNameEscapes{{'&', "&amp;"}, {'"', "&quot;"}, {'<', "&lt;"},  {'>', "&gt;"},
                               {'\t', "&#9;"}, {'\n', "&#10;"}, {'\r', "&#13;"}};

/// XML 1.0 has no way to write most control characters, U+FFFE or U+FFFF, not even by number.
void require_xml_characters(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    const auto byte = static_cast<unsigned char>(text[offset]);
    if (byte >= ' ' && byte != 0xEF) {
      ++offset;
      continue;
    }
    const char32_t code = support::next_code_point(text, offset);
    if ((code < ' ' && code != '\t') || code == 0xFFFE || code == 0xFFFF) {
      throw support::InputError(fmt::format(
          "the answer has the character U+{:04X}, which XML cannot hold; ask for json or tsv",
          static_cast<std::uint32_t>(code)));
    }
  }
}

void append_attribute(std::string_view name, std::string_view value, Text& out) {
  if (value.empty()) return;
  out.append(" ").append(name) += "=\"";
  kAttributeEscapes.append(value, out);
  out += '"';
}

void append_language(rdf_store::Language language, Text& out) {
  append_attribute("xml:lang", language.tag, out);
  if (language.direction.empty()) return;
  // Declared here, since the root is sent before it is known whether a literal will need it.
  out += R"( xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0")";
  append_attribute("its:dir", language.direction, out);
}

class XmlNotation final : public LiteralPathNotation {
 public:
  XmlNotation() : LiteralPathNotation(kEscapes) {}

  void append_term(std::string_view text, Text& out) const override {
    if (rdf_store::is_triple_text(text)) return append_triple(text, out);
    require_xml_characters(text);
    const TermParts term(text);
    const std::string_view element = term.kind == TermParts::Kind::kIri     ? "uri"
                                     : term.kind == TermParts::Kind::kBlank ? "bnode"
                                                                            : "literal";
    out.append("<") += element;
    if (!term.language.empty()) append_language(rdf_store::Language(term.language), out);
    append_attribute("datatype", rdf_store::unescape_iri(term.datatype), out);
    out += '>';
    std::string buffer;
    kEscapes.append(term.unescaped(buffer), out);
    out.append("</").append(element) += '>';
  }

  void append_node(std::string_view text, Text& out) const override {
    require_xml_characters(text);
    LiteralPathNotation::append_node(text, out);
  }

  void append_step(const PathPart& step, Text& out) const override {
    require_xml_characters(step.text);
    require_xml_characters(step.reifier);
    LiteralPathNotation::append_step(step, out);
  }

 private:
  void append_triple(std::string_view text, Text& out) const {
    const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
    append_term(subject, out += "<triple><subject>");
    append_term(predicate, out += "</subject><predicate>");
    append_term(object, out += "</predicate><object>");
    out += "</object></triple>";
  }
};

class XmlWriter final : public RowWriter {
 public:
  explicit XmlWriter(const WriterContext& context)
      : RowWriter(context, std::make_unique<XmlNotation>()) {
    output().write(kXmlStart);
    output().write("<head>");
    for (const Column& column : columns()) {
      Text name(&context.budget);
      kNameEscapes.append(column.name, name);
      require_xml_characters(name);
      output().write("<variable name=\"" + name + "\"/>");
      bindings_.emplace_back("<binding name=\"" + name + "\">");
    }
    output().write("</head>\n<results>\n");
  }

  void finish() override { output().write("</results>\n</sparql>\n"); }

 private:
  void write_row(std::span<const Cell> cells) override {
    output().write("<result>");
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!cells[i].bound()) continue;
      output().write(bindings_[i]);
      if (cells[i].is_path()) output().write(R"(<literal datatype="urn:pathfinder:path">)");
      output().write(cells[i].text());
      if (cells[i].is_path()) output().write("</literal>");
      output().write("</binding>");
    }
    output().write("</result>\n");
  }

  std::vector<std::string> bindings_;  ///< the start tag for each column
};

}  // namespace

std::unique_ptr<Writer> make_xml_writer(const WriterContext& context) {
  return std::make_unique<XmlWriter>(context);
}

}  // namespace pathfinder::results
