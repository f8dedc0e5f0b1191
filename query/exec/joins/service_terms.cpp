#include "query/exec/joins/service_terms.hpp"

#include <absl/strings/str_replace.h>

#include "support/byte_size.hpp"
#include "support/iri.hpp"

namespace pathfinder::query::exec {
namespace {

constexpr std::size_t kLongestSentTerm = 4 * support::kKibibyte;
/// Sent for a blank node of ours, which is likewise in no other store.
constexpr std::string_view kNothing = "<urn:pathfinder:nothing>";

/// Whether `test` holds of the text of a term or, for a triple term, of any term inside it.
template <typename Test>
bool any_part(std::string_view text, Test test) {
  while (rdf_store::is_triple_text(text)) {
    const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
    if (test(subject) || test(predicate)) return true;
    text = object;
  }
  return test(text);
}

}  // namespace

bool has_blank(std::string_view text) {
  return any_part(text, [](std::string_view part) { return part.starts_with("_:"); });
}

bool can_be_sent(std::string_view text) {
  return text.size() <= kLongestSentTerm && !any_part(text, [](std::string_view part) {
           return part.starts_with('<') && !support::is_absolute_iri(part.substr(1));
         });
}

// Some endpoints undo `\u` before they read a string, so a backslash is not followed by a plain u.
std::string spelt_for_any_endpoint(std::string_view text) {
  if (has_blank(text)) return std::string(kNothing);
  return absl::StrReplaceAll(
      {text.data(), text.size()},
      {{"\\\\u", "\\\\\\u0075"}, {"\\\\U", "\\\\\\u0055"}, {"\\\\", "\\\\"}});
}

TermId intern_remote(std::string_view text, support::HashMap<std::string_view, TermId>& blanks,
                     QueryTerms& terms) {
  if (rdf_store::is_triple_text(text)) {
    const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
    return terms.triple({intern_remote(subject, blanks, terms), terms.intern(predicate),
                         intern_remote(object, blanks, terms)});
  }
  if (!text.starts_with("_:")) return terms.intern(text);
  TermId& blank = blanks[text];
  if (blank == kNoTerm) blank = terms.new_blank();
  return blank;
}

}  // namespace pathfinder::query::exec
