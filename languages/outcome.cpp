#include "languages/outcome.hpp"

#include <fmt/core.h>

#include "support/terminal.hpp"

namespace pathfinder::languages {

std::vector<Outcome::Count> Outcome::counts() const {
  const auto* made = std::get_if<gql::update::Changes>(&changes);
  if (made == nullptr) return {};
  std::vector<Count> counts = {
      {"nodes created", made->nodes_created},   {"nodes deleted", made->nodes_deleted},
      {"edges created", made->edges_created},   {"edges deleted", made->edges_deleted},
      {"labels added", made->labels_added},     {"labels removed", made->labels_removed},
      {"properties set", made->properties_set},
  };
  std::erase_if(counts, [](const Count& count) { return count.number == 0; });
  return counts;
}

std::string Outcome::summary() const {
  if (const auto* quads = std::get_if<sparql::update::Outcome>(&changes)) {
    return fmt::format("updated; statements in the store: {} before, {} now",
                       support::group_digits(quads->quads_before),
                       support::group_digits(quads->quads_after));
  }
  std::string line;
  for (const auto& [name, number] : counts()) {
    line += fmt::format("{} {}: {}", line.empty() ? "updated;" : ",", name,
                        support::group_digits(number));
  }
  return line.empty() ? "nothing was changed" : line;
}

}  // namespace pathfinder::languages
