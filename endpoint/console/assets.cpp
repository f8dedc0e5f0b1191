#include "endpoint/console/assets.hpp"

// build.cmake writes console_files.inc, with a line PATHFINDER_FILE(symbol, name, path) for each
// file. The assembler copies the bytes in, which is far quicker than compiling them as arrays.
// NOLINTBEGIN(bugprone-macro-parentheses): `symbol` is a name being declared
#define PATHFINDER_FILE(symbol, name, path)                                                      \
  asm(".pushsection .rodata\n" #symbol ": .incbin \"" path "\"\n" #symbol "_end:\n.popsection"); \
  extern "C" __attribute__((visibility("hidden"))) const char symbol[], symbol##_end[];
// NOLINTEND(bugprone-macro-parentheses)
#include "console_files.inc"
#undef PATHFINDER_FILE

namespace pathfinder::endpoint::console {
namespace {

struct File {
  std::string_view name;
  const char* begin;
  const char* end;
};

constexpr File kFiles[] = {
#define PATHFINDER_FILE(symbol, name, path) {name, symbol, symbol##_end},
#include "console_files.inc"
#undef PATHFINDER_FILE
};

constexpr std::string_view kFolder = "/console/";
constexpr std::string_view kIndex = "index.html";

std::string_view content_type_of(std::string_view name) {
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  if (name.ends_with(".svg")) return "image/svg+xml";
  return "text/html; charset=utf-8";
}

std::optional<Asset> find_file(std::string_view name) {
  for (const File& file : kFiles) {
    if (file.name == name) return Asset{content_type_of(name), {file.begin, file.end}};
  }
  return {};
}

}  // namespace

std::optional<Asset> find_asset(std::string_view path) {
  if (path == "/") return find_file(kIndex);
  if (!path.starts_with(kFolder)) return {};
  path.remove_prefix(kFolder.size());
  // The page's links are relative, so it works only at the root.
  return path == kIndex ? std::nullopt : find_file(path);
}

}  // namespace pathfinder::endpoint::console
