// Which of two depots should serve three shops?
#include <atta.hpp>
#include <iostream>

int main() {
  const atta::sites::Instance network{
      .site_names = {"North", "South"},
      .sites = {{.fixed_cost = 100, .capacity = 50}, {.fixed_cost = 80, .capacity = 30}},
      .customer_names = {"Aalen", "Bonn", "Celle"},
      .customers = {{.demand = 20}, {.demand = 25}, {.demand = 15}},
      .matrix = {40, 30, 10, 15, 20, 45},  // what each depot pays to serve each shop
  };
  const auto result = atta::search(atta::sites::SiteProblem(network), {.seconds = 5});
  const atta::Solution& best = result.solutions.at(0);
  std::cout << "cost " << best.cost << (result.optimal ? ", optimal\n" : "\n");
  for (std::size_t shop = 0; shop < best.choices.size(); ++shop) {
    std::cout << network.customer_names[shop] << ": " << network.site_names[best.choices[shop]]
              << '\n';
  }
}
