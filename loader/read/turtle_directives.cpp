#include "loader/read/turtle_directives.hpp"

#include <string>

#include "loader/read/tokens.hpp"

namespace pathfinder::loader {
namespace {

void read_prefix(Scanner& scanner, TurtleTerms& terms, const PrefixHandler& on_prefix) {
  scanner.peek();
  const std::size_t size = word_size(scanner.rest());
  if (!scanner.rest().substr(size).starts_with(':')) {
    throw terms.expected("a prefix and its colon, such as ex:");
  }
  const std::string name(scanner.take(size + 1).substr(0, size));
  const std::string iri = terms.take_reference();
  terms.set_prefix(name, iri);
  if (on_prefix) on_prefix(name, iri);
}

/// The version is a hint only: all of RDF 1.2 is read, whatever it says.
void read_version(Scanner& scanner, TurtleTerms& terms) {
  if ((!scanner.sees("\"") && !scanner.sees("'")) || scanner.sees_long_string()) {
    throw terms.expected("the version as a short string, such as \"1.2\"");
  }
  std::string ignored;
  scanner.take_string(ignored);
}

}  // namespace

bool read_directive(Scanner& scanner, TurtleTerms& terms, const PrefixHandler& on_prefix) {
  const bool dotted = scanner.sees("@");
  const std::string_view rest = scanner.rest();
  const std::string_view word =
      dotted ? rest.substr(1, language_tag_size(rest.substr(1))) : terms.keyword();
  const auto accept = [&](const char* name) {
    if (dotted ? word != name : !is_word(word, name)) return false;
    scanner.take(word.size() + (dotted ? 1 : 0));
    return true;
  };
  if (accept("prefix")) {
    read_prefix(scanner, terms, on_prefix);
  } else if (accept("base")) {
    terms.set_base(terms.take_reference());
  } else if (accept("version")) {
    read_version(scanner, terms);
  } else if (dotted) {
    throw scanner.fault("expected @prefix, @base or @version, in small letters");
  } else {
    return false;
  }
  if (dotted && !scanner.accept(".")) throw terms.expected("the '.' that ends the directive");
  if (!dotted && scanner.sees(".")) throw scanner.fault("a directive without '@' has no '.'");
  return true;
}

}  // namespace pathfinder::loader
