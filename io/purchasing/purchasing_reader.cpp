#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "colonies/core/error.hpp"
#include "io/lanes/lane_source.hpp"
#include "io/purchasing/purchasing_io.hpp"

namespace atta::io {
namespace {

double as_money(const Table& table, int row, const char* column, double blank) {
  const auto money = table.optional_amount(row, column);
  if (money > purchasing::kMaxMoney)
    table.fault(row, column, fmt::format("money may be up to {:g}", purchasing::kMaxMoney));
  return money.value_or(blank);
}

std::vector<std::string> texts_in(const Table& table, const char* column) {
  std::vector<std::string> texts(table.rows());
  for (int row = 0; row < table.rows(); ++row) texts[row] = table.text(row, column);
  return texts;
}

/// Numbers names that no table of their own lists, as they first appear. Spellings with one
/// `loose_name` are one name, unless they are kept apart.
class Register {
 public:
  explicit Register(const Reading& reading) : reading_(reading) {}

  /// Where both lists have two spellings of a name, those are meant to differ.
  void keep_apart_if_in_both(const std::vector<std::string>& first,
                             const std::vector<std::string>& second) {
    std::unordered_set<std::string_view> unmet(first.begin(), first.end());
    std::unordered_set<std::string> shared;
    for (const std::string& name : second) {
      if (unmet.erase(name) > 0 && !shared.insert(loose_name(name)).second)
        apart_.insert(loose_name(name));
    }
  }

  int add(std::string_view name) {
    const std::string loose = loose_name(name);
    const bool is_exact =
        reading_.former_defaults || apart_.contains(loose) || reading_.as_written.contains(name);
    const auto [entry, is_new] =
        numbers_.emplace(is_exact ? '\n' + composed(name) : loose, static_cast<int>(names.size()));
    if (is_new) names.emplace_back(name);
    return entry->second;
  }

  int add(const Table& table, int row, const char* column) {
    const int number = add(table.text(row, column));
    table.respell(row, column, names[number]);
    return number;
  }

  std::vector<std::string> names;

 private:
  const Reading& reading_;
  std::set<std::string> apart_;
  std::unordered_map<std::string, int> numbers_;
};

class PurchasingReader {
 public:
  explicit PurchasingReader(TableInput& input)
      : input_(input), items_(input.table("items")), products_(input.reader()) {}

  purchasing::Instance read() {
    instance_.former_rules = input_.has_former_defaults();
    instance_.round_up = input_.is_on("round_up");
    if (input_.parameter("recommend") != nullptr || instance_.former_rules)
      instance_.recommend =
          static_cast<purchasing::Recommendation>(input_.choice("recommend", {"utility", "most"}));
    if (items_.rows() == 0) items_.fail_whole("there are no rows below the header");
    const Table* offers = nullptr;
    if (const auto frame = lone_matrix(input_, "offers")) {
      read_matrix_of_offers(*frame);
    } else {
      offers = &read_list_of_offers();
    }
    const std::vector<std::string> offered = products_.names;
    read_items();
    instance_.products = products_.names;
    if (offers != nullptr) doubt_units(*offers);

    std::vector<bool> is_wanted(instance_.products.size());
    for (const purchasing::Item& item : instance_.items) is_wanted[item.product] = true;
    std::vector<std::string> matched = names_in_use(offered, is_wanted);
    doubt_near_names(items_, "product", offered, "nobody offers");
    // One that is near an item which nobody offers has been named already.
    if (offers != nullptr &&
        matched.size() == static_cast<std::size_t>(std::ranges::count(is_wanted, true)))
      doubt_near_names(*offers, "product", matched, "no item asks for");
    input_.finish();
    return std::move(instance_);
  }

 private:
  NameIndex read_suppliers(const Table& table) {
    NameIndex names = NameIndex::of(table);
    for (int row = 0; row < table.rows(); ++row)
      instance_.suppliers.push_back({names.names()[row], as_money(table, row, "delivery_fee", 0)});
    return names;
  }

