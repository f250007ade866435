#include "src/islands/trace.hpp"

#include <utility>

namespace atta {

void Trace::add(const io::TraceRow& row) {
  if (row.iteration / stride_ > static_cast<std::int64_t>(capacity_)) {
    stride_ *= 2;
    for (const io::TraceRow& old : std::exchange(rows_, {})) {
      if (wants(old.iteration, old.best)) rows_.push_back(old);
    }
  }
  rows_.push_back(row);
}

}  // namespace atta
