// Reading JSON. Writing it is in json_text.cpp.

#include "query/values/json.hpp"

#include <absl/strings/numbers.h>
#include <fmt/format.h>

#include <array>
#include <boost/json/basic_parser_impl.hpp>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query {
namespace {

namespace json = boost::json;

/// The canonical form, as in "1.5E0", which is that of a computed float too.
std::string double_lexical(double value) {
  if (std::isinf(value)) return value > 0 ? "INF" : "-INF";
  std::array<char, 32> buffer;
  const char* end =
      std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr;
  const std::string_view text(buffer.data(), end);
  const std::string_view digits = text.substr(0, text.find('e'));
  return fmt::format("{}{}E{}", digits, digits.find('.') == std::string_view::npos ? ".0" : "",
                     std::stoi(std::string(text.substr(digits.size() + 1))));
}

/// Takes the events of Boost.JSON's parser. A tree of Boost's would round some floats wrongly.
class ValueBuilder {
 public:
  // NOLINTBEGIN(readability-identifier-naming): the parser asks for these names
  static constexpr std::size_t max_array_size = std::numeric_limits<std::size_t>::max();
  static constexpr std::size_t max_object_size = max_array_size;
  static constexpr std::size_t max_string_size = max_array_size;
  static constexpr std::size_t max_key_size = max_array_size;
  // NOLINTEND(readability-identifier-naming)
  using Error = json::error_code;
  using Piece = json::string_view;

  explicit ValueBuilder(QueryTerms& terms)
      : terms_(terms), scratch_(terms), stack_(&terms.budget()), pieces_(&terms.budget()) {}

  [[nodiscard]] TermId value() const { return stack_.front(); }

  static bool on_document_begin(Error& /*error*/) { return true; }
  static bool on_document_end(Error& /*error*/) { return true; }
  static bool on_array_begin(Error& /*error*/) { return true; }
  static bool on_object_begin(Error& /*error*/) { return true; }
  static bool on_comment_part(Piece /*piece*/, Error& /*error*/) { return true; }
  static bool on_comment(Piece /*piece*/, Error& /*error*/) { return true; }

  bool on_array_end(std::size_t size, Error& /*error*/) {
    return replace(size, scratch_.add_list(std::span(stack_).last(size)));
  }
  bool on_object_end(std::size_t size, Error& /*error*/) {
    return replace(2 * size, scratch_.add_map(std::span(stack_).last(2 * size)));
  }

  bool on_key_part(Piece piece, std::size_t /*size*/, Error& /*error*/) { return hold(piece); }
  bool on_string_part(Piece piece, std::size_t /*size*/, Error& /*error*/) { return hold(piece); }
  bool on_number_part(Piece piece, Error& /*error*/) { return hold(piece); }

  bool on_key(Piece piece, std::size_t /*size*/, Error& /*error*/) {
    return push(terms_.intern(rdf_store::Term::literal(whole(piece))));
  }
  bool on_string(Piece piece, std::size_t /*size*/, Error& /*error*/) {
    return push(scratch_.add(rdf_store::Term::literal(whole(piece))));
  }
  bool on_int64(std::int64_t value, Piece piece, Error& /*error*/) {
    std::string numeral = whole(piece);
    return rdf_store::fits_inline(value) ? push(rdf_store::integer_id(value))
                                         : push_number(std::move(numeral));
  }
  bool on_uint64(std::uint64_t /*value*/, Piece piece, Error& /*error*/) {
    return push_number(whole(piece));
  }
  bool on_double(double /*value*/, Piece piece, Error& /*error*/) {
    return push_number(whole(piece));
  }
  bool on_bool(bool value, Error& /*error*/) { return push(rdf_store::boolean_id(value)); }
  bool on_null(Error& /*error*/) { return push(kNoTerm); }

 private:
  bool hold(Piece piece) {
    pieces_.append(piece.data(), piece.size());
    return true;
  }
  std::string whole(Piece last) {
    std::string text = std::string(pieces_).append(last.data(), last.size());
    pieces_.clear();
    return text;
  }

  bool push(TermId id) { return replace(0, id); }
  bool replace(std::size_t count, TermId id) {
    stack_.resize(stack_.size() - count);
    stack_.push_back(id);
    return true;
  }
  bool push_number(std::string numeral) {
    namespace vocabulary = rdf_store::vocabulary;
    using rdf_store::Term;
    if (numeral.find_first_of(".eE") == std::string::npos)
      return push(scratch_.add(Term::literal(std::move(numeral), vocabulary::kXsdInteger)));
    double value = 0;
    return absl::SimpleAtod(numeral, &value) &&
           push(scratch_.add(Term::literal(double_lexical(value), vocabulary::kXsdDouble)));
  }

  QueryTerms& terms_;
  QueryTerms::Scratch scratch_;
  std::pmr::vector<TermId> stack_;  ///< the items so far of each list and map that is open
  std::pmr::string pieces_;         ///< of a text that comes in several
};

}  // namespace

std::optional<TermId> from_json(std::string_view text, QueryTerms& terms,
                                QueryTerms::Scratch& scratch) {
  json::parse_options options;
  options.max_depth = QueryTerms::kMaxNesting;
  json::basic_parser<ValueBuilder> parser(options, terms);
  json::error_code error;
  const std::size_t read = parser.write_some(false, text.data(), text.size(), error);
  if (error || read < text.size() || !parser.done()) return {};
  return scratch.copy(parser.handler().value());
}

}  // namespace pathfinder::query