  /// The side with more of the items is that of the products.
  void read_matrix_of_offers(const MatrixFrame& frame) {
    const NameIndex wanted(texts_in(items_, "product"), "");
    const auto count_wanted = [&](const std::vector<std::string>& names) {
      return std::ranges::count_if(names, [&](const std::string& name) {
        return wanted.find(name) || wanted.find_loosely(name);
      });
    };
    const std::vector<std::string> down = frame.names_down();
    const std::vector<std::string> across = frame.names_across();
    const auto wanted_down = count_wanted(down);
    const auto wanted_across = count_wanted(across);
    const bool is_turned = wanted_down == wanted_across
                               ? input_.mapping("offers").transpose.value_or(false)
                               : wanted_across > wanted_down;
    if (wanted_down + wanted_across == 0)
      throw InputError(fmt::format("{}: neither side of this matrix has a product of {}",
                                   frame.grid().origin().path, items_.origin().title));
    const NameIndex products(is_turned ? across : down, frame.grid().origin().title);
    products_.keep_apart_if_in_both(wanted.names(), products.names());
    const Grid side = frame.side(is_turned);
    const Table& table = input_.has("suppliers") ? input_.table("suppliers")
                                                 : input_.table(side, input_.spec("suppliers"));
    const NameIndex suppliers = read_suppliers(table);
    doubt_columns_as_suppliers(table);
    const Ends ends(products, suppliers);
    const Matrix prices = read_matrix(input_, "offers", ends);
    prices.for_each_pair([&](int product, int supplier) {
      const auto price = prices.amount(product, supplier);
      if (price > purchasing::kMaxMoney)
        prices.fault(product, supplier,
                     fmt::format("money may be up to {:g}", purchasing::kMaxMoney));
      if (price)
        instance_.offers.push_back({products_.add(products.names()[product]), supplier, *price});
    });
  }

  /// A list that lacks its suppliers has the shape of a matrix.
  void doubt_columns_as_suppliers(const Table& suppliers) const {
    const std::vector<ColumnSpec>& columns = input_.spec("offers").columns;
    for (int row = 0; row < suppliers.rows(); ++row) {
      const std::vector<Match> matches =
          match_headings({std::string(suppliers.cell(row, "name"))}, columns, {});
      if (std::ranges::any_of(matches, [](const Match& own) { return !own.positions.empty(); }))
        suppliers.fault(row, "name",
                        "this is no supplier; list the offers, with a column 'supplier'");
    }
  }

  const Table& read_list_of_offers() {
    const auto known = input_.has("suppliers")
                           ? std::optional(read_suppliers(input_.table("suppliers")))
                           : std::nullopt;
    const Table& table = input_.table("offers");
    products_.keep_apart_if_in_both(texts_in(items_, "product"), texts_in(table, "product"));
    Register met(input_.reader());
    std::map<std::tuple<int, int, double, double, double>, int> rows;
    for (int row = 0; row < table.rows(); ++row) {
      const auto supplier =
          known ? known->find(table, row, "supplier") : met.add(table, row, "supplier");
      if (!table.optional_number(row, "price") || !supplier) continue;
      const purchasing::Offer offer{products_.add(table, row, "product"),
                                    *supplier,
                                    as_money(table, row, "price", 0),
                                    table.optional_amount(row, "min_quantity").value_or(0),
                                    table.optional_amount(row, "max_quantity").value_or(kInfinity),
                                    table.optional_amount(row, "pack_size").value_or(0)};
      if (offer.max_quantity < offer.min_quantity)
        table.fault(row, "max_quantity", "it is below the row's min_quantity");
      if (offer.pack_size == 0 && !table.cell(row, "pack_size").empty())
        table.fault(row, "pack_size", "it must be above 0, or blank");
      const auto [earlier, is_new] =
          rows.emplace(std::tuple(offer.product, *supplier, offer.min_quantity, offer.max_quantity,
                                  offer.pack_size),
                       row);
      if (!is_new) {
        table.fault(
            row, "supplier",
            fmt::format("this pair is already on {}; a price break needs its own min_quantity",
                        table.line(earlier->second)));
      }
      instance_.offers.push_back(offer);
    }
    note_gaps(table, table.rows() - static_cast<int>(instance_.offers.size()), "offer");
    for (const std::string& name : met.names) instance_.suppliers.push_back({name});
    doubt_price_of_packs(table);
    return table;
  }

