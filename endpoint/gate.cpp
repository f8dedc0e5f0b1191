#include "endpoint/gate.hpp"

#include <absl/strings/escaping.h>
#include <arpa/inet.h>
#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include "endpoint/http/text.hpp"
#include "endpoint/warning_fields.hpp"
#include "support/spelling.hpp"

namespace pathfinder::endpoint {
namespace {

using http::Refusal;
using http::Status;

/// Comparing digests hides the length of the secret too.
bool same_secret(std::string_view a, std::string_view b) {
  const auto digest_of = [](std::string_view text) {
    std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
    if (SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data()) ==
        nullptr) {
      throw std::runtime_error("OpenSSL cannot compute SHA-256");
    }
    return digest;
  };
  return CRYPTO_memcmp(digest_of(a).data(), digest_of(b).data(), SHA256_DIGEST_LENGTH) == 0;
}

/// The Bearer token, or the Basic password of any user.
std::string secret_in(std::string_view authorization) {
  const std::string_view scheme = http::take_until(authorization, " ");
  const std::string credentials(http::trimmed(authorization));
  if (support::same_ignoring_case(scheme, "Bearer")) return std::string(credentials);
  std::string pair;
  if (!support::same_ignoring_case(scheme, "Basic") || !absl::Base64Unescape(credentials, &pair)) {
    return {};
  }
  std::string_view password = pair;
  http::take_until(password, ":");
  return std::string(password);
}

/// In lower case, without the port or a last dot.
std::string name_in(std::string_view host) {
  const std::size_t end = host.starts_with('[') ? host.find(']') + 1 : host.find(':');
  std::string name = http::lower_case(host.substr(0, end));
  if (name.ends_with('.')) name.pop_back();
  return name;
}

/// Whether no stranger's DNS can make `name` stand for this machine.
bool is_fixed_name(const std::string& name) {
  in_addr address{};
  return name.empty() || name == "localhost" || name.ends_with(".localhost") ||
         name.starts_with('[') || inet_pton(AF_INET, name.c_str(), &address) == 1;
}

bool is_well_formed_host(std::string_view host) {
  return std::all_of(host.begin(), host.end(), [](char c) {
    return absl::ascii_isalnum(c) || std::string_view("-._~:[]%").find(c) != std::string_view::npos;
  });
}

/// The host and port of an origin; empty if it is none.
std::string_view host_of_origin(std::string_view origin) {
  http::take_until(origin, "://");
  return is_well_formed_host(origin) ? origin : "";
}

/// No page can set or remove the fields that this looks at.
bool is_from_another_site(const http::Request& request) {
  const std::string site = request.field("Sec-Fetch-Site").value_or("none");
  // This holds even behind a proxy that rewrites Host.
  if (site == "same-origin") return false;
  if (const std::optional<std::string> origin = request.field("Origin")) {
    const std::string_view host = host_of_origin(*origin);
    return host.empty() || !support::same_ignoring_case(host, request.host);
  }
  // An image or a script is fetched without an Origin. A link that the user follows is harmless.
  const bool is_link = request.is_get_or_head() && request.field("Sec-Fetch-Dest") == "document";
  return site != "none" && !is_link;
}

std::string name_of_this_machine() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "localhost";
}

/// As a browser writes it.
std::string normal_origin(const std::string& given) {
  std::string origin = http::lower_case(given);
  if (origin.ends_with('/')) origin.pop_back();
  if (origin != "*" && host_of_origin(origin).empty()) {
    throw support::UsageError(fmt::format(
        "--cors takes an origin such as https://example.org, with no path, or *; not \"{}\"",
        given));
  }
  const std::string_view default_port = origin.starts_with("https:") ? ":443" : ":80";
  if (origin.ends_with(default_port)) origin.resize(origin.size() - default_port.size());
  return origin;
}

bool contains(const std::vector<std::string>& list, std::string_view item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

}  // namespace

Gate::Gate(Permissions permissions, const std::string& host)
    : permissions_(std::move(permissions)), hosts_were_given_(!permissions_.hosts.empty()) {
  permissions_.hosts.insert(permissions_.hosts.end(), {host, name_of_this_machine()});
  for (std::string& name : permissions_.hosts) name = name_in(name);
  for (std::string& origin : permissions_.origins) origin = normal_origin(origin);
  if (!permissions_.allow_update || !permissions_.token.empty()) return;
  if (!http::is_loopback(host)) {
    throw support::UsageError(fmt::format(
        "--allow-update on {} would let anyone on the network write; add --token-file", host));
  }
  if (contains(permissions_.origins, "*")) {
    throw support::UsageError(
        "--allow-update with --cors '*' would let any web page write; add --token-file or name "
        "the origins");
  }
}

// A page can make its own host name resolve to 127.0.0.1, and is then of the same origin as we are
// in the browser's eyes. Only the name gives it away.
void Gate::require_known_host(const http::Connection& connection) const {
  const std::string& host = connection.request().host;
  if (!is_well_formed_host(host)) throw Refusal(Status::kBadRequest, "the Host field is malformed");
  if (!connection.socket().on_loopback() && !hosts_were_given_) return;
  const std::string name = name_in(host);
  if (is_fixed_name(name) || contains(permissions_.hosts, name)) return;
  throw Refusal(Status::kForbidden,
                fmt::format("this server does not answer to the name {0}; call it by its address, "
                            "or start it with --allow-host {0}",
                            name));
}

bool Gate::allows_origin(std::string_view origin) const {
  return contains(permissions_.origins, "*") ||
         contains(permissions_.origins, http::lower_case(origin));
}

void Gate::require_trusted_site(http::Connection& connection) const {
  require_known_host(connection);
  const std::optional<std::string> origin = connection.request().field("Origin");
  if (!permissions_.origins.empty()) connection.add_field("Vary", "Origin");
  if (origin && allows_origin(*origin)) {
    const bool any = contains(permissions_.origins, "*");
    connection.add_field("Access-Control-Allow-Origin", any ? "*" : *origin);
    connection.add_field(
        "Access-Control-Expose-Headers",
        fmt::format("ETag, Location, Retry-After, {}, {}", kWarningField, kChangesField));
  } else if (is_from_another_site(connection.request())) {
    throw Refusal(Status::kForbidden,
                  "pages of other sites may not use this server; start it with --cors ORIGIN");
  }
}

void Gate::require_token(const http::Request& request) const {
  if (permissions_.token.empty()) return;
  const std::optional<std::string> authorization = request.field("Authorization");
  if (authorization && same_secret(secret_in(*authorization), permissions_.token)) return;
  http::Fields challenges;
  // Basic makes a browser open its password dialog, over a page that asks for the token itself.
  if (!request.field("Sec-Fetch-Site") || request.field("Sec-Fetch-Dest") == "document") {
    challenges.emplace_back("WWW-Authenticate", R"(Basic realm="pathfinder", charset="UTF-8")");
  }
  challenges.emplace_back("WWW-Authenticate", R"(Bearer realm="pathfinder")");
  throw Refusal(Status::kUnauthorized,
                authorization ? "the token is wrong"
                              : "this needs the server's token, as \"Authorization: Bearer TOKEN\" "
                                "or as the password of Basic authentication",
                std::move(challenges));
}

void Gate::require_reader(const http::Request& request) const {
  if (!permissions_.public_reads) require_token(request);
}

void Gate::require_writer(const http::Request& request) const {
  if (!permissions_.allow_update) {
    throw Refusal(Status::kForbidden, "this server is read-only; start it with --allow-update");
  }
  require_token(request);
}

}  // namespace pathfinder::endpoint
