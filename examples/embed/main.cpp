// Prints the shortest ways from Joe to an employer. Usage: embed examples/people.ttl

#include <iostream>
#include <pathfinder/pathfinder.hpp>

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: embed FILE\n";
    return 2;
  }
  auto store = pathfinder::Store::temporary();  // Store::open("folder") would keep the data
  store.load({argv[1]});
  store.update("PREFIX : <http://example.org/> INSERT DATA { :Lily :works :Inria }");

  const char* const query = R"(
    PREFIX : <http://example.org/>
    SELECT ?employer ?path { :Joe ALL SHORTEST (:follows*/:works AS ?path) ?employer })";
  for (const auto& solution : store.query(query, {.timeout = std::chrono::seconds(10)})) {
    std::cout << "to " << solution["employer"]->value << ":\n";
    const pathfinder::Path path = *solution.path("path");
    for (const pathfinder::Step& step : path.steps) {
      std::cout << "  " << step.predicate.value << ' ' << step.to.value << '\n';
    }
  }
  return 0;
} catch (const pathfinder::Error& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