  void doubt_price_of_packs(const Table& offers) const {
    if (!offers.has("price") || input_.mapping("offers").scale_of("price")) return;
    const std::string& heading = offers.heading("price");
    const auto per = Unit(Heading(heading).unit, kUnitPrice).per_quantity;
    const bool is_for_packs = per && per->word.name == "pack";
    const std::string place = fmt::format("{} in {}", quote(heading), offers.origin().path);
    const std::string advice = columns_advice("offers", "scale.price", "1");
    if (is_for_packs && !offers.has("pack_size"))
      input_.reader().faults.doubt(
          fmt::format("{} is for a pack; add a column 'pack_size', or {} if the items are in packs",
                      place, advice));
    // A box or a case is a pack too, and converts into no unit of mass or volume.
    const bool is_for_units = per ? per->word.name == "unit" || per->count != 1 ||
                                        per->word.family == "mass" || per->word.family == "volume"
                                  : folded(heading).starts_with("unit");
    if (is_for_units && offers.has("pack_size"))
      input_.reader().faults.doubt(
          fmt::format("{} must be for a whole pack, since there is a 'pack_size'; if it is, add {}",
                      place, advice));
  }

  void doubt_units(const Table& offers) const {
    const auto unit_in = [](const Table& table, int row) {
      const std::string text = folded(table.cell(row, "unit"));
      return find_unit(text) != nullptr ? find_unit(text)->name : text;
    };
    std::map<std::string_view, std::map<std::string, int>> wanted;  // rows by product and unit
    for (int row = 0; items_.has("unit") && row < items_.rows(); ++row)
      wanted[items_.name_in(row, "product")].emplace(unit_in(items_, row), row);
    for (int row = 0; offers.has("unit") && row < offers.rows(); ++row) {
      const std::string own = unit_in(offers, row);
      for (const auto& other : wanted[offers.name_in(row, "product")]) {
        if (own.empty() || other.first.empty() || own == other.first) continue;
        input_.reader().faults.doubt("offers in other units", [&] {
          return fmt::format(
              "{}: this is not the unit of {}. Convert one, or if that is done, give {}",
              offers.place(row, "unit"), items_.place(other.second),
              flag_advice("--ignore", offers.heading("unit")));
        });
      }
    }
  }

  void read_items() {
    const Table* orders = input_.has("orders") ? &input_.table("orders") : nullptr;
    const auto known = orders != nullptr ? std::optional(NameIndex::of(*orders)) : std::nullopt;
    for (int row = 0; known && row < orders->rows(); ++row)
      instance_.orders.push_back({known->names()[row], as_money(*orders, row, "funds", kInfinity)});
    if (!items_.has("order") && instance_.orders.size() > 1)
      items_.fail_whole("there is no column 'order', though there are several orders");
    Register met(input_.reader());
    PairIndex pairs;
    for (int row = 0; row < items_.rows(); ++row) {
      const auto order = !items_.has("order") ? 0
                         : known              ? known->find(items_, row, "order")
                                              : met.add(items_, row, "order");
      const purchasing::Item item{order.value_or(0), products_.add(items_, row, "product"),
                                  items_.optional_amount(row, "quantity").value_or(1),
                                  items_.optional_amount(row, "priority").value_or(1)};
      if (order) pairs.add(items_, row, "product", item.order, item.product);
      instance_.items.push_back(item);
    }
    for (const std::string& name : met.names) instance_.orders.push_back({name, kInfinity});
    if (instance_.orders.empty()) instance_.orders.push_back({"order", kInfinity});
    if (!items_.has("order")) items_.respell(0, "order", instance_.orders[0].name);
  }

  TableInput& input_;
  const Table& items_;
  Register products_;
  purchasing::Instance instance_;
};

}  // namespace

purchasing::Instance read_purchasing_tables(TableInput& input) {
  return PurchasingReader(input).read();
}

}  // namespace atta::io
