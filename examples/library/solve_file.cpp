// Solves any input that the program atta reads. Usage: solve_file INPUT [FORMAT]
#include <atta.hpp>
#include <iomanip>
#include <iostream>

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "usage: solve_file INPUT [FORMAT]\n";
    return 2;
  }
  try {
    const atta::Input input = atta::read_input(argv[1], {.format = argc > 2 ? argv[2] : ""});
    for (const std::string& warning : input.warnings) std::cerr << "warning: " << warning << '\n';
    const atta::SearchResult result =
        atta::search(*input.problem, {.seconds = 60, .iterations = 20});
    if (result.solutions.empty()) {
      std::cout << "no solution. " << result.bound.infeasibility << '\n';
      return 3;
    }
    std::cout << input.problem->kind() << ", cost " << std::setprecision(10)
              << result.solutions[0].cost << '\n';
  } catch (const atta::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
