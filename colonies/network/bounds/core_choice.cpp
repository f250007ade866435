#include "colonies/network/bounds/core_choice.hpp"

#include <algorithm>

#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

class ArcKeeper {
  using Tuning = RelaxationTuning;

 public:
  ArcKeeper(const CoreChoice& choice, std::vector<bool>& is_kept)
      : choice_(choice),
        program_(choice.program),
        regrets_(choice.exact.regrets),
        is_kept_(is_kept) {}

  void keep_into(const Program::Head& head) {
    usable_.clear();
    for (int arc = head.first; arc < head.end; ++arc) {
      if (regrets_[arc] < kInfinity && !goes_backwards(arc)) usable_.push_back(arc);
    }
    const auto any = [](int /*arc*/) { return true; };
    const auto is_sure = [&](int arc) {
      const int site = program_.column_sites[arc];
      return site < 0 || (choice_.is_for_a_batch() ? choice_.usual[site] == Status::kOpen
                                                   : choice_.exact.openness[site] > 0.5);
    };
    if (choice_.is_for_a_batch()) return keep(regret_at(BatchTuning::kUsualArcs, is_sure), any);
    keep(regret_at(wanted_arcs(head), any), any);
    // The cheapest arcs may all be of sites that are hardly open.
    if (choice_.is_openness_given()) keep(regret_at(Tuning::kSureArcs, is_sure), is_sure);
  }

 private:
  /// A batch has one order of the nodes for all its ants.
  bool goes_backwards(int arc) const {
    const int tail =
        choice_.is_for_a_batch() && program_.is_cyclic ? choice_.tail_within_block(arc) : -1;
    return tail >= 0 && !choice_.comes_before(tail, program_.columns[arc].head);
  }

  /// Those that an order's multiplier pays for, and some more: the more, the more are within the
  /// margin.
  std::ptrdiff_t wanted_arcs(const Program::Head& head) const {
    const int order = head.row - program_.first_order;
    const double paying =
        order < 0 || usable_.empty()
            ? 0
            : std::max(0.0, choice_.prices[head.row] - choice_.exact.least_costs[order]) /
                  program_.columns[head.first].weight;
    const auto count_up_to = [&](double regret) {
      return std::ranges::count_if(usable_, [&](int arc) { return regrets_[arc] <= regret; });
    };
    const auto pays = count_up_to(paying);
    return pays + std::min<std::ptrdiff_t>(
                      2 * count_up_to(paying + choice_.margin) - pays + Tuning::kSpareArcs,
                      pays / Tuning::kPayingForASpareArc + Tuning::kMostSpareArcs);
  }

  /// That of the last of so many eligible arcs; infinite if there are fewer.
  template <class IsEligible>
  double regret_at(std::ptrdiff_t count, const IsEligible& is_eligible) {
    theirs_.clear();
    for (const int arc : usable_) {
      if (is_eligible(arc)) theirs_.push_back(regrets_[arc]);
    }
    if (std::ssize(theirs_) < count) return kInfinity;
    std::ranges::nth_element(theirs_, theirs_.begin() + count - 1);
    return theirs_[count - 1];
  }

  template <class IsEligible>
  void keep(double most_regret, const IsEligible& is_eligible) {
    for (const int arc : usable_) {
      if (regrets_[arc] <= most_regret && is_eligible(arc)) is_kept_[arc] = true;
    }
  }

  const CoreChoice& choice_;
  const Program& program_;
  std::span<const float> regrets_;
  std::vector<bool>& is_kept_;
  std::vector<int> usable_;
  std::vector<float> theirs_;
};

}  // namespace

int CoreChoice::tail_within_block(int arc) const {
  const Column& own = program.columns[arc];
  if (own.kind != Column::kTransfer || program.rows[own.head].period != own.period) return -1;
  return program.entries_of(arc)[0].row;
}

std::vector<bool> CoreChoice::keep_arcs(std::vector<bool>& is_kept) const {
  std::vector<bool> is_needed(program.rows.size());
  std::vector<int> waiting;
  const auto need = [&](int row) {
    if (!is_needed[row] && program.rows[row].is_node()) waiting.push_back(row);
    is_needed[row] = program.rows[row].kind != Row::kSourcing;
  };
  for (int order = program.first_order; order < std::ssize(program.heads); ++order) need(order);
  for (int column = static_cast<int>(exact.regrets.size()); column < program.size(); ++column) {
    if (!can_be_used(column)) continue;
    // A gate's row is of no use without arcs, unless the gate alone can break it.
    for (const auto& [row, coefficient] : program.entries_of(column)) {
      if (coefficient > 0 || !program.columns[column].is_gate()) need(row);
    }
  }
  std::vector<int> longest_baskets(program.baskets.empty() ? 0 : program.first_order);
  for (ArcKeeper keeper(*this, is_kept); !waiting.empty();) {
    const Program::Head& head = program.heads[waiting.back()];
    waiting.pop_back();
    keeper.keep_into(head);
    for (int arc = head.first; arc < head.end; ++arc) {
      if (!is_kept[arc]) continue;
      for (const Program::Entry& entry : program.entries_of(arc)) need(entry.row);
      if (const int first = program.columns[arc].basket_row; first >= 0) {
        for (int& cells = longest_baskets[first]; cells < std::ssize(program.basket_of(head.row));
             ++cells)
          need(first + cells);
      }
    }
  }
  return is_needed;
}

}  // namespace atta::network
