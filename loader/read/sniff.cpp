#include "loader/read/sniff.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "loader/read/line_parser.hpp"
#include "loader/read/turtle_parser.hpp"
#include "support/error.hpp"
#include "support/text_decoding.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::string_view kSpace = " \t\r\n";

std::string decoded(std::string_view head) {
  support::TextDecoder decoder(head);
  std::string text;
  decoder.decode(head.substr(decoder.mark_size()), text);
  return text;
}

std::string_view without_leading_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(kSpace), text.size()));
}

bool is_xml(std::string_view text) {
  if (text.starts_with("<?xml ") || text.starts_with("<!")) return true;
  if (text.starts_with("<<")) return false;
  const std::string_view tag = text.substr(0, text.find('>'));
  const std::size_t space = tag.find_first_of(kSpace);  // which no IRI has
  return tag.starts_with('<') && tag.find("xmlns", space) != std::string_view::npos;
}

/// In TriG too a brace may come first, but never a string behind it.
bool is_json(std::string_view text) {
  if (text.starts_with('[')) text = without_leading_space(text.substr(1));
  return text.starts_with('{') && without_leading_space(text.substr(1)).starts_with('"');
}

std::optional<std::size_t> first_bad_line_as_trig(std::string_view lines) {
  try {
    parse_turtle(Scanner(lines), {.format = RdfFormat::kTriG, .base = "any:/"},
                 [](const Statement&) {});
    return {};
  } catch (const Fault& fault) {
    return fault.line();
  }
}

/// A few bad lines do not make a line-based file Turtle, or --skip-errors could not skip them.
bool is_line_based_text(std::string_view lines) {
  std::size_t good = 0;
  std::size_t bad = 0;
  std::size_t first_bad = 0;
  parse_lines(
      RdfFormat::kNQuads, lines, [&good](const Statement&) { ++good; },
      [&](const Fault& fault) {
        if (bad++ == 0) first_bad = fault.line();
        return true;
      });
  if (bad == 0 || good == 0) return good > 0;
  // A line that lacks its dot fails as TriG one line later.
  const auto as_trig = first_bad_line_as_trig(lines);
  return as_trig && *as_trig <= first_bad + 1;
}

}  // namespace

RdfFormat sniff_format(std::string_view head) {
  const std::string text = decoded(head);
  std::string_view lines = without_leading_space(text);
  if (is_xml(lines)) return RdfFormat::kRdfXml;
  // Leave out a last line that may be cut off.
  const std::size_t last_end = lines.find_last_of("\r\n");
  if (last_end != std::string_view::npos && head.size() >= kSniffSize)
    lines = lines.substr(0, last_end);
  return is_line_based_text(lines) ? RdfFormat::kNQuads : RdfFormat::kTriG;
}

void refuse_foreign_format(std::string_view head, const std::string& name) {
  constexpr std::size_t kTarMagicOffset = 257;
  const std::string_view text = without_leading_space(head);
  const auto refuse = [&name](std::string_view kind) {
    throw support::InputError(fmt::format("{} is {}", name, kind));
  };
  const auto holds = [head](std::string_view part) { return head.find(part) != head.npos; };
  if (head.starts_with("\xD0\xCF\x11\xE0") ||
      (head.starts_with("PK\3\4") && (holds("[Content_Types].xml") || holds("opendocument")))) {
    refuse("an office document; save its table as CSV, in UTF-8");
  }
  if (head.starts_with("PK\3\4")) refuse("a zip archive; unpack it, or pipe it in with unzip -p");
  if (head.find("ustar") == kTarMagicOffset && head[kTarMagicOffset - 1] == '\0') {
    refuse("a tar archive; unpack it, or pipe it in with tar -xOf");
  }
  if (head.starts_with("\x1F\x8B")) refuse("still compressed with gzip; unpack it first");
  if (head.starts_with("$HDT")) refuse("HDT, which is not supported; convert it to N-Triples");
  if (text.starts_with("<!DOCTYPE html") || text.starts_with("<!doctype html")) {
    refuse("a web page, not RDF; did its download fail?");
  }
  if (is_json(text)) {
    refuse("JSON; JSON-LD is not supported, so convert it to N-Quads first");
  }
}

}  // namespace pathfinder::loader
