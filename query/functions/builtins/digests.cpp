// Hash functions, on the UTF-8 bytes of a string.

#include <absl/strings/escaping.h>
#include <openssl/evp.h>

#include <array>

#include "query/functions/builtins/table.hpp"

namespace pathfinder::query::functions {
namespace {

template <const EVP_MD* (*Algorithm)()>
Operand digest(Call& call) {
  const Value& source = call.value(0);
  if (!source.is_simple()) return kError;
  const std::string_view text = source.lexical();
  std::array<unsigned char, EVP_MAX_MD_SIZE> bytes;
  unsigned size = 0;
  if (EVP_Digest(text.data(), text.size(), bytes.data(), &size, Algorithm(), nullptr) != 1) {
    return kError;  // as for MD5 where the system's policy forbids it
  }
  return call.string(absl::BytesToHexString({reinterpret_cast<const char*>(bytes.data()), size}));
}

}  // namespace

std::vector<Function> digest_functions() {
  return {
      {"MD5", 1, 1, digest<EVP_md5>},       {"SHA1", 1, 1, digest<EVP_sha1>},
      {"SHA256", 1, 1, digest<EVP_sha256>}, {"SHA384", 1, 1, digest<EVP_sha384>},
      {"SHA512", 1, 1, digest<EVP_sha512>},
  };
}

}  // namespace pathfinder::query::functions
