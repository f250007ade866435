#include "src/planning/named_sites.hpp"

namespace atta::planning {

Design design_of(const io::Layout& layout, const io::NameIndex& sites) {
  Design design(sites.names().size());
  for (const std::string& name : layout.open_names()) {
    if (const auto site = sites.find(name)) design[*site] = 1;
  }
  return design;
}

std::vector<std::string> names_in(const Design& design, const io::NameIndex& sites) {
  return io::names_in_use(sites.names(), {design.begin(), design.end()});
}

Situation situation_of(std::shared_ptr<const io::Model> model, const io::NameIndex& sites) {
  struct Owner {
    std::shared_ptr<const io::Model> model;
    std::unique_ptr<Siting> siting = model->variations()->siting();
  };
  const auto owner = std::make_shared<const Owner>(Owner{std::move(model)});
  std::vector<int> numbers;
  for (const std::string& name : owner->model->variations()->site_names())
    numbers.push_back(name.empty() ? -1 : sites.find(name).value_or(-1));
  int count = 0;
  for (const Siting::Level& level : owner->siting->levels()) count += level.tier.size();
  numbers.resize(count, -1);
  return {{owner, owner->siting.get()}, std::move(numbers), static_cast<int>(sites.names().size())};
}

}  // namespace atta::planning
