#include "query/remote/url.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <curl/curl.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <memory>

#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::query::remote {
namespace {

/// The parser is libcurl's own, so that the host which is checked is the one which is called.
class ParsedUrl {
 public:
  explicit ParsedUrl(const std::string& text) : handle_(curl_url(), curl_url_cleanup) {
    valid_ = text.find('\0') == std::string::npos &&
             curl_url_set(handle_.get(), CURLUPART_URL, text.c_str(), 0) == CURLUE_OK;
  }

  /// Empty if the URL lacks the part, or is malformed.
  [[nodiscard]] std::string part(CURLUPart which, unsigned flags = 0) const {
    char* text = nullptr;
    if (!valid_ || curl_url_get(handle_.get(), which, &text, flags) != CURLUE_OK) return {};
    return std::unique_ptr<char, decltype(&curl_free)>(text, curl_free).get();
  }

 private:
  std::unique_ptr<CURLU, decltype(&curl_url_cleanup)> handle_;
  bool valid_;
};

bool is_unreserved(unsigned char byte) {
  return absl::ascii_isalnum(byte) || byte == '-' || byte == '.' || byte == '_' || byte == '~';
}

/// Gives each byte after the host one spelling (RFC 3986, section 6.2.2), so that `%2E%2E` is `..`
/// by the time that dot segments are removed.
std::string with_normal_escapes(std::string_view url) {
  const std::size_t host_end = std::min(url.find_first_of("/?#", url.find("//") + 2), url.size());
  std::string out(url.substr(0, host_end));
  for (std::size_t at = host_end; at < url.size() && url[at] != '#'; ++at) {
    auto byte = static_cast<unsigned char>(url[at]);
    const bool is_escape = byte == '%' && at + 2 < url.size() &&
                           absl::ascii_isxdigit(url[at + 1]) && absl::ascii_isxdigit(url[at + 2]);
    if (is_escape) {
      std::from_chars(url.data() + at + 1, url.data() + at + 3, byte, 16);
      at += 2;
    }
    const bool is_plain = is_escape ? is_unreserved(byte) : byte < 0x80 && byte != '%';
    out += is_plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return out;
}

/// Some servers take a backslash or an escaped slash for a slash, and `..;` for `..`.
bool may_climb(const std::string& path) {
  const std::string folders = absl::StrReplaceAll(
      path, {{"%2F", "/"}, {"%5C", "/"}, {"\\", "/"}, {";", "/"}, {"%3B", "/"}});
  return absl::StrContains(folders + "/", "/../");
}

/// Whether `text` is `start`, or goes on from it at a `separator`.
bool continues(std::string_view text, std::string_view start, char separator) {
  return text.starts_with(start) && (text.size() == start.size() || start.ends_with(separator) ||
                                     text[start.size()] == separator);
}

bool is_whole_scheme(std::string_view prefix) {
  return prefix == "http://" || prefix == "https://";
}

}  // namespace

std::optional<Url> Url::parse(std::string_view text) {
  const ParsedUrl parsed(with_normal_escapes(text));
  Url url{.text = parsed.part(CURLUPART_URL),
          .scheme = parsed.part(CURLUPART_SCHEME),
          .host = absl::AsciiStrToLower(parsed.part(CURLUPART_HOST)),
          .port = parsed.part(CURLUPART_PORT, CURLU_DEFAULT_PORT),
          .path = parsed.part(CURLUPART_PATH),
          .query = parsed.part(CURLUPART_QUERY)};
  if ((url.scheme != "http" && url.scheme != "https") || may_climb(url.path)) return std::nullopt;
  return url;
}

bool Url::is_loopback() const {
  return host == "localhost" || host == "[::1]" ||
         (host.starts_with("127.") && host.find_first_not_of("0123456789.") == std::string::npos);
}

bool covers(std::string_view prefix, const Url& url) {
  if (is_whole_scheme(prefix)) return prefix == url.scheme + "://";
  const auto allowed = Url::parse(prefix);
  if (!allowed || allowed->scheme != url.scheme || allowed->host != url.host ||
      allowed->port != url.port) {
    return false;
  }
  if (allowed->query.empty()) return continues(url.path, allowed->path, '/');
  return url.path == allowed->path && continues(url.query, allowed->query, '&');
}

void require_valid_prefix(std::string_view prefix) {
  if (is_whole_scheme(prefix) || Url::parse(prefix)) return;
  throw support::UsageError(fmt::format(
      "--allow-remote takes the start of an http or https URL, such as https://example.org/sparql, "
      "not \"{}\"",
      support::terminal_safe(prefix)));
}

Url require_allowed(std::string_view url, std::span<const std::string> allow_remote) {
  const auto parsed = Url::parse(url);
  if (!parsed) {
    throw support::PermissionError(fmt::format(
        "<{}> cannot be requested: it is no plain http or https URL", support::terminal_safe(url)));
  }
  for (const std::string& prefix : allow_remote) {
    if (covers(prefix, *parsed)) return *parsed;
  }
  throw support::PermissionError(fmt::format(
      "requests to <{}> are not allowed\n  start pathfinder with --allow-remote and this URL, or "
      "the start of it",
      support::terminal_safe(url)));
}

std::optional<std::string> local_path(std::string_view iri) {
  const ParsedUrl parsed{std::string(iri)};
  std::string path = parsed.part(CURLUPART_PATH, CURLU_URLDECODE);
  if (parsed.part(CURLUPART_SCHEME) != "file" || !path.starts_with('/')) return std::nullopt;
  return path;
}

}  // namespace pathfinder::query::remote
