#include "endpoint/http/negotiation.hpp"

#include <algorithm>
#include <charconv>
#include <compare>
#include <vector>

#include "endpoint/http/text.hpp"

namespace pathfinder::endpoint::http {
namespace {

/// Like `take_until`, for a separator outside quotes.
std::string_view take_item(std::string_view& text, char separator) {
  bool quoted = false;
  std::size_t end = 0;
  for (; end < text.size() && (quoted || text[end] != separator); ++end) {
    if (text[end] == '"') quoted = !quoted;
    if (quoted && text[end] == '\\') ++end;
  }
  const std::string_view item = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return trimmed(item);
}

std::string unquoted(std::string_view text) {
  if (!text.starts_with('"')) return std::string(text);
  std::string value;
  for (std::size_t i = 1; i < text.size() && text[i] != '"'; ++i) {
    if (text[i] == '\\' && i + 1 < text.size()) ++i;
    value += text[i];
  }
  return value;
}

struct Preference {
  std::string range;
  double weight;
};

/// A weight that is no number counts as none given. Java's default Accept has "q=.2".
double weight_of(const ParameterisedValue& item) {
  const std::string text = find_field(item.parameters, "q").value_or("");
  double weight = 1;
  std::from_chars(text.data(), text.data() + text.size(), weight);
  return weight > 0 ? std::min(weight, 1.0) : 0;
}

std::vector<Preference> preferences_in(std::string_view field) {
  std::vector<Preference> preferences;
  while (!field.empty()) {
    const auto item = ParameterisedValue::parse(take_item(field, ','));
    if (!item.value.empty()) preferences.push_back({item.value, weight_of(item)});
  }
  return preferences;
}

enum class Match { kNone, kAny, kSameType, kExact };

Match match(std::string_view range, std::string_view offer) {
  if (range == offer) return Match::kExact;
  if (range == "*/*" || range == "*") return Match::kAny;
  const bool same_type =
      range.ends_with("/*") && offer.starts_with(range.substr(0, range.size() - 1));
  return same_type ? Match::kSameType : Match::kNone;
}

struct Liking {
  double weight = 0;
  Match match = Match::kNone;

  friend auto operator<=>(const Liking&, const Liking&) = default;
};

/// The most specific range decides, so `*/*, text/csv;q=0` takes all but CSV.
Liking liking_for(std::string_view offer, const std::vector<Preference>& preferences) {
  Liking liking;
  for (const Preference& preference : preferences) {
    const Liking found{preference.weight, match(preference.range, offer)};
    if (found.match == Match::kNone || found.match < liking.match) continue;
    if (found.match > liking.match || found > liking) liking = found;
  }
  return liking;
}

}  // namespace

ParameterisedValue ParameterisedValue::parse(std::string_view text) {
  ParameterisedValue parsed{lower_case(take_item(text, ';'))};
  while (!text.empty()) {
    std::string_view parameter = take_item(text, ';');
    const std::string_view name = trimmed(take_until(parameter, "="));
    if (!name.empty()) parsed.parameters.emplace_back(name, unquoted(trimmed(parameter)));
  }
  return parsed;
}

std::optional<std::size_t> negotiate(std::string_view accept,
                                     std::span<const std::string_view> offers) {
  std::vector<Preference> preferences = preferences_in(accept);
  if (preferences.empty()) preferences.push_back({"*/*", 1});
  std::optional<std::size_t> chosen;
  Liking best;
  for (std::size_t i = 0; i < offers.size(); ++i) {
    const Liking liking = liking_for(offers[i], preferences);
    if (liking.weight > 0 && liking > best) {
      best = liking;
      chosen = i;
    }
  }
  return chosen;
}

bool wants_gzip(std::string_view accept_encoding) {
  const std::vector<Preference> preferences = preferences_in(accept_encoding);
  const double weight = liking_for("gzip", preferences).weight;
  return weight > 0 && weight >= liking_for("identity", preferences).weight;
}

}  // namespace pathfinder::endpoint::http
