#include "io/network/network_names.hpp"

#include <fmt/format.h>

#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {

int NetworkNames::any_of(const NameIndex& names, const Table& table, int row, const char* column) {
  return table.cell(row, column).empty() ? network::kAny
                                         : names.find(table, row, column).value_or(network::kAny);
}

network::End NetworkNames::end(const Table& table, int row, const char* column) const {
  using network::End;
  const std::string_view name = table.cell(row, column);
  if (name.empty()) return {};
  const bool is_receiver = column[0] == 't';
  const std::string role = is_receiver ? lower_case(table.cell(row, "to_kind")) : "site";
  if (!role.empty() && role != "site" && role != kAllCustomers && !kinds.find_loosely(role))
    table.fault(row, "to_kind", quote(role) + " is neither 'site', 'customer' nor a kind of site");
  const int site_count = static_cast<int>(sites.names().size());
  for (const bool is_loose : {false, true}) {
    const auto find = [&](const NameIndex& names, bool may_be) {
      return !may_be ? std::nullopt : is_loose ? names.find_loosely(name) : names.find(name);
    };
    const auto site = find(sites, role != kAllCustomers);
    const auto customer = find(customers, role.empty() || role == kAllCustomers);
    const auto kind = find(kinds, role != kAllCustomers);
    // No lane leads from a site to itself.
    const bool is_the_sender = site && customer && name == table.cell(row, "from");
    if (site && customer && !is_the_sender)
      table.fault(row, column, [&] {
        return quote(name) +
               " is both a site and a customer; say which in a column 'to_kind', or rename one";
      });
    if (kind && (customer || (site && lone_sites[*kind] != *site)))
      table.fault(row, column, [&] {
        return quote(name) + " is both a kind and the name of a place; rename one";
      });
    if (!site && !customer && !kind) continue;
    const std::string& meant = customer ? customers.names()[*customer]
                               : site   ? sites.names()[*site]
                                        : kinds.names()[*kind];
    if (meant != name) table.respell(row, column, meant);
    return customer ? End{End::kPlace, site_count + *customer}
           : site   ? End{End::kPlace, *site}
                    : End{End::kKind, *kind};
  }
  if (const std::string word = lower_case(name);
      is_receiver && (word == kAllCustomers || word == "customers")) {
    table.respell(row, column, kAllCustomers);
    return {End::kCustomers};
  }
  table.fault(row, column, [&] {
    const NameIndex known = is_receiver ? NameIndex::joined({&sites, &customers, &kinds})
                                        : NameIndex::joined({&sites, &kinds});
    return fmt::format("{} is no site{} and no kind{}", quote(name),
                       is_receiver ? ", no customer" : "",
                       suggest_or_list(std::string(name), known.names()));
  });
  return {End::kPlace, 0};
}

}  // namespace atta::io
