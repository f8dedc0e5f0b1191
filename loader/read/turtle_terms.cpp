#include "loader/read/turtle_terms.hpp"

#include <fmt/format.h>

#include "loader/read/nesting.hpp"
#include "loader/read/tokens.hpp"
#include "loader/reader.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/iri.hpp"

namespace pathfinder::loader {
namespace {

namespace vocabulary = rdf_store::vocabulary;

bool is_one_of(std::string_view characters, char c) {
  return characters.find(c) != std::string_view::npos;
}

void append_typed(std::string_view lexical, std::string_view datatype, std::string& out) {
  (out += '"').append(lexical).append("\"^^<").append(datatype) += '>';
}

}  // namespace

bool TurtleTerms::read_iri(std::string& out) {
  if (scanner_.peek() != '<') return read_prefixed_name(out);
  if (scanner_.sees("<<")) return false;
  const std::string_view token = scanner_.take_iri();
  if (token.find('\\') == std::string_view::npos && support::is_absolute_iri(token.substr(1))) {
    out += token;
  } else {
    rdf_store::append_iri_text(resolve(token), out);
  }
  return true;
}

bool TurtleTerms::read_prefixed_name(std::string& out) {
  const std::string_view rest = scanner_.rest();
  const std::size_t colon = word_size(rest);
  if (colon == rest.size() || rest[colon] != ':') return false;
  const auto found = namespaces_.find(absl::string_view(rest.data(), colon));
  if (found == namespaces_.end()) {
    throw scanner_.fault(
        fmt::format("the prefix {0}: is not declared\n"
                    "  add a line before it: @prefix {0}: <...> .",
                    rest.substr(0, colon)));
  }
  out += found->second;
  scanner_.take(colon + 1);
  // A local name has no character that the text of an IRI escapes.
  std::string_view local = scanner_.take(local_name_size(scanner_.rest()));
  for (std::size_t slash = 0; (slash = local.find('\\')) != std::string_view::npos;) {
    out += local.substr(0, slash);
    local.remove_prefix(slash + 1);
  }
  out.append(local) += '>';
  check_end_of_name();
  return true;
}

void TurtleTerms::check_end_of_name() const {
  const char next = scanner_.rest().empty() ? ' ' : scanner_.rest().front();
  if (next == ' ' || !is_one_of("\\%/?&=$!*@", next)) return;
  if (next == '\\') throw scanner_.fault("invalid escape in a name; write the whole <IRI>");
  throw scanner_.fault(
      fmt::format("a prefixed name cannot have a bare {0}; write \\{0}, or the whole <IRI>", next));
}

bool TurtleTerms::read_resource(std::string& out) {
  if (scanner_.sees("_:")) {
    out += scanner_.take_label();
  } else if (scanner_.accept("[")) {
    if (!scanner_.accept("]")) throw expected("']': here a blank node has no properties");
    append_new_blank_node(out);
  } else {
    return read_iri(out);
  }
  return true;
}

bool TurtleTerms::read_predicate(std::string& out) {
  if (read_iri(out)) return true;
  if (keyword() != "a") return false;
  scanner_.take(1);
  (out += '<').append(vocabulary::kRdfType) += '>';
  return true;
}

bool TurtleTerms::read_object(std::string& out) {
  if (!scanner_.sees("<<(")) return read_resource(out) || read_literal(out);
  read_triple_term(out);
  return true;
}

bool TurtleTerms::read_literal(std::string& out) {
  if (const char c = scanner_.peek(); c == '"' || c == '\'') {
    scanner_.take_string(out);
    read_suffix(out);
  } else if (const std::size_t size = number_size(scanner_.rest())) {
    const std::string_view number = scanner_.take(size);
    append_typed(number, datatype_of_number(number), out);
  } else if (const std::string_view word = keyword(); word == "true" || word == "false") {
    append_typed(scanner_.take(word.size()), vocabulary::kXsdBoolean, out);
  } else {
    return false;
  }
  return true;
}

void TurtleTerms::read_suffix(std::string& out) {
  if (scanner_.sees("@")) {
    out += scanner_.take_language();
  } else if (scanner_.accept("^^")) {
    const std::size_t plain_size = out.size();
    if (!read_iri(out += "^^")) throw expected("a datatype IRI");
    const std::string_view iri(out.data() + plain_size + 3, out.size() - plain_size - 4);
    if (iri == vocabulary::kXsdString) out.resize(plain_size);
  }
}

void TurtleTerms::read_triple_term(std::string& out) {
  std::size_t depth = 0;
  while (scanner_.sees("<<(")) {
    if (++depth > rdf_store::kMaxTripleNesting) throw scanner_.fault(describe_deep_triple_term());
    out.append(scanner_.take(3)) += ' ';
    if (!read_resource(out)) throw expected("the subject of a triple term, an IRI or a blank node");
    if (!read_predicate(out += ' ')) throw expected("a predicate");
    out += ' ';
  }
  if (!read_object(out)) {
    throw expected("the object of a triple term, which cannot be a list or a << >>");
  }
  for (; depth > 0; --depth) {
    if (!scanner_.accept(")>>")) throw expected("the ')>>' that ends the triple term");
    out += " )>>";
  }
}

void TurtleTerms::append_new_blank_node(std::string& out) {
  const fmt::format_int number(++blank_nodes_);
  out.append(kAnonymous).append(number.data(), number.size());
}

std::string TurtleTerms::take_reference() {
  if (scanner_.peek() != '<') throw expected("an <IRI>");
  return resolve(scanner_.take_iri());
}

std::string TurtleTerms::resolve(std::string_view token) const {
  std::string reference;
  scanner_.unescape_iri(token.substr(1, token.size() - 2), reference);
  std::string iri = support::resolve_iri(base_, reference);
  if (support::is_absolute_iri(iri)) return iri;
  throw scanner_.fault_in(token,
                          "this IRI is relative, and there is no base\n"
                          "  add a line before it, @base <...> . or give --base");
}

void TurtleTerms::set_prefix(const std::string& name, std::string_view iri) {
  std::string text = rdf_store::iri_text(iri);
  text.pop_back();
  const auto [entry, is_new] = namespaces_.try_emplace(name);
  if (is_new) memory_.grow(sizeof(*entry) + name.size());
  memory_.resize(memory_.size() - entry->second.size() + text.size());
  entry->second = std::move(text);
}

std::string_view TurtleTerms::keyword() {
  if (!is_letter(scanner_.peek())) return {};
  const std::string_view rest = scanner_.rest();
  const std::size_t size = word_size(rest);
  return rest.substr(size).starts_with(':') ? std::string_view() : rest.substr(0, size);
}

Fault TurtleTerms::expected(std::string_view wanted) {
  if (scanner_.at_end()) {
    return scanner_.fault(fmt::format(
        "the text ends inside a statement: it lacks a '.', or is cut off\n  expected {}", wanted));
  }
  const std::string_view rest = scanner_.rest();
  if (!is_one_of("<>\"'@^_:.;,[](){}|~+-", rest.front()) && label_size(rest) == 0) {
    return scanner_.unexpected_character();
  }
  std::string cause = fmt::format("expected {}", wanted);
  if (rest.starts_with("<<(")) {
    cause += "\n  a triple term can only be an object; to describe a triple, write << s p o >>";
  } else if (const std::string_view word = keyword();
             !word.empty() && word != "a" && word != "true" && word != "false") {
    cause += "\n  a term is an <IRI>, a prefixed:name or a \"string\"";
  }
  return scanner_.fault(std::move(cause));
}

}  // namespace pathfinder::loader
