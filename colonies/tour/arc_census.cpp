#include "colonies/tour/arc_census.hpp"

#include <cmath>
#include <utility>

namespace atta::tour {

void ArcCensus::recount(const std::vector<Tour>& tours) {
  counts_.assign(table_->cells(), 0);
  for (const Tour& tour : tours) {
    for (const int node : tour.order()) add({node, tour.next(node)}, 1);
  }
  entropy_of_count_.assign(tours.size() + 2, 0);
  for (std::size_t count = 1; count < entropy_of_count_.size(); ++count) {
    const double share = static_cast<double>(count) / static_cast<double>(tours.size());
    entropy_of_count_[count] = -share * std::log(share);
  }
}

void ArcCensus::apply(const Change& change) {
  for (const Edge edge : change.removed) add(edge, -1);
  for (const Edge edge : change.added) add(edge, 1);
}

double ArcCensus::entropy_loss(const Change& change) const {
  double loss = 0;
  for (const Edge edge : change.removed) {
    const int users = count(edge, 1);
    loss += entropy_of_count_[users] - entropy_of_count_[users - 1];
  }
  for (const Edge edge : change.added) {
    const int users = count(edge, 0);
    loss += entropy_of_count_[users] - entropy_of_count_[users + 1];
  }
  return loss;
}

void ArcCensus::add(Edge edge, int amount) {
  for (int way = 0; way < (symmetric_ ? 2 : 1); ++way, std::swap(edge.a, edge.b)) {
    const int slot = table_->slot_of(edge.a, edge.b);
    if (slot >= 0) counts_[table_->cell(edge.a, slot)] += amount;
  }
}

int ArcCensus::count(Edge edge, int otherwise) const {
  for (int way = 0; way < (symmetric_ ? 2 : 1); ++way, std::swap(edge.a, edge.b)) {
    const int slot = table_->slot_of(edge.a, edge.b);
    if (slot >= 0) return counts_[table_->cell(edge.a, slot)];
  }
  return otherwise;
}

Change difference(const Tour& older, const Tour& newer, bool symmetric) {
  Change change{.removed = {}, .added = {}, .gain = older.length() - newer.length()};
  int from = newer.order().back();
  for (const int to : newer.order()) {
    if (!older.has_arc(from, to, symmetric)) change.added.push_back({from, to});
    from = to;
  }
  // Each node loses as many edges as it gains, so the lost ones are at the same nodes.
  for (const auto& [a, b] : change.added) {
    for (const int node : {a, b}) {
      if (!newer.has_arc(node, older.next(node), symmetric)) {
        change.removed.push_back({node, older.next(node)});
      }
    }
  }
  std::sort(change.removed.begin(), change.removed.end());
  change.removed.erase(std::unique(change.removed.begin(), change.removed.end()),
                       change.removed.end());
  return change;
}

}  // namespace atta::tour
