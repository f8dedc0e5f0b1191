#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace pathfinder::query::remote {

/// An `http:` or `https:` URL in normal form, as libcurl reads it.
struct Url {
  /// Empty for another scheme, and for a URL that is malformed or that servers may read as leading
  /// out of its folder, such as `/a/..%2Fb`.
  static std::optional<Url> parse(std::string_view text);

  [[nodiscard]] bool is_loopback() const;

  std::string text;  ///< the whole, which is what gets requested
  std::string scheme;
  std::string host;
  std::string port;  ///< the default one if none is written
  std::string path;
  std::string query;
};

/// Whether `prefix` has the scheme, host and port of `url`, and whole segments from the start of
/// its path. A bare "http://" or "https://" covers every URL of that scheme.
[[nodiscard]] bool covers(std::string_view prefix, const Url& url);

/// Throws UsageError unless `prefix` could cover some URL.
void require_valid_prefix(std::string_view prefix);

/// Throws PermissionError unless one of `allow_remote` covers `url`.
[[nodiscard]] Url require_allowed(std::string_view url, std::span<const std::string> allow_remote);

/// The path that a `file:` IRI names on this machine; empty for any other IRI.
[[nodiscard]] std::optional<std::string> local_path(std::string_view iri);

}  // namespace pathfinder::query::remote
