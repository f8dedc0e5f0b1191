#include "query/values/path_literal.hpp"

#include <absl/strings/ascii.h>

#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/iri.hpp"
#include "support/utf8.hpp"

namespace pathfinder::query {
namespace {

bool is_letter(char byte) { return absl::ascii_isalpha(byte); }
bool is_alphanumeric(char byte) { return absl::ascii_isalnum(byte); }

bool is_label_byte(char byte) {
  return is_alphanumeric(byte) || byte == '_' || byte == '-' || byte == '.' ||
         !absl::ascii_isascii(byte);
}

/// Reads terms in their canonical form and no other. After a failure its place means nothing.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }

  bool skip(std::string_view expected) {
    if (!rest_.starts_with(expected)) return false;
    rest_.remove_prefix(expected.size());
    return true;
  }

  /// The text of the next term, or nothing if it is ill-formed.
  std::string_view term() {
    const std::string_view start = rest_;
    std::size_t depth = 0;
    for (; skip("<<( "); ++depth) {
      const bool is_open = depth < rdf_store::kMaxTripleNesting && resource() && skip(" ") &&
                           !iri().empty() && skip(" ");
      if (!is_open) return {};
    }
    bool read = skip("\"") ? literal() : resource();
    for (; read && depth > 0; --depth) read = skip(" )>>");
    return read ? start.substr(0, start.size() - rest_.size()) : std::string_view();
  }

 private:
  std::string_view take_while(bool (*accepts)(char)) {
    std::size_t size = 0;
    while (size < rest_.size() && accepts(rest_[size])) ++size;
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::string_view iri() {
    if (!skip("<")) return {};
    const std::string_view start = rest_;
    take_while(support::is_iri_byte);
    while (const std::size_t size = rdf_store::iri_escape_size(rest_)) {
      rest_.remove_prefix(size);
      take_while(support::is_iri_byte);
    }
    const std::string_view iri = start.substr(0, start.size() - rest_.size());
    return skip(">") && support::is_absolute_iri(iri) ? iri : std::string_view();
  }

  bool resource() { return skip("_:") ? label() : !iri().empty(); }

  bool label() {
    const std::string_view label = take_while(is_label_byte);
    return !label.empty() && label.front() != '-' && label.front() != '.' && label.back() != '.';
  }

  bool literal() {
    do {
      take_while([](char c) { return c != '"' && c != '\\' && c != '\n' && c != '\r'; });
    } while (skip("\\\"") || skip("\\\\") || skip("\\n") || skip("\\r"));
    if (!skip("\"")) return false;
    if (skip("@")) return language();
    if (!skip("^^")) return true;
    const std::string_view datatype = iri();
    return !datatype.empty() && datatype != rdf_store::vocabulary::kXsdString;
  }

  bool language() {
    if (take_while(is_letter).empty()) return false;
    while (!skip("--ltr") && !skip("--rtl") && skip("-")) {
      if (take_while(is_alphanumeric).empty()) return false;
    }
    return true;
  }

  std::string_view rest_;
};

bool read_parts(Scanner scanner, std::pmr::vector<PathPart>& parts) {
  while (true) {
    parts.push_back({scanner.term()});
    if (parts.back().text.empty()) return false;
    if (scanner.at_end()) return true;
    if (!scanner.skip(" ")) return false;
    const bool backwards = scanner.skip("^");
    parts.push_back({scanner.term(), backwards});
    if (!rdf_store::is_iri_text(parts.back().text) || !scanner.skip(" ")) return false;
    if (!scanner.skip("~")) continue;
    const std::string_view reifier = parts.back().reifier = scanner.term();
    const bool is_resource = rdf_store::is_iri_text(reifier) || reifier.starts_with('_');
    if (!is_resource || !scanner.skip(" ")) return false;
  }
}

inline void append_term(std::string_view term, std::string& literal) {
  if (rdf_store::is_iri_text(term) && term.find('\\') == std::string_view::npos) {
    literal += term;
  } else {
    rdf_store::append_escaped(term, literal);
  }
}

}  // namespace

std::pmr::vector<PathPart> parse_path(std::string_view lexical, std::pmr::memory_resource& memory) {
  std::pmr::vector<PathPart> parts(&memory);
  if (!support::is_utf8(lexical) || !read_parts(Scanner(lexical), parts)) parts.clear();
  return parts;
}

PathLiteralBuilder::PathLiteralBuilder(std::string& text) : text_(text) { text_ = '"'; }

void PathLiteralBuilder::add(const PathPart& part) {
  if (text_.size() > 1) text_ += ' ';
  if (part.backwards) text_ += '^';
  append_term(part.text, text_);
  if (part.reifier.empty()) return;
  text_ += " ~";
  append_term(part.reifier, text_);
}

void PathLiteralBuilder::finish() { text_ += kPathLiteralEnd; }

}  // namespace pathfinder::query
